import { MersenneTwister } from './mersenne-twister.ts';

/** Gives the draws of Python's `random.Random(seed)`. */
export class PythonRandom {
  readonly #twister: MersenneTwister;

  constructor(seed: bigint) {
    const key: number[] = [];
    for (let rest = seed < 0n ? -seed : seed; rest > 0n || key.length === 0; rest >>= 32n)
      key.push(Number(BigInt.asIntN(32, rest)));
    this.#twister = new MersenneTwister(key);
  }

  /** From 0 up to 1. */
  next(): number {
    const high = this.#twister.nextInt() >>> 5;
    const low = this.#twister.nextInt() >>> 6;
    return (high * 2 ** 26 + low) / 2 ** 53;
  }

  /** A whole number from 0 up to, but without, `bound`. */
  below(bound: bigint): bigint {
    const bits = bound.toString(2).length;
    for (;;) {
      let drawn = 0n;
      for (let done = 0; done < bits; done += 32) {
        const word = this.#twister.nextInt() >>> Math.max(0, 32 - (bits - done));
        drawn |= BigInt(word) << BigInt(done);
      }
      if (drawn < bound) return drawn;
    }
  }

  shuffle(items: unknown[]): void {
    for (let last = items.length - 1; last > 0; last--) {
      const other = Number(this.below(BigInt(last + 1)));
      [items[last], items[other]] = [items[other], items[last]];
    }
  }
}
