const WORDS = 624;
const MIDDLE = 397;

function scrambled(word: number, factor: number): number {
  return Math.imul(word ^ (word >>> 30), factor);
}

/** MT19937 (Matsumoto and Nishimura). Its seed is some words, or a long that it halves as Commons Math does. */
export class MersenneTwister {
  readonly #words = new Int32Array(WORDS);
  #index = 0;

  constructor(seed: bigint | readonly number[]) {
    const words = this.#words;
    const key =
      typeof seed === 'bigint'
        ? [seed >> 32n, seed].map((half) => Number(BigInt.asIntN(32, half)))
        : seed;
    words[0] = 19650218;
    for (let i = 1; i < WORDS; i++) words[i] = scrambled(words[i - 1], 1812433253) + i;
    for (let step = 0; step < 2 * WORDS - 1; step++) {
      const i = 1 + (step % (WORDS - 1));
      if (step < WORDS)
        words[i] =
          (words[i] ^ scrambled(words[i - 1], 1664525)) +
          key[step % key.length] +
          (step % key.length);
      else words[i] = (words[i] ^ scrambled(words[i - 1], 1566083941)) - i;
      if (i === WORDS - 1) words[0] = words[i];
    }
    words[0] = 0x80000000;
  }

  /** A whole number from 0 up to, but without, `bound`. */
  nextBelow(bound: number): number {
    if ((bound & -bound) === bound) return Math.floor((bound * (this.nextInt() >>> 1)) / 2 ** 31);
    for (;;) {
      const bits = this.nextInt() >>> 1;
      if (bits - (bits % bound) + bound <= 2 ** 31) return bits % bound;
    }
  }

  nextInt(): number {
    const words = this.#words;
    const at = this.#index;
    this.#index = (at + 1) % WORDS;
    const joined = (words[at] & 0x80000000) | (words[this.#index] & 0x7fffffff);
    words[at] = words[(at + MIDDLE) % WORDS] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
    let word = words[at] ^ (words[at] >>> 11);
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return word ^ (word >>> 18);
  }
}
