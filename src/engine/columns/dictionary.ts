import { bytesColumn } from './column.ts';
import type { BytesColumn, Dictionary } from './column.ts';
import { unfilled, zeros } from './scratch.ts';

/** Values are looked up until this many entries show that nearly all of them are new. */
const TRIAL_ENTRIES = 4096;
const MOSTLY_NEW = 0.9;
/** From this many bytes on, the browser copies faster than a loop over words does. */
const LONG_COPY = 256;
const MOST_REMEMBERED_BYTES = 256 * 1024;

export function entryCount(dictionary: Dictionary): number {
  return dictionary.offsets.length - 1;
}

function hashBytes(source: Uint8Array, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ source[at], 0x01000193);
  return hash ^ (hash >>> 15);
}

export class DictionaryBuilder {
  #bytes = new Uint8Array(256);
  #offsets = new Int32Array(65);
  #hashes = new Int32Array(64);
  /** Open addressing; a slot holds a code plus one. */
  #slots = new Int32Array(128);
  #count = 0;
  #added = 0;
  #distinct = true;

  /** The code of a value, which is the same for equal values. */
  intern(source: Uint8Array, start: number, end: number): number {
    const hash = hashBytes(source, start, end);
    const slots = this.#slots;
    let slot = hash & (slots.length - 1);
    for (; slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      const code = slots[slot] - 1;
      if (this.#hashes[code] === hash && this.#holds(code, source, start, end)) return code;
    }
    const code = this.#append(source, start, end);
    this.#hashes[code] = hash;
    slots[slot] = code + 1;
    if (this.#count * 2 > slots.length) this.#rehash();
    return code;
  }

  /** The code of a value that has been interned, or -1. */
  find(source: Uint8Array, start: number, end: number): number {
    const hash = hashBytes(source, start, end);
    const slots = this.#slots;
    const mask = slots.length - 1;
    for (let slot = hash & mask; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const code = slots[slot] - 1;
      if (this.#hashes[code] === hash && this.#holds(code, source, start, end)) return code;
    }
    return -1;
  }

  /** A code for a value. Stops looking for equal ones once that has proved to be a waste. */
  add(source: Uint8Array, start: number, end: number): number {
    if (this.#count === TRIAL_ENTRIES && this.#count > this.#added * MOSTLY_NEW) {
      this.#distinct = false;
    }
    this.#added++;
    return this.#distinct ? this.intern(source, start, end) : this.#append(source, start, end);
  }

  /** Counts a value for which the caller knew the code already, and did not call `add`. */
  noteRepeat(): void {
    this.#added++;
  }

  /** Whether `add` still looks for equal values. */
  get isDistinct(): boolean {
    return this.#distinct;
  }

  finish(): Dictionary {
    const offsets = this.#offsets.slice(0, Math.max(this.#count, 1) + 1);
    const bytes = this.#bytes.slice(0, this.#offsets[this.#count]);
    return { offsets, bytes, distinct: this.#distinct };
  }

  #holds(code: number, source: Uint8Array, start: number, end: number): boolean {
    const bytes = this.#bytes;
    let own = this.#offsets[code];
    if (this.#offsets[code + 1] - own !== end - start) return false;
    for (let at = start; at < end; at++) if (bytes[own++] !== source[at]) return false;
    return true;
  }

  #append(source: Uint8Array, start: number, end: number): number {
    const code = this.#count++;
    if (code === this.#hashes.length) {
      this.#hashes = grown(this.#hashes, new Int32Array(code * 2));
      this.#offsets = grown(this.#offsets, new Int32Array(code * 2 + 1));
    }
    const from = this.#offsets[code];
    const to = from + end - start;
    if (to > this.#bytes.length) this.#bytes = grown(this.#bytes, new Uint8Array(to * 2));
    copyBytes(source, start, end, this.#bytes, from);
    this.#offsets[code + 1] = to;
    return code;
  }

  #rehash(): void {
    const slots = new Int32Array(this.#slots.length * 4);
    for (let code = 0; code < this.#count; code++) {
      let slot = this.#hashes[code] & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = code + 1;
    }
    this.#slots = slots;
  }
}

export function grown<T extends Uint8Array | Int32Array>(old: T, larger: T): T {
  larger.set(old);
  return larger;
}

export function copyBytes(
  source: Uint8Array,
  start: number,
  end: number,
  target: Uint8Array,
  at: number,
): void {
  // Making a view costs more than copying a short value by hand.
  if (end - start > 64) target.set(source.subarray(start, end), at);
  else for (let from = start, to = at; from < end;) target[to++] = source[from++];
}

/** Writes the text of some entries end to end, from `start` on. */
export function copyEntries(
  { bytes, offsets }: Dictionary,
  codes: Int32Array,
  target: Uint8Array,
  start: number,
): void {
  const reader = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const writer = new DataView(target.buffer, target.byteOffset, target.length);
  let to = start;
  for (let i = 0; i < codes.length; i++) {
    let from = offsets[codes[i]];
    while (i + 1 < codes.length && codes[i + 1] === codes[i] + 1) i++;
    const end = offsets[codes[i] + 1];
    if (end - from > LONG_COPY) {
      target.set(bytes.subarray(from, end), to);
      to += end - from;
      continue;
    }
    for (; from + 4 <= end; from += 4, to += 4)
      writer.setInt32(to, reader.getInt32(from, true), true);
    while (from < end) target[to++] = bytes[from++];
  }
}

/** The same values on new buffers, with only the dictionary entries that rows use. */
export function compactDictionary(column: BytesColumn): BytesColumn {
  const { offsets, distinct } = column.dictionary;
  const renumbered = zeros(Int32Array, entryCount(column.dictionary));
  const used = new Int32Array(Math.min(column.length, renumbered.length));
  const keptOffsets = new Int32Array(Math.max(used.length, 1) + 1);
  const codes = new Int32Array(column.length);
  let count = 0;
  for (let row = 0; row < codes.length; row++) {
    const code = column.codes[row];
    if (renumbered[code] === 0) {
      keptOffsets[count + 1] = keptOffsets[count] + offsets[code + 1] - offsets[code];
      used[count] = code;
      renumbered[code] = ++count;
    }
    codes[row] = renumbered[code] - 1;
  }
  const keptBytes = new Uint8Array(keptOffsets[count]);
  copyEntries(column.dictionary, used.subarray(0, count), keptBytes, 0);
  const dictionary = {
    offsets: keptOffsets.slice(0, Math.max(count, 1) + 1),
    bytes: keptBytes,
    distinct,
  };
  return bytesColumn(column.type, codes, dictionary, column.validity);
}

/** The column, compacted if work on each dictionary entry would outweigh work on each row. */
export function withSmallDictionary(column: BytesColumn): BytesColumn {
  return entryCount(column.dictionary) > column.length ? compactDictionary(column) : column;
}

/** A dictionary without repeats, and the code in it of each entry of another. */
interface Merged {
  readonly dictionary: Dictionary;
  readonly codes: Int32Array;
}

function mergeEntries({ bytes, offsets }: Dictionary): Merged {
  const builder = new DictionaryBuilder();
  const codes = new Int32Array(offsets.length - 1);
  for (let code = 0; code < codes.length; code++)
    codes[code] = builder.intern(bytes, offsets[code], offsets[code + 1]);
  return { dictionary: builder.finish(), codes };
}

/** The pieces that a join makes share their dictionaries, which are then merged once for them all. */
const mergedLately = new WeakMap<Dictionary, Merged>();

/** The same values, with equal codes wherever values are equal. */
export function withDistinctDictionary(column: BytesColumn): BytesColumn {
  if (column.dictionary.distinct) return column;
  const { dictionary, codes } = withSmallDictionary(column);
  const merged = mergedLately.get(dictionary) ?? mergeEntries(dictionary);
  if (dictionary.bytes.length <= MOST_REMEMBERED_BYTES && 2 * entryCount(dictionary) < codes.length)
    mergedLately.set(dictionary, merged);
  const canonical = merged.codes;
  const recoded = unfilled(Int32Array, codes.length);
  for (let row = 0; row < codes.length; row++) recoded[row] = canonical[codes[row]];
  return bytesColumn(column.type, recoded, merged.dictionary, column.validity);
}

/** Orders two entries by their bytes. */
export function compareEntries(left: Dictionary, a: number, right: Dictionary, b: number): number {
  const leftEnd = left.offsets[a + 1];
  const rightEnd = right.offsets[b + 1];
  let i = left.offsets[a];
  let j = right.offsets[b];
  for (; i < leftEnd && j < rightEnd; i++, j++) {
    if (left.bytes[i] !== right.bytes[j]) return left.bytes[i] - right.bytes[j];
  }
  return leftEnd - i - (rightEnd - j);
}
