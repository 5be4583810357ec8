import type { BytesColumn, ColumnData } from '../columns/column.ts';
import { compareEntries } from '../columns/dictionary.ts';
import { rowRange } from '../columns/take.ts';
import { isValid } from '../columns/validity.ts';
import { equalityWords, withNullWord } from './order-words.ts';
import { unfilled, zeros } from '../columns/scratch.ts';

export interface Grouping {
  readonly count: number;
  /** Each row's group. */
  readonly ids: Int32Array;
}

/** Groups are numbered in order of first appearance. */
export interface Groups extends Grouping {
  /** Each group's first row. */
  readonly firstRows: Int32Array;
}

/** A table with a slot for every possible key beats hashing while it is about as small as the data. */
export const SLOTS_PER_ROW = 6;

/** Groups rows whose keys are equal; nulls equal each other. With no keys there is one group. */
export function groupRows(keys: readonly ColumnData[], length: number): Groups {
  const ids = zeros(Int32Array, length);
  if (keys.length === 0) return { count: 1, ids, firstRows: new Int32Array(1) };
  const firstRows = zeros(Int32Array, length);
  let count = Math.min(length, 1);
  for (const key of keys) {
    if (count === length) break;
    if (key.layout === 'bytes' && followsFromGroups(key, ids, firstRows)) continue;
    for (const word of withNullsApart(equalityWords(key), key))
      count = refine(ids, count, word, firstRows);
  }
  return { count, ids, firstRows: firstRows.subarray(0, count) };
}

/** Whether each group has one text, as a name follows from an id. That is cheaper to see than to hash it. */
function followsFromGroups(
  { codes, dictionary, validity }: BytesColumn,
  ids: Int32Array,
  firstRows: Int32Array,
): boolean {
  for (let row = 0; row < ids.length; row++) {
    const first = firstRows[ids[row]];
    if (validity !== null && isValid(validity, row) !== isValid(validity, first)) return false;
    if (codes[row] === codes[first] || !isValid(validity, row)) continue;
    if (compareEntries(dictionary, codes[row], dictionary, codes[first]) !== 0) return false;
  }
  return true;
}

/** Dictionary codes leave a number free for null, which saves a pass. */
function withNullsApart(words: Int32Array[], column: ColumnData): Int32Array[] {
  const { validity, length } = column;
  if (column.layout !== 'bytes' || validity === null) return withNullWord(words, column);
  const [[codes], marked] = [words, unfilled(Int32Array, length)];
  for (let row = 0; row < length; row++)
    marked[row] = codes[row] | (((validity[row >> 3] >> (row & 7)) & 1) - 1);
  return [marked];
}

/** The least value, and how many whole numbers there are from that to the greatest. */
export function rangeOf(word: Int32Array): { least: number; span: number } {
  let least = word.length > 0 ? word[0] : 0;
  let most = least;
  for (let row = 1; row < word.length; row++) {
    const value = word[row];
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return { least, span: most - least + 1 };
}

/** Splits the groups by one more word, in place, and returns how many there now are. */
function refine(ids: Int32Array, count: number, word: Int32Array, firstRows: Int32Array): number {
  const { least, span } = rangeOf(word);
  if (span === 1) return count;
  if (count * span > SLOTS_PER_ROW * ids.length) return refineByHash(ids, word, firstRows);

  const slots = zeros(Int32Array, count * span);
  let groups = 0;
  // With no branch on whether a key is new, which many keys would mispredict half the time.
  for (let row = 0; row < ids.length; row++) {
    const slot = ids[row] * span + word[row] - least;
    const held = slots[slot];
    const isNew = (held - 1) >>> 31;
    firstRows[groups] = row;
    groups += isNew;
    ids[row] = (slots[slot] = held | (groups & -isNew)) - 1;
  }
  return groups;
}

function refineByHash(ids: Int32Array, word: Int32Array, firstRows: Int32Array): number {
  const shift = Math.clz32(ids.length) - 1;
  const slots = zeros(Int32Array, 1 << (32 - shift));
  const mask = slots.length - 1;
  /** Each new group's old group and word. */
  const pairs = unfilled(Int32Array, 2 * ids.length);
  let groups = 0;
  for (let row = 0; row < ids.length; row++) {
    const id = ids[row];
    const value = word[row];
    const mixed = Math.imul(value ^ (value >>> 16), 0x85ebca6b) + Math.imul(id, 0xc2b2ae35);
    let slot = Math.imul(mixed ^ (mixed >>> 15), 0x9e3779b1) >>> shift;
    let group = slots[slot] - 1;
    while (group >= 0 && (pairs[2 * group] !== id || pairs[2 * group + 1] !== value)) {
      slot = (slot + 1) & mask;
      group = slots[slot] - 1;
    }
    if (group < 0) {
      group = groups++;
      slots[slot] = groups;
      pairs[2 * group] = id;
      pairs[2 * group + 1] = value;
      firstRows[group] = row;
    }
    ids[row] = group;
  }
  return groups;
}

/** Rows listed group by group: group `g` is `rows[offsets[g] .. offsets[g + 1]]`, in row order. */
export interface Buckets {
  readonly rows: Int32Array;
  readonly offsets: Int32Array;
}

export function bucketRows(ids: Int32Array, count: number): Buckets {
  if (count === 1) return { rows: rowRange(0, ids.length), offsets: Int32Array.of(0, ids.length) };
  const offsets = zeros(Int32Array, count + 1);
  for (let row = 0; row < ids.length; row++) offsets[ids[row] + 1]++;
  for (let id = 0; id < count; id++) offsets[id + 1] += offsets[id];
  const next = unfilled(Int32Array, count);
  next.set(offsets.subarray(0, count));
  const rows = unfilled(Int32Array, ids.length);
  for (let row = 0; row < ids.length; row++) rows[next[ids[row]]++] = row;
  return { rows, offsets };
}
