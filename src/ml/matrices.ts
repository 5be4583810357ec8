import { invalidArgument } from '../common/arguments.ts';
import { Matrix } from './matrix.ts';

function isCount(value: number): boolean {
  return Number.isInteger(value) && value >= 0;
}

function areNumbers(values: ArrayLike<number>, length: number): boolean {
  return values?.length === length && Array.from(values).every((each) => typeof each === 'number');
}

function dense(numRows: number, numCols: number, values: ArrayLike<number>): Matrix {
  if (!isCount(numRows) || !isCount(numCols) || !areNumbers(values, numRows * numCols)) {
    throw invalidArgument(
      `A ${numRows} by ${numCols} matrix needs a number for each cell. Write it column by column, as Matrices.dense(2, 2, [1, 2, 3, 4]).`,
    );
  }
  const byRow = new Float64Array(values.length).map(
    (_, at) => values[(at % numCols) * numRows + Math.floor(at / numCols)],
  );
  return new Matrix(numRows, numCols, byRow);
}

function sparse(
  numRows: number,
  numCols: number,
  colPtrs: ArrayLike<number>,
  rowIndices: ArrayLike<number>,
  values: ArrayLike<number>,
): Matrix {
  const starts = Array.from(colPtrs ?? []);
  const isSound =
    isCount(numRows) &&
    starts.length === numCols + 1 &&
    starts.every(
      (start, j) => isCount(start) && (j === 0 ? start === 0 : start >= starts[j - 1]),
    ) &&
    areNumbers(values, starts[numCols]) &&
    rowIndices?.length === values.length &&
    Array.from(rowIndices).every((row) => isCount(row) && row < numRows);
  if (!isSound) {
    throw invalidArgument(
      `A sparse ${numRows} by ${numCols} matrix needs where each column starts, and a row for each value. Write it as Matrices.sparse(2, 2, [0, 1, 2], [0, 1], [5, 6]).`,
    );
  }
  const byRow = new Float64Array(numRows * numCols);
  for (let j = 0; j < numCols; j++)
    for (let at = starts[j]; at < starts[j + 1]; at++)
      byRow[rowIndices[at] * numCols + j] = values[at];
  return new Matrix(numRows, numCols, byRow);
}

export const Matrices: {
  /** `values` go column by column. */
  dense(numRows: number, numCols: number, values: ArrayLike<number>): Matrix;
  /** Column `j` has the values from `colPtrs[j]` up to `colPtrs[j + 1]`. The matrix holds its zeros too. */
  sparse(
    numRows: number,
    numCols: number,
    colPtrs: ArrayLike<number>,
    rowIndices: ArrayLike<number>,
    values: ArrayLike<number>,
  ): Matrix;
} = { dense, sparse };
