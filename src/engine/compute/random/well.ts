const WORDS = 624;

/** The first state, as Commons Math seeds it. A ring of 1024 lets a mask do the wrapping; only the newest 624 words are ever read. */
export function seededWords(seed: bigint): Int32Array {
  const words = new Int32Array(1024);
  words[0] = Number(BigInt.asIntN(32, seed >> 32n));
  words[1] = Number(BigInt.asIntN(32, seed));
  for (let i = 2; i < WORDS; i++)
    words[i] = Math.imul(1812433253, words[i - 2] ^ (words[i - 2] >> 30)) + i;
  return words;
}

/** WELL19937c (Panneton, L'Ecuyer and Matsumoto). */
export class Well19937c {
  readonly #words: Int32Array;
  #index = 0;

  constructor(seed: bigint) {
    this.#words = seededWords(seed);
  }

  /** A Poisson count, by multiplying uniforms until they fall below `floor`, which is e^-mean. */
  nextPoisson(floor: number): number {
    let count = 0;
    for (let product = this.#nextDouble(); product >= floor; product *= this.#nextDouble()) count++;
    return count;
  }

  #nextDouble(): number {
    return ((this.#next() >>> 6) * 2 ** 26 + (this.#next() >>> 6)) * 2 ** -52;
  }

  #next(): number {
    const words = this.#words;
    const at = this.#index;
    const v0 = words[at];
    const v1 = words[(at + 70) & 1023];
    const v3 = words[(at + 449) & 1023];
    const z0 =
      (words[(at + WORDS - 1) & 1023] & 0x80000000) ^ (words[(at + WORDS - 2) & 1023] & 0x7fffffff);
    const z1 = v0 ^ (v0 << 25) ^ v1 ^ (v1 >>> 27);
    const z2 = (words[(at + 179) & 1023] >>> 9) ^ v3 ^ (v3 >>> 1);
    const z3 = z1 ^ z2;
    let z4 = z0 ^ z1 ^ (z1 << 9) ^ z2 ^ (z2 << 21) ^ z3 ^ (z3 >>> 21);
    words[at] = z3;
    words[(this.#index = (at - 1) & 1023)] = z4;
    z4 ^= (z4 << 7) & 0xe46e1700;
    return z4 ^ ((z4 << 15) & 0x9b868000);
  }
}
