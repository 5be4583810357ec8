import { PercikError } from '../common/errors.ts';
import { CHUNK_BYTES, chunkChecksums } from './checksum.ts';
import type { StoredFile } from './types.ts';

/** A Blob crosses threads as a handle, so whoever wants the bytes reads and checks them. */
export interface Replica {
  readonly node: string;
  readonly data: Blob;
  readonly checksums: Uint32Array;
}

/** A copy of a file's block from a live data node that is not among `tried`. */
export type ReplicaSource = (
  file: StoredFile,
  block: number,
  tried: readonly string[],
) => Promise<Replica | undefined>;

/** Bytes `[start, end)` of a file, cut short at its end. No unchecked byte is returned. */
export async function readRange(
  source: ReplicaSource,
  file: StoredFile,
  start: number,
  end: number,
): Promise<Uint8Array<ArrayBuffer>> {
  const stop = Math.min(end, file.size);
  const reads: Promise<Uint8Array<ArrayBuffer>>[] = [];
  for (let at = start; at < stop;) {
    const block = Math.floor(at / file.blockSize);
    const base = block * file.blockSize;
    const next = Math.min(stop, base + file.blockSize);
    reads.push(readBlock(source, file, block, at - base, next - base));
    at = next;
  }
  const pieces = await Promise.all(reads);
  if (pieces.length === 1) return pieces[0];
  const bytes = new Uint8Array(Math.max(0, stop - start));
  let at = 0;
  for (const piece of pieces) {
    bytes.set(piece, at);
    at += piece.length;
  }
  return bytes;
}

async function readBlock(
  source: ReplicaSource,
  file: StoredFile,
  block: number,
  start: number,
  end: number,
): Promise<Uint8Array<ArrayBuffer>> {
  const tried: string[] = [];
  for (let replica; (replica = await source(file, block, tried)); tried.push(replica.node)) {
    const bytes = await readChecked(replica, start, end).catch(() => undefined);
    if (bytes?.length === end - start) return bytes;
  }
  throw blockUnavailable(file, block, tried);
}

export function blockUnavailable(
  file: StoredFile,
  block: number,
  tried: readonly string[],
): PercikError {
  const cause = tried.length
    ? `its copy on ${tried.join(' and ')} is damaged, and no other live data node holds it`
    : 'no live data node holds it';
  return new PercikError(
    'BLOCK_UNAVAILABLE',
    `Block ${block} of ${file.path} cannot be read: ${cause}. ` +
      `Start any stopped data nodes, or store the file again.`,
  );
}

/** Whether all of a replica can be read, and is what was written. */
export async function isSound(replica: Replica, size: number): Promise<boolean> {
  const bytes = await readChecked(replica, 0, size).catch(() => undefined);
  return bytes?.length === size;
}

async function readChecked(
  { data, checksums }: Replica,
  start: number,
  end: number,
): Promise<Uint8Array<ArrayBuffer> | undefined> {
  const first = Math.floor(start / CHUNK_BYTES);
  const base = first * CHUNK_BYTES;
  const chunks = data.slice(base, Math.ceil(end / CHUNK_BYTES) * CHUNK_BYTES);
  const bytes = new Uint8Array(await chunks.arrayBuffer());
  const intact = chunkChecksums(bytes).every((sum, chunk) => sum === checksums[first + chunk]);
  return intact ? bytes.subarray(start - base, end - base) : undefined;
}
