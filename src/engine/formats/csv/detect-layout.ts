import { PercikError } from '../../../common/errors.ts';
import { decodeText } from '../../values/utf8.ts';
import { quoted } from '../cells/column-warnings.ts';
import type { Spelling } from '../cells/readings.ts';
import { parseWrittenDate } from '../cells/written-dates.ts';
import { parseWrittenNumber } from '../cells/written-numbers.ts';
import { hasUtf8Mark } from '../encoding.ts';
import { checkColumnCount } from '../limits.ts';
import { nextLine } from '../splits.ts';
import { detectDialect } from './detect-dialect.ts';
import type { Dialect } from './dialect.ts';
import type { CheckedCsvOptions } from './options.ts';
import { commonest, kindOfCell, sampleOf } from './sample.ts';
import type { SampleRecord } from './sample.ts';

/** Where a file's table lies, and how it is written. */
export interface Layout {
  readonly dialect: Dialect;
  readonly spelling: Spelling;
  readonly hasHeader: boolean;
  /** As the header has them, or blank. */
  readonly names: readonly string[];
  /** Lines above the header, or above the first row if there is none. */
  readonly skippedLines: number;
  /** Where the first row starts, and on which line, counted from 0. */
  readonly start: number;
  readonly line: number;
  readonly warnings: readonly string[];
}

const GLANCE = 30;

type Verdict = 'header' | 'data' | 'unsure';

function judge(first: SampleRecord, rest: readonly SampleRecord[]): Verdict {
  const body = rest.slice(0, GLANCE);
  const kinds = first.cells.map((cell) => kindOfCell(cell));
  const headsValues = (i: number): boolean => {
    const below = body
      .map(({ cells }) => kindOfCell(cells[i]))
      .filter((kind) => kind !== 'missing');
    return (
      below.length > 0 && below.filter((kind) => kind === 'value').length >= 0.8 * below.length
    );
  };
  if (kinds.some((kind, i) => kind === 'text' && headsValues(i))) return 'header';
  // Columns named 2019, 2020, 2021, or 0, 1, 2 as pandas names them.
  const numbers = first.cells.filter((_, i) => kinds[i] === 'value').map(Number);
  const countsUp = numbers.every(
    (number, i) => Number.isInteger(number) && (i === 0 || number === numbers[i - 1] + 1),
  );
  const areYears = numbers.length > 1 && numbers[0] >= 1900 && numbers[0] < 2100;
  if (countsUp && (areYears || (numbers.length > 3 && numbers[0] === 0))) return 'header';
  const recurs = (cell: string, i: number): boolean =>
    kinds[i] === 'text' && rest.some(({ cells }) => cells[i] === cell);
  return numbers.length > 0 || first.cells.some(recurs) ? 'data' : 'unsure';
}

/** The number of records above the table. */
function countTitles(records: readonly SampleRecord[]): number {
  const usual = commonest(records.filter(({ filled }) => filled > 1).map(({ filled }) => filled));
  const isCaption = ({ filled, cells }: SampleRecord): boolean =>
    filled === 0 || (usual > 1 && filled === 1 && kindOfCell(cells[0]) === 'text');
  const captions = Math.max(
    0,
    records.findIndex((record) => !isCaption(record)),
  );
  // A narrower line of several cells is a title only if a clear header follows.
  const full = records.findIndex(({ filled }) => filled >= usual);
  const isHeaded = full > captions && judge(records[full], records.slice(full + 1)) === 'header';
  return isHeaded ? full : captions;
}

function detectSpelling(
  records: readonly SampleRecord[],
  separator: string,
  options: CheckedCsvOptions,
): Spelling {
  const cells = records
    .slice(0, 2 * GLANCE)
    .flatMap((record) => record.cells.map((cell) => cell.trim()));
  const marked = cells.filter((cell) => /\d[-.,/]\d/.test(cell)).slice(0, 500);
  /** How many more cells only the second way can read than only the first. */
  const lean = (fits: (cell: string, second: boolean) => unknown): number =>
    marked.reduce((sum, cell) => sum + Number(!!fits(cell, true)) - Number(!!fits(cell, false)), 0);
  const toComma = lean((cell, comma) => parseWrittenNumber(cell, comma ? ',' : '.'));
  const usesComma = options.decimal
    ? options.decimal === ','
    : toComma
      ? toComma > 0
      : separator === ';' || cells.some((cell) => /^Rp.*\d/.test(cell));
  const toDay = lean((cell, day) => parseWrittenDate(cell, day ? 'day first' : 'month first'));
  const looksEuropean =
    usesComma || separator === ';' || marked.some((cell) => /^\d\d?([.-])\d\d?\1\d\d/.test(cell));
  const dayFirst = options.dayFirst ?? (toDay ? toDay > 0 : looksEuropean);
  const marks = usesComma ? ([',', '.'] as const) : (['.', ','] as const);
  const orders = dayFirst
    ? (['day first', 'month first'] as const)
    : (['month first', 'day first'] as const);
  return {
    marks: marks.slice(0, options.decimal ? 1 : 2),
    orders: orders.slice(0, options.dayFirst === undefined ? 2 : 1),
    dateFormat: options.dateFormat,
    timestampFormat: options.timestampFormat,
  };
}

function headerNames(header: SampleRecord, body: readonly SampleRecord[]): readonly string[] {
  // R writes row names with no name above them.
  const isShifted =
    body.length > 1 && body.every(({ filled }) => filled === header.cells.length + 1);
  return isShifted ? ['', ...header.cells] : header.cells;
}

/** Gives `undefined` if the bytes, not being the whole file, hold too few records to tell. */
export function detectLayout(
  path: string,
  bytes: Uint8Array,
  isWhole: boolean,
  given: CheckedCsvOptions,
): Layout | undefined {
  let start = hasUtf8Mark(bytes) ? 3 : 0;
  const declared = /^"?sep=([^\r\n"])"?\1*(?:[\r\n]|$)/i.exec(
    decodeText(bytes.subarray(start, start + 256)),
  );
  const options = { ...given, sep: given.sep ?? declared?.[1] };
  const linesAbove = options.skipRows ?? (declared ? 1 : 0);
  for (let line = 0; line < linesAbove && start < bytes.length; line++)
    start = nextLine(bytes, start);

  const head = { bytes, start, isWhole };
  const dialect = detectDialect(head, options);
  const sample = sampleOf(head, dialect);
  if (!isWhole && sample.records.length < 3) return undefined;
  const titles = options.skipRows === undefined ? countTitles(sample.records) : 0;
  const [first, ...rest] = sample.records.slice(titles);
  if (!first || sample.records.every(({ filled }) => filled === 0)) {
    throw new PercikError(
      'EMPTY_FILE',
      `${path} holds no rows. Check that it was saved in full, or choose another file.`,
    );
  }
  const verdict = judge(first, rest);
  const hasHeader = options.header ?? verdict !== 'data';
  const body = hasHeader ? rest : [first, ...rest];
  const width = Math.max(
    commonest(body.map(({ cells }) => cells.length)),
    ...body.map(({ filled }) => filled),
  );
  const names = hasHeader ? headerNames(first, body) : new Array<string>(width).fill('');
  checkColumnCount(path, names.length);

  const skippedLines = linesAbove + first.line;
  const firstLine = quoted(first.cells.join(decodeText(dialect.separator)));
  const warnings = [
    sample.records.slice(0, titles).some(({ filled }) => filled > 0) &&
      `${path} starts with a title, so the table was read from line ${skippedLines + 1}. Set skipRows to change that.`,
    options.header === undefined &&
      !options.schema &&
      verdict === 'data' &&
      `${path} seems to have no header, so its columns are named _c0, _c1 and so on. If ${firstLine} is one, set header to true.`,
    options.header === undefined &&
      verdict === 'unsure' &&
      rest.length > 0 &&
      `${path} holds only text, and its first line was taken as the header. If ${firstLine} is a row, set header to false.`,
  ].filter((warning) => typeof warning === 'string');
  const next = body[0] ?? sample.next;
  const spelling = detectSpelling(body, decodeText(dialect.separator), options);
  return {
    dialect,
    spelling,
    hasHeader,
    names,
    skippedLines,
    start: next.start,
    line: linesAbove + next.line,
    warnings,
  };
}

/** Spark's rule: a blank name is `_c` and its position, and repeated names each gain theirs. */
export function columnNames(written: readonly string[]): string[] {
  const names = written.map((name) => name.trim().normalize('NFC'));
  const counts = new Map<string, number>();
  for (const name of names)
    counts.set(name.toLowerCase(), (counts.get(name.toLowerCase()) ?? 0) + 1);
  const taken = new Set(counts.keys());
  return names.map((name, i) => {
    if (name && counts.get(name.toLowerCase()) === 1) return name;
    let made = `${name || '_c'}${i}`;
    while (taken.has(made.toLowerCase())) made += '_';
    taken.add(made.toLowerCase());
    return made;
  });
}
