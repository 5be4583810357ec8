import type { Moments } from '../../physical/rdd/operations/summaries.ts';

/** What `rdd.stats()` finds in one pass. A figure that needs more items than there are is NaN. */
export class StatCounter {
  readonly #moments: Moments;

  /** @internal */
  constructor(moments: Moments) {
    this.#moments = moments;
  }

  count(): number {
    return this.#moments.count;
  }

  mean(): number {
    return this.#moments.mean;
  }

  sum(): number {
    return this.count() * this.mean();
  }

  min(): number {
    return this.#moments.min;
  }

  max(): number {
    return this.#moments.max;
  }

  variance(): number {
    return this.#moments.squares / this.count();
  }

  sampleVariance(): number {
    return this.count() > 1 ? this.#moments.squares / (this.count() - 1) : NaN;
  }

  stdev(): number {
    return Math.sqrt(this.variance());
  }

  sampleStdev(): number {
    return Math.sqrt(this.sampleVariance());
  }

  toString(): string {
    return `(count: ${this.count()}, mean: ${this.mean()}, stdev: ${this.stdev()}, max: ${this.max()}, min: ${this.min()})`;
  }
}
