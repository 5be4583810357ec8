import type { ColumnData } from '../../columns/column.ts';
import { unfilled, zeros } from '../../columns/scratch.ts';

/** So few bits fit the processor's nearest cache. */
const LEAST_BITS = 2 ** 18;
const MOST_BITS = 2 ** 24;
const BITS_PER_KEY = 32;
/** A screen that lets more of the rows through costs more than it saves. */
const MOST_PASSING = 0.6;
/** Other rows may fare otherwise, so a screen that is rested is tried again after some batches. */
const RATE_AFTER_REST = 0.95;

function smallKeysOf(column: ColumnData): Int32Array | undefined {
  const isWhole = column.layout === 'number' || column.layout === 'long';
  return isWhole && column.values instanceof Int32Array ? column.values : undefined;
}

/**
 * A bit for the low bits of each value in one key column. It tells most rows that cannot match in a
 * fraction of the time that a look-up takes, and never drops one that can.
 */
export class Screen {
  /** The share of the rows that it last let through. That decides only whether, and when, it is used. */
  passRate = 0;
  readonly #words: Int32Array;

  private constructor(keys: Int32Array) {
    const wanted = Math.min(Math.max(LEAST_BITS, BITS_PER_KEY * keys.length), MOST_BITS);
    const words = zeros(Int32Array, 2 ** Math.ceil(Math.log2(wanted)) / 32);
    const mask = words.length - 1;
    for (let row = 0; row < keys.length; row++) words[(keys[row] >> 5) & mask] |= 1 << keys[row];
    this.#words = words;
  }

  /** Nothing unless the values are held as 32-bit integers. */
  static of(column: ColumnData): Screen | undefined {
    const keys = smallKeysOf(column);
    return keys && new Screen(keys);
  }

  get bytes(): number {
    return this.#words.byteLength;
  }

  /** The positions, among `rows` of the column or else all of it, that may match. Nothing if it cannot tell, or is not worth asking. */
  passing(column: ColumnData, rows: Int32Array | null): Int32Array | undefined {
    if (this.passRate > MOST_PASSING) {
      this.passRate *= RATE_AFTER_REST;
      return undefined;
    }
    const keys = smallKeysOf(column);
    const length = rows?.length ?? column.length;
    if (!keys || length === 0) return undefined;
    const passed = rows ? screenSome(this.#words, keys, rows) : screenAll(this.#words, keys);
    this.passRate = passed.length / length;
    return passed;
  }
}

// A shift takes only the lowest five bits of its count, which are the key's place in its word.
function screenAll(words: Int32Array, keys: Int32Array): Int32Array {
  const passed = unfilled(Int32Array, keys.length);
  const mask = words.length - 1;
  let count = 0;
  for (let row = 0; row < keys.length; row++) {
    const key = keys[row];
    passed[count] = row;
    count = (count + ((words[(key >> 5) & mask] >> key) & 1)) | 0;
  }
  return passed.subarray(0, count);
}

function screenSome(words: Int32Array, keys: Int32Array, rows: Int32Array): Int32Array {
  const passed = unfilled(Int32Array, rows.length);
  const mask = words.length - 1;
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    const key = keys[rows[i]];
    passed[count] = i;
    count = (count + ((words[(key >> 5) & mask] >> key) & 1)) | 0;
  }
  return passed.subarray(0, count);
}
