import { PercikError } from '../../../common/errors.ts';
import { hashLong } from './murmur3.ts';

const SEED_HASH = 0x3c074a61;

/** Spark's XORShiftRandom, with its 64-bit state in two halves. */
export class XorShiftRandom {
  #low: number;
  #high: number;
  #spare: number | undefined;

  constructor(seed: number | bigint) {
    const bytes = new DataView(new ArrayBuffer(8));
    bytes.setBigInt64(0, BigInt(seed));
    const [first, second] = [bytes.getInt32(0, true), bytes.getInt32(4, true)];
    this.#low = hashLong(first, second, SEED_HASH);
    this.#high = hashLong(first, second, this.#low);
  }

  /** Steps the state and returns its low half. */
  nextInt(): number {
    let high = this.#high ^ ((this.#high << 21) | (this.#low >>> 11));
    let low = this.#low ^ (this.#low << 21);
    low ^= high >>> 3;
    high ^= (high << 4) | (low >>> 28);
    low ^= low << 4;
    this.#high = high;
    return (this.#low = low);
  }

  /** As `nextInt(bound)` of Java's generators. */
  nextBelow(bound: number): number {
    for (;;) {
      const bits = this.nextInt() & 0x7fffffff;
      if ((bound & -bound) === bound) return Math.floor((bound * bits) / 2 ** 31);
      if (bits - (bits % bound) + bound <= 2 ** 31) return bits % bound;
    }
  }

  nextLong(): bigint {
    return BigInt.asIntN(64, (BigInt(this.nextInt()) << 32n) + BigInt(this.nextInt()));
  }

  /** By the polar method, which makes two at a time. */
  nextGaussian(): number {
    const spare = this.#spare;
    this.#spare = undefined;
    while (spare === undefined) {
      const [x, y] = [2 * this.nextDouble() - 1, 2 * this.nextDouble() - 1];
      const square = x * x + y * y;
      if (square >= 1 || square === 0) continue;
      const scale = Math.sqrt((-2 * Math.log(square)) / square);
      this.#spare = y * scale;
      return x * scale;
    }
    return spare;
  }

  /** Uniform in [0, 1). */
  nextDouble(): number {
    return ((this.nextInt() & 0x3ffffff) * 2 ** 27 + (this.nextInt() & 0x7ffffff)) / 2 ** 53;
  }
}

/** The user's seed, or a fresh one that is then part of the plan, so that reruns agree. */
export function seedOrRandom(seed: number | bigint | null | undefined): bigint {
  if (seed == null) return BigInt(Math.floor(Math.random() * 2 ** 53));
  if (typeof seed === 'bigint' || Number.isInteger(seed)) return BigInt.asIntN(64, BigInt(seed));
  throw new PercikError(
    'INVALID_ARGUMENT',
    `A seed must be a whole number, but it is ${String(seed)}. Give one such as 42, or leave it out.`,
  );
}
