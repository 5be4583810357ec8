import { Zip, ZipDeflate, ZipPassThrough } from 'fflate';
import { PercikError } from '../../index.ts';
import type { JobOptions } from '../../index.ts';

/** Small enough to pack without holding up the page. */
const PIECE_BYTES = 2 ** 19;
const MOST_BYTES = 3.9 * 2 ** 30;

/** The files inside one folder. */
export async function zipOf(
  files: Readonly<Record<string, Blob>>,
  folder: string,
  { signal, onProgress }: JobOptions = {},
): Promise<Blob> {
  const total = Object.values(files).reduce((sum, { size }) => sum + size, 0);
  if (total > MOST_BYTES)
    throw new PercikError(
      'LIMIT_EXCEEDED',
      'The data is too large for a zip, which holds under 4 GiB. Export the job on a part of it, and point the script at the whole.',
    );
  const pieces: Blob[] = [];
  const zip = new Zip((_, bytes) => pieces.push(new Blob([bytes as BlobPart])));
  let done = 0;
  for (const [path, blob] of Object.entries(files)) {
    const name = `${folder}/${path}`;
    const entry = path.endsWith('.parquet')
      ? new ZipPassThrough(name)
      : new ZipDeflate(name, { level: 1 });
    zip.add(entry);
    for (let start = 0; start === 0 || start < blob.size; start += PIECE_BYTES) {
      const bytes = new Uint8Array(await blob.slice(start, start + PIECE_BYTES).arrayBuffer());
      signal?.throwIfAborted();
      entry.push(bytes, start + PIECE_BYTES >= blob.size);
      onProgress?.({ fraction: (done += bytes.length) / total, message: 'Packing the files' });
    }
  }
  zip.end();
  return new Blob(pieces, { type: 'application/zip' });
}
