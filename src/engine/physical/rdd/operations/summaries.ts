// What actions make of each partition, and then of those summaries.
import { PercikError } from '../../../../common/errors.ts';
import { describeJs } from '../../../types/values/from-js.ts';
import type { Partition } from '../operation.ts';

export interface Moments {
  readonly count: number;
  readonly mean: number;
  /** The sum of the squared distances from the mean. */
  readonly squares: number;
  readonly min: number;
  readonly max: number;
}

const NO_MOMENTS: Moments = { count: 0, mean: 0, squares: 0, min: Infinity, max: -Infinity };

function numberOf(caller: string, item: unknown): number {
  if (['number', 'bigint', 'boolean'].includes(typeof item)) return Number(item);
  throw new PercikError(
    'TYPE_MISMATCH',
    `${caller} needs numbers, but met ${describeJs(item)}. Convert the items with map, or filter them.`,
  );
}

export function reduce({ items, calls: [fn] }: Partition): unknown[] {
  return items.length > 0 ? [items.reduce((a, b) => fn(a, b))] : [];
}

/** It starts from a copy, which the function may change. */
export function fold({ items, calls: [fn], data: zero }: Partition<unknown>): unknown[] {
  return [items.reduce((total, item) => fn(total, item), structuredClone(zero))];
}

export function sum({ items, caller }: Partition): number[] {
  return [items.reduce<number>((total, item) => total + numberOf(caller, item), 0)];
}

/** By Welford's method. */
export function moments({ items, caller }: Partition): Moments[] {
  let { count, mean, squares, min, max } = NO_MOMENTS;
  for (const item of items) {
    const value = numberOf(caller, item);
    const distance = value - mean;
    mean += distance / ++count;
    squares += distance * (value - mean);
    min = Math.min(min, value);
    max = Math.max(max, value);
  }
  return [{ count, mean, squares, min, max }];
}

/** Where one part is far the larger, moving its mean a little rounds less than weighing both does. */
function mergedMean(a: Moments, b: Moments): number {
  const count = a.count + b.count;
  if (10 * b.count < a.count) return a.mean + ((b.mean - a.mean) * b.count) / count;
  if (10 * a.count < b.count) return b.mean - ((b.mean - a.mean) * a.count) / count;
  return (a.mean * a.count + b.mean * b.count) / count;
}

function merged(a: Moments, b: Moments): Moments {
  if (a.count === 0 || b.count === 0) return a.count === 0 ? b : a;
  const count = a.count + b.count;
  const distance = b.mean - a.mean;
  return {
    count,
    mean: mergedMean(a, b),
    squares: a.squares + (b.squares + (distance * distance * a.count * b.count) / count),
    min: Math.min(a.min, b.min),
    max: Math.max(a.max, b.max),
  };
}

export function mergeMoments({ items }: Partition): Moments[] {
  return [(items as Moments[]).reduce(merged, NO_MOMENTS)];
}

/** Leaves out what a histogram cannot place. */
export function comparable({ items }: Partition): unknown[] {
  return items.filter((item) => item != null && !Number.isNaN(item));
}

/** A bucket holds its lower edge, and the last its upper one too. */
export function countInBuckets(partition: Partition<readonly number[]>): number[][] {
  const { items, caller, data: edges } = partition;
  const counts = new Array<number>(edges.length - 1).fill(0);
  for (const item of items) {
    const value = numberOf(caller, item);
    if (value < edges[0] || value > edges[counts.length]) continue;
    let low = 0;
    let high = counts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (value >= edges[middle]) low = middle;
      else high = middle - 1;
    }
    counts[low]++;
  }
  return [counts];
}

export function addBuckets({ items, data: length }: Partition<number>): number[] {
  return Array.from({ length }, (_, bucket) =>
    (items as number[][]).reduce((total, counts) => total + counts[bucket], 0),
  );
}
