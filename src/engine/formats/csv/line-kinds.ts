// What tells a row of the table from a line that only stands beside it.
import { decodeText } from '../../types/values/utf8.ts';
import { nextLine } from '../splits.ts';
import type { Dialect } from './dialect.ts';
import { kindOfCell, sampleOf } from './sample.ts';
import type { Head, SampleRecord } from './sample.ts';

/** What the first rows show of every row. */
export interface RowShape {
  readonly dialect: Dialect;
  readonly width: number;
  /** For each column, whether it holds numbers, dates or booleans, and no text. */
  readonly holdsValues: readonly boolean[];
  /** Whether rows have a space after each separator, as a sentence has. */
  readonly isSpaced: boolean;
}

export const COMMENT_MARK = /^(?:#|%|\/\/)/;
/** A mark that stands apart from its words, unlike that of a colour, a tag or a rank. */
export const OPEN_COMMENT = /^(?:#+|%+|\/\/+)(?:[-=*]{3,}|$|\s+(?!\s|\d+\s*(?:[,;|\t]|$)))/;

export const CLOSING_PHRASE = new RegExp(
  [
    String.raw`^[([]?[\d,.]+ (?:rows?|records?|baris)(?:\(s\))?(?: (?:affected|selected|returned|exported|in set|x \d+ columns)\b.*)?[)\].]?$`,
    String.raw`^(?:data )?(?:sources?|notes?|footnotes?|sumber(?: data)?|catatan|keterangan|quelle|last updated?|(?:row|record) count|total (?:rows|records))\s*:`,
    String.raw`^(?:report )?(?:generated|exported|printed|downloaded|dicetak|diunduh)(?::| (?:on|at|by|from|pada|oleh|dari)\b| \d)`,
    String.raw`^[-=* ]*end of (?:report|file|data|export|list)\b`,
    String.raw`^(?:©|copyright (?:©|\(c\)|\d{4}))`,
  ].join('|'),
  'i',
);

export const TOTAL_LABEL =
  /^(?:(?:(?:grand |sub-?)?totals?|jumlah)(?: \(.*\)| keseluruhan| total)?|sum|summe|gesamt|insgesamt|average|mean|rata-rata)\s*:?$/i;

export function lineAt(bytes: Uint8Array, start: number): string {
  return decodeText(bytes, start, nextLine(bytes, start)).trim();
}

export function recordAt(bytes: Uint8Array, start: number, dialect: Dialect): SampleRecord {
  const line = bytes.subarray(start, nextLine(bytes, start));
  const [record] = sampleOf({ bytes: line, start: 0, isWhole: true }, dialect).records;
  return record ?? { cells: [''], filled: 0, start: 0, line: 0 };
}

export function hasValue({ cells }: SampleRecord): boolean {
  return cells.some((cell) => kindOfCell(cell) === 'value');
}

export function isTotal({ cells }: SampleRecord): boolean {
  return TOTAL_LABEL.test(cells.find((cell) => cell.trim())?.trim() ?? '');
}

/** Whether a line has separators only as punctuation, each with a space after it. */
export function isSentence(
  line: string,
  { dialect, isSpaced }: Pick<RowShape, 'dialect' | 'isSpaced'>,
): boolean {
  const separator = decodeText(dialect.separator);
  if (isSpaced || !/^[,;]$/.test(separator)) return false;
  const parts = line.split(separator).slice(1);
  return parts.length > 0 && parts.every((part) => part.startsWith(' '));
}

function isRemark(line: string): boolean {
  return OPEN_COMMENT.test(line) || CLOSING_PHRASE.test(line) || line.startsWith('```');
}

/** The records that can be trusted to show what a row is like. */
export function withoutRemarks(
  records: readonly SampleRecord[],
  bytes: Uint8Array,
): SampleRecord[] {
  return records.filter((record) => !isRemark(lineAt(bytes, record.start)) && !isTotal(record));
}

const MASKED_LINES = 400;

/** The head with its remarks made blank, so that their punctuation is not taken for a separator. */
export function maskRemarks(head: Head): Head {
  const bytes = head.bytes.slice();
  let others = 0;
  let at = head.start;
  for (let line = 0; line < MASKED_LINES && at < bytes.length; line++) {
    const text = lineAt(bytes, at);
    const end = nextLine(bytes, at);
    // A quote may close a field that began on an earlier line.
    if (isRemark(text) && !text.includes('"')) bytes.fill('\n'.charCodeAt(0), at, end);
    else if (text) others++;
    at = end;
  }
  return others > 1 ? { ...head, bytes } : head;
}

/** Judging a cell is slow, so of a wide table only some rows are looked at. */
const JUDGED_CELLS = 4000;

export function rowShapeOf(
  rows: readonly SampleRecord[],
  width: number,
  bytes: Uint8Array,
  dialect: Dialect,
): RowShape {
  const stride = Math.ceil((rows.length * width) / JUDGED_CELLS);
  const wide = rows.filter(({ filled }, i) => (filled > 1 || width === 1) && i % stride === 0);
  const unspaced = wide.filter(
    ({ start }) => !isSentence(lineAt(bytes, start), { dialect, isSpaced: false }),
  );
  const isSpaced = unspaced.length < wide.length / 2;
  // A lone cell or a sentence may be a note.
  const full = isSpaced ? wide : unspaced;
  const holdsValues = Array.from({ length: width }, (_, i) => {
    const cells = full.map((row) => row.cells[i]).filter(Boolean);
    const isValue = (cell: string): boolean => kindOfCell(cell) === 'value';
    return cells.every((cell) => kindOfCell(cell) !== 'text') && cells.some(isValue);
  });
  return { dialect, width, holdsValues, isSpaced };
}
