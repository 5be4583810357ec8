/** A dense matrix of doubles. */
export class Matrix {
  readonly numRows: number;
  readonly numCols: number;
  /** Row by row. */
  readonly #values: Float64Array;

  /** @internal */
  constructor(numRows: number, numCols: number, values: Float64Array) {
    this.numRows = numRows;
    this.numCols = numCols;
    this.#values = values;
  }

  /** An array for each row. */
  toArray(): number[][] {
    return Array.from({ length: this.numRows }, (_, row) =>
      Array.from(this.#values.subarray(row * this.numCols, (row + 1) * this.numCols)),
    );
  }
}
