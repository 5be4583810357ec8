import { Region } from './heap.ts';

const BLOCK_ROWS = 64;

/** Sums weighted outer products of rows, for a covariance or for least squares. Make no other region while it lives. */
export class Products {
  /** Write a row here, at the position that `next` gives. */
  readonly cells: Float64Array;
  readonly #region: Region;
  readonly #size: number;
  readonly #stride: number;
  #count = 0;

  constructor(size: number) {
    this.#size = size;
    this.#stride = size + (size & 1);
    this.#region = new Region(BLOCK_ROWS + (BLOCK_ROWS + size) * this.#stride);
    this.cells = this.#region.view();
  }

  next(weight: number): number {
    if (this.#count === BLOCK_ROWS) this.#flush();
    this.cells[this.#count] = weight;
    return BLOCK_ROWS + this.#count++ * this.#stride;
  }

  /** Starts again, from a row-major matrix or from zeros. */
  reset(start?: Float64Array): void {
    const [{ cells }, size, first] = [this, this.#size, BLOCK_ROWS * (1 + this.#stride)];
    cells.fill(0, first);
    for (let i = 0; start && i < size; i++)
      for (let j = 0; j <= i; j++) cells[first + i * this.#stride + j] = start[i * size + j];
  }

  /** Writes the sums to the lower triangle of a row-major matrix. */
  into(matrix: Float64Array): Float64Array {
    this.#flush();
    const [{ cells }, size] = [this, this.#size];
    for (let i = 0, line = BLOCK_ROWS * (1 + this.#stride); i < size; i++, line += this.#stride)
      for (let j = 0; j <= i; j++) matrix[i * size + j] = cells[line + j];
    return matrix;
  }

  release(): void {
    this.#region.release();
  }

  #flush(): void {
    // Rows of no weight fill the last four. What they hold is finite, so they add nothing.
    while (this.#count % 4 !== 0) this.cells[this.#count++] = 0;
    const { kernels, address } = this.#region;
    const rows = address + 8 * BLOCK_ROWS;
    kernels.addProducts(
      rows + 8 * BLOCK_ROWS * this.#stride,
      this.#size,
      this.#stride,
      rows,
      address,
      this.#count,
    );
    this.#count = 0;
  }
}
