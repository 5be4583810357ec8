import { PercikError } from '../../common/errors.ts';
import type { TaskContext } from '../runtime/step.ts';
import { corrupt, LIMITS, tooLarge } from './limits.ts';
import { looseFile } from '../runtime/file-handle.ts';
import type { FileHandle } from '../runtime/file-handle.ts';

export type Reader = Pick<TaskContext, 'read'>;
type Unpacker = Pick<TaskContext, 'read' | 'extra'>;

const PIECE = 4 * 2 ** 20;
/** Small, because one piece of a bomb swells a thousandfold before it can be counted. */
const FED_AT_ONCE = 2 ** 15;

export function checkSwelling(path: string, packed: number, unpacked: number): void {
  if (unpacked > LIMITS.unpackedBytes)
    throw tooLarge(
      path,
      `more than ${LIMITS.unpackedBytes / 2 ** 30} GiB in it`,
      'Unpack it first.',
    );
  if (unpacked > LIMITS.swellingFrom && unpacked > packed * LIMITS.swelling) {
    throw tooLarge(
      path,
      `more than ${LIMITS.swelling} times its size in it`,
      'If it is a real table, unpack it first.',
    );
  }
}

export async function* rangeOf(
  reader: Reader,
  file: FileHandle,
  start: number,
  end: number,
): AsyncGenerator<Uint8Array> {
  for (let at = start; at < end; at += PIECE) {
    const bytes = await reader.read(file, at, Math.min(at + PIECE, end));
    for (let from = 0; from < bytes.length; from += FED_AT_ONCE)
      yield bytes.subarray(from, from + FED_AT_ONCE);
  }
}

function streamOf(source: AsyncGenerator<Uint8Array>): ReadableStream {
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await source.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  });
}

/** Runs the bytes through a decoder, within the limits. */
async function decoded(
  path: string,
  source: AsyncGenerator<Uint8Array>,
  decoder: ReadableWritablePair,
): Promise<Blob> {
  let packed = 0;
  let unpacked = 0;
  async function* counted(): AsyncGenerator<Uint8Array> {
    for await (const piece of source) {
      packed += piece.length;
      yield piece;
    }
  }
  const output = streamOf(counted()).pipeThrough(decoder).getReader();
  const blobs: Blob[] = [];
  try {
    for (let chunks: BlobPart[] = []; ;) {
      const { done, value } = await output.read();
      if (done) return new Blob([...blobs, ...chunks]);
      checkSwelling(path, packed, (unpacked += value.length));
      chunks.push(value);
      // As a Blob, what is done can leave the memory.
      if (unpacked < (blobs.length + 1) * PIECE) continue;
      blobs.push(new Blob(chunks));
      chunks = [];
    }
  } catch (error) {
    output.cancel().catch(() => undefined);
    throw error instanceof PercikError ? error : corrupt(path, 'compressed', error);
  }
}

/** One member, by the browser's own decoder, which also checks the length and the CRC. */
export function gunzip(path: string, source: AsyncGenerator<Uint8Array>): Promise<Blob> {
  return decoded(path, source, new DecompressionStream('gzip'));
}

/** Where each member of a gzip file starts, as far as the file is sound. */
async function gzipMembers(unpacker: Unpacker, file: FileHandle): Promise<number[]> {
  const { Gunzip } = await unpacker.extra('archives');
  const starts = [0];
  let unpacked = 0;
  const scanner = new Gunzip(({ length }) =>
    checkSwelling(file.path, file.size, (unpacked += length)),
  );
  scanner.onmember = (start) => starts.push(start);
  try {
    for await (const piece of rangeOf(unpacker, file, 0, file.size)) scanner.push(piece);
  } catch (error) {
    if (error instanceof PercikError) throw error;
  }
  return starts;
}

/** A member ends with a checksum and a length, of which any bytes may be zero. */
const GZIP_TRAILER = 8;
const MOST_PADDING = 2 ** 20;

/** Where the last member may end, if zeros fill up the file as `dd` and tapes leave it. */
async function endsBeforePadding(reader: Reader, file: FileHandle): Promise<number[]> {
  const start = Math.max(0, file.size - MOST_PADDING);
  const tail = await reader.read(file, start, file.size);
  const least = start + tail.findLastIndex((byte) => byte !== 0) + 1;
  const ends = Array.from({ length: GZIP_TRAILER + 2 }, (_, zeros) => least + zeros);
  return ends.filter((end) => end < file.size);
}

export async function unpackGzip(unpacker: Unpacker, file: FileHandle): Promise<FileHandle> {
  const member = (start: number, end = file.size): Promise<Blob> =>
    gunzip(file.path, rangeOf(unpacker, file, start, end));
  try {
    return looseFile(await member(0), file.path);
  } catch (error) {
    if (!(error instanceof PercikError) || error.code !== 'MALFORMED_FILE') throw error;
    // Browsers refuse whatever follows the first member, and appending to a file adds members.
    const starts = await gzipMembers(unpacker, file);
    const ends = [
      ...(starts.length > 1 ? [file.size] : []),
      ...(await endsBeforePadding(unpacker, file)),
    ];
    // The scanner takes the padding for the start of one more member.
    const members = starts.filter((start) => ends.every((end) => start < end));
    const blobs: Blob[] = [];
    for (let i = 1; i < members.length; i++) blobs.push(await member(members[i - 1], members[i]));
    for (const end of ends) {
      const last = await member(members[members.length - 1], end).catch(() => undefined);
      if (last) return looseFile(new Blob([...blobs, last]), file.path);
    }
    throw error;
  }
}

export async function unpackZstd(unpacker: Unpacker, file: FileHandle): Promise<FileHandle> {
  const { zstdDecoder } = await unpacker.extra('archives');
  const source = rangeOf(unpacker, file, 0, file.size);
  let unpacked = 0;
  // One piece can swell far more than in gzip, so each block is counted as it is made.
  const decoder = zstdDecoder((size) => checkSwelling(file.path, file.size, (unpacked += size)));
  return looseFile(await decoded(file.path, source, decoder), file.path);
}

/** A file in a zip or tar archive. */
export interface Member {
  readonly name: string;
  unpack(): Promise<FileHandle>;
}

export async function tarMembers(unpacker: Unpacker, file: FileHandle): Promise<Member[]> {
  const { createTarDecoder } = await unpacker.extra('archives');
  const entries = streamOf(rangeOf(unpacker, file, 0, file.size))
    .pipeThrough(createTarDecoder({ strict: true }))
    .getReader();
  const members: Member[] = [];
  try {
    for (;;) {
      const { done, value } = await entries.read();
      if (done) return members;
      const name = value.header.name.replace(/^\.\//, '');
      const content = looseFile(await new Response(value.body).blob(), `${file.path}/${name}`);
      if (value.header.type !== 'directory') members.push({ name, unpack: async () => content });
    }
  } catch (error) {
    throw error instanceof PercikError ? error : corrupt(file.path, 'tar', error);
  }
}
