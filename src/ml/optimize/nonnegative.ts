import { solvePositiveDefinite } from './cholesky.ts';

/** A slope this small beside the target is rounding error. */
const FLAT = 1e-12;
/** The rounds in which all wrong entries may change sides without their number falling. */
const PATIENCE = 3;

/**
 * Like `solvePositiveDefinite`, but finds the best solution with no entry below 0, and leaves the
 * matrix as it is. It is block principal pivoting: solve for the free entries with the others at 0,
 * move those on the wrong side to the other, and repeat.
 */
export function nonnegativeSolver(size: number): typeof solvePositiveDefinite {
  const isFree = new Uint8Array(size);
  const solution = new Float64Array(size);
  const reduced = new Float64Array(size * size);

  function solveFree(matrix: Float64Array, target: Float64Array): boolean {
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < i; j++)
        reduced[i * size + j] = isFree[i] & isFree[j] ? matrix[i * size + j] : 0;
      reduced[i * size + i] = isFree[i] ? matrix[i * size + i] : 1;
      solution[i] = isFree[i] ? target[i] : 0;
    }
    return solvePositiveDefinite(reduced, solution);
  }

  /** A free entry is wrong below 0, and a held one if raising it would help. */
  function isWrong(matrix: Float64Array, target: Float64Array, i: number): boolean {
    if (isFree[i]) return solution[i] < 0;
    let slope = -target[i];
    for (let j = 0; j < size; j++)
      slope += matrix[j < i ? i * size + j : j * size + i] * solution[j];
    return slope < -FLAT * Math.abs(target[i]);
  }

  return (matrix, target) => {
    isFree.fill(1);
    let fewest = Infinity;
    let patience = PATIENCE;
    while (solveFree(matrix, target)) {
      const wrong: number[] = [];
      for (let i = 0; i < size; i++) if (isWrong(matrix, target, i)) wrong.push(i);
      if (wrong.length === 0) {
        target.set(solution);
        return true;
      }
      patience = wrong.length < fewest ? PATIENCE : patience - 1;
      fewest = Math.min(fewest, wrong.length);
      // Moving only the last is slow, but never goes round in a circle.
      for (const i of patience < 0 ? wrong.slice(-1) : wrong) isFree[i] ^= 1;
    }
    return false;
  };
}
