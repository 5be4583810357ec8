import { createTarDecoder, createTarPacker } from 'modern-tar';
import { PercikError, throwIfAborted } from '../common/errors.ts';
import type { JobOptions } from '../common/job-options.ts';
import { xxHash32 } from './checksum.ts';
import type { Contents } from './contents.ts';
import type { StoredFile } from './types.ts';

// `docs/storage.md` describes the archive.

const VERSION = 1;
const [MANIFEST, FILES, CHECKSUMS] = ['percik-backup.json', 'files', 'checksums.json'];
const PIECE_BYTES = 4 * 2 ** 20;

type Read = (start: number, end: number) => Promise<Blob>;
type ReadFile = (file: StoredFile, start: number, end: number) => Promise<Blob>;

/** What an archive holds, and the paths of the files that could not be read when it was made. */
type Packed<Bytes> = Contents<Bytes> & { readonly missing?: readonly string[] };

interface Member {
  readonly name: string;
  readonly size: number;
  readonly modified?: number;
  readonly read: Read;
}

function jsonMember(name: string, value: unknown): Member {
  const blob = new Blob([JSON.stringify(value)]);
  return { name, size: blob.size, read: async (start, end) => blob.slice(start, end) };
}

async function* piecesOf(size: number, read: Read): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  for (let start = 0; start < size; start += PIECE_BYTES)
    yield new Uint8Array(await (await read(start, start + PIECE_BYTES)).arrayBuffer());
}

async function isReadable(
  file: StoredFile,
  readFile: ReadFile,
  signal: AbortSignal | undefined,
): Promise<boolean> {
  try {
    for (let start = 0; start < file.size; start += PIECE_BYTES) {
      throwIfAborted(signal);
      await readFile(file, start, start + PIECE_BYTES);
    }
    return true;
  } catch (error) {
    if (error instanceof PercikError && error.code === 'BLOCK_UNAVAILABLE') return false;
    throw error;
  }
}

/** Reads every file once, since an archive lists its files first and cannot take one back. */
export async function withoutUnreadable(
  { entries, records }: Contents<StoredFile>,
  readFile: ReadFile,
  { signal, onProgress }: JobOptions,
): Promise<Required<Packed<StoredFile>>> {
  const missing = new Set<string>();
  for (const [i, { path, bytes }] of entries.entries()) {
    if (!bytes) continue;
    onProgress?.({ fraction: i / entries.length, message: `Checking ${path}` });
    if (!(await isReadable(bytes, readFile, signal))) missing.add(path);
  }
  const readable = entries.filter(({ path }) => !missing.has(path));
  return { entries: readable, records, missing: [...missing].sort() };
}

export function pack(
  { entries, records, missing }: Packed<StoredFile>,
  readFile: ReadFile,
  { signal, onProgress }: JobOptions,
): ReadableStream<Uint8Array> {
  const { readable, controller } = createTarPacker();
  const members = [
    jsonMember(MANIFEST, {
      version: VERSION,
      entries: entries.map(({ bytes, ...status }) => status),
      records,
      missing,
    }),
    ...entries.flatMap(({ path, size, modified, bytes }) =>
      bytes ? { name: FILES + path, size, modified, read: readFile.bind(null, bytes) } : [],
    ),
  ];
  const total = members.reduce((sum, { size }) => sum + size, 0);
  let done = 0;

  async function add({ name, size, modified = Date.now(), read }: Member): Promise<number[]> {
    const writer = controller.add({ name, size, mtime: new Date(modified) }).getWriter();
    const sums: number[] = [];
    for await (const piece of piecesOf(size, read)) {
      throwIfAborted(signal);
      sums.push(xxHash32(piece));
      onProgress?.({
        fraction: Math.min(1, (done += piece.length) / total),
        message: `Packing ${name}`,
      });
      await writer.write(piece);
    }
    await writer.close();
    return sums;
  }

  async function addAll(): Promise<void> {
    const checksums: number[][] = [];
    for (const member of members) checksums.push(await add(member));
    await add(jsonMember(CHECKSUMS, checksums));
    controller.finalize();
  }

  addAll().catch((error: unknown) => controller.error(error));
  return readable;
}

function refused(why: string, cause?: unknown): PercikError {
  return new PercikError(
    'MALFORMED_FILE',
    `This backup cannot be restored, and nothing was changed: ${why}.`,
    { cause },
  );
}

async function membersOf(
  archive: ReadableStream<Uint8Array>,
  signal: AbortSignal | undefined,
  most = Infinity,
): Promise<Map<string, Blob>> {
  const reader = archive.pipeThrough(createTarDecoder({ strict: true }), { signal }).getReader();
  const members = new Map<string, Blob>();
  const foreign =
    "it is not a Percik backup, or is damaged. Choose the .tar file that Percik's backup made";
  try {
    for (let next; !(next = await reader.read()).done;) {
      if (members.size === 0 && next.value.header.name !== MANIFEST) break;
      members.set(next.value.header.name, await new Response(next.value.body).blob());
      if (members.size === most) break;
    }
  } catch (error) {
    throwIfAborted(signal);
    throw refused(foreign, error);
  }
  await reader.cancel();
  if (members.size === 0) throw refused(foreign);
  return members;
}

function damaged(name: string): PercikError {
  return refused(`its ${name} is damaged or missing. Use another copy of it`);
}

async function parsed<T>(members: Map<string, Blob>, name: string): Promise<T> {
  try {
    return JSON.parse((await members.get(name)?.text()) ?? '') as T;
  } catch {
    throw damaged(name);
  }
}

async function manifestOf(members: Map<string, Blob>): Promise<Packed<never>> {
  const manifest = await parsed<Packed<never> & { version: number }>(members, MANIFEST);
  if (manifest.version > VERSION)
    throw new PercikError(
      'UNSUPPORTED_FORMAT_VERSION',
      'This backup was made by a newer Percik. Reload the page to get that version.',
    );
  return manifest;
}

/** The files that an archive was made without. It reads only the start. */
export async function missingFrom(archive: Blob): Promise<readonly string[]> {
  const { missing = [] } = await manifestOf(await membersOf(archive.stream(), undefined, 1));
  return missing;
}

/** Reads and checks a whole archive. Its files become Blobs, which the browser pages to disk. */
export async function unpack(
  archive: ReadableStream<Uint8Array>,
  signal: AbortSignal | undefined,
): Promise<Required<Packed<Blob>>> {
  const members = await membersOf(archive, signal);
  const { entries, records, missing = [] } = await manifestOf(members);
  const checksums = await parsed<number[][]>(members, CHECKSUMS);
  async function checked(name: string): Promise<Blob> {
    const blob = members.get(name);
    if (!blob) throw damaged(name);
    const sums: number[] = [];
    for await (const piece of piecesOf(blob.size, async (start, end) => blob.slice(start, end)))
      sums.push(xxHash32(piece));
    if (sums.join() !== checksums.shift()?.join()) throw damaged(name);
    return blob;
  }
  await checked(MANIFEST);
  const restored: Contents<Blob>['entries'][number][] = [];
  for (const entry of entries)
    restored.push(
      entry.isDirectory ? entry : { ...entry, bytes: await checked(FILES + entry.path) },
    );
  return { entries: restored, records, missing };
}
