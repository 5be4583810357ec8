import { invalidArgument } from '../../../common/arguments.ts';
import { PercikError } from '../../../common/errors.ts';
import { decodeText } from '../../types/values/utf8.ts';
import { quoted } from '../cells/column-warnings.ts';
import type { Spelling } from '../cells/readings.ts';
import { parseWrittenDate } from '../cells/written-dates.ts';
import { parseWrittenNumber } from '../cells/written-numbers.ts';
import { hasUtf8Mark } from '../encoding.ts';
import { checkColumnCount } from '../limits.ts';
import { nextLine } from '../splits.ts';
import type { Wording } from '../wording.ts';
import { endsInSums } from './closing-lines.ts';
import { commentMarksOf } from './comments.ts';
import { detectDialect } from './detect-dialect.ts';
import type { Dialect } from './dialect.ts';
import { afterPreamble, findTop, withoutCopies } from './find-header.ts';
import { repeatableLines } from './header-rows.ts';
import { COMMENT_MARK, maskRemarks, rowShapeOf, withoutRemarks } from './line-kinds.ts';
import type { RowShape } from './line-kinds.ts';
import type { CheckedCsvOptions } from './options.ts';
import { commonest, sampleOf } from './sample.ts';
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
  /** The row of names and those under it, such as units. */
  readonly headerRows: number;
  /** Where the first row starts, and on which line, counted from 0. */
  readonly start: number;
  readonly line: number;
  readonly shape: RowShape;
  /** What may start a comment among the rows. */
  readonly commentMarks: string;
  /** The lines that are no rows if they come again. */
  readonly headerLines: readonly Uint8Array[];
  /** Whether the last row was seen to add up the others. */
  readonly hasSums: boolean;
  readonly warnings: readonly string[];
  /** Of the lines at the top that were left out, which each file of several must name. */
  readonly skipWarnings: readonly string[];
}

const GLANCE = 30;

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

function headerNames(
  header: SampleRecord,
  body: readonly SampleRecord[],
  { byBlanks }: Dialect,
): readonly string[] {
  // NumPy puts a comment mark before the names.
  const [mark, ...others] = header.cells;
  const isMarked = byBlanks && mark.replace(COMMENT_MARK, '') === '';
  if (isMarked && body[0]?.filled === others.length) return others;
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
  words: Wording,
): Layout | undefined {
  if (given.header === false && given.headerRows !== undefined)
    throw invalidArgument(
      `${words.name('headerRows')} needs a header, but ${words.name('header')} is ${words.value('header', false)}. Leave out one of them.`,
    );
  let start = hasUtf8Mark(bytes) ? 3 : 0;
  const declared = /^"?sep=([^\r\n"])"?\1*(?:[\r\n]|$)/i.exec(
    decodeText(bytes.subarray(start, start + 256)),
  );
  const options = { ...given, sep: given.sep ?? declared?.[1] };
  const linesAbove = options.skipRows ?? (declared ? 1 : 0);
  for (let line = 0; line < linesAbove && start < bytes.length; line++)
    start = nextLine(bytes, start);

  let commentLines = 0;
  if (options.skipRows === undefined && options.comment === undefined) {
    const end = afterPreamble({ bytes, start, isWhole }, options);
    for (; start < end; start = nextLine(bytes, start)) commentLines++;
  }

  const head = { bytes, start, isWhole };
  const dialect = detectDialect(maskRemarks(head), options);
  const { records, next: afterSample } = sampleOf(head, dialect);
  if (!isWhole && records.length < 2 + (options.headerRows ?? 1)) return undefined;
  if (records.every(({ filled }) => filled === 0)) {
    throw new PercikError(
      'EMPTY_FILE',
      `${path} holds no rows. Check that it was saved in full, or choose another file.`,
    );
  }
  const top = findTop(records, bytes, dialect, options);
  const namesAt = top.titles + top.groups;
  const first = records[namesAt];
  const hasHeader = options.header ?? (options.headerRows !== undefined || top.verdict !== 'data');
  const bodyAt = hasHeader ? namesAt + 1 + top.subheaders : namesAt;
  const header = records.slice(top.titles, bodyAt);
  const body = records.slice(bodyAt);
  const trusted = withoutCopies(withoutRemarks(body, bytes), header);
  const rows = trusted.length > 0 ? trusted : body;
  const width = Math.max(
    commonest(rows.map(({ cells }) => cells.length)),
    ...rows.map(({ filled }) => filled),
  );
  const names = hasHeader ? headerNames(first, rows, dialect) : new Array<string>(width).fill('');
  checkColumnCount(path, names.length);

  const separator = decodeText(dialect.separator);
  const shape = rowShapeOf(rows, names.length, bytes, dialect);
  const spelling = detectSpelling(rows, separator, options);
  const lineOf = ({ line }: Pick<SampleRecord, 'line'>): number => linesAbove + commentLines + line;
  const shown = ({ cells }: SampleRecord): string => quoted(cells.join(separator));
  const skippedLines = lineOf(first);
  const skipWarnings = [
    commentLines > 0 &&
      `${path} starts with comments, so the table was read from line ${skippedLines + 1}. Set ${words.setting('skipRows')} to change that.`,
    top.groups > 0 &&
      `${path} has a header of several rows. Line ${skippedLines + 1} names the columns, and ${shown(header[0])} above it was skipped. Set ${words.setting('skipRows')} to change that.`,
    options.headerRows === undefined &&
      top.subheaders > 0 &&
      `${path} has units or a second header under its names, so ${shown(records[namesAt + 1])} was skipped (line ${lineOf(records[namesAt + 1]) + 1}${top.subheaders > 1 ? ` and ${top.subheaders - 1} more` : ''}). If that is a row, set ${words.setting('headerRows', 1)}.`,
  ].filter((warning) => typeof warning === 'string');
  const isGuessed = options.header === undefined && options.headerRows === undefined;
  const warnings = [
    records.slice(0, top.titles).some(({ filled }) => filled > 0) &&
      `${path} starts with a title, so the table was read from line ${skippedLines + 1}. Set ${words.setting('skipRows')} to change that.`,
    isGuessed &&
      !options.schema &&
      top.verdict === 'data' &&
      `${path} seems to have no header, so its columns are named _c0, _c1 and so on. If ${shown(first)} is one, set ${words.setting('header', true)}.`,
    isGuessed &&
      top.verdict === 'unsure' &&
      body.length > 0 &&
      `${path} holds only text, and its first line was taken as the header. If ${shown(first)} is a row, set ${words.setting('header', false)}.`,
  ].filter((warning) => typeof warning === 'string');
  const next = body[0] ?? afterSample;
  const isAllRows = isWhole && afterSample.start >= bytes.length;
  return {
    dialect,
    spelling,
    hasHeader,
    names,
    skippedLines,
    headerRows: bodyAt - namesAt,
    start: next.start,
    line: lineOf(next),
    shape,
    commentMarks: commentMarksOf(body, bytes, shape),
    headerLines: repeatableLines(header, bytes, shape, options),
    hasSums: isAllRows && endsInSums(body, spelling.marks[0]),
    warnings,
    skipWarnings,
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
