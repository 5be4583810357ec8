import type { VectorColumn } from '../../engine/columns/column.ts';

/** A row of weights and an intercept for each class, or just one for a binary or regression model. */
export interface LinearWeights {
  readonly weights: Float64Array;
  readonly intercepts: Float64Array;
}

export function widthOf({ weights, intercepts }: LinearWeights): number {
  return weights.length / intercepts.length;
}

/** By row and then by set of weights. */
export function marginsOf(
  { values, csr, length }: VectorColumn,
  linear: LinearWeights,
): Float64Array {
  const { weights, intercepts } = linear;
  const [sets, size] = [intercepts.length, widthOf(linear)];
  const margins = new Float64Array(length * sets);
  for (let row = 0; row < length; row++) {
    for (let k = 0; k < sets; k++) {
      let sum = 0;
      if (csr)
        for (let at = csr.offsets[row]; at < csr.offsets[row + 1]; at++)
          sum += values[at] * weights[k * size + csr.indices[at]];
      else for (let j = 0; j < size; j++) sum += values[row * size + j] * weights[k * size + j];
      margins[row * sets + k] = sum + intercepts[k];
    }
  }
  return margins;
}
