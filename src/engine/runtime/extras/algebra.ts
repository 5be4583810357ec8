import { EigenvalueDecomposition } from 'ml-matrix';
import { loadedExtras } from './extras.ts';

/** Of a symmetric matrix, from the largest eigenvalue down. */
function eigenpairs(rows: number[][]): { value: number; vector: Float64Array }[] {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(rows, {
    assumeSymmetric: true,
  });
  return realEigenvalues
    .map((value, i) => ({ value, vector: Float64Array.from(eigenvectorMatrix.getColumn(i)) }))
    .reverse();
}

export const library = { eigenpairs };

loadedExtras().algebra = library;
