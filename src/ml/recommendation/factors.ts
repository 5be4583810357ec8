/** A vector of `rank` floats for each id. */
export interface Factors {
  /** Ascending. */
  readonly ids: Int32Array;
  readonly values: Float32Array;
}

/** Where an id is among ascending ones, or -1. */
export function placeOf(ids: Int32Array, id: number): number {
  let [low, high] = [0, ids.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ids[middle] < id) low = middle + 1;
    else high = middle;
  }
  return ids[low] === id ? low : -1;
}

export function distinctIds(ids: Int32Array): Int32Array {
  return ids
    .slice()
    .sort()
    .filter((id, i, sorted) => i === 0 || id !== sorted[i - 1]);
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
