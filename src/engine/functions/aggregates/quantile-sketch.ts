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

/** From the right, an entry is absorbed by its successor while the error allows. */
function compress(entries: readonly Entry[], threshold: number): Entry[] {
  if (entries.length < 2) return [...entries];
  const kept: Entry[] = [];
  let head = entries[entries.length - 1];
  for (let i = entries.length - 2; i >= 1; i--) {
    const gap = entries[i][1] + head[1];
    if (gap + head[2] < threshold) head = [head[0], gap, head[2]];
    else {
      kept.push(head);
      head = entries[i];
    }
  }
  return [...kept, head, entries[0]].reverse();
}

function insert(sketch: Sketch, sorted: Float64Array, error: number): Sketch {
  const entries: Entry[] = [];
  let { count } = sketch;
  let next = 0;
  sorted.forEach((value, i) => {
    while (next < sketch.entries.length && sketch.entries[next][0] <= value)
      entries.push(sketch.entries[next++]);
    const isExtreme =
      entries.length === 0 || (next === sketch.entries.length && i === sorted.length - 1);
    count++;
    entries.push([value, 1, isExtreme ? 0 : Math.floor(2 * error * count)]);
  });
  return { count, entries: entries.concat(sketch.entries.slice(next)) };
}

export function sketchOf(values: Float64Array, error: number): Sketch {
  let sketch = EMPTY_SKETCH;
  for (let start = 0; start < values.length; start += BATCH) {
    const { count, entries } = insert(sketch, values.slice(start, start + BATCH).sort(), error);
    const compresses = entries.length >= COMPRESSED_FROM || count === values.length;
    sketch = { count, entries: compresses ? compress(entries, 2 * error * count) : entries };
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
