// Spark finds the first rows of a sort with Guava's selector, which is not stable. Taking the same steps
// keeps the same ones of the rows that tie, in the same order.
import type { ColumnData } from '../columns/column.ts';
import { groupRows } from './group-rows.ts';
import { sortRows } from './sort-rows.ts';
import type { Direction } from './sort-rows.ts';

/** Each row's place in the order. Rows that tie share one. */
function ranksOf(
  keys: readonly ColumnData[],
  directions: readonly Direction[],
  length: number,
): Int32Array {
  const { ids, count } = groupRows(keys, length);
  const groupRanks = new Int32Array(count);
  sortRows(keys, directions, length).forEach((row, place) => (groupRanks[ids[row]] = place));
  return ids.subarray(0, length).map((group) => groupRanks[group]);
}

/** Moves the rows that rank before the middle one to its left, and gives its new place. */
function partition(rows: number[], ranks: Int32Array, left: number, right: number): number {
  const middle = (left + right + 1) >>> 1;
  const pivot = rows[middle];
  rows[middle] = rows[right];
  let place = left;
  for (let i = left; i < right; i++) {
    if (ranks[rows[i]] >= ranks[pivot]) continue;
    [rows[place], rows[i]] = [rows[i], rows[place]];
    place++;
  }
  rows[right] = rows[place];
  rows[place] = pivot;
  return place;
}

/** Keeps the better half, by a quickselect that falls back on sorting. */
function halve(rows: number[], ranks: Int32Array): void {
  const count = rows.length / 2;
  let left = 0;
  let right = rows.length - 1;
  let roundsLeft = 3 * Math.ceil(Math.log2(right));
  while (left < right) {
    const place = partition(rows, ranks, left, right);
    if (place === count) break;
    if (place > count) right = place - 1;
    else left = Math.max(place, left + 1);
    if (--roundsLeft > 0) continue;
    const rest = rows.slice(left, right + 1).sort((a, b) => ranks[a] - ranks[b]);
    rows.splice(left, rest.length, ...rest);
    break;
  }
  rows.length = count;
}

/** As `topRows`, but for the choice among ties. It sorts every row, so it is for few. */
export function topRowsAsSpark(
  keys: readonly ColumnData[],
  directions: readonly Direction[],
  length: number,
  count: number,
): Int32Array {
  const ranks = ranksOf(keys, directions, length);
  const rows = Array.from({ length: Math.min(count, length) }, (_, row) => row);
  const worstRank = (): number => rows.reduce((worst, row) => Math.max(worst, ranks[row]), 0);
  let threshold = worstRank();
  for (let row = count; row < length; row++) {
    if (ranks[row] >= threshold) continue;
    rows.push(row);
    if (rows.length < 2 * count) continue;
    halve(rows, ranks);
    threshold = worstRank();
  }
  return Int32Array.from(rows.sort((a, b) => ranks[a] - ranks[b]).slice(0, count));
}
