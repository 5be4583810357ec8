import { longColumn } from './column.ts';
import type { LongColumn, NumberArray, Validity } from './column.ts';
import { unfilled } from './scratch.ts';

export const TWO_TO_32 = 2 ** 32;

/** The same memory as 32-bit halves, low first. Loops over halves allocate no bigints. */
export function halvesOf(values: BigInt64Array | Float64Array | Float32Array): Int32Array {
  return new Int32Array(values.buffer, values.byteOffset, values.byteLength / 4);
}

/** Stores a whole number of at most 2^53 in size. */
function setLong(halves: Int32Array, row: number, whole: number): void {
  halves[2 * row] = whole;
  halves[2 * row + 1] = Math.floor(whole / TWO_TO_32);
}

export function longsFromNumbers(wholes: NumberArray, validity: Validity = null): LongColumn {
  const values = unfilled(BigInt64Array, wholes.length);
  const halves = halvesOf(values);
  for (let row = 0; row < wholes.length; row++) setLong(halves, row, wholes[row]);
  return longColumn(values, validity);
}

/** The nearest doubles. */
export function longsToNumbers(values: BigInt64Array): Float64Array {
  const halves = halvesOf(values);
  const numbers = unfilled(Float64Array, values.length);
  for (let row = 0; row < numbers.length; row++) {
    numbers[row] = halves[2 * row + 1] * TWO_TO_32 + (halves[2 * row] >>> 0);
  }
  return numbers;
}
