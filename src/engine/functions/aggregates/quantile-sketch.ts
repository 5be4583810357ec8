import { numberColumn } from '../../columns/column.ts';
import { ASCENDING, sortRows } from '../../compute/sort-rows.ts';

/**
 * A Greenwald–Khanna sketch, built and merged in the order that gives Spark's answers. An entry
 * stands for `gap` values, and its rank is uncertain by `slack`.
 */
export interface Sketch {
  readonly count: number;
  readonly entries: readonly Entry[];
}

export type Entry = readonly [value: number, gap: number, slack: number];

export const EMPTY_SKETCH: Sketch = { count: 0, entries: [] };

/** Spark sorts values in batches of this size, and compresses once there are this many entries. */
const BATCH = 50_000;
const COMPRESSED_FROM = 10_000;

/** From this many values, a radix sort beats the built-in one. */
const RADIX_FROM = 1000;

/** Takes entries from the right. Each but the first is absorbed by its successor while the error allows. */
class Compressor {
  readonly #kept: Entry[] = [];
  readonly #threshold: number;
  #waiting: number;
  #value = NaN;
  #gap = 0;
  #slack = 0;

  constructor(entries: number, threshold: number) {
    this.#waiting = entries;
    this.#threshold = threshold;
  }

  add(value: number, gap: number, slack: number): void {
    this.#waiting--;
    if (this.#gap > 0) {
      if (this.#waiting > 0 && gap + this.#gap + this.#slack < this.#threshold) {
        this.#gap += gap;
        return;
      }
      this.#kept.push([this.#value, this.#gap, this.#slack]);
    }
    this.#value = value;
    this.#gap = gap;
    this.#slack = slack;
  }

  /** In rising order. There must be some. */
  finish(): Entry[] {
    this.#kept.push([this.#value, this.#gap, this.#slack]);
    return this.#kept.reverse();
  }
}

function compress(entries: readonly Entry[], threshold: number): Entry[] {
  const compressor = new Compressor(entries.length, threshold);
  for (const entry of entries.toReversed()) compressor.add(...entry);
  return compressor.finish();
}

function sorted(values: Float64Array): Float64Array {
  if (values.length < RADIX_FROM) return values.toSorted();
  const order = sortRows([numberColumn('double', values)], [ASCENDING], values.length);
  const result = new Float64Array(values.length);
  for (let i = 0; i < result.length; i++) result[i] = values[order[i]];
  return result;
}

/** Most values are absorbed as they are inserted, and so never become an entry. */
function insert(sketch: Sketch, batch: Float64Array, error: number, isLast: boolean): Sketch {
  const { entries } = sketch;
  const count = sketch.count + batch.length;
  const length = entries.length + batch.length;
  const compresses = length >= COMPRESSED_FROM || isLast;
  const compressor = new Compressor(length, compresses ? 2 * error * count : 0);
  let left = entries.length;
  for (let i = batch.length - 1; i >= 0; i--) {
    while (left > 0 && !(entries[left - 1][0] <= batch[i])) compressor.add(...entries[--left]);
    const isExtreme =
      (i === 0 && left === 0) || (i === batch.length - 1 && left === entries.length);
    compressor.add(batch[i], 1, isExtreme ? 0 : Math.floor(2 * error * (sketch.count + i + 1)));
  }
  while (left > 0) compressor.add(...entries[--left]);
  return { count, entries: compressor.finish() };
}

export function sketchOf(values: Float64Array, error: number): Sketch {
  let sketch = EMPTY_SKETCH;
  for (let start = 0; start < values.length; start += BATCH) {
    const end = start + BATCH;
    sketch = insert(sketch, sorted(values.subarray(start, end)), error, end >= values.length);
  }
  return sketch;
}

export function mergeSketches(a: Sketch, b: Sketch, error: number): Sketch {
  if (a.count === 0 || b.count === 0) return a.count === 0 ? b : a;
  const merged: Entry[] = [];
  let [i, j] = [0, 0];
  while (i < a.entries.length && j < b.entries.length) {
    // An entry that falls among the other side's takes on that side's uncertainty too.
    const fromA = a.entries[i][0] < b.entries[j][0];
    const added = (fromA ? j : i) > 0 ? Math.floor(2 * error * (fromA ? b : a).count) : 0;
    const [value, gap, slack] = fromA ? a.entries[i++] : b.entries[j++];
    merged.push([value, gap, slack + added]);
  }
  const count = a.count + b.count;
  return {
    count,
    entries: compress(merged.concat(a.entries.slice(i), b.entries.slice(j)), 2 * error * count),
  };
}

/** The sketch must not be empty. */
export function quantileOf({ count, entries }: Sketch, probability: number, error: number): number {
  const [last] = entries[entries.length - 1];
  if (probability <= error) return entries[0][0];
  if (probability >= 1 - error) return last;
  const tolerance = Math.floor(
    entries.reduce((most, [, gap, slack]) => Math.max(most, gap + slack), 0) / 2,
  );
  const rank = Math.ceil(probability * count);
  let least = 0;
  for (const [value, gap, slack] of entries) {
    least += gap;
    if (least + slack - tolerance <= rank && rank <= least + tolerance) return value;
  }
  return last;
}
