import { PercikError } from '../../common/errors.ts';
import { decodeText } from '../types/values/utf8.ts';
import { corrupt, tooLarge } from './limits.ts';
import { looseFile } from '../runtime/file-handle.ts';
import type { FileHandle } from '../runtime/file-handle.ts';
import { checkSwelling, gunzip, rangeOf } from './unpack.ts';
import type { Reader } from './unpack.ts';

export interface ZipEntry {
  readonly name: string;
  readonly method: number;
  readonly isEncrypted: boolean;
  readonly crc: number;
  readonly packedSize: number;
  readonly size: number;
  readonly offset: number;
}

const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

const END_MARK = 0x06054b50;
const ZIP64_LOCATOR_MARK = 0x07064b50;
const ENTRY_MARK = 0x02014b50;
/** In place of a number that the zip64 field holds. */
const SEE_ZIP64 = 0xffffffff;
const MOST_DIRECTORY_BYTES = 16 * 2 ** 20;

const UNREAD_METHODS: Readonly<Record<number, string>> = {
  9: 'Deflate64',
  12: 'bzip2',
  14: 'LZMA',
  93: 'zstd',
  95: 'xz',
  98: 'PPMd',
};

const uint64At = (view: DataView, at: number): number => Number(view.getBigUint64(at, true));

async function findDirectory(
  reader: Reader,
  file: FileHandle,
): Promise<{ start: number; length: number; disk: number }> {
  const bytes = await reader.read(file, Math.max(0, file.size - 66_000), file.size);
  const tail = viewOf(bytes);
  const end = bytes.findLastIndex(
    (_, at) => at + 22 <= bytes.length && tail.getUint32(at, true) === END_MARK,
  );
  if (end < 0) throw new RangeError();
  if (end < 20 || tail.getUint32(end - 20, true) !== ZIP64_LOCATOR_MARK) {
    return {
      start: tail.getUint32(end + 16, true),
      length: tail.getUint32(end + 12, true),
      disk: tail.getUint16(end + 4, true),
    };
  }
  const at = uint64At(tail, end - 12);
  const record = viewOf(await reader.read(file, at, at + 56));
  return {
    start: uint64At(record, 48),
    length: uint64At(record, 40),
    disk: record.getUint32(16, true),
  };
}

/** Where the numbers of the zip64 field start, among an entry's extra fields. */
function zip64Start(extra: DataView): number {
  let at = 0;
  while (extra.getUint16(at, true) !== 1) at += 4 + extra.getUint16(at + 2, true);
  return at + 4;
}

/** The entry at the start of `bytes`, and the length of its record. */
function readEntry(bytes: Uint8Array): { entry: ZipEntry; length: number } {
  const view = viewOf(bytes);
  if (view.getUint32(0, true) !== ENTRY_MARK) throw new RangeError();
  const nameEnd = 46 + view.getUint16(28, true);
  const extra = viewOf(bytes.subarray(nameEnd, nameEnd + view.getUint16(30, true)));
  let widened = 0;
  const [size, packedSize, offset] = [24, 20, 42].map((field) => {
    const value = view.getUint32(field, true);
    return value === SEE_ZIP64 ? uint64At(extra, zip64Start(extra) + 8 * widened++) : value;
  });
  const entry = {
    name: decodeText(bytes, 46, nameEnd).replaceAll('\\', '/'),
    crc: view.getUint32(16, true),
    packedSize,
    size,
    offset,
    method: view.getUint16(10, true),
    isEncrypted: (bytes[8] & 1) === 1,
  };
  return { entry, length: nameEnd + extra.byteLength + view.getUint16(32, true) };
}

/** Reads the directory at the end of a zip file. */
export async function zipEntries(reader: Reader, file: FileHandle): Promise<ZipEntry[]> {
  const entries: ZipEntry[] = [];
  try {
    const { start, length, disk } = await findDirectory(reader, file);
    if (disk > 0) throw unread(file.path, 'one part of a split zip archive');
    if (start + length > file.size) throw new RangeError();
    if (length > MOST_DIRECTORY_BYTES)
      throw tooLarge(file.path, 'a very long list of entries', 'Unpack it first.');
    let rest = await reader.read(file, start, start + length);
    while (rest.length > 0) {
      const record = readEntry(rest);
      entries.push(record.entry);
      rest = rest.subarray(record.length);
    }
  } catch (error) {
    throw error instanceof PercikError
      ? error
      : corrupt(file.path, 'zip', 'its directory is missing');
  }
  checkSwelling(
    file.path,
    file.size,
    entries.reduce((sum, { size }) => sum + size, 0),
  );
  return entries;
}

/** An entry framed as gzip, which differs from it only in its wrapping. */
async function* asGzip(
  reader: Reader,
  file: FileHandle,
  { offset, method, packedSize, crc, size }: ZipEntry,
): AsyncGenerator<Uint8Array> {
  const header = viewOf(await reader.read(file, offset, offset + 30));
  const start = offset + 30 + header.getUint16(26, true) + header.getUint16(28, true);
  yield Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 255);
  for await (const piece of rangeOf(reader, file, start, start + packedSize)) {
    if (method === 0)
      yield Uint8Array.of(0, piece.length, piece.length >> 8, ~piece.length, ~piece.length >> 8);
    yield piece;
  }
  if (method === 0) yield Uint8Array.of(1, 0, 0, 255, 255);
  yield new Uint8Array(Uint32Array.of(crc, size).buffer);
}

function unread(path: string, what: string): PercikError {
  return new PercikError(
    'BINARY_FILE',
    `${path} is ${what}, which Percik does not read. Unpack it first.`,
  );
}

export async function unpackEntry(
  reader: Reader,
  file: FileHandle,
  entry: ZipEntry,
): Promise<FileHandle> {
  const path = `${file.path}/${entry.name}`;
  const { method, isEncrypted } = entry;
  if (isEncrypted) throw unread(path, 'encrypted with a password');
  if (method !== 0 && method !== 8)
    throw unread(path, `packed with ${UNREAD_METHODS[method] ?? `zip method ${method}`}`);
  return looseFile(await gunzip(path, asGzip(reader, file, entry)), path);
}
