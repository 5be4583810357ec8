const MULTIPLIER = 0x5deece66dn;

/** `java.util.Random`. Spark draws only seeds and shuffles from it, so it need not be fast. */
export class JavaRandom {
  #state: bigint;

  constructor(seed: number | bigint) {
    this.#state = BigInt.asUintN(48, BigInt(seed) ^ MULTIPLIER);
  }

  nextLong(): bigint {
    return BigInt.asIntN(64, (BigInt(this.#next(32)) << 32n) + BigInt(this.#next(32)));
  }

  #next(bits: number): number {
    this.#state = BigInt.asUintN(48, this.#state * MULTIPLIER + 11n);
    return Number(this.#state >> BigInt(48 - bits)) | 0;
  }
}
