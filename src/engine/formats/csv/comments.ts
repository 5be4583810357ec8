// Comments that no option has named. A row may start with # too, so the mark alone is never enough.
import { nextLine } from '../splits.ts';
import {
  COMMENT_MARK,
  hasValue,
  isSentence,
  lineAt,
  OPEN_COMMENT,
  recordAt,
} from './line-kinds.ts';
import type { RowShape } from './line-kinds.ts';
import { kindOfCell } from './sample.ts';
import type { Head, SampleRecord } from './sample.ts';

/** Whether a line among the rows is a comment, and cannot be a row. */
export function isComment(bytes: Uint8Array, start: number, shape: RowShape): boolean {
  const { dialect, width, holdsValues } = shape;
  const line = lineAt(bytes, start);
  const isOpen = OPEN_COMMENT.test(line);
  if (!COMMENT_MARK.test(line) || !(isOpen || holdsValues[0])) return false;
  const record = recordAt(bytes, start, dialect);
  const [first] = record.cells;
  if (kindOfCell(first) !== 'text') return false;
  if (!holdsValues[0]) {
    if (dialect.byBlanks) return !hasValue(record);
    return width > 1 && (record.cells.length === 1 || isSentence(line, shape));
  }
  const isWide = record.cells.length === width && !isSentence(line, shape);
  const fitsTable = isWide && (hasValue(record) || !isOpen);
  const isCode = !isOpen && /^\S*\d\S*$/.test(first);
  return !fitsTable && !isCode;
}

/** The marks that may start a comment: not one with which rows start, as "# of staff,5" does. */
export function commentMarksOf(
  rows: readonly SampleRecord[],
  bytes: Uint8Array,
  shape: RowShape,
): string {
  if (shape.holdsValues[0]) return '#%/';
  const startsRow = ({ start }: SampleRecord): boolean =>
    OPEN_COMMENT.test(lineAt(bytes, start)) && !isComment(bytes, start, shape);
  return rows.some(startsRow) ? '' : '#';
}

/** Where the lines at the top that start with a comment mark begin, and what follows them. */
export function markedLines({ bytes, start }: Head): { starts: number[]; end: number } {
  const starts: number[] = [];
  let end = start;
  for (; end < bytes.length; end = nextLine(bytes, end)) {
    const line = lineAt(bytes, end);
    if (COMMENT_MARK.test(line)) starts.push(end);
    else if (line) break;
  }
  return { starts, end };
}

/** How many of the marked lines at the top are comments. The others are its header or first rows. */
export function countPreamble(
  bytes: Uint8Array,
  starts: readonly number[],
  shape: RowShape,
  isHeaded: boolean,
): number {
  const { dialect, width, holdsValues } = shape;
  const isOfTable = (start: number, i: number): boolean => {
    const line = lineAt(bytes, start);
    const record = recordAt(bytes, start, dialect);
    const isWide = record.cells.length === width && !isSentence(line, shape);
    const isLast = i === starts.length - 1;
    if (!OPEN_COMMENT.test(line)) {
      const isSetting = isHeaded && holdsValues[0] && !/^.\d/.test(line) && hasValue(record);
      return (isWide && !isSetting) || (!isHeaded && !/\s/.test(line));
    }
    if (isHeaded || width === 1) return false;
    // NumPy writes its header as "# x y z".
    const isMarkedHeader = dialect.byBlanks && record.cells.length === width + 1;
    return isLast ? isWide || isMarkedHeader : isWide && hasValue(record) && !holdsValues[0];
  };
  const first = starts.findIndex(isOfTable);
  return first < 0 ? starts.length : first;
}
