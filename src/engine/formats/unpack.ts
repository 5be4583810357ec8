import { PercikError } from '../../common/errors.ts';
import type { TaskContext } from '../execution/step.ts';
import { decodeText } from '../values/utf8.ts';
import { corrupt, LIMITS, tooLarge } from './limits.ts';
import { looseFile } from './source.ts';
import type { FileHandle } from './source.ts';

type Reader = Pick<TaskContext, 'read'>;

const PIECE = 4 * 2 ** 20;
/** Small, because one piece of a bomb swells a thousandfold before it can be counted. */
const FED_AT_ONCE = 2 ** 15;

function checkSwelling(path: string, packed: number, unpacked: number): void {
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

async function* rangeOf(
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

/** The browser's own decoder, which also checks the length and the CRC. */
async function gunzip(path: string, source: AsyncGenerator<Uint8Array>): Promise<Blob> {
  let [packed, unpacked] = [0, 0];
  const input = new ReadableStream({
    async pull(controller) {
      const { done, value } = await source.next();
      packed += value?.length ?? 0;
      if (done) controller.close();
      else controller.enqueue(value);
    },
  });
  const output = input.pipeThrough(new DecompressionStream('gzip')).getReader();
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

/** Reads the directory at the end of a zip file. */
export async function zipEntries(reader: Reader, file: FileHandle): Promise<ZipEntry[]> {
  const entries: ZipEntry[] = [];
  try {
    const tail = await reader.read(file, Math.max(0, file.size - 66_000), file.size);
    const end = viewOf(
      tail.subarray(
        tail.findLastIndex(
          (_, at) => at + 22 <= tail.length && viewOf(tail).getUint32(at, true) === 0x06054b50,
        ),
      ),
    );
    const [count, length, start] = [
      end.getUint16(10, true),
      end.getUint32(12, true),
      end.getUint32(16, true),
    ];
    const bytes = await reader.read(file, start, start + Math.min(length, PIECE * 4));
    const view = viewOf(bytes);
    for (
      let at = 0;
      entries.length < count;
      at += 46 + [28, 30, 32].reduce((sum, field) => sum + view.getUint16(at + field, true), 0)
    ) {
      if (view.getUint32(at, true) !== 0x02014b50) throw new RangeError();
      const [crc, packedSize, size, offset] = [16, 20, 24, 42].map((field) =>
        view.getUint32(at + field, true),
      );
      const name = decodeText(bytes, at + 46, at + 46 + view.getUint16(at + 28, true));
      entries.push({
        name,
        crc,
        packedSize,
        size,
        offset,
        method: view.getUint16(at + 10, true),
        isEncrypted: (bytes[at + 8] & 1) === 1,
      });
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

export async function unpackGzip(reader: Reader, file: FileHandle): Promise<FileHandle> {
  return looseFile(await gunzip(file.path, rangeOf(reader, file, 0, file.size)), file.path);
}

export async function unpackEntry(
  reader: Reader,
  file: FileHandle,
  entry: ZipEntry,
): Promise<FileHandle> {
  const path = `${file.path}/${entry.name}`;
  if (entry.isEncrypted || (entry.method !== 0 && entry.method !== 8)) {
    throw new PercikError(
      'BINARY_FILE',
      `${path} is encrypted, or packed in a way that Percik does not read. Unpack it first.`,
    );
  }
  return looseFile(await gunzip(path, asGzip(reader, file, entry)), path);
}
