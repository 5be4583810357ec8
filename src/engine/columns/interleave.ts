import type { ColumnData, NarrowArray, Validity } from './column.ts';
import { concat } from './concat.ts';
import { unfilled, zeros } from './scratch.ts';
import { rowRange, take } from './take.ts';
import { allNull, allValid, firstNull, isValid } from './validity.ts';

/** A piece of a column, and the rows of the whole that it fills. A piece of one row fills them all alike. */
export interface Placed {
  readonly rows: Int32Array;
  readonly column: ColumnData;
}

/**
 * Lays pieces over a background, which has all `length` rows or is a constant of one.
 * A later piece overrides an earlier one.
 */
export function interleave(
  background: ColumnData,
  given: readonly Placed[],
  length: number,
): ColumnData {
  const pieces = given.filter(({ rows }) => rows.length > 0);
  if (pieces.length === 0 && background.length === length) return background;
  const columns = [background, ...pieces.map(({ column }) => column)];
  const arrays = columns.map(numbersIn);
  if (arrays.every((values) => values !== undefined)) {
    const values = layNumbers(arrays, pieces, length);
    return {
      ...background,
      length,
      values,
      validity: layValidity(background, pieces, length),
    } as ColumnData;
  }
  const sources = background.length === 1 ? zeros(Int32Array, length) : rowRange(0, length);
  let first = background.length;
  for (const { rows, column } of pieces) {
    const mask = column.length > 1 ? -1 : 0;
    for (let i = 0; i < rows.length; i++) sources[rows[i]] = first + (i & mask);
    first += column.length;
  }
  return take(concat(columns), sources);
}

function numbersIn(column: ColumnData): NarrowArray | undefined {
  if (column.layout === 'vector' || !('values' in column)) return undefined;
  const { values } = column;
  return values instanceof Int32Array || values instanceof Float64Array ? values : undefined;
}

function layNumbers(
  [background, ...arrays]: readonly NarrowArray[],
  pieces: readonly Placed[],
  length: number,
): NarrowArray {
  const areInts = [background, ...arrays].every((values) => values instanceof Int32Array);
  const out = areInts ? unfilled(Int32Array, length) : unfilled(Float64Array, length);
  if (background.length === 1) out.fill(background[0]);
  else out.set(background);
  pieces.forEach(({ rows }, i) => scatter(arrays[i], rows, out));
  return out;
}

function scatter(values: NarrowArray, rows: Int32Array, out: NarrowArray): void {
  const mask = values.length > 1 ? -1 : 0;
  for (let i = 0; i < rows.length; i++) out[rows[i]] = values[i & mask];
}

function layValidity(background: ColumnData, pieces: readonly Placed[], length: number): Validity {
  const under = background.validity;
  if (under === null && pieces.every(({ column }) => column.validity === null)) return null;
  let bits = isValid(under, 0) ? allValid(length) : allNull(length);
  if (under !== null && background.length > 1) bits = under.slice();
  for (const { rows, column } of pieces) {
    const { validity } = column;
    const mask = column.length > 1 ? -1 : 0;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const bit = validity === null ? 1 : (validity[(i & mask) >> 3] >> (i & mask & 7)) & 1;
      bits[row >> 3] = (bits[row >> 3] & ~(1 << (row & 7))) | (bit << (row & 7));
    }
  }
  return firstNull(bits, length) < 0 ? null : bits;
}
