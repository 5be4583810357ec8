import { decodeText, encodeText } from '../../types/values/utf8.ts';
import { parseWrittenNumber } from '../cells/written-numbers.ts';
import { BACKSLASH, DOUBLE_QUOTE, NONE } from './dialect.ts';
import type { Dialect } from './dialect.ts';
import type { CheckedCsvOptions } from './options.ts';
import { commonest, kindOfCell, sampleOf } from './sample.ts';
import type { Head, Sample } from './sample.ts';

/** Where two fit equally, the earlier wins: a comma is the likeliest to be part of a value. */
const SEPARATORS = ['\x01', '\t', '::', ';', '|', ','];
const SINGLE_QUOTE = 39;
/** Records that are enough to tell whether a column holds values. */
const GLANCE = 20;

function markByte(mark: string | undefined, fallback: number): number {
  return mark === undefined ? fallback : mark.charCodeAt(0) || NONE;
}

function dialectOf(separator: string, options: CheckedCsvOptions): Dialect {
  return {
    separator: encodeText(separator),
    byBlanks: separator === ' ',
    quote: markByte(options.quote, DOUBLE_QUOTE),
    escape: markByte(options.escape, NONE),
    comment: markByte(options.comment, NONE),
    multiLine: options.multiLine ?? true,
    trimsStart: options.ignoreLeadingWhiteSpace ?? false,
    trimsEnd: options.ignoreTrailingWhiteSpace ?? false,
  };
}

/** The share of records that have the usual number of fields, if that is more than one. */
function regularity({ records, repairs }: Sample): number {
  const widths = records.map(({ cells }) => cells.length);
  const usual = commonest(widths.filter((width) => width > 1));
  // Lines above the first that is cut at all may be a title, and count for less.
  const title = Math.max(
    0,
    widths.findIndex((width) => width > 1),
  );
  const regular = widths.filter((width) => width === usual).length;
  return Math.max(0, regular - repairs / 2) / Math.max(1, widths.length - title / 2);
}

function holdsValues({ records }: Sample): boolean {
  const body = records.slice(1).slice(-GLANCE);
  return (body[0]?.cells ?? []).some(
    (cell, i) =>
      kindOfCell(cell) === 'value' && body.every(({ cells }) => kindOfCell(cells[i]) !== 'text'),
  );
}

/** Whether the tabs only pad another separator, which is then left at the edge of most cells. */
function isPadding({ records }: Sample): boolean {
  const cells = records.slice(0, GLANCE).flatMap((record) => record.cells);
  return cells.filter((cell) => /^\s*[,;|]|[,;|]\s*$/.test(cell)).length >= cells.length / 2;
}

function detectSeparator(head: Head, options: CheckedCsvOptions): string {
  const sample = (separator: string): Sample => sampleOf(head, dialectOf(separator, options));
  const present = SEPARATORS.filter((separator) => head.bytes.includes(separator.charCodeAt(0)));
  const [best] = present
    .map((separator) => ({ separator, sample: sample(separator) }))
    .filter((trial) => trial.separator !== '\t' || !isPadding(trial.sample))
    .map((trial) => ({ ...trial, score: regularity(trial.sample) }))
    .sort((a, b) => b.score - a.score);
  const isHeadedByOne = best?.sample.records[0]?.cells.length === 1;
  if (best && best.score > 0 && !isHeadedByOne) return best.separator;

  // One column of values such as 1,5 or "Jun 3, 2024" has marks that part nothing.
  const lines = sample('').records.map(({ cells }) => cells[0]);
  const isOneValue = (line: string): boolean =>
    kindOfCell(line) !== 'text' || !!parseWrittenNumber(line, ',');
  if (lines.slice(1).every(isOneValue)) return '';
  if (best?.score >= 0.5 && (holdsValues(best.sample) || best.score >= 0.75)) return best.separator;
  const byBlanks = sample(' ');
  return regularity(byBlanks) >= 0.8 && holdsValues(byBlanks) ? ' ' : '';
}

/** Whether the writer padded its fields, as opposed to some values having spaces of their own. */
function isPadded({ records }: Sample): boolean {
  const isBare = (cell: string | undefined): boolean =>
    !cell?.trim() || !/^[ \t]|[ \t]$/.test(cell);
  const body = records.slice(1);
  return (body[0]?.cells ?? []).some((_, i) => {
    const padded = body.filter(({ cells }) => !isBare(cells[i]));
    return (
      padded.length > body.length / 2 ||
      padded.slice(0, GLANCE).some(({ cells }) => kindOfCell(cells[i]) === 'value')
    );
  });
}

function usesSingleQuotes(head: Head, dialect: Dialect): boolean {
  if (!head.bytes.includes(SINGLE_QUOTE)) return false;
  const cells = sampleOf(head, { ...dialect, quote: NONE }).records.flatMap(
    (record) => record.cells,
  );
  const opened = (quote: string): number =>
    cells.filter((cell) => cell.trimStart().startsWith(quote)).length;
  if (opened("'") < 2 || opened('"') > 0) return false;
  const single = sampleOf(head, { ...dialect, quote: SINGLE_QUOTE });
  return (
    single.repairs === 0 && regularity(single) >= Math.max(0.9, regularity(sampleOf(head, dialect)))
  );
}

export function detectDialect(head: Head, options: CheckedCsvOptions): Dialect {
  let dialect = dialectOf(options.sep ?? detectSeparator(head, options), options);
  if (options.quote === undefined && usesSingleQuotes(head, dialect))
    dialect = { ...dialect, quote: SINGLE_QUOTE };
  let sample = sampleOf(head, dialect);
  if (
    options.escape === undefined &&
    decodeText(head.bytes).includes(`\\${String.fromCharCode(dialect.quote)}`)
  ) {
    const escaped = sampleOf(head, { ...dialect, escape: BACKSLASH });
    const isBetter = escaped.repairs < sample.repairs || regularity(escaped) > regularity(sample);
    if (isBetter) [dialect, sample] = [{ ...dialect, escape: BACKSLASH }, escaped];
  }
  const trims = isPadded(sample);
  return {
    ...dialect,
    trimsStart: options.ignoreLeadingWhiteSpace ?? trims,
    trimsEnd: options.ignoreTrailingWhiteSpace ?? trims,
  };
}
