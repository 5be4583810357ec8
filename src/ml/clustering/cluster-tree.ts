import type { VectorColumn } from '../../engine/columns/column.ts';
import { dot, sumOf } from '../optimize/vector-math.ts';

/** A leaf, or a cluster with two halves. A tree is an array of them, with the root first. */
export interface Cluster {
  readonly centre: Float64Array;
  /** Its number of rows. */
  readonly size: number;
  readonly cost: number;
  /** The position of its left half, which its right half follows. 0 for a leaf. */
  readonly left: number;
}

/** The plane between two halves. A row is nearer to the right one if its product with `normal` exceeds `edge`. */
export interface Cut {
  readonly normal: Float64Array;
  readonly edge: number;
}

export function cutBetween(left: Float64Array, right: Float64Array): Cut {
  const normal = right.map((value, j) => value - left[j]);
  const middle = right.map((value, j) => (value + left[j]) / 2);
  return { normal, edge: dot(normal, middle) };
}

export function rowTimes(
  { values, size, csr }: VectorColumn,
  row: number,
  by: Float64Array,
): number {
  let sum = 0;
  if (csr) {
    for (let at = csr.offsets[row]; at < csr.offsets[row + 1]; at++)
      sum += values[at] * by[csr.indices[at]];
  } else for (let j = 0; j < size; j++) sum += values[row * size + j] * by[j];
  return sum;
}

export function squaredLength({ values, size, csr }: VectorColumn, row: number): number {
  const end = csr ? csr.offsets[row + 1] : (row + 1) * size;
  let sum = 0;
  for (let at = csr ? csr.offsets[row] : row * size; at < end; at++) sum += values[at] * values[at];
  return sum;
}

/** The position of the leaf that each row reaches, by going to the nearer half. */
export function leavesReached(vectors: VectorColumn, clusters: readonly Cluster[]): Int32Array {
  const cuts = clusters.map(({ left }) =>
    left > 0 ? cutBetween(clusters[left].centre, clusters[left + 1].centre) : undefined,
  );
  const reached = new Int32Array(vectors.length);
  for (let row = 0; row < vectors.length; row++) {
    let at = 0;
    for (let cut = cuts[0]; cut; cut = cuts[at])
      at = clusters[at].left + Number(rowTimes(vectors, row, cut.normal) > cut.edge);
    reached[row] = at;
  }
  return reached;
}

/** The positions of the leaves, from left to right, which is how they are numbered. */
export function leavesOf(clusters: readonly Cluster[], top = 0): number[] {
  const { left } = clusters[top];
  return left === 0 ? [top] : [...leavesOf(clusters, left), ...leavesOf(clusters, left + 1)];
}

export function costOfLeaves(clusters: readonly Cluster[]): number {
  return sumOf(leavesOf(clusters).map((leaf) => clusters[leaf].cost));
}

/** The sum of each row's squared distance from the centre of its leaf. */
export function squaredDistances(vectors: VectorColumn, clusters: readonly Cluster[]): number {
  const squares = clusters.map(({ centre }) => dot(centre, centre));
  let sum = 0;
  leavesReached(vectors, clusters).forEach((leaf, row) => {
    const product = rowTimes(vectors, row, clusters[leaf].centre);
    sum += Math.max(0, squaredLength(vectors, row) - 2 * product + squares[leaf]);
  });
  return sum;
}
