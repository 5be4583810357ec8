// Which of a file's first records are titles, which are its header, and where its rows begin.
import { countPreamble, markedLines } from './comments.ts';
import { detectDialect } from './detect-dialect.ts';
import type { Dialect } from './dialect.ts';
import { HEADING, isGrouping, isSubheader, MOST_HEADER_ROWS } from './header-rows.ts';
import { hasValue, maskRemarks, rowShapeOf, withoutRemarks } from './line-kinds.ts';
import { guessesRows } from './options.ts';
import type { CheckedCsvOptions } from './options.ts';
import { commonest, kindOfCell, sampleOf } from './sample.ts';
import type { Head, SampleRecord } from './sample.ts';

const GLANCE = 30;

export function withoutCopies(
  records: readonly SampleRecord[],
  originals: readonly SampleRecord[],
): SampleRecord[] {
  const textOf = ({ cells }: SampleRecord): string => cells.join('\n').replace(/^\ufeff/, '');
  const texts = new Set(originals.map(textOf));
  return records.filter((record) => !texts.has(textOf(record)));
}

export type Verdict = 'header' | 'data' | 'unsure';

function judge(first: SampleRecord, rest: readonly SampleRecord[]): Verdict {
  const body = withoutCopies(rest, [first]).slice(0, GLANCE);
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
  // In a table of text, only its words can tell a repeated header from a repeated row.
  const isNamed = first.cells.length > 1 && first.cells.some((cell) => HEADING.test(cell));
  const others = isNamed ? withoutCopies(rest, [first]) : rest;
  const recurs = (cell: string, i: number): boolean =>
    kinds[i] === 'text' && others.some(({ cells }) => cells[i] === cell);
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

/** Where the file goes on after the comment lines at its top. */
export function afterPreamble(head: Head, options: CheckedCsvOptions): number {
  const { starts, end } = markedLines(head);
  if (starts.length === 0 || end === head.bytes.length) return head.start;
  const below = { ...head, start: end };
  const dialect = detectDialect(maskRemarks(below), options);
  const records = withoutRemarks(sampleOf(below, dialect).records, head.bytes);
  const [first, ...rest] = records.slice(countTitles(records));
  if (!first) return head.start;
  const isHeaded = judge(first, rest) === 'header';
  const rows = isHeaded ? rest : [first, ...rest];
  const width = commonest(rows.map(({ cells }) => cells.length));
  const shape = rowShapeOf(rows, width, head.bytes, dialect);
  return starts[countPreamble(head.bytes, starts, shape, isHeaded)] ?? end;
}

/** The records at the top of a table, in their order. */
export interface Top {
  readonly titles: number;
  /** Rows of the header above its names, and below them. */
  readonly groups: number;
  readonly subheaders: number;
  readonly verdict: Verdict;
}

export function findTop(
  records: readonly SampleRecord[],
  bytes: Uint8Array,
  dialect: Dialect,
  options: CheckedCsvOptions,
): Top {
  const titles = options.skipRows === undefined ? countTitles(records) : 0;
  const table = records.slice(titles);
  const verdict = judge(table[0], withoutRemarks(table.slice(1), bytes));
  const plain = { titles, groups: 0, subheaders: (options.headerRows ?? 1) - 1, verdict };
  const firstRow = table.findIndex((record, i) => i > 0 && hasValue(record));
  const mayBeStacked =
    guessesRows(options) &&
    options.headerRows === undefined &&
    (options.header ?? (verdict === 'header' || !hasValue(table[0])));
  if (!mayBeStacked || firstRow < 2 || firstRow > MOST_HEADER_ROWS) return plain;

  const stack = table.slice(0, firstRow);
  const rows = withoutCopies(withoutRemarks(table.slice(firstRow), bytes), stack);
  const width = commonest(rows.map(({ cells }) => cells.length));
  const shape = rowShapeOf(rows, width, bytes, dialect);
  let groups = 0;
  while (groups + 1 < firstRow && isGrouping(stack[groups], stack[groups + 1], shape)) groups++;
  // skipRows says which line has the names.
  if (groups > 0 && options.skipRows !== undefined) return plain;
  const under = stack.slice(groups + 1);
  const firstOther = under.findIndex((record) => !isSubheader(record, shape));
  const subheaders = firstOther < 0 ? under.length : firstOther;
  return groups + subheaders > 0 ? { titles, groups, subheaders, verdict: 'header' } : plain;
}
