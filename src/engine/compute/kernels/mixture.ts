import { copyRows, roundUpToFour, WorkArea } from './work-area.ts';

/** The most rows that are weighed at once. A multiple of four. */
export const MIXTURE_ROWS = 64;

/** One Gaussian of a mixture, in the form that gives densities. */
export interface Density {
  /** A row for each feature and one for a constant 1. A point times this has its Mahalanobis distance as its length. */
  readonly whitening: Float64Array;
  /** The logarithm of the density at the mean. */
  readonly logPeak: number;
  readonly weight: number;
}

/** Weighs rows under a mixture of Gaussians, and sums their moments. It lives in a `WorkArea`. */
export class MixtureBlock {
  /** After `weigh`: for each Gaussian in turn, its share of each of `MIXTURE_ROWS` rows. */
  readonly shares: Float64Array;
  readonly #area: WorkArea;
  readonly #densities: readonly Density[];
  readonly #size: number;
  readonly #stride: number;
  /** Each ends in a 1, so that its outer product holds the row itself and its weight too. */
  readonly #rows: Float64Array;
  readonly #whitened: Float64Array;
  readonly #whitenings: readonly Float64Array[];
  readonly #moments: readonly Float64Array[];

  constructor(densities: readonly Density[], size: number) {
    const k = densities.length;
    const stride = roundUpToFour(size + 1);
    const area = new WorkArea(8 * (2 * k * stride ** 2 + MIXTURE_ROWS * (2 * stride + k)));
    this.#area = area;
    this.#densities = densities;
    this.#size = size;
    this.#stride = stride;
    this.shares = area.zeros(Float64Array, MIXTURE_ROWS * k);
    this.#rows = area.zeros(Float64Array, MIXTURE_ROWS * stride);
    this.#whitened = area.zeros(Float64Array, MIXTURE_ROWS * stride);
    this.#moments = densities.map(() => area.zeros(Float64Array, stride ** 2));
    this.#whitenings = densities.map(({ whitening }) => {
      const padded = area.zeros(Float64Array, stride ** 2);
      copyRows(whitening, size, padded, stride, size + 1, size);
      return padded;
    });
    for (let row = 0; row < MIXTURE_ROWS; row++) this.#rows[row * stride + size] = 1;
  }

  /** Fills `shares`, which add up to each row's weight, and gives the rows' log-likelihood. */
  weigh(rows: Float64Array, count: number, weights?: Float64Array): number {
    const { shares } = this;
    copyRows(rows, this.#size, this.#rows, this.#stride, count, this.#size);
    this.#densities.forEach((_, i) => this.#findDensities(i, count));
    let logLikelihood = 0;
    for (let row = 0; row < count; row++) {
      let total = 0;
      for (let at = row; at < shares.length; at += MIXTURE_ROWS) total += shares[at];
      const weight = weights ? weights[row] : 1;
      const scale = weight / total;
      for (let at = row; at < shares.length; at += MIXTURE_ROWS) shares[at] *= scale;
      logLikelihood += weight * Math.log(total);
    }
    return logLikelihood;
  }

  /** Adds the rows that were last weighed to the moments of each Gaussian, by its shares. */
  addMoments(count: number): void {
    this.#moments.forEach((moments, i) => {
      const shares = this.shares.subarray(i * MIXTURE_ROWS, (i + 1) * MIXTURE_ROWS).fill(0, count);
      this.#area.kernels.addProducts(
        moments.byteOffset,
        this.#size + 1,
        this.#stride,
        this.#rows.byteOffset,
        shares.byteOffset,
        roundUpToFour(count),
      );
    });
  }

  /** For each Gaussian, a square of `size + 1` whose lower triangle holds its sums of products. */
  moments(): Float64Array[] {
    const side = this.#size + 1;
    return this.#moments.map((padded) => {
      const square = new Float64Array(side * side);
      copyRows(padded, this.#stride, square, side, side, side);
      return square;
    });
  }

  #findDensities(gaussian: number, count: number): void {
    const { kernels } = this.#area;
    const { shares } = this;
    const { logPeak, weight } = this.#densities[gaussian];
    const width = roundUpToFour(this.#size);
    const first = gaussian * MIXTURE_ROWS;
    kernels.multiply(
      this.#whitened.byteOffset,
      width,
      this.#rows.byteOffset,
      this.#stride,
      1,
      this.#whitenings[gaussian].byteOffset,
      this.#stride,
      count,
      width,
      this.#size + 1,
      false,
    );
    kernels.squaredLengths(this.#whitened.byteOffset, count, width, shares.byteOffset + 8 * first);
    // As in Spark, the floor shares out a row that is far from every Gaussian equally.
    for (let at = first; at < first + count; at++)
      shares[at] = Number.EPSILON + weight * Math.exp(logPeak - 0.5 * shares[at]);
  }
}
