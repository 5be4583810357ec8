// The parts of one folder that Spark or Percik wrote share one layout, and hold nothing but rows.
import { nameOf, parentOf } from '../../../storage/paths.ts';
import type { Job } from '../../runtime/program.ts';
import { asUtf8 } from '../encoding.ts';
import type { TextFile } from '../encoding.ts';
import { entriesOf } from '../folder-entry.ts';
import type { PartsEntry } from '../folder-entry.ts';
import { LIMITS } from '../limits.ts';
import { looseFile } from '../../runtime/file-handle.ts';
import type { FileHandle } from '../../runtime/file-handle.ts';
import type { CsvFile } from './csv-files.ts';
import type { Layout } from './detect-layout.ts';
import type { Dialect } from './dialect.ts';
import type { CheckedCsvOptions } from './options.ts';
import { kindOfCell, sampleOf } from './sample.ts';
import type { Sample } from './sample.ts';
import { writtenDialect } from './written-parts.ts';

type Inspect = (file: FileHandle, options: CheckedCsvOptions) => Promise<CsvFile>;

const SAMPLED_PARTS = 20;
const HEAD_BYTES = 2 ** 14;

/** Lines to skip show that the parts are more than rows, so each is then looked at alone. */
export function arePartFiles(
  files: readonly FileHandle[],
  { skipRows, headerRows = 1, skipRepeatedHeaders }: CheckedCsvOptions,
): boolean {
  const skipsLines = Boolean(skipRows) || headerRows > 1 || skipRepeatedHeaders;
  return !skipsLines && files.every(({ path }) => /^part-\d+-[\da-f]{8}/.test(nameOf(path)));
}

/** Turns off each guess that a line is no row. */
export function forPartFiles(options: CheckedCsvOptions): CheckedCsvOptions {
  return {
    comment: '',
    skipRows: 0,
    skipFooter: 0,
    skipRepeatedHeaders: false,
    ignoreLeadingWhiteSpace: false,
    ignoreTrailingWhiteSpace: false,
    ...options,
  };
}

function rootOf(path: string): string {
  const folder = parentOf(path);
  return nameOf(folder).includes('=') ? rootOf(folder) : folder;
}

/** A long part, or several short ones end to end: one of a row or two shows too little. */
function sampleFile(texts: readonly TextFile[]): FileHandle {
  const long = texts.find(({ file, head }) => head.length < file.size);
  if (long) return long.file;
  const heads = texts.slice(0, SAMPLED_PARTS).map(({ head }) => head as BlobPart);
  return looseFile(new Blob(heads), texts[0].file.path);
}

async function firstRecords(job: Job, { file, head }: TextFile, dialect: Dialect): Promise<Sample> {
  for (let bytes = head; ; bytes = await job.read(file, 0, bytes.length * 8)) {
    const isWhole = bytes.length === file.size;
    const sample = sampleOf({ bytes, start: 0, isWhole }, dialect);
    if (isWhole || sample.records.length > 2 || bytes.length >= LIMITS.recordBytes) return sample;
  }
}

/** A header starts every part, though appends may order it otherwise or add to it. */
function shareHeader(samples: readonly Sample[]): boolean {
  const firsts = samples.map(({ records }) => records[0]?.cells ?? []);
  const keys = firsts.map((cells) =>
    JSON.stringify(cells.map((cell) => cell.toLowerCase()).sort()),
  );
  const recurs = ({ records: [first, ...rest] }: Sample): boolean =>
    rest.length > 0 && rest.every(({ cells }) => cells.join() === first.cells.join());
  if (new Set(keys).size === 1)
    return firsts[0].some((cell) => kindOfCell(cell) === 'text') && !samples.some(recurs);
  return samples.every(
    ({ records: [first, second] }) =>
      first?.cells.every((cell) => kindOfCell(cell) === 'text') &&
      second?.cells.some((cell) => kindOfCell(cell) === 'value'),
  );
}

/** The layout that the options alone give, with a line of text standing in for the parts. */
async function givenLayout(options: CheckedCsvOptions, inspect: Inspect): Promise<Layout> {
  const standIn = looseFile(new Blob(['x\n']), 'part');
  const given = { sep: ',', header: false, ...options, encoding: 'utf-8' };
  return (await inspect(standIn, given)).layout;
}

async function sharedLayout(
  texts: readonly TextFile[],
  options: CheckedCsvOptions,
  inspect: Inspect,
): Promise<Layout> {
  try {
    return (await inspect(sampleFile(texts), { ...options, encoding: 'utf-8' })).layout;
  } catch (error) {
    if ((error as { code?: string }).code !== 'EMPTY_FILE') throw error;
    // The parts hold nothing but nulls.
    return givenLayout(options, inspect);
  }
}

async function inspectFolder(
  job: Job,
  handles: readonly FileHandle[],
  entry: PartsEntry | undefined,
  given: CheckedCsvOptions,
  inspect: Inspect,
): Promise<CsvFile[]> {
  const options = entry ? { ...writtenDialect(entry), ...given } : given;
  const texts: TextFile[] = [];
  for (const handle of handles) {
    // What our writer made is text, whatever characters its values hold.
    const isKnown = entry && options.encoding === 'utf-8';
    texts.push(
      isKnown
        ? { file: handle, head: await job.read(handle, 0, HEAD_BYTES), encoding: 'utf-8' }
        : await asUtf8(job, handle, options.encoding),
    );
  }
  const shared = entry
    ? await givenLayout(options, inspect)
    : await sharedLayout(texts, options, inspect);
  const samples = await Promise.all(texts.map((text) => firstRecords(job, text, shared.dialect)));
  const isAlone = handles.length === 1;
  const hasHeader = options.header ?? (isAlone ? shared.hasHeader : shareHeader(samples));
  return texts.map(({ file, encoding }, i) => {
    const { records, next } = samples[i];
    const cells = records[0]?.cells ?? [''];
    const { start, line } = hasHeader ? (records[1] ?? next) : { start: 0, line: 0 };
    const names = hasHeader ? cells : cells.map(() => '');
    const warnings = isAlone ? shared.warnings : [];
    const layout = {
      ...shared,
      hasHeader,
      names,
      start,
      line,
      warnings,
      headerRows: 1,
      skipWarnings: [],
    };
    return { original: handles[i], encoding, file, layout, writer: entry ? 'ours' : 'other' };
  });
}

export async function inspectParts(
  job: Job,
  handles: readonly FileHandle[],
  options: CheckedCsvOptions,
  inspect: Inspect,
): Promise<CsvFile[]> {
  const entries = await entriesOf(job, handles);
  const folders = new Map<PartsEntry | string, FileHandle[]>();
  for (const [i, handle] of handles.entries()) {
    const entry = entries[i];
    const key = entry?.format === 'csv' ? entry : rootOf(handle.path);
    if (!folders.has(key)) folders.set(key, []);
    folders.get(key)?.push(handle);
  }
  const files: CsvFile[] = [];
  for (const [key, own] of folders) {
    const entry = typeof key === 'string' ? undefined : key;
    files.push(...(await inspectFolder(job, own, entry, forPartFiles(options), inspect)));
  }
  return files;
}
