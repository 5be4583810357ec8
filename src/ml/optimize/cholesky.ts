/** A pivot this small beside its diagonal entry is rounding error. */
const SINGULAR = 1e-13;

/**
 * Solves `matrix · x = target` in place, from the lower triangle of a row-major matrix. Both are
 * overwritten. Returns false if the matrix is not positive definite.
 */
export function solvePositiveDefinite(matrix: Float64Array, target: Float64Array): boolean {
  const size = target.length;
  for (let i = 0, row = 0; i < size; i++, row += size) {
    let rest = target[i];
    for (let j = 0, other = 0; j <= i; j++, other += size) {
      let sum = matrix[row + j];
      for (let k = 0; k < j; k++) sum -= matrix[row + k] * matrix[other + k];
      if (j < i) rest -= (matrix[row + j] = sum / matrix[other + j]) * target[j];
      else if (sum > SINGULAR * matrix[row + i]) matrix[row + i] = Math.sqrt(sum);
      else return false;
    }
    target[i] = rest / matrix[row + i];
  }
  for (let i = size - 1; i >= 0; i--) {
    const solved = (target[i] /= matrix[i * size + i]);
    for (let j = 0; j < i; j++) target[j] -= matrix[i * size + j] * solved;
  }
  return true;
}
