import { longColumn } from './column.ts';
import type { LongColumn, NarrowArray, NumberArray, Validity, WholeArray } from './column.ts';
import { unfilled } from './scratch.ts';

export const TWO_TO_32 = 2 ** 32;

/** The same memory as 32-bit halves, low first. Loops over halves allocate no bigints. */
export function halvesOf(values: BigInt64Array | Float64Array | Float32Array): Int32Array {
  return new Int32Array(values.buffer, values.byteOffset, values.byteLength / 4);
}

/** The same whole numbers in 32 bits, if they all fit. */
export function narrowest(wholes: NarrowArray): NarrowArray {
  if (wholes instanceof Int32Array) return wholes;
  const ints = unfilled(Int32Array, wholes.length);
  for (let row = 0; row < wholes.length; row++) {
    const value = wholes[row];
    if ((value | 0) !== value) return wholes;
    ints[row] = value;
  }
  return ints;
}

/** The same numbers as doubles. It may be the given array. */
export function asDoubles(values: NumberArray): Float64Array {
  if (values instanceof Float64Array) return values;
  const doubles = unfilled(Float64Array, values.length);
  doubles.set(values);
  return doubles;
}

/** From whole numbers of less than 2^53 in size. The column may keep the given array. */
export function longsFromNumbers(wholes: NumberArray, validity: Validity = null): LongColumn {
  if (wholes instanceof Int32Array) return longColumn(wholes, validity);
  const values = narrowest(asDoubles(wholes));
  // Adding zero makes -0 into 0.
  const plain = values instanceof Int32Array ? values : values.map((whole) => whole + 0);
  return longColumn(plain, validity);
}

/** The nearest doubles. */
export function longsToNumbers(values: WholeArray): Float64Array {
  if (!(values instanceof BigInt64Array)) return asDoubles(values);
  const halves = halvesOf(values);
  const numbers = unfilled(Float64Array, values.length);
  for (let row = 0; row < numbers.length; row++) {
    numbers[row] = halves[2 * row + 1] * TWO_TO_32 + (halves[2 * row] >>> 0);
  }
  return numbers;
}
