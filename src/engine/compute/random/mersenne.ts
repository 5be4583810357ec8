const WORDS = 624;
const SHIFT = 397;

/** The first state, from a key of two words, by the authors' `init_by_array`. */
function seededWords(seed: bigint): Int32Array {
  const key = [Number(BigInt.asIntN(32, seed >> 32n)), Number(BigInt.asIntN(32, seed))];
  const words = new Int32Array(WORDS);
  const mixed = (at: number, factor: number): number =>
    Math.imul(words[at - 1] ^ (words[at - 1] >>> 30), factor);
  words[0] = 19650218;
  for (let i = 1; i < WORDS; i++) words[i] = mixed(i, 1812433253) + i;
  let at = 1;
  for (let turn = 0; turn < 2 * WORDS - 1; turn++) {
    words[at] =
      turn < WORDS
        ? (words[at] ^ mixed(at, 1664525)) + key[turn & 1] + (turn & 1)
        : (words[at] ^ mixed(at, 1566083941)) - at;
    if (++at < WORDS) continue;
    words[0] = words[WORDS - 1];
    at = 1;
  }
  words[0] = 0x80000000;
  return words;
}

/** MT19937 (Matsumoto and Nishimura), drawn from as Commons Math and Breeze do. */
export class MersenneTwister {
  readonly #words: Int32Array;
  #index = 0;
  #spare = NaN;

  constructor(seed: bigint) {
    this.#words = seededWords(seed);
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
    return ((this.#next() >>> 6) * 2 ** 26 + (this.#next() >>> 6)) * 2 ** -52;
  }

  #next(): number {
    const words = this.#words;
    const at = this.#index;
    this.#index = (at + 1) % WORDS;
    const joined = (words[at] & 0x80000000) | (words[this.#index] & 0x7fffffff);
    let word = words[(at + SHIFT) % WORDS] ^ (joined >>> 1) ^ (-(joined & 1) & 0x9908b0df);
    words[at] = word;
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return word ^ (word >>> 18);
  }
}
