// Between vectors of length 1, the squared distance is twice the cosine distance. So the kernels
// for the one serve for the other.
import { PercikError } from '../../common/errors.ts';
import { denseVectorColumn } from '../../engine/columns/column.ts';
import type { VectorColumn } from '../../engine/columns/column.ts';

/** Each row, scaled to the length 1. */
export function directionsOf(vectors: VectorColumn): VectorColumn {
  const { csr, size, length } = vectors;
  const values = vectors.values.slice();
  for (let row = 0; row < length; row++) {
    const from = csr ? csr.offsets[row] : row * size;
    const to = csr ? csr.offsets[row + 1] : from + size;
    let square = 0;
    for (let at = from; at < to; at++) square += values[at] * values[at];
    if (square === 0) {
      throw new PercikError(
        'INVALID_FEATURE',
        'A vector of zeros has no direction, and so no cosine distance. Drop such rows, or choose the Euclidean distanceMeasure.',
      );
    }
    const scale = 1 / Math.sqrt(square);
    for (let at = from; at < to; at++) values[at] *= scale;
  }
  return { ...vectors, values };
}

export function directionOf(vector: Float64Array): Float64Array {
  return directionsOf(denseVectorColumn(1, vector.length, vector)).values;
}
