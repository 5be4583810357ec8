import { Region } from './heap.ts';

const TILE_ROWS = 8;

export interface LossAndGradient {
  readonly loss: number;
  readonly gradient: Float64Array;
}

export interface LabelledRows {
  /** Row-major. */
  readonly values: Float64Array;
  readonly width: number;
  readonly labels: Float64Array;
  readonly weights?: Float64Array;
}

/** Rows in the layout of the SIMD kernels, each value as `(value - centre) * scale`. */
export class LogisticTiles {
  readonly #region: Region;
  readonly #tiles: number;
  readonly #width: number;
  readonly #isWeighted: boolean;

  constructor(
    { values, width, labels, weights }: LabelledRows,
    centres: Float64Array,
    scales: Float64Array,
  ) {
    this.#tiles = Math.ceil(labels.length / TILE_ROWS);
    this.#width = width;
    this.#isWeighted = weights !== undefined;
    this.#region = new Region(this.#tiles * TILE_ROWS * (width + 2));
    const tiles = this.#region.view();
    for (let row = 0, from = 0; row < labels.length; row++) {
      let at = (row >> 3) * TILE_ROWS * (width + 2) + (row & 7);
      for (let j = 0; j < width; j++, at += TILE_ROWS)
        tiles[at] = (values[from++] - centres[j]) * scales[j];
      tiles[at] = labels[row];
      tiles[at + TILE_ROWS] = weights ? weights[row] : 1;
    }
  }

  /**
   * The summed log-loss and its gradient. `coefficients` holds each class's weights and then its
   * intercept; one such set means the binary model.
   */
  evaluate(coefficients: Float64Array): LossAndGradient {
    const { length } = coefficients;
    const classes = length / (this.#width + 1);
    const work = new Region(classes * TILE_ROWS + 3 * length);
    const [sumsAt, weightsAt] = [classes * TILE_ROWS, classes * TILE_ROWS + 2 * length];
    const view = work.view();
    view.set(coefficients, weightsAt);
    const { kernels, address } = work;
    const kernel = classes === 1 ? kernels.binaryGradient : kernels.softmaxGradient;
    const loss = kernel(
      this.#region.address,
      this.#tiles,
      this.#width,
      this.#isWeighted,
      address + 8 * weightsAt,
      address + 8 * sumsAt,
      address,
      classes,
    );
    const gradient = new Float64Array(length);
    for (let i = 0; i < length; i++) gradient[i] = view[sumsAt + 2 * i] + view[sumsAt + 2 * i + 1];
    work.release();
    return { loss, gradient };
  }

  get bytes(): number {
    return 8 * this.#region.length;
  }

  release(): void {
    this.#region.release();
  }
}
