// The bytes of a model file; docs/ml.md describes them.
import { PercikError } from '../../common/errors.ts';

const MAGIC = 'percik-model';
const VERSION = 1;
const NEWLINE = 10;

const ARRAYS = { Float64Array, Float32Array, Int32Array };

export type StoredArray = Float64Array | Float32Array | Int32Array;

export interface ModelFile {
  /** JSON, in which arrays are known by their position. */
  readonly content: unknown;
  readonly arrays: readonly StoredArray[];
}

interface Header {
  readonly content: unknown;
  readonly arrays: readonly (readonly [type: keyof typeof ARRAYS, length: number])[];
}

export function damaged(name: string): PercikError {
  return new PercikError(
    'INVALID_MODEL',
    `${name} is damaged or cut short, so the model cannot be loaded. Save or download it again.`,
  );
}

export function fromNewerPercik(name: string): PercikError {
  return new PercikError(
    'UNSUPPORTED_FORMAT_VERSION',
    `${name} was saved by a newer Percik. Open it with that version.`,
  );
}

export async function pack({ content, arrays }: ModelFile): Promise<Blob> {
  const header = {
    content,
    arrays: arrays.map((array) => [array[Symbol.toStringTag], array.length]),
  };
  const body = new Blob([`${JSON.stringify(header)}\n`, ...(arrays as readonly BlobPart[])]);
  const zipped = await new Response(
    body.stream().pipeThrough(new CompressionStream('gzip')),
  ).blob();
  return new Blob([`${MAGIC} ${VERSION}\n`, zipped]);
}

export async function unpack(file: Blob, name: string): Promise<ModelFile> {
  const [opening, version] =
    new RegExp(`^${MAGIC} (\\d+)\\n`).exec(await file.slice(0, 32).text()) ?? [];
  if (!opening) {
    throw new PercikError(
      'INVALID_MODEL',
      `${name} is not a Percik model. Give a file that a model's save or toBlob made.`,
    );
  }
  if (Number(version) > VERSION) throw fromNewerPercik(name);
  try {
    const body = file.slice(opening.length).stream().pipeThrough(new DecompressionStream('gzip'));
    const bytes = await new Response(body).arrayBuffer();
    let at = new Uint8Array(bytes).indexOf(NEWLINE) + 1;
    const header = JSON.parse(new TextDecoder().decode(bytes.slice(0, at))) as Header;
    const arrays = header.arrays.map(
      ([type, length]) =>
        new ARRAYS[type](bytes.slice(at, (at += length * ARRAYS[type].BYTES_PER_ELEMENT))),
    );
    if (at === bytes.byteLength) return { content: header.content, arrays };
  } catch {
    // Every way of failing means the same to the user.
  }
  throw damaged(name);
}
