import type { Job } from '../runtime/program.ts';
import type { TaskContext } from '../runtime/step.ts';
import { decodeText } from '../types/values/utf8.ts';
import { asUtf8, encodingWarnings, NO_EVIDENCE } from './encoding.ts';
import { LIMITS, tooLarge } from './limits.ts';
import type { ReadOptions } from './source.ts';
import type { Source } from '../logical/source.ts';
import type { FileHandle } from '../runtime/file-handle.ts';
import { nextLine, partitionOrder, splitsOf } from './splits.ts';
import type { Split } from './splits.ts';
import { wordingOf } from './wording.ts';

// For the formats in which a line is a row.

export interface LineSource extends Source {
  /** In partition order. */
  readonly splits: readonly Split[];
}

/** The bytes of the lines that start within a split. */
export async function readWholeLines(
  { file, begin, end }: Split,
  task: TaskContext,
): Promise<Uint8Array> {
  for (let overhang = 32 * 1024; overhang <= 8 * LIMITS.recordBytes; overhang *= 8) {
    const bytes = await task.read(file, begin, end + Math.min(overhang, LIMITS.recordBytes));
    const [start, stop] = [begin === 0 ? 0 : nextLine(bytes, 0), nextLine(bytes, end - begin)];
    if (start > end - begin) return new Uint8Array();
    if (stop === bytes.length && begin + stop < file.size) continue;
    return bytes.subarray(start, stop);
  }
  throw tooLarge(
    file.path,
    `a line of more than ${LIMITS.recordBytes / 2 ** 20} MiB`,
    'Check that it is text with line breaks.',
  );
}

/** How a file is cut into rows, if not at its line ends. With either, a split must be a whole file. */
export interface Cutting {
  readonly isWhole?: boolean;
  readonly lineSep?: string;
}

export async function readPieces(
  split: Split,
  { isWhole, lineSep }: Cutting,
  task: TaskContext,
): Promise<string[]> {
  const text = decodeText(await readWholeLines(split, task));
  if (isWhole) return [text];
  const lines = (split.begin === 0 ? text.replace(/^\ufeff/, '') : text).split(
    lineSep ?? /\r\n?|\n/,
  );
  return lines.at(-1) === '' ? lines.slice(0, -1) : lines;
}

/** The lines that start within a split. */
export function readLines(split: Split, task: TaskContext): Promise<string[]> {
  return readPieces(split, {}, task);
}

export async function inUtf8(
  job: Job,
  files: readonly FileHandle[],
  options: ReadOptions,
): Promise<{ files: FileHandle[]; warnings: string[] }> {
  const given = options.encoding == null ? undefined : String(options.encoding);
  const texts = await Promise.all(files.map((file) => asUtf8(job, file, given)));
  return {
    files: texts.map(({ file }) => file),
    warnings: texts.flatMap(({ file, encoding }) =>
      encodingWarnings(file.path, encoding, given !== undefined, NO_EVIDENCE, wordingOf(job)),
    ),
  };
}

const USUAL_LINE_BYTES = 100;

/** Without `reports` of a pass over the splits, the number of rows is guessed from their size. */
export function lineSource(
  format: string,
  label: string,
  inFileOrder: readonly Split[],
  reports?: readonly Pick<LineReport, 'lines'>[],
): LineSource {
  const splits = partitionOrder(inFileOrder).map((i) => inFileOrder[i]);
  const rows = reports
    ? reports.reduce((sum, { lines }) => sum + lines, 0)
    : splits.reduce((sum, { begin, end }) => sum + (end - begin) / USUAL_LINE_BYTES, 0);
  const paths = splits.map(({ file }) => file.path);
  return { format, label, splits, paths, statistics: { rows, columns: [] } };
}

export function allSplits(job: Job, files: readonly FileHandle[]): Split[] {
  return files.flatMap((file) => splitsOf(file, job.settings.splitBytes));
}

/** What a pass over one split has found wrong. Lines are counted from its first, as 0. */
export interface LineReport {
  readonly lines: number;
  readonly bad: readonly number[];
}

/** The bad lines of the splits, which are in file order, each with its file and true number. */
export function badLines(
  splits: readonly Split[],
  reports: readonly LineReport[],
): { path: string; line: number }[] {
  let first = 1;
  return reports.flatMap(({ lines, bad }, i) => {
    if (splits[i].begin === 0) first = 1;
    first += lines;
    return bad.map((line) => ({ path: splits[i].file.path, line: first - lines + line }));
  });
}
