import { unsupported } from '../../../common/errors.ts';
import { canonical, LONG_DIGITS, twosComplement } from '../../compute/hash-rows.ts';
import { byRowWith } from '../../expressions/evaluators.ts';
import {
  decimalParts,
  definitionOfType,
  elementType,
  isArray,
  isDecimal,
  isStruct,
  structFields,
} from '../../types/data-type.ts';
import type { DataType } from '../../types/data-type.ts';
import { encodeText } from '../../types/values/utf8.ts';
import type { Value } from '../../types/values/value.ts';
import { define, family } from '../define.ts';

const PRIME_1 = 0x9e3779b185ebca87n;
const PRIME_2 = 0xc2b2ae3d27d4eb4fn;
const PRIME_3 = 0x165667b19e3779f9n;
const PRIME_4 = 0x85ebca77c2b2ae63n;
const PRIME_5 = 0x27d4eb2f165667c5n;
const SEED = 42n;

function wrap(value: bigint): bigint {
  return BigInt.asUintN(64, value);
}

function rotate(value: bigint, bits: bigint): bigint {
  return wrap(value << bits) | (wrap(value) >> (64n - bits));
}

function round(lane: bigint, input: bigint): bigint {
  return wrap(rotate(lane + input * PRIME_2, 31n) * PRIME_1);
}

/** The state after the whole stripes of 32 bytes, which end at `end`. */
function hashStripes(view: DataView, end: number, seed: bigint): bigint {
  if (end === 0) return seed + PRIME_5;
  const lanes = [seed + PRIME_1 + PRIME_2, seed + PRIME_2, seed, seed - PRIME_1];
  for (let word = 0; 8 * word < end; word++)
    lanes[word % 4] = round(lanes[word % 4], view.getBigUint64(8 * word, true));
  const sum =
    rotate(lanes[0], 1n) + rotate(lanes[1], 7n) + rotate(lanes[2], 12n) + rotate(lanes[3], 18n);
  return lanes.reduce((hash, lane) => wrap((hash ^ round(0n, lane)) * PRIME_1 + PRIME_4), sum);
}

/** Yann Collet's XXH64. */
function hashView(view: DataView, seed: bigint): bigint {
  const size = view.byteLength;
  let at = size - (size % 32);
  let hash = hashStripes(view, at, seed) + BigInt(size);
  for (; at + 8 <= size; at += 8)
    hash = rotate(hash ^ round(0n, view.getBigUint64(at, true)), 27n) * PRIME_1 + PRIME_4;
  for (; at + 4 <= size; at += 4)
    hash = rotate(hash ^ (BigInt(view.getUint32(at, true)) * PRIME_1), 23n) * PRIME_2 + PRIME_3;
  for (; at < size; at++)
    hash = rotate(hash ^ (BigInt(view.getUint8(at)) * PRIME_5), 11n) * PRIME_1;
  hash = wrap(hash);
  hash = wrap((hash ^ (hash >> 33n)) * PRIME_2);
  hash = wrap((hash ^ (hash >> 29n)) * PRIME_3);
  return hash ^ (hash >> 32n);
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function writing(
  size: 4 | 8,
  write: (view: DataView, value: never) => void,
): (value: never) => DataView {
  const view = new DataView(new ArrayBuffer(size));
  return (value) => {
    write(view, value);
    return view;
  };
}

/** The bytes that Spark hashes for a value. Both zeros have the same, and so have all NaNs. */
function bytesWriter(type: DataType): (value: never) => DataView {
  if (type === 'string') return (text: string) => viewOf(encodeText(text));
  if (type === 'binary') return viewOf;
  if (type === 'float')
    return writing(4, (view, value: number) => view.setFloat32(0, canonical(value), true));
  if (type === 'double')
    return writing(8, (view, value: number) => view.setFloat64(0, canonical(value), true));
  if (isDecimal(type) && decimalParts(type).precision > LONG_DIGITS)
    return (unscaled: bigint) => viewOf(twosComplement(unscaled));
  const { storage } = definitionOfType(type);
  if (storage.layout === 'number' && storage.hashedAs === 'int')
    return writing(4, (view, value: number | boolean) => view.setInt32(0, Number(value), true));
  if (['number', 'long', 'decimal'].includes(storage.layout))
    return writing(8, (view, value: number | bigint) => view.setBigInt64(0, BigInt(value), true));
  throw unsupported(`xxhash64 for ${type}`, 'Cast the value to string first.');
}

type Hasher = (value: Value, seed: bigint) => bigint;

/** Each value's hash is the seed of the next, and a null changes nothing. */
function inTurn(hasherAt: (index: number) => Hasher): Hasher {
  return (values, seed) =>
    (values as Value[]).reduce<bigint>(
      (hash, value, i) => (value === null ? hash : hasherAt(i)(value, hash)),
      seed,
    );
}

function rowHasher(members: readonly { readonly type: DataType }[]): Hasher {
  const hashers = members.map(({ type }) => hasherOf(type));
  return inTurn((index) => hashers[index]);
}

function hasherOf(type: DataType): Hasher {
  if (isStruct(type)) return rowHasher(structFields(type));
  if (isArray(type)) {
    const element = hasherOf(elementType(type));
    return inTurn(() => element);
  }
  const write = bytesWriter(type);
  return (value, seed) => hashView(write(value as never), seed);
}

export const xxhash64 = define({
  name: 'xxhash64',
  doc: "Spark's 64-bit xxHash of the values.",
  params: ['...cols any'],
  returns: 'long',
  nullable: false,
  evaluate: byRowWith(
    ({ args }) => {
      const hash = rowHasher(args);
      return (...values: Value[]) => BigInt.asIntN(64, hash(values, SEED));
    },
    { takesNulls: true },
  ),
});

export const XXHASH_FUNCTIONS = family(xxhash64);
