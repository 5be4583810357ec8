import type { Job } from '../runtime/program.ts';
import { dataMembers } from './archive-members.ts';
import { WORKBOOK_PART } from './excel/workbook.ts';
import { tooLarge } from './limits.ts';
import { isArff } from './arff/header.ts';
import type { FileHandle } from '../runtime/file-handle.ts';
import { tarMembers, unpackGzip, unpackZstd } from './unpack.ts';
import type { Member } from './unpack.ts';
import { checkSignature, checkZipIsArchive, isMarkup } from './unread-formats.ts';
import { unpackEntry, zipEntries } from './zip.ts';

export interface Detected {
  readonly file: FileHandle;
  /** A binary format, or for text the likeliest one. */
  readonly format: string;
}

export const BINARY_FORMATS = ['parquet', 'arrow', 'excel'];

const MOST_LAYERS = 4;
/** A frame, or the skippable one that parallel packers put first. */
const ZSTD = /^(\x28\xb5\x2f\xfd|P\*M\cX)/;
const TAR = /^.{257}ustar(\0| {2}\0)/s;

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

/**
 * Unpacks a file as far as needed, and tells the format of each thing in it from its first bytes.
 * What it passes over is told in `warnings`.
 */
export async function detect(
  job: Job,
  file: FileHandle,
  wanted: string | undefined,
  warnings: string[] = [],
  layers = 0,
): Promise<Detected[]> {
  if (file.size === 0) return [];
  const head = String.fromCharCode(...(await job.read(file, 0, 2048)));
  const detectInside = (inner: FileHandle): Promise<Detected[]> =>
    detect(job, inner, wanted, warnings, layers + 1);
  async function detectEach(members: readonly Member[]): Promise<Detected[]> {
    const found: Detected[] = [];
    for (const member of dataMembers(file.path, members, warnings))
      found.push(...(await detectInside(await member.unpack())));
    return found;
  }
  if (layers > MOST_LAYERS)
    throw tooLarge(file.path, `more than ${MOST_LAYERS} archives around it`, 'Unpack it first.');
  if (head.startsWith('\x1f\x8b')) return detectInside(await unpackGzip(job, file));
  if (ZSTD.test(head)) return detectInside(await unpackZstd(job, file));
  if (TAR.test(head)) return detectEach(await tarMembers(job, file));
  if (head.startsWith('PK\x03\x04') || head.startsWith('PK\x05\x06')) {
    const entries = await zipEntries(job, file);
    const names = entries.map(({ name }) => name);
    if (names.some((name) => WORKBOOK_PART.test(name))) return [{ file, format: 'excel' }];
    checkZipIsArchive(file.path, names);
    return detectEach(
      entries.map((entry) => ({ name: entry.name, unpack: () => unpackEntry(job, file, entry) })),
    );
  }
  if (head.startsWith('PAR1') && head[4] < ' ') return [{ file, format: 'parquet' }];
  if (head.startsWith('ARROW1\0') || head.startsWith('\xff\xff\xff\xff'))
    return [{ file, format: 'arrow' }];
  if (wanted !== 'text' || !isMarkup(head)) checkSignature(file.path, head);
  return [{ file, format: (await isArff(job, file, head)) ? 'arff' : textFormat(head) }];
}
