// Each index numbers the different keys that it is built from, from 0 up, and finds those numbers
// again for other keys. A key that it does not hold gets -1.
import { unfilled, zeros } from '../../columns/scratch.ts';
import { rangeOf } from '../group-rows.ts';

export interface IntIndex {
  /** How many different keys it holds. */
  readonly count: number;
  readonly bytes: number;
  find(keys: Int32Array): Int32Array;
}

/** A table of this size is quick to clear and stays in the processor's cache, however few its keys. */
const SMALL_BYTES = 2 ** 20;
/** A hash table takes about this much for each key, so no other index may take more. */
const HASH_BYTES_PER_KEY = 32;

/** Chooses by how densely the keys fill their range. */
export function indexInts(keys: Int32Array): IntIndex {
  const { least, span } = rangeOf(keys);
  if (4 * span <= Math.max(SMALL_BYTES, 8 * keys.length)) return new SlotIndex(keys, least, span);
  if (span / 4 <= Math.max(4 * SMALL_BYTES, HASH_BYTES_PER_KEY * keys.length) && span < 2 ** 31)
    return new BitmapIndex(keys, least, span);
  const pairs = new PairIndex(keys, keys);
  return { count: pairs.count, bytes: pairs.bytes, find: (sought) => pairs.find(sought, sought) };
}

/** A slot for every number in the range. */
class SlotIndex implements IntIndex {
  readonly count: number;
  readonly bytes: number;
  readonly #least: number;
  /** Each holds its key's number plus one. */
  readonly #slots: Int32Array;

  constructor(keys: Int32Array, least: number, span: number) {
    const slots = zeros(Int32Array, span);
    let count = 0;
    for (let row = 0; row < keys.length; row++) {
      if (slots[keys[row] - least] === 0) slots[keys[row] - least] = ++count;
    }
    this.count = count;
    this.bytes = slots.byteLength;
    this.#least = least;
    this.#slots = slots;
  }

  find(keys: Int32Array): Int32Array {
    const found = unfilled(Int32Array, keys.length);
    const slots = this.#slots;
    const least = this.#least;
    for (let row = 0; row < keys.length; row++) {
      const slot = (keys[row] - least) >>> 0;
      found[row] = slot < slots.length ? slots[slot] - 1 : -1;
    }
    return found;
  }
}

function countBits(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** A bit for every number in the range. A key's number is the count of the bits that are set before its own. */
class BitmapIndex implements IntIndex {
  readonly count: number;
  readonly bytes: number;
  readonly #least: number;
  readonly #span: number;
  /** Each word of 32 bits, followed by the count of the bits in the words before it. */
  readonly #words: Int32Array;

  constructor(keys: Int32Array, least: number, span: number) {
    const words = zeros(Int32Array, 2 * Math.ceil(span / 32));
    for (let row = 0; row < keys.length; row++) {
      const bit = keys[row] - least;
      words[(bit >>> 5) << 1] |= 1 << (bit & 31);
    }
    let count = 0;
    for (let at = 0; at < words.length; at += 2) {
      words[at + 1] = count;
      count += countBits(words[at]);
    }
    this.count = count;
    this.bytes = words.byteLength;
    this.#least = least;
    this.#span = span;
    this.#words = words;
  }

  find(keys: Int32Array): Int32Array {
    const found = unfilled(Int32Array, keys.length);
    const words = this.#words;
    const least = this.#least;
    const span = this.#span;
    for (let row = 0; row < keys.length; row++) {
      const bit = (keys[row] - least) >>> 0;
      const at = (bit >>> 5) << 1;
      // The key's bit becomes the sign, with the earlier bits of its word below it.
      const shifted = bit < span ? words[at] << (31 - (bit & 31)) : 0;
      found[row] = shifted < 0 ? words[at + 1] + countBits(shifted) - 1 : -1;
    }
    return found;
  }
}

function hashPair(first: number, second: number): number {
  const mixed = Math.imul(first ^ (first >>> 16), 0x85ebca6b) + Math.imul(second, 0xc2b2ae35);
  return Math.imul(mixed ^ (mixed >>> 15), 0x9e3779b1);
}

/** A hash table whose keys are two words each. */
export class PairIndex {
  readonly count: number;
  readonly bytes: number;
  readonly #shift: number;
  /** Three entries a slot: its key's number plus one, and the key's two words. */
  readonly #slots: Int32Array;

  constructor(firsts: Int32Array, seconds: Int32Array) {
    this.#shift = Math.clz32(firsts.length + 1) - 1;
    const slots = zeros(Int32Array, 3 * 2 ** (32 - this.#shift));
    this.#slots = slots;
    let count = 0;
    for (let row = 0; row < firsts.length; row++) {
      const at = this.#slotFor(firsts[row], seconds[row]);
      if (slots[at] !== 0) continue;
      slots[at] = ++count;
      slots[at + 1] = firsts[row];
      slots[at + 2] = seconds[row];
    }
    this.count = count;
    this.bytes = slots.byteLength;
  }

  find(firsts: Int32Array, seconds: Int32Array): Int32Array {
    const found = unfilled(Int32Array, firsts.length);
    for (let row = 0; row < found.length; row++)
      found[row] = this.#slots[this.#slotFor(firsts[row], seconds[row])] - 1;
    return found;
  }

  /** The slot that holds the key, or else the empty one where it belongs. */
  #slotFor(first: number, second: number): number {
    const slots = this.#slots;
    let at = 3 * (hashPair(first, second) >>> this.#shift);
    while (slots[at] !== 0 && (slots[at + 1] !== first || slots[at + 2] !== second)) {
      at += 3;
      if (at === slots.length) at = 0;
    }
    return at;
  }
}
