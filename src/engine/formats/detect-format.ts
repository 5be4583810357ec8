import { PercikError } from '../../common/errors.ts';
import type { Job } from '../execution/program.ts';
import type { FileHandle } from './source.ts';
import { unpackEntry, unpackGzip, zipEntries } from './unpack.ts';

export interface Detected {
  readonly file: FileHandle;
  /** A binary format, or for text the likeliest one. */
  readonly format: string;
}

export const BINARY_FORMATS = ['parquet', 'arrow', 'excel'];

const MOST_LAYERS = 3;
const CLUTTER = /(^|\/)(__MACOSX\/|[._]|readme|licen[cs]e)|\/$|\.(md|pdf|docx?|png|jpe?g|html?)$/i;

const REFUSED: readonly [RegExp, string][] = [
  [
    /^\xd0\xcf.\xe0\xa1\xb1/,
    'an old or encrypted Excel workbook. Save it as .xlsx without a password, or as CSV',
  ],
  [
    /^(BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\W|\x28\xb5\x2f\xfd|.{257}ustar)/s,
    'an archive that Percik does not read. Unpack it first, or use gzip or zip',
  ],
  [/^%PDF-/, 'a PDF document. Export the table as CSV from the program that made it'],
  [
    /^(\xef\xbb\xbf)?\s*<(!doctype html|html|\?xml)/i,
    'a web page or XML, as a failed download often is. Fetch the data file itself',
  ],
];

function textFormat(head: string): string {
  // Dropping the marks and the zero halves of UTF-16 is enough to see the ASCII.
  const text = head
    .replace(/^[\xef\xbb\xbf\xfe\xff]+|\0/g, '')
    .replace(/^(\s*(\/\/|```).*)+/, '')
    .trimStart();
  if (
    /^(\{\s*("(?:[^"\\]|\\.)*"\s*:|\})|\[\s*([[{\]]|(-?\d[\d.e+-]*|"[^"]*"|null|true|false)\s*(,|\]\s*$)))/.test(
      text,
    )
  )
    return 'json';
  return /^(#.*\s+)*([-+]?[\d.e+-]+\s+)+(qid:\d+ +)?\d+:[-+\d.e]+( +\d+:|\s*$|\s+[-+]?[\d.]+ +\d+:)/i.test(
    text,
  ) && !/^\S+ +\d\d?:\d\d\s*$/m.test(text)
    ? 'libsvm'
    : 'csv';
}

/** Unpacks a file as far as needed, and tells the format of each thing in it from its first bytes. */
export async function detect(
  job: Job,
  file: FileHandle,
  wanted: string | undefined,
  layers = 0,
): Promise<Detected[]> {
  if (file.size === 0) return [];
  const head = String.fromCharCode(...(await job.read(file, 0, 2048)));
  const isPacked = (magic: string): boolean => head.startsWith(magic) && layers < MOST_LAYERS;
  if (isPacked('\x1f\x8b')) return detect(job, await unpackGzip(job, file), wanted, layers + 1);
  if (isPacked('PK\x03\x04') || isPacked('PK\x05\x06')) {
    const entries = await zipEntries(job, file);
    if (entries.some(({ name }) => name === 'xl/workbook.xml')) return [{ file, format: 'excel' }];
    if (entries.some(({ name }) => name === 'mimetype' || name === '[Content_Types].xml')) {
      throw new PercikError(
        'BINARY_FILE',
        `${file.path} is a document that Percik does not read. Save its table as .xlsx or CSV.`,
      );
    }
    const found: Detected[] = [];
    for (const entry of entries
      .filter(({ name }) => !CLUTTER.test(name))
      .sort((a, b) => (a.name < b.name ? -1 : 1))) {
      found.push(...(await detect(job, await unpackEntry(job, file, entry), wanted, layers + 1)));
    }
    return found;
  }
  if (head.startsWith('PAR1') && head[4] < ' ') return [{ file, format: 'parquet' }];
  if (head.startsWith('ARROW1\0') || head.startsWith('\xff\xff\xff\xff'))
    return [{ file, format: 'arrow' }];
  const refusal = wanted !== 'text' && REFUSED.find(([magic]) => magic.test(head));
  if (refusal) throw new PercikError('BINARY_FILE', `${file.path} is ${refusal[1]}.`);
  return [{ file, format: textFormat(head) }];
}
