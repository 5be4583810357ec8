export { MATRIX_AS_STRUCT as MATRIX } from '../../engine/types/values/value.ts';

/** By columns, or if it is transposed by rows. A sparse one has `colPtrs` and `rowIndices`. */
export interface SparkMatrix {
  readonly type: number;
  readonly numRows: number;
  readonly numCols: number;
  readonly colPtrs?: readonly number[] | null;
  readonly rowIndices?: readonly number[] | null;
  readonly values: readonly number[];
  readonly isTransposed: boolean;
}

const DENSE = 1;

/** From values row by row. */
export function sparkMatrix(numRows: number, values: Float64Array): SparkMatrix {
  const numCols = numRows && values.length / numRows;
  return { type: DENSE, numRows, numCols, values: Array.from(values), isTransposed: true };
}

export function rowMajor(matrix: SparkMatrix): Float64Array {
  const { numRows, numCols, colPtrs, rowIndices, values, isTransposed } = matrix;
  const result = new Float64Array(numRows * numCols);
  const [lines, length] = isTransposed ? [numRows, numCols] : [numCols, numRows];
  for (let line = 0; line < lines; line++) {
    const [start, end] = colPtrs
      ? colPtrs.slice(line, line + 2)
      : [line * length, (line + 1) * length];
    for (let at = start; at < end; at++) {
      const place = rowIndices?.[at] ?? at - start;
      result[isTransposed ? line * numCols + place : place * numCols + line] = values[at];
    }
  }
  return result;
}
