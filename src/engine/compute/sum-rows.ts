import type { NarrowArray, Validity } from '../columns/column.ts';
import { TWO_TO_32 } from '../columns/longs.ts';
import { zeros } from '../columns/scratch.ts';
import { rowsOfFewGroups } from './few-groups.ts';
import type { Buckets, Grouping } from './group-rows.ts';

/**
 * Each group's sum, added in row order. Nothing if a running sum is ever larger in size than `limit`:
 * with a limit below 2^53, sums of whole numbers are thus exact.
 */
export function sumNumbers(
  values: NarrowArray,
  validity: Validity,
  groups: Grouping,
  limit: number,
): Float64Array | undefined {
  const { ids, count } = groups;
  const sums = zeros(Float64Array, count);
  if (validity !== null) return addPresent(values, validity, ids, sums, limit) ? sums : undefined;
  const buckets = rowsOfFewGroups(groups);
  if (buckets) return addByBucket(values, buckets, sums, limit) ? sums : undefined;
  const fits = count === 1 ? addAll(values, sums, limit) : addByGroup(values, ids, sums, limit);
  return fits ? sums : undefined;
}

function addAll(values: NarrowArray, sums: Float64Array, limit: number): boolean {
  let sum = sums[0];
  for (let row = 0; row < values.length; row++) {
    sum += values[row];
    if (Math.abs(sum) > limit) return false;
  }
  sums[0] = sum;
  return true;
}

function addByGroup(
  values: NarrowArray,
  ids: Int32Array,
  sums: Float64Array,
  limit: number,
): boolean {
  for (let row = 0; row < ids.length; row++) {
    if (Math.abs((sums[ids[row]] += values[row])) > limit) return false;
  }
  return true;
}

function addByBucket(
  values: NarrowArray,
  { rows, offsets }: Buckets,
  sums: Float64Array,
  limit: number,
): boolean {
  for (let id = 0; id < sums.length; id++) {
    const end = offsets[id + 1];
    let sum = sums[id];
    for (let i = offsets[id]; i < end; i++) {
      sum += values[rows[i]];
      if (Math.abs(sum) > limit) return false;
    }
    sums[id] = sum;
  }
  return true;
}

function addPresent(
  values: NarrowArray,
  validity: Uint8Array,
  ids: Int32Array,
  sums: Float64Array,
  limit: number,
): boolean {
  for (let row = 0; row < ids.length; row++) {
    if (((validity[row >> 3] >> (row & 7)) & 1) === 0) continue;
    if (Math.abs((sums[ids[row]] += values[row])) > limit) return false;
  }
  return true;
}

/** A double adds this many 32-bit words exactly. */
const ROWS_BETWEEN_CARRIES = 2 ** 20;

/**
 * Exact sums of signed integers of `width` 32-bit words each, low first. A sum has as many limbs: all
 * are unsigned words but the last, which is signed and holds whatever else there is.
 */
export function sumWords(
  words: Int32Array,
  width: number,
  validity: Validity,
  { ids, count }: Grouping,
): Float64Array {
  const limbs = zeros(Float64Array, width * count);
  const last = width - 1;
  for (let first = 0; first < ids.length; first += ROWS_BETWEEN_CARRIES) {
    const end = Math.min(first + ROWS_BETWEEN_CARRIES, ids.length);
    for (let row = first; row < end; row++) {
      if (validity !== null && ((validity[row >> 3] >> (row & 7)) & 1) === 0) continue;
      const from = width * row;
      const to = width * ids[row];
      for (let i = 0; i < last; i++) limbs[to + i] += words[from + i] >>> 0;
      limbs[to + last] += words[from + last];
    }
    carry(limbs, width);
  }
  return limbs;
}

function carry(limbs: Float64Array, width: number): void {
  for (let start = 0; start < limbs.length; start += width) {
    for (let at = start; at + 1 < start + width; at++) {
      const excess = Math.floor(limbs[at] / TWO_TO_32);
      limbs[at] -= excess * TWO_TO_32;
      limbs[at + 1] += excess;
    }
  }
}
