// Longs and decimals are whole numbers, which are nearly always small. So a column holds them in 32
// bits or as doubles while it can, and in 64 or 128 bits only where it must. See `WholeArray`.
import { definitionOfType, isDecimal } from '../types/data-type.ts';
import type { DataType } from '../types/data-type.ts';
import type {
  ColumnData,
  NarrowArray,
  NumberArray,
  Validity,
  WholeArray,
  WholeColumn,
} from './column.ts';
import { asDoubles, halvesOf, narrowest, TWO_TO_32 } from './longs.ts';
import { unfilled } from './scratch.ts';
import { isValid } from './validity.ts';

const LARGEST_NARROW = BigInt(Number.MAX_SAFE_INTEGER);

export type WholeType = WholeColumn['type'];

export function isWholeType(type: DataType): type is WholeType {
  return isDecimal(type) || definitionOfType(type).storage.layout === 'long';
}

export function isWholeColumn(column: ColumnData): column is WholeColumn {
  return column.layout === 'long' || column.layout === 'decimal';
}

export function wholeColumn(type: WholeType, values: WholeArray, validity: Validity): WholeColumn {
  if (!isDecimal(type)) return { layout: 'long', type, length: values.length, validity, values };
  const length = values instanceof BigInt64Array ? values.length / 2 : values.length;
  return { layout: 'decimal', type, length, validity, values };
}

/** How many entries of a BigInt64Array one row takes. */
export function wideEntries(type: WholeType): 1 | 2 {
  return isDecimal(type) ? 2 : 1;
}

/**
 * The values of an integer, date, long or decimal (unscaled) column as exact numbers. Nothing if one
 * of them is 2^53 or more in size, or for any other type. It may be the column's own buffer.
 */
export function wholeNumbersOf(column: ColumnData): NarrowArray | undefined {
  if (column.layout === 'number') {
    return column.values instanceof Int32Array ? column.values : undefined;
  }
  if (!isWholeColumn(column)) return undefined;
  const { type, values, validity } = column;
  if (!(values instanceof BigInt64Array)) return values;
  return narrowHalves(halvesOf(values), 2 * wideEntries(type), validity);
}

/** Signed integers of `stride` 32-bit words each, low first, as numbers, if they all fit. */
export function narrowHalves(
  halves: Int32Array,
  stride: number,
  validity: Validity,
): NarrowArray | undefined {
  const length = halves.length / stride;
  if (stride === 2) {
    const ints = unfilled(Int32Array, length);
    let row = 0;
    for (; row < length && halves[2 * row + 1] === halves[2 * row] >> 31; row++) {
      ints[row] = halves[2 * row];
    }
    if (row === length) return ints;
  }
  const numbers = unfilled(Float64Array, length);
  for (let row = 0, at = 0; row < length; row++, at += stride) {
    const value = halves[at + 1] * TWO_TO_32 + (halves[at] >>> 0);
    const sign = halves[at + 1] >> 31;
    const isShort = stride === 2 || (halves[at + 2] === sign && halves[at + 3] === sign);
    if (isShort && Math.abs(value) <= Number.MAX_SAFE_INTEGER) numbers[row] = value;
    else if (isValid(validity, row)) return undefined;
    else numbers[row] = 0;
  }
  return narrowest(numbers);
}

/** Whole numbers of less than 2^63 in size, with `entries` 64-bit entries for each. */
export function widen(wholes: NumberArray, entries: 1 | 2): BigInt64Array {
  const numbers = asDoubles(wholes);
  const wide = unfilled(BigInt64Array, entries * numbers.length);
  const halves = halvesOf(wide);
  for (let row = 0, at = 0; row < numbers.length; row++, at += 2 * entries) {
    halves[at] = numbers[row];
    halves[at + 1] = Math.floor(numbers[row] / TWO_TO_32);
    if (entries === 2) halves[at + 2] = halves[at + 3] = halves[at + 1] >> 31;
  }
  return wide;
}

/** The values as Arrow holds them: 64 bits for a long, and 128 for a decimal. */
export function wideValuesOf({ type, values }: WholeColumn): BigInt64Array {
  return values instanceof BigInt64Array ? values : widen(values, wideEntries(type));
}

/** The narrowest array that holds the cells, with 0 for null. */
export function wholesFromCells(type: WholeType, cells: readonly (bigint | null)[]): WholeArray {
  const fits = (cell: bigint | null): boolean =>
    cell === null || (cell <= LARGEST_NARROW && cell >= -LARGEST_NARROW);
  if (cells.every(fits)) {
    const numbers = new Float64Array(cells.length);
    for (let row = 0; row < cells.length; row++) numbers[row] = Number(cells[row]);
    return narrowest(numbers);
  }
  const entries = wideEntries(type);
  const wide = new BigInt64Array(entries * cells.length);
  for (let row = 0; row < cells.length; row++) {
    const cell = cells[row] ?? 0n;
    wide[entries * row] = cell;
    if (entries === 2) wide[2 * row + 1] = cell >> 64n;
  }
  return wide;
}

/** Reads single cells, whether or not they are null. */
export function bigintReader({ type, values }: WholeColumn): (row: number) => bigint {
  if (!(values instanceof BigInt64Array)) return (row) => BigInt(values[row]);
  if (!isDecimal(type)) return (row) => values[row];
  return (row) => (values[2 * row + 1] << 64n) | BigInt.asUintN(64, values[2 * row]);
}

/** The columns' values, all in the widest kind of array that any of them has. */
export function inOneWidth(columns: readonly WholeColumn[]): WholeArray[] {
  const arrays = columns.map(({ values }) => values);
  if (arrays.some((values) => values instanceof BigInt64Array)) return columns.map(wideValuesOf);
  if (arrays.every((values) => values instanceof Int32Array)) return arrays;
  return (arrays as NarrowArray[]).map(asDoubles);
}
