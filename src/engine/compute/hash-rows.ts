import type { ColumnData, NumberColumn } from '../columns/column.ts';
import { spansOf } from '../columns/lists.ts';
import type { ListSpans } from '../columns/lists.ts';
import { halvesOf } from '../columns/longs.ts';
import { readerOf, valuesOf } from '../columns/read.ts';
import { columnOf } from '../columns/build.ts';
import { timestampsToLongs } from '../columns/timestamps.ts';
import { isValid } from '../columns/validity.ts';
import { wideValuesOf } from '../columns/wholes.ts';
import { hashInt, hashLong, hashSqlBytes } from './random/murmur3.ts';
import { decimalParts, numberStorage } from '../types/data-type.ts';
import { VECTOR_AS_STRUCT, vectorAsStruct } from '../types/values/value.ts';
import type { VectorValue } from '../types/values/value.ts';
import { unfilled } from '../columns/scratch.ts';

const SEED = 42;
/** Spark holds decimals of up to this many digits in a long. */
export const LONG_DIGITS = 18;

type Hasher = (row: number, seed: number) => number;

/** Spark's Murmur3 hash of each row, by which it places rows in partitions. */
export function hashRows(columns: readonly ColumnData[], length: number): Int32Array {
  const hashes = unfilled(Int32Array, length).fill(SEED);
  for (const column of columns) {
    if (column.layout === 'number' && column.values instanceof Int32Array && !column.validity) {
      const { values } = column;
      for (let row = 0; row < length; row++) hashes[row] = hashInt(values[row], hashes[row]);
      continue;
    }
    if (column.layout === 'long' && column.values instanceof Int32Array && !column.validity) {
      hashSmallLongs(column.values, hashes);
      continue;
    }
    const hash = hasherOf(column);
    for (let row = 0; row < length; row++) hashes[row] = hash(row, hashes[row]);
  }
  return hashes;
}

function hashSmallLongs(values: Int32Array, hashes: Int32Array): void {
  for (let row = 0; row < hashes.length; row++) {
    hashes[row] = hashLong(values[row], values[row] >> 31, hashes[row]);
  }
}

function hasherOf(column: ColumnData): Hasher {
  const hash = presentHasher(column);
  const { validity } = column;
  return validity ? (row, seed) => (isValid(validity, row) ? hash(row, seed) : seed) : hash;
}

function numberHasher({ type, values }: NumberColumn): Hasher {
  const { hashedAs } = numberStorage(type);
  if (hashedAs === 'micros') return wideHasher(timestampsToLongs(values), 1);
  if (hashedAs === 'double') return wideHasher((values as Float64Array).map(canonical), 1);
  const words = hashedAs === 'float' ? halvesOf((values as Float32Array).map(canonical)) : values;
  return (row, seed) => hashInt(words[row], seed);
}

function presentHasher(column: ColumnData): Hasher {
  switch (column.layout) {
    case 'number':
      return numberHasher(column);
    case 'long':
      return wideHasher(wideValuesOf(column), 1);
    case 'decimal': {
      if (decimalParts(column.type).precision <= LONG_DIGITS)
        return wideHasher(wideValuesOf(column), 2);
      const read = readerOf(column);
      return (row, seed) => {
        const bytes = twosComplement(read(row) as bigint);
        return hashSqlBytes(bytes, 0, bytes.length, seed);
      };
    }
    case 'bytes': {
      const { codes } = column;
      const { bytes, offsets } = column.dictionary;
      return (row, seed) => hashSqlBytes(bytes, offsets[codes[row]], offsets[codes[row] + 1], seed);
    }
    case 'list':
      return listHasher(spansOf(column));
    case 'struct': {
      const children = column.children.map(hasherOf);
      return (row, seed) => children.reduce((hash, child) => child(row, hash), seed);
    }
    case 'vector': {
      const structs = valuesOf(column).map((cell) => cell && vectorAsStruct(cell as VectorValue));
      return hasherOf(columnOf(VECTOR_AS_STRUCT, structs));
    }
  }
}

/** A list that repeats or extends the last one carries on from its hash. */
function listHasher({ starts, ends, elements }: ListSpans): Hasher {
  const hashElement = hasherOf(elements);
  let lastSeed = 0;
  let lastStart = -1;
  let at = 0;
  let hash = 0;
  return (row, seed) => {
    if (seed !== lastSeed || starts[row] !== lastStart || ends[row] < at) {
      lastSeed = hash = seed;
      lastStart = at = starts[row];
    }
    for (; at < ends[row]; at++) hash = hashElement(at, hash);
    return hash;
  };
}

/** One bit pattern for both zeros, and one for all NaNs. */
export function canonical(value: number): number {
  return value !== value ? NaN : value + 0;
}

function wideHasher(values: BigInt64Array | Float64Array, width: number): Hasher {
  const halves = halvesOf(values);
  return (row, seed) => hashLong(halves[2 * width * row], halves[2 * width * row + 1], seed);
}

/** The fewest big-endian bytes that hold the value and its sign. */
export function twosComplement(value: bigint): Uint8Array {
  let size = 1;
  while (BigInt.asIntN(8 * size, value) !== value) size++;
  return Uint8Array.from({ length: size }, (_, i) =>
    Number(BigInt.asUintN(8, value >> BigInt(8 * (size - 1 - i)))),
  );
}
