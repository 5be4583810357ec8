import { MersenneTwister } from './mersenne-twister.ts';

/** Draws from a gamma distribution as Commons Math and Breeze do. */
export class GammaDraws {
  readonly #twister: MersenneTwister;
  #spare = NaN;

  constructor(seed: bigint) {
    this.#twister = new MersenneTwister(seed);
  }

  /** By Marsaglia and Tsang's method, for a shape above 1. */
  nextGamma(shape: number, scale: number): number {
    const d = shape - 1 / 3;
    const c = 1 / Math.sqrt(9 * d);
    for (;;) {
      const x = this.#nextGaussian();
      const root = 1 + c * x;
      if (root <= 0) continue;
      const cube = root * root * root;
      const square = x * x;
      const uniform = this.#nextDouble();
      const isAccepted =
        uniform < 1 - 0.0331 * square * square ||
        Math.log(uniform) < 0.5 * square + d * (1 - cube + Math.log(cube));
      if (isAccepted) return scale * d * cube;
    }
  }

  /** By Box and Muller's method, which makes two at a time. */
  #nextGaussian(): number {
    const spare = this.#spare;
    this.#spare = NaN;
    if (!Number.isNaN(spare)) return spare;
    const angle = 2 * Math.PI * this.#nextDouble();
    const radius = Math.sqrt(-2 * Math.log(this.#nextDouble()));
    this.#spare = radius * Math.sin(angle);
    return radius * Math.cos(angle);
  }

  #nextDouble(): number {
    return ((this.#twister.nextInt() >>> 6) * 2 ** 26 + (this.#twister.nextInt() >>> 6)) * 2 ** -52;
  }
}
