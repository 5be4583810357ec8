// Reads and writes UTF-8, four bytes at a time where it can.
import { copyBytes, grown } from '../columns/dictionary.ts';
import type { DictionaryBuilder } from '../columns/dictionary.ts';
import { unfilled } from '../columns/scratch.ts';
import { decodeText, encodeText } from '../types/values/utf8.ts';

/** The top bit of each of four bytes. None is set in ASCII. */
const TOP_BITS = 0x80808080 | 0;
const EACH_BYTE = 0x01010101;
const LETTERS = 26;
const FIRST_CAPITAL = 65;
const FIRST_SMALL = 97;

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** A byte that starts with the bits 10 carries on a character, and any other starts one. */
function continues(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

export class Utf8 {
  readonly view: DataView;

  constructor(readonly bytes: Uint8Array) {
    this.view = viewOf(bytes);
  }

  characters(start: number, end: number): number {
    const { bytes, view } = this;
    let count = end - start;
    let at = start;
    for (; at + 4 <= end; at += 4) {
      const word = view.getInt32(at, true);
      const continuing = (word & ~(word << 1) & TOP_BITS) >>> 7;
      count -= Math.imul(continuing, EACH_BYTE) >>> 24;
    }
    for (; at < end; at++) count -= Number(continues(bytes[at]));
    return count;
  }

  /** The place so many characters on from `start`, or `end` if that comes first. */
  skip(start: number, end: number, characters: number): number {
    if (characters >= end - start) return end;
    const { bytes, view } = this;
    let at = start;
    let left = characters;
    while (left >= 4 && (view.getInt32(at, true) & TOP_BITS) === 0) {
      at += 4;
      left -= 4;
    }
    for (; left > 0 && at < end; left--) {
      at++;
      while (at < end && continues(bytes[at])) at++;
    }
    return at;
  }
}

/** Text in the making. */
export class TextBuffer {
  #bytes: Uint8Array;
  #view: DataView;
  length = 0;

  constructor(capacity = 256) {
    this.#bytes = unfilled(Uint8Array, capacity);
    this.#view = viewOf(this.#bytes);
  }

  /** What has been written so far. */
  get bytes(): Uint8Array {
    return this.#bytes.subarray(0, this.length);
  }

  append(source: Uint8Array, start: number, end: number): void {
    this.#makeRoom(this.length + end - start);
    copyBytes(source, start, end, this.#bytes, this.length);
    this.length += end - start;
  }

  appendInCase(text: Utf8, start: number, end: number, to: 'lower' | 'upper'): void {
    if (this.#appendAsciiInCase(text, start, end, to)) return;
    const given = decodeText(text.bytes, start, end);
    const changed = encodeText(to === 'lower' ? given.toLowerCase() : given.toUpperCase());
    this.append(changed, 0, changed.length);
  }

  /** False, with nothing added, if the text is not all ASCII. */
  #appendAsciiInCase(text: Utf8, start: number, end: number, to: 'lower' | 'upper'): boolean {
    const length = end - start;
    const at = this.length;
    this.#makeRoom(at + length);
    const first = to === 'lower' ? FIRST_CAPITAL : FIRST_SMALL;
    // Added to a byte, these set its top bit from the first letter on, and past the last.
    const fromFirst = Math.imul(0x80 - first, EACH_BYTE);
    const pastLast = Math.imul(0x80 - first - LETTERS, EACH_BYTE);
    const source = text.view;
    const target = this.#view;
    let seen = 0;
    let i = 0;
    for (; i + 4 <= length; i += 4) {
      const word = source.getInt32(start + i, true);
      const letters = (word + fromFirst) & ~(word + pastLast) & TOP_BITS;
      target.setInt32(at + i, word ^ (letters >>> 2), true);
      seen |= word;
    }
    for (; i < length; i++) {
      const byte = text.bytes[start + i];
      this.#bytes[at + i] = byte ^ (Number((byte - first) >>> 0 < LETTERS) << 5);
      seen |= byte;
    }
    if ((seen & TOP_BITS) !== 0) return false;
    this.length += length;
    return true;
  }

  /** Gives the text's code in the dictionary, and starts a new text. */
  addTo(dictionary: DictionaryBuilder): number {
    const length = this.length;
    this.length = 0;
    return dictionary.add(this.#bytes, 0, length);
  }

  #makeRoom(length: number): void {
    if (length <= this.#bytes.length) return;
    this.#bytes = grown(this.#bytes, new Uint8Array(2 * length));
    this.#view = viewOf(this.#bytes);
  }
}
