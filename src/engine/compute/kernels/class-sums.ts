import type { VectorColumn } from '../../columns/column.ts';
import { Region } from './heap.ts';

const BLOCK_ROWS = 512;
const BLOCK_VALUES = 2 ** 13;
const CACHE_LINE_DOUBLES = 8;

export interface ClassedRows {
  readonly vectors: VectorColumn;
  /** Whole numbers below `classes`. */
  readonly labels: Float64Array;
  readonly weights?: Float64Array;
  readonly classes: number;
}

export interface SparseSums {
  readonly positions: Int32Array;
  readonly values: Float64Array;
}

function addDense(sums: Float64Array, { vectors, labels, weights }: ClassedRows): void {
  const { values, size, length } = vectors;
  for (let row = 0; row < length; row++) {
    const first = labels[row] * size;
    const weight = weights ? weights[row] : 1;
    for (let j = 0; j < size; j++) sums[first + j] += weight * values[row * size + j];
  }
}

/** A long `fill` goes past the cache, and scattered additions would then wait for each line in turn. */
function bringToCache(zeros: Float64Array): void {
  for (let at = 0; at < zeros.length; at += CACHE_LINE_DOUBLES) zeros[at] = 0;
}

function addSparse(
  sums: Region,
  { vectors, labels, weights }: ClassedRows,
  { offsets, indices }: NonNullable<VectorColumn['csr']>,
): void {
  const { values, size, length } = vectors;
  // The last row of a block may go past its usual size.
  const room = BLOCK_VALUES + Math.min(size, values.length);
  const { region, at } = Region.divided({
    values: 8 * room,
    indices: 4 * room,
    offsets: 4 * (BLOCK_ROWS + 1),
    labels: 8 * BLOCK_ROWS,
    weights: 8 * BLOCK_ROWS,
  });
  region.write(at.weights, new Float64Array(BLOCK_ROWS).fill(1));
  bringToCache(sums.view());
  let end = 0;
  while (end < length) {
    const start = end;
    const last = Math.min(length, start + BLOCK_ROWS);
    while (end < last && offsets[end] - offsets[start] < BLOCK_VALUES) end++;
    region.write(at.values, values.subarray(offsets[start], offsets[end]));
    region.write(at.indices, indices.subarray(offsets[start], offsets[end]));
    region.write(at.offsets, offsets.subarray(start, end + 1));
    region.write(at.labels, labels.subarray(start, end));
    if (weights) region.write(at.weights, weights.subarray(start, end));
    region.kernels.addSparseRows(
      at.values,
      at.indices,
      at.offsets,
      end - start,
      at.labels,
      at.weights,
      sums.address,
      size,
    );
  }
  region.release();
}

/** For each class, the weighted sum of its rows, where that is not zero. */
export function classSums(rows: ClassedRows): SparseSums[] {
  const { csr, size } = rows.vectors;
  const sums = new Region(rows.classes * size);
  if (csr) addSparse(sums, rows, csr);
  else addDense(sums.view(), rows);
  const found = new Region(Math.ceil(size / 2));
  const { kernels } = sums;
  const packed = Array.from({ length: rows.classes }, (_, label) => {
    const own = sums.address + 8 * label * size;
    const count = kernels.packNonzeros(own, size, found.address);
    return {
      positions: new Int32Array(kernels.memory.buffer, found.address, count).slice(),
      values: new Float64Array(kernels.memory.buffer, own, count).slice(),
    };
  });
  found.release();
  sums.release();
  return packed;
}
