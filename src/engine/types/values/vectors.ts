import { PercikError } from '../../../common/errors.ts';
import { formatDouble } from './doubles.ts';
import type { VectorValue } from './value.ts';

const POSITION = /^-?\d+$/;

export function formatVector({ size, indices, values }: VectorValue): string {
  const numbers = `[${Array.from(values, formatDouble).join(',')}]`;
  return indices ? `(${size},[${indices.join(',')}],${numbers})` : numbers;
}

function entryAt({ size, indices, values }: VectorValue, position: number): number {
  if (position < -size || position >= size) {
    throw new PercikError(
      'INVALID_ARGUMENT',
      `A vector of size ${size} has no entry ${position}. Positions count from 0.`,
    );
  }
  const index = position < 0 ? position + size : position;
  if (!indices) return values[index];
  let low = 0;
  let high = indices.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (indices[middle] < index) low = middle + 1;
    else high = middle;
  }
  return indices[low] === index ? values[low] : 0;
}

/** It stands behind the prototype, so only `vector[i]` meets it, and a vector costs no more to make. */
const INDEXING: ProxyHandler<object> = {
  get: (target, key, vector: Vector) =>
    typeof key === 'string' && POSITION.test(key)
      ? entryAt(vector, Number(key))
      : Reflect.get(target, key, vector),
  set(target, key, value, vector) {
    if (typeof key !== 'string' || !POSITION.test(key))
      return Reflect.set(target, key, value, vector);
    throw new PercikError(
      'INVALID_ARGUMENT',
      'A vector cannot be changed. Change the copy that toArray() gives.',
    );
  },
};

/** A dense or sparse vector of doubles. Make one with `Vectors`. */
export class Vector {
  static {
    Object.setPrototypeOf(this.prototype, new Proxy({}, INDEXING));
  }

  /** The entry at a position. As in Python, -1 is the last. */
  readonly [position: number]: number;
  readonly size: number;
  /** The positions that `values` fills, ascending; `null` for a dense vector. */
  readonly indices: Int32Array | null;
  readonly values: Float64Array;

  /** @internal */
  constructor({ size, indices, values }: VectorValue) {
    this.size = size;
    this.indices = indices;
    this.values = values;
  }

  /** The same as `size`, for loops written as for an array. */
  get length(): number {
    return this.size;
  }

  [Symbol.iterator](): Iterator<number> {
    return this.toArray()[Symbol.iterator]();
  }

  toArray(): number[] {
    if (!this.indices) return Array.from(this.values);
    const dense = new Array<number>(this.size).fill(0);
    this.indices.forEach((index, i) => (dense[index] = this.values[i]));
    return dense;
  }

  /** As Spark prints it: `[1.0,2.0]`, or `(size,[indices],[values])`. */
  toString(): string {
    return formatVector(this);
  }
}

function doubles(values: ArrayLike<number>): Float64Array {
  if (values instanceof Float64Array) return values.slice();
  const items = Array.from(values);
  const stray = items.findIndex((item) => typeof item !== 'number');
  if (stray < 0) return Float64Array.from(items);
  throw new PercikError(
    'INVALID_ARGUMENT',
    `A vector holds only numbers, but entry ${stray} is ${String(items[stray])}. Use NaN for a gap.`,
  );
}

function dense(...given: (ArrayLike<number> | number)[]): Vector {
  const isList = given.length === 1 && typeof given[0] === 'object' && given[0] !== null;
  const values = doubles((isList ? given[0] : given) as ArrayLike<number>);
  return new Vector({ size: values.length, indices: null, values });
}

function sparse(size: number, indices: ArrayLike<number>, values: ArrayLike<number>): Vector {
  const positions = Array.from(indices ?? []);
  const ascending = positions.every(
    (index, i) => Number.isInteger(index) && index > (positions[i - 1] ?? -1) && index < size,
  );
  if (!Number.isInteger(size) || size < 0 || !ascending || positions.length !== values?.length) {
    throw new PercikError(
      'INVALID_ARGUMENT',
      `A sparse vector of size ${size} needs ascending indices below that size, and one value ` +
        `for each. Write it as Vectors.sparse(4, [0, 3], [1.5, 2]).`,
    );
  }
  return new Vector({ size, indices: Int32Array.from(positions), values: doubles(values) });
}

export const Vectors: {
  dense(values: ArrayLike<number>): Vector;
  dense(...values: number[]): Vector;
  sparse(size: number, indices: ArrayLike<number>, values: ArrayLike<number>): Vector;
} = { dense, sparse };
