const MULTIPLIER = 0x5deece66dn;

/** `java.util.Random`. Spark draws only seeds and shuffles from it, so it need not be fast. */
export class JavaRandom {
  #state: bigint;

  constructor(seed: number | bigint) {
    this.#state = BigInt.asUintN(48, BigInt(seed) ^ MULTIPLIER);
  }

  /** Any 32-bit integer, or one from 0 up to `bound`. */
  nextInt(bound?: number): number {
    if (bound === undefined) return this.#next(32);
    if ((bound & -bound) === bound) return Math.floor((bound * this.#next(31)) / 2 ** 31);
    for (;;) {
      const bits = this.#next(31);
      if (bits - (bits % bound) + bound <= 2 ** 31) return bits % bound;
    }
  }

  nextDouble(): number {
    return (this.#next(26) * 2 ** 27 + this.#next(27)) / 2 ** 53;
  }

  nextLong(): bigint {
    return BigInt.asIntN(64, (BigInt(this.#next(32)) << 32n) + BigInt(this.#next(32)));
  }

  #next(bits: number): number {
    this.#state = BigInt.asUintN(48, this.#state * MULTIPLIER + 11n);
    return Number(this.#state >> BigInt(48 - bits)) | 0;
  }
}
