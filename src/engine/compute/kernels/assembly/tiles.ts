// A tile holds eight rows, column by column: each of its lines is one column's eight doubles.

export const LINE: usize = 64;
export const PAIR: usize = 16;

export function laneSum(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** Writes to the line `out` each row's dot product with `width` weights, plus the one after them. */
export function margins(tile: usize, width: usize, weights: usize, out: usize): void {
  let a = v128.load64_splat(weights + (width << 3));
  let b = a;
  let c = a;
  let d = a;
  for (let line = tile, end = tile + width * LINE; line < end; line += LINE, weights += 8) {
    const weight = v128.load64_splat(weights);
    a = f64x2.add(a, f64x2.mul(v128.load(line), weight));
    b = f64x2.add(b, f64x2.mul(v128.load(line, 16), weight));
    c = f64x2.add(c, f64x2.mul(v128.load(line, 32), weight));
    d = f64x2.add(d, f64x2.mul(v128.load(line, 48), weight));
  }
  v128.store(out, a);
  v128.store(out, b, 16);
  v128.store(out, c, 32);
  v128.store(out, d, 48);
}

/** Adds each column times the line `factors`, and then the factors alone, to a pair of sums each. */
export function accumulate(tile: usize, width: usize, factors: usize, sums: usize): void {
  const a = v128.load(factors);
  const b = v128.load(factors, 16);
  const c = v128.load(factors, 32);
  const d = v128.load(factors, 48);
  for (let line = tile, end = tile + width * LINE; line < end; line += LINE, sums += PAIR) {
    const low = f64x2.add(f64x2.mul(v128.load(line), a), f64x2.mul(v128.load(line, 16), b));
    const high = f64x2.add(f64x2.mul(v128.load(line, 32), c), f64x2.mul(v128.load(line, 48), d));
    v128.store(sums, f64x2.add(v128.load(sums), f64x2.add(low, high)));
  }
  v128.store(sums, f64x2.add(v128.load(sums), f64x2.add(f64x2.add(a, b), f64x2.add(c, d))));
}
