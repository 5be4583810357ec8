// Parquet's mix of repeated values and bit-packed groups, which holds dictionary codes and tells
// which rows are null.
import { unfilled } from '../../columns/scratch.ts';

export const WIDEST_CODE = 24;
/** Packed values come in groups of this many, so up to seven more than were asked for are written. */
export const GROUP = 8;

/** Steps through the runs of `count` values of `width` bits. */
class Runs {
  /** Of a copy, with room to read a whole group at any place. */
  readonly view: DataView;
  /** The current run: its form, the byte at which its values start, and how many they are. */
  isPacked = false;
  start = 0;
  length = 0;
  readonly #size: number;
  readonly #width: number;
  #left: number;
  #next = 0;

  constructor(bytes: Uint8Array, width: number, count: number) {
    const padded = unfilled(Uint8Array, bytes.length + WIDEST_CODE + 4);
    padded.set(bytes);
    padded.fill(0, bytes.length);
    this.view = new DataView(padded.buffer, padded.byteOffset, padded.length);
    this.#size = bytes.length;
    this.#width = width;
    this.#left = count;
  }

  advance(): boolean {
    if (this.#left <= 0) return false;
    let at = this.#next;
    let header = 0;
    for (let shift = 0, byte = 0x80; byte >= 0x80; shift += 7) {
      byte = this.view.getUint8(at++);
      header |= (byte & 0x7f) << shift;
    }
    this.isPacked = (header & 1) === 1;
    this.start = at;
    this.length = Math.min(this.#left, (header >>> 1) * (this.isPacked ? GROUP : 1)) | 0;
    this.#left -= this.length;
    this.#next = at + (((this.isPacked ? this.length : 1) * this.#width + 7) >>> 3);
    if (this.#next > this.#size) throw new Error('a page is cut short');
    return true;
  }
}

// Each of these unpacks whole groups, with as many values to a read as are sure to fit 32 bits. The
// result is negative if one of the values is above `most`.

function unpackFours(
  runs: Runs,
  width: number,
  most: number,
  codes: Int32Array,
  from: number,
): number {
  const { view } = runs;
  const mask = (1 << width) - 1;
  const end = from + runs.length;
  let margins = 0;
  for (let i = from, bit = 8 * runs.start; i < end; i += 4, bit += 4 * width) {
    const word = view.getInt32(bit >>> 3, true) >> (bit & 7);
    const a = word & mask;
    const b = (word >> width) & mask;
    const c = (word >> (2 * width)) & mask;
    const d = (word >> (3 * width)) & mask;
    codes[i] = a;
    codes[i + 1] = b;
    codes[i + 2] = c;
    codes[i + 3] = d;
    margins |= (most - a) | (most - b) | (most - c) | (most - d);
  }
  return margins;
}

function unpackPairs(
  runs: Runs,
  width: number,
  most: number,
  codes: Int32Array,
  from: number,
): number {
  const { view } = runs;
  const mask = (1 << width) - 1;
  const end = from + runs.length;
  let margins = 0;
  for (let i = from, bit = 8 * runs.start; i < end; i += 2, bit += 2 * width) {
    const word = view.getInt32(bit >>> 3, true) >> (bit & 7);
    const a = word & mask;
    const b = (word >> width) & mask;
    codes[i] = a;
    codes[i + 1] = b;
    margins |= (most - a) | (most - b);
  }
  return margins;
}

function unpackSingles(
  runs: Runs,
  width: number,
  most: number,
  codes: Int32Array,
  from: number,
): number {
  const { view } = runs;
  const mask = (1 << width) - 1;
  const end = from + runs.length;
  let margins = 0;
  for (let i = from, bit = 8 * runs.start; i < end; i++, bit += width) {
    const code = (view.getInt32(bit >>> 3, true) >> (bit & 7)) & mask;
    codes[i] = code;
    margins |= most - code;
  }
  return margins;
}

/** Fills `codes` from `from` up to `to`. It must have `GROUP` more places than that. */
export function readCodes(
  page: Uint8Array,
  entries: number,
  codes: Int32Array,
  from: number,
  to: number,
): void {
  const width = page[0];
  const most = entries - 1;
  const runs = new Runs(page.subarray(1), width, to - from);
  const unpack = width <= 8 ? unpackFours : width <= 14 ? unpackPairs : unpackSingles;
  for (let filled = from; runs.advance(); filled += runs.length) {
    const end = filled + runs.length;
    let isSound: boolean;
    if (runs.isPacked) {
      // The padding of a last group may be anything, so a doubt is settled by a closer look.
      isSound =
        unpack(runs, width, most, codes, filled) >= 0 ||
        codes.subarray(filled, end).every((code) => code <= most);
    } else {
      const code = runs.view.getInt32(runs.start, true) & ((1 << width) - 1);
      codes.fill(code, filled, end);
      isSound = code <= most;
    }
    if (!isSound) throw new Error('a page names a value that its dictionary lacks');
  }
}

const ONES_IN_BYTE = new Uint8Array(256);
for (let byte = 1; byte < 256; byte++) ONES_IN_BYTE[byte] = ONES_IN_BYTE[byte >> 1] + (byte & 1);

function setBits(bitmap: Uint8Array, from: number, to: number): void {
  if (from === to) return;
  const first = from >> 3;
  const last = (to - 1) >> 3;
  const head = 0xff << (from & 7);
  const tail = 0xff >> (7 - ((to - 1) & 7));
  if (first === last) bitmap[first] |= head & tail;
  else {
    bitmap[first] |= head;
    for (let at = first + 1; at < last; at++) bitmap[at] = 0xff;
    bitmap[last] |= tail;
  }
}

/** Gives the number of ones. */
function copyBits({ view, start, length }: Runs, bitmap: Uint8Array, from: number): number {
  const shift = from & 7;
  let ones = 0;
  for (let i = 0, at = from >> 3; 8 * i < length; i++, at++) {
    const byte = view.getUint8(start + i) & (0xff >> Math.max(0, 8 * i + 8 - length));
    bitmap[at] |= byte << shift;
    bitmap[at + 1] = byte >> (8 - shift);
    ones += ONES_IN_BYTE[byte];
  }
  return ones;
}

/**
 * Sets the bits of the rows from `from` up to `to` that have a value, and counts them. The bitmap
 * must be clear from there on, with a byte to spare.
 */
export function readPresence(
  levels: Uint8Array,
  bitmap: Uint8Array,
  from: number,
  to: number,
): number {
  const runs = new Runs(levels, 1, to - from);
  let present = 0;
  for (let row = from; runs.advance(); row += runs.length) {
    if (runs.isPacked) present += copyBits(runs, bitmap, row);
    else if (runs.view.getUint8(runs.start) & 1) {
      setBits(bitmap, row, row + runs.length);
      present += runs.length;
    }
  }
  return present;
}
