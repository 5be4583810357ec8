import type { ColumnData } from '../columns/column.ts';
import { withDistinctDictionary } from '../columns/dictionary.ts';
import { orderWords, withNullWord } from './order-words.ts';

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
const SLOTS_PER_ROW = 4;

/** Groups rows whose keys are equal; nulls equal each other. With no keys there is one group. */
export function groupRows(keys: readonly ColumnData[], length: number): Groups {
  const ids = new Int32Array(length);
  if (keys.length === 0) return { count: 1, ids, firstRows: new Int32Array(1) };
  const firstRows = new Int32Array(length);
  let count = Math.min(length, 1);
  for (const key of keys) {
    if (count === length) break;
    const words = key.layout === 'bytes' ? [withDistinctDictionary(key).codes] : orderWords(key);
    for (const word of withNullWord(words, key)) count = refine(ids, count, word, firstRows);
  }
  return { count, ids, firstRows: firstRows.subarray(0, count) };
}

/** Splits the groups by one more word, in place, and returns how many there now are. */
function refine(ids: Int32Array, count: number, word: Int32Array, firstRows: Int32Array): number {
  let least = word[0];
  let most = word[0];
  for (let row = 1; row < word.length; row++) {
    if (word[row] < least) least = word[row];
    if (word[row] > most) most = word[row];
  }
  if (least === most) return count;
  const span = most - least + 1;
  if (count * span > SLOTS_PER_ROW * ids.length) return refineByHash(ids, word, firstRows);

  const slots = new Int32Array(count * span);
  let groups = 0;
  for (let row = 0; row < ids.length; row++) {
    const slot = ids[row] * span + word[row] - least;
    if (slots[slot] === 0) {
      firstRows[groups] = row;
      slots[slot] = ++groups;
    }
    ids[row] = slots[slot] - 1;
  }
  return groups;
}

function refineByHash(ids: Int32Array, word: Int32Array, firstRows: Int32Array): number {
  const shift = Math.clz32(ids.length) - 1;
  const slots = new Int32Array(1 << (32 - shift));
  const mask = slots.length - 1;
  /** Each new group's old group and word. */
  const pairs = new Int32Array(2 * ids.length);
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
  const offsets = new Int32Array(count + 1);
  for (let row = 0; row < ids.length; row++) offsets[ids[row] + 1]++;
  for (let id = 0; id < count; id++) offsets[id + 1] += offsets[id];
  const next = offsets.slice(0, count);
  const rows = new Int32Array(ids.length);
  for (let row = 0; row < ids.length; row++) rows[next[ids[row]]++] = row;
  return { rows, offsets };
}
