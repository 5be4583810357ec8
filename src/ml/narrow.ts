// A partition uses few of a sparse vector's 2^18 positions. Work and messages cover only those.
import type { VectorColumn } from '../engine/columns/column.ts';
import { unfilled, zeros } from '../engine/columns/scratch.ts';
import { rowRange } from '../engine/columns/take.ts';

export interface Narrowed {
  /** The block with only the positions that it uses, renumbered from 0. */
  readonly vectors: VectorColumn;
  /** Where each of those was, ascending. */
  readonly positions: Int32Array;
}

/** The positions that occur in any list, ascending, and each one's place among them. */
export function usedPositions(
  lists: readonly Int32Array[],
  size: number,
): { positions: Int32Array; places: Int32Array } {
  const places = zeros(Int32Array, size);
  for (const list of lists) for (let i = 0; i < list.length; i++) places[list[i]] = 1;
  const positions = unfilled(Int32Array, size);
  let count = 0;
  for (let j = 0; j < size; j++) if (places[j] !== 0) positions[(places[j] = count++)] = j;
  return { positions: positions.slice(0, count), places };
}

/** IDF leaves a stored zero for each rare term, and those can be most of the positions. */
export function withoutZeros(vectors: VectorColumn): VectorColumn {
  const { csr, values, length } = vectors;
  if (!csr || !values.includes(0)) return vectors;
  const [offsets, indices, kept] = [
    new Int32Array(length + 1),
    csr.indices.slice(),
    values.slice(),
  ];
  let count = 0;
  for (let row = 0, at = 0; row < length; offsets[++row] = count) {
    for (; at < csr.offsets[row + 1]; at++) {
      if (values[at] === 0) continue;
      indices[count] = indices[at];
      kept[count++] = values[at];
    }
  }
  return {
    ...vectors,
    values: kept.subarray(0, count),
    csr: { offsets, indices: indices.subarray(0, count) },
  };
}

export function narrow(given: VectorColumn): Narrowed {
  const vectors = withoutZeros(given);
  const { csr, size, length } = vectors;
  if (!csr) return { vectors, positions: rowRange(0, length > 0 ? size : 0) };
  const { positions, places } = usedPositions([csr.indices], size);
  const indices = unfilled(Int32Array, csr.indices.length);
  for (let at = 0; at < indices.length; at++) indices[at] = places[csr.indices[at]];
  return {
    vectors: { ...vectors, size: positions.length, csr: { offsets: csr.offsets, indices } },
    positions,
  };
}

export function gathered(values: Float64Array, positions: Int32Array): Float64Array {
  const picked = new Float64Array(positions.length);
  for (let i = 0; i < picked.length; i++) picked[i] = values[positions[i]];
  return picked;
}

/** Adds each value to its position of `total`, in place. */
export function addAt(
  total: Float64Array,
  positions: Int32Array,
  values: ArrayLike<number>,
): Float64Array {
  for (let i = 0; i < positions.length; i++) total[positions[i]] += values[i];
  return total;
}

/** The values at their positions, among zeros. */
export function widened(
  values: ArrayLike<number>,
  positions: Int32Array,
  size: number,
): Float64Array {
  return addAt(new Float64Array(size), positions, values);
}
