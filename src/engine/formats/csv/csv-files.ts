import type { Job } from '../../runtime/program.ts';
import { decodeText } from '../../types/values/utf8.ts';
import { asUtf8, FALLBACK_ENCODING, isCodePage, sumEvidence } from '../encoding.ts';
import { checkColumnCount, LIMITS, tooLarge } from '../limits.ts';
import { differentColumns } from '../merge-schemas.ts';
import type { FileHandle } from '../../runtime/file-handle.ts';
import { splitsOf } from '../splits.ts';
import { wordingOf } from '../wording.ts';
import { columnNames, detectLayout } from './detect-layout.ts';
import type { Layout } from './detect-layout.ts';
import { BACKSLASH } from './dialect.ts';
import type { CheckedCsvOptions } from './options.ts';
import type { CsvSplit } from './parse-split.ts';
import { arePartFiles, inspectParts } from './part-files.ts';
import type { PlacedReport } from './row-warnings.ts';

export interface CsvFile {
  readonly original: FileHandle;
  readonly encoding: string;
  /** In UTF-8. */
  readonly file: FileHandle;
  readonly layout: Layout;
  /** For a part of a folder: who wrote it. */
  readonly writer?: 'ours' | 'other';
}

async function inspectOne(
  job: Job,
  original: FileHandle,
  options: CheckedCsvOptions,
): Promise<CsvFile> {
  const { file, head, encoding } = await asUtf8(job, original, options.encoding);
  for (let bytes = head; ; bytes = await job.read(file, 0, bytes.length * 8)) {
    const layout = detectLayout(
      file.path,
      bytes,
      bytes.length === file.size,
      options,
      wordingOf(job),
    );
    if (layout) return { original, encoding, file, layout };
    if (bytes.length >= LIMITS.recordBytes) {
      throw tooLarge(
        file.path,
        `hardly a line break in ${LIMITS.recordBytes / 2 ** 20} MiB`,
        'Check that it is a table.',
      );
    }
  }
}

/** Tells each file's layout from its first lines. All follow the first in having a header or not. */
export async function inspect(
  job: Job,
  handles: readonly FileHandle[],
  options: CheckedCsvOptions,
): Promise<CsvFile[]> {
  if (arePartFiles(handles, options))
    return inspectParts(job, handles, options, (file, own) => inspectOne(job, file, own));
  const files: CsvFile[] = [];
  for (const handle of handles) {
    files.push(
      await inspectOne(job, handle, {
        ...options,
        header: files[0]?.layout.hasHeader ?? options.header,
      }),
    );
  }
  return files;
}

async function recoded(job: Job, { original, layout }: CsvFile): Promise<CsvFile> {
  const options = { header: layout.hasHeader, sep: decodeText(layout.dialect.separator) };
  return (await inspect(job, [original], { ...options, encoding: FALLBACK_ENCODING }))[0];
}

/** The files anew, if reading all of one has shown its first lines to mislead. */
export async function revised(
  job: Job,
  files: readonly CsvFile[],
  placed: readonly (readonly PlacedReport[])[],
  options: CheckedCsvOptions,
): Promise<CsvFile[] | undefined> {
  const ofParts = placed.filter((_, i) => files[i].writer === 'other').flat();
  const revisions = files.map((file, i) => {
    if (file.writer === 'ours') return file;
    // What one part shows holds for the others.
    const evidence = file.writer ? ofParts : placed[i];
    const reports = evidence.map(({ report }) => report);
    const total = (count: 'doubled' | 'backslashed'): number =>
      reports.reduce((sum, { quotes }) => sum + quotes[count], 0);
    const { encoding, layout, original } = file;
    if (
      !options.encoding &&
      encoding === 'utf-8' &&
      isCodePage(sumEvidence(reports.map(({ utf8 }) => utf8)))
    ) {
      if (file.writer) return recoded(job, file);
      return inspectOne(job, original, {
        ...options,
        header: files[0].layout.hasHeader,
        encoding: FALLBACK_ENCODING,
      });
    }
    if (
      options.escape === undefined &&
      layout.dialect.escape !== BACKSLASH &&
      total('backslashed') > total('doubled')
    ) {
      return { ...file, layout: { ...layout, dialect: { ...layout.dialect, escape: BACKSLASH } } };
    }
    return file;
  });
  return revisions.every((revision, i) => revision === files[i])
    ? undefined
    : Promise.all(revisions.map(async (revision) => revision));
}

export interface CsvTable {
  readonly names: readonly string[];
  /** Whether each name came from a header or a schema. */
  readonly isNamed: readonly boolean[];
  readonly splits: readonly CsvSplit[];
  readonly warnings: readonly string[];
}

/** Matches the files' columns by name, or under a schema by position. */
export function tableOf(
  files: readonly CsvFile[],
  { schema }: CheckedCsvOptions,
  splitBytes: number,
): CsvTable {
  const columns = new Map<string, { name: string; isNamed: boolean }>();
  const keysByFile = files.map(({ layout }) => {
    const written = schema?.map(({ name }) => name) ?? layout.names;
    return (schema ? written : columnNames(written)).map((name, i) => {
      const key = schema ? String(i) : name.toLowerCase();
      if (!columns.has(key)) columns.set(key, { name, isNamed: written[i].trim() !== '' });
      return key;
    });
  });
  checkColumnCount(files[0].file.path, columns.size);
  const splits = files.flatMap(({ file, layout: { dialect, start } }, i) => {
    const positions = new Map(keysByFile[i].map((key, position) => [key, position]));
    const fields = [...columns.keys()].map((key) => positions.get(key) ?? -1);
    return splitsOf(file, splitBytes).map((split) => ({
      ...split,
      dialect,
      width: positions.size,
      fields,
      start: split.begin === 0 || split.begin < start ? start : undefined,
    }));
  });
  const lacking = files
    .filter((_, i) => keysByFile[i].length < columns.size)
    .map(({ file }) => file.path);
  const warnings = lacking.slice(0, 1).map(differentColumns);
  const all = [...columns.values()];
  return {
    names: all.map(({ name }) => name),
    isNamed: all.map(({ isNamed }) => isNamed),
    splits,
    warnings,
  };
}

const TAIL_BYTES = 4096;
const TOTAL_ROW =
  /^[\s,;|"]*((?:grand |sub)?totals?|sum|summe|gesamt|insgesamt|jumlah):?"? *[,;|\t]/i;

/** A spreadsheet often ends in a row of sums, which would double every sum that is taken of it. */
export async function totalWarnings(
  job: Job,
  { file, writer }: Pick<CsvFile, 'file' | 'writer'>,
): Promise<string[]> {
  if (writer) return [];
  const tail = decodeText(await job.read(file, Math.max(0, file.size - TAIL_BYTES), file.size));
  const label = TOTAL_ROW.exec(
    tail
      .split(/[\r\n]/)
      .slice(1)
      .findLast((line) => /\d/.test(line)) ?? '',
  )?.[1];
  return label
    ? [
        `${file.path} ends in a row "${label}", which was kept. If it only adds up the others, filter it out.`,
      ]
    : [];
}
