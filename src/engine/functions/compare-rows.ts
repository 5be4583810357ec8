import type { BytesColumn, ColumnData } from '../columns/column.ts';
import { concat } from '../columns/concat.ts';
import { compareEntries, entryCount } from '../columns/dictionary.ts';
import { readerOf } from '../columns/read.ts';
import { unfilled } from '../columns/scratch.ts';
import { rowsWhere } from '../columns/take.ts';
import { rowMask } from '../compute/arithmetic.ts';
import { orderWords } from '../compute/order-words.ts';
import { EQUAL, GREATER, LESS, rowsComparing } from '../compute/select.ts';
import { comparesWith, rowsOfText } from '../compute/text-search.ts';
import { comparableNumbersOf } from '../expressions/bounds.ts';
import { compareValues } from '../types/values/compare.ts';

/** Sorting two dictionaries together pays when each entry stands for this many rows. */
const ROWS_TO_RANK = 16;

function holdsFor(order: number, holds: number): boolean {
  return ((holds >> (Math.sign(order) + 1)) & 1) === 1;
}

/** The same comparison, with its sides changed over. */
function mirrored(holds: number): number {
  return (holds & EQUAL) | (holds & LESS ? GREATER : 0) | (holds & GREATER ? LESS : 0);
}

function compareTexts(left: BytesColumn, right: BytesColumn, holds: number): Int32Array {
  const { length } = left;
  if (right.length === 1) {
    const { bytes, offsets } = right.dictionary;
    const constant = bytes.subarray(offsets[right.codes[0]], offsets[right.codes[0] + 1]);
    return rowsOfText(left, comparesWith(constant, holds), true);
  }
  if ((entryCount(left.dictionary) + entryCount(right.dictionary)) * ROWS_TO_RANK < length) {
    const [ranks] = orderWords(concat([left, right]));
    return rowsComparing(ranks.subarray(0, length), ranks.subarray(length), holds, length);
  }
  const rows = unfilled(Int32Array, length);
  let count = 0;
  for (let row = 0; row < length; row++) {
    const order = compareEntries(
      left.dictionary,
      left.codes[row],
      right.dictionary,
      right.codes[row],
    );
    rows[count] = row;
    count += (holds >> (Number(order > 0) + Number(order >= 0))) & 1;
  }
  return rows.subarray(0, count);
}

/**
 * The rows, null or not, where two columns of one type compare in one of the ways that `holds` lists.
 * One of the two may be a constant of one row.
 */
export function compareRows(
  left: ColumnData,
  right: ColumnData,
  holds: number,
  length: number,
): Int32Array {
  if (left.length !== length) return compareRows(right, left, mirrored(holds), length);
  const leftNumbers = comparableNumbersOf(left);
  const rightNumbers = leftNumbers && comparableNumbersOf(right);
  if (leftNumbers && rightNumbers) return rowsComparing(leftNumbers, rightNumbers, holds, length);
  if (left.layout === 'bytes') return compareTexts(left, right as BytesColumn, holds);
  const readLeft = readerOf(left);
  const readRight = readerOf(right);
  const mask = rowMask(right);
  return rowsWhere(length, (row) =>
    holdsFor(compareValues(readLeft(row), readRight(row & mask)), holds),
  );
}
