// Tests of UTF-8 text, made on its bytes. No character's bytes occur within another's, so that
// finding bytes is finding characters.
import type { BytesColumn } from '../columns/column.ts';
import { entryCount } from '../columns/dictionary.ts';
import { unfilled } from '../columns/scratch.ts';
import { rowsByCode } from './select.ts';

/** A test of the text in `bytes[start .. end]`. */
export type TextTest = (bytes: Uint8Array, start: number, end: number) => boolean;

/** The rows for which the test gives `wanted`, null or not. It runs for each entry or each row, whichever are fewer. */
export function rowsOfText(
  { codes, dictionary }: BytesColumn,
  test: TextTest,
  wanted: boolean,
): Int32Array {
  const { bytes, offsets } = dictionary;
  if (entryCount(dictionary) < codes.length) {
    const verdicts = unfilled(Uint8Array, entryCount(dictionary));
    for (let code = 0; code < verdicts.length; code++) {
      verdicts[code] = Number(test(bytes, offsets[code], offsets[code + 1]) === wanted);
    }
    return rowsByCode(codes, verdicts);
  }
  const rows = unfilled(Int32Array, codes.length);
  let count = 0;
  for (let row = 0; row < codes.length; row++) {
    rows[count] = row;
    count += Number(test(bytes, offsets[codes[row]], offsets[codes[row] + 1]) === wanted);
  }
  return rows.subarray(0, count);
}

function holdsAt(bytes: Uint8Array, at: number, part: Uint8Array): boolean {
  for (let i = 0; i < part.length; i++) if (bytes[at + i] !== part[i]) return false;
  return true;
}

/** Finds one run of bytes by Horspool's method, which looks at only some of the text. */
export class Finder {
  readonly #part: Uint8Array;
  /** How far the part can move on, by the byte of the text under its end. */
  readonly #jumps = new Int32Array(256);

  constructor(part: Uint8Array) {
    this.#part = part;
    this.#jumps.fill(part.length);
    for (let i = 0; i + 1 < part.length; i++) this.#jumps[part[i]] = part.length - 1 - i;
  }

  /** Where the first match within `bytes[start .. end]` ends, or -1. */
  endOfMatch(bytes: Uint8Array, start: number, end: number): number {
    const part = this.#part;
    const jumps = this.#jumps;
    const last = part.length - 1;
    if (last < 0) return start;
    const firstByte = part[0];
    const lastByte = part[last];
    if (last === 0) {
      for (let at = start; at < end; at++) if (bytes[at] === lastByte) return at + 1;
      return -1;
    }
    for (let at = start + last; at < end;) {
      const byte = bytes[at];
      // Both ends at once, since a branch on one common letter would often be mispredicted.
      const differences = (byte ^ lastByte) | (bytes[at - last] ^ firstByte);
      if (differences === 0 && holdsAt(bytes, at - last, part)) return at + 1;
      at += jumps[byte];
    }
    return -1;
  }
}

export function equalsAny(choices: readonly Uint8Array[]): TextTest {
  return (bytes, start, end) => {
    for (const choice of choices) {
      if (choice.length === end - start && holdsAt(bytes, start, choice)) return true;
    }
    return false;
  };
}

/** `holds` is a set of LESS, EQUAL and GREATER. */
export function comparesWith(other: Uint8Array, holds: number): TextTest {
  return (bytes, start, end) => {
    const shared = Math.min(end - start, other.length);
    let i = 0;
    while (i < shared && bytes[start + i] === other[i]) i++;
    const order = i < shared ? bytes[start + i] - other[i] : end - start - other.length;
    return ((holds >> (Number(order > 0) + Number(order >= 0))) & 1) === 1;
  };
}

/** Whether the text is these parts in order, with anything between each two: LIKE's `a%b%c`. */
export function fitsParts(parts: readonly Uint8Array[]): TextTest {
  if (parts.length === 1) return equalsAny(parts);
  const prefix = parts[0];
  const suffix = parts[parts.length - 1];
  const finders = parts.slice(1, -1).map((part) => new Finder(part));
  return (bytes, start, end) => {
    const limit = end - suffix.length;
    let at = start + prefix.length;
    if (at > limit || !holdsAt(bytes, start, prefix) || !holdsAt(bytes, limit, suffix))
      return false;
    for (let i = 0; i < finders.length && at >= 0; i++)
      at = finders[i].endOfMatch(bytes, at, limit);
    return at >= 0;
  };
}
