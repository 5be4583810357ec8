// The generator of `random/well.ts`, on the same ring of 1024 words.

function wordAt(words: usize, index: u32): u32 {
  return load<u32>(words + ((index & 1023) << 2));
}

/** Steps from the newest word, `v0` at `index`, and returns the next, which belongs one place before. */
function step(words: usize, index: u32, v0: u32): u32 {
  const v1 = wordAt(words, index + 70);
  const v3 = wordAt(words, index + 449);
  const z0 = (wordAt(words, index + 623) & 0x80000000) ^ (wordAt(words, index + 622) & 0x7fffffff);
  const z1 = v0 ^ (v0 << 25) ^ (v1 ^ (v1 >> 27));
  const z2 = (wordAt(words, index + 179) >> 9) ^ v3 ^ (v3 >> 1);
  const z3 = z1 ^ z2;
  store<u32>(words + ((index & 1023) << 2), z3);
  return z0 ^ (z2 << 21) ^ (z1 << 9) ^ (z3 >> 21);
}

function topBits(word: u32): u64 {
  const tempered = word ^ ((word << 7) & 0xe46e1700);
  return ((tempered ^ ((tempered << 15) & 0x9b868000)) >> 6) as u64;
}

/**
 * Writes `length` Poisson counts as bytes, and returns the index to go on from. Where one count ends is
 * as good as random, so the loop has no branch on it.
 */
export function drawPoisson(
  words: usize,
  index: u32,
  floor: f64,
  counts: usize,
  length: usize,
): u32 {
  const one = f64x2.splat(1.0);
  const floors = f64x2.splat(floor);
  let newest = wordAt(words, index);
  let product = one;
  let count = 0;
  for (const end = counts + length; counts < end; index -= 2) {
    const first = step(words, index, newest);
    newest = step(words, index - 1, first);
    // 52 bits under the exponent of 1 make a double from 1 up to 2.
    const fraction = i64x2.splat((topBits(first) << 26) | topBits(newest));
    product = f64x2.mul(product, f64x2.sub(v128.or(fraction, one), one));
    const hasEnded = f64x2.lt(product, floors);
    const allOnes = i32x4.extract_lane(hasEnded, 0);
    store<u8>(counts, count);
    counts -= allOnes;
    count = (count + 1) & ~allOnes;
    product = v128.bitselect(one, product, hasEnded);
  }
  store<u32>(words + ((index & 1023) << 2), newest);
  return index & 1023;
}
