/** A vector of `rank` floats for each id. */
export interface Factors {
  /** Ascending. */
  readonly ids: Int32Array;
  readonly values: Float32Array;
}

/** Where an id is among ascending ones, or -1. */
function placeOf(ids: Int32Array, id: number): number {
  let [low, high] = [0, ids.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ids[middle] < id) low = middle + 1;
    else high = middle;
  }
  return ids[low] === id ? low : -1;
}

/** Ids this close together get a table, with a slot for every number between them. */
const SLOTS_PER_ID = 8;
const finders = new WeakMap<Int32Array, (id: number) => number>();

/** `placeOf`, for many look-ups among the same ids. */
export function finderOf(ids: Int32Array): (id: number) => number {
  if (!finders.has(ids)) {
    const [least, span] = [ids[0], ids[ids.length - 1] - ids[0] + 1];
    const table = span <= SLOTS_PER_ID * ids.length ? new Int32Array(span).fill(-1) : undefined;
    if (table) ids.forEach((id, place) => (table[id - least] = place));
    finders.set(ids, table ? (id) => table[id - least] ?? -1 : (id) => placeOf(ids, id));
  }
  return finders.get(ids) as (id: number) => number;
}

/** In floats, as Spark works it out. */
export function affinity(
  a: Float32Array,
  from: number,
  b: Float32Array,
  other: number,
  rank: number,
): number {
  let sum = 0;
  for (let j = 0; j < rank; j++) sum = Math.fround(sum + Math.fround(a[from + j] * b[other + j]));
  return sum;
}
