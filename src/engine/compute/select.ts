// Loops that list the rows which pass a test. Each writes every row, and moves on only past those
// that pass, so that there is no branch to mispredict.
import { numberColumn } from '../columns/column.ts';
import type { NarrowArray, NumberColumn, Validity } from '../columns/column.ts';
import { unfilled, zeros } from '../columns/scratch.ts';
import { compareNumbers } from '../types/values/compare.ts';
import { rowMask } from './arithmetic.ts';

/** A comparison is the set of outcomes for which it holds. */
export const LESS = 1;
export const EQUAL = 2;
export const GREATER = 4;

/** Both ends are included. NaN is above all numbers, and so within a range that ends at Infinity. */
export interface Range {
  readonly least: number;
  readonly most: number;
}

export function rowsWithin(values: NarrowArray, { least, most }: Range): Int32Array {
  if (values instanceof Float64Array) return doublesWithin(values, least, most);
  const first = Math.max(Math.ceil(least), -(2 ** 31));
  const last = Math.min(Math.floor(most), 2 ** 31 - 1);
  return first > last ? new Int32Array(0) : intsWithin(values, first | 0, (last - first) | 0);
}

/** `span` is unsigned. A value below the first wraps to beyond it, so one comparison tests both ends. */
function intsWithin(values: Int32Array, first: number, span: number): Int32Array {
  const rows = unfilled(Int32Array, values.length);
  let count = 0;
  for (let row = 0; row < values.length; row++) {
    rows[count] = row;
    count += Number((values[row] - first) >>> 0 <= span >>> 0);
  }
  return rows.subarray(0, count);
}

function doublesWithin(values: Float64Array, least: number, most: number): Int32Array {
  const rows = unfilled(Int32Array, values.length);
  const isEndless = Number(most === Infinity);
  let count = 0;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    rows[count] = row;
    count += (Number(value < least) ^ 1) & (Number(value <= most) | isEndless);
  }
  return rows.subarray(0, count);
}

/** Either side may be a constant. */
export function rowsComparing(
  a: NarrowArray,
  b: NarrowArray,
  holds: number,
  length: number,
): Int32Array {
  if (a instanceof Int32Array && b instanceof Int32Array) return compareInts(a, b, holds, length);
  const rows = unfilled(Int32Array, length);
  const maskA = rowMask(a);
  const maskB = rowMask(b);
  let count = 0;
  for (let row = 0; row < length; row++) {
    const x = a[row & maskA];
    const y = b[row & maskB];
    const order = x === x && y === y ? Number(x > y) - Number(x < y) : compareNumbers(x, y);
    rows[count] = row;
    count += (holds >> (order + 1)) & 1;
  }
  return rows.subarray(0, count);
}

function compareInts(a: Int32Array, b: Int32Array, holds: number, length: number): Int32Array {
  const rows = unfilled(Int32Array, length);
  const maskA = rowMask(a);
  const maskB = rowMask(b);
  let count = 0;
  for (let row = 0; row < length; row++) {
    const x = a[row & maskA];
    const y = b[row & maskB];
    rows[count] = row;
    count += (holds >> (Number(x > y) + Number(x >= y))) & 1;
  }
  return rows.subarray(0, count);
}

/** The rows whose key, less `first`, has a 1 in the table. The last entry is for keys outside it. */
export function rowsListed(keys: Int32Array, first: number, table: Uint8Array): Int32Array {
  const rows = unfilled(Int32Array, keys.length);
  const outside = table.length - 1;
  let count = 0;
  for (let row = 0; row < keys.length; row++) {
    const place = (keys[row] - first) | 0;
    const isInside = Number(place >>> 0 < outside >>> 0);
    rows[count] = row;
    count += table[outside ^ ((place ^ outside) & -isInside)];
  }
  return rows.subarray(0, count);
}

/** The rows whose code has a 1 among the verdicts. */
export function rowsByCode(codes: Int32Array, verdicts: Uint8Array): Int32Array {
  const rows = unfilled(Int32Array, codes.length);
  let count = 0;
  for (let row = 0; row < codes.length; row++) {
    rows[count] = row;
    count += verdicts[codes[row]];
  }
  return rows.subarray(0, count);
}

/** The rows whose mark, which is 0 or 1, is the wanted one. */
export function rowsMarked(marks: Uint8Array, wanted: boolean): Int32Array {
  const rows = unfilled(Int32Array, marks.length);
  const flip = Number(!wanted);
  let count = 0;
  for (let row = 0; row < marks.length; row++) {
    rows[count] = row;
    count += (marks[row] ^ flip) & 1;
  }
  return rows.subarray(0, count);
}

/** The rows that have a value, or those that have none. */
export function rowsPresent(validity: Uint8Array, length: number, wanted: boolean): Int32Array {
  const rows = unfilled(Int32Array, length);
  const flip = Number(!wanted);
  let count = 0;
  for (let row = 0; row < length; row++) {
    rows[count] = row;
    count += ((validity[row >> 3] >> (row & 7)) & 1) ^ flip;
  }
  return rows.subarray(0, count);
}

/** Drops the null rows from a list, in place. */
export function dropNullRows(rows: Int32Array, validity: Validity): Int32Array {
  if (validity === null) return rows;
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    rows[count] = row;
    count += (validity[row >> 3] >> (row & 7)) & 1;
  }
  return rows.subarray(0, count);
}

export function markRows(marks: Uint8Array, rows: Int32Array): Uint8Array {
  for (let i = 0; i < rows.length; i++) marks[rows[i]] = 1;
  return marks;
}

/** The rows below `length` that are not listed. */
export function otherRows(rows: Int32Array, length: number): Int32Array {
  return rowsMarked(markRows(zeros(Uint8Array, length), rows), false);
}

/** A column that is true in just the listed rows. */
export function trueAt(rows: Int32Array, length: number, validity: Validity): NumberColumn {
  return numberColumn('boolean', markRows(zeros(Uint8Array, length), rows), validity);
}
