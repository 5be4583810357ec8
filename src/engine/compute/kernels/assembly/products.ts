function addProduct(sum: v128, factor: v128, pair: usize): v128 {
  return f64x2.add(sum, f64x2.mul(factor, v128.load(pair)));
}

/**
 * Adds the weighted outer product of each row to the lower triangle of a matrix. Rows, and lines of
 * the matrix, are `stride` doubles apart, which is even; `count` is a multiple of four. Four rows share
 * each load and store of a sum, but are added in turn, as a plain loop would.
 */
export function addProducts(
  matrix: usize,
  size: usize,
  stride: usize,
  rows: usize,
  weights: usize,
  count: usize,
): void {
  const step = stride * 8;
  for (let a = rows; count > 0; count -= 4, a += 4 * step, weights += 32) {
    const b = a + step;
    const c = b + step;
    const d = c + step;
    for (let i: usize = 0, line = matrix; i < size * 8; i += 8, line += step) {
      const byA = f64x2.splat(load<f64>(weights) * load<f64>(a + i));
      const byB = f64x2.splat(load<f64>(weights, 8) * load<f64>(b + i));
      const byC = f64x2.splat(load<f64>(weights, 16) * load<f64>(c + i));
      const byD = f64x2.splat(load<f64>(weights, 24) * load<f64>(d + i));
      for (let j: usize = 0; j <= i; j += 16) {
        const half = addProduct(addProduct(v128.load(line + j), byA, a + j), byB, b + j);
        v128.store(line + j, addProduct(addProduct(half, byC, c + j), byD, d + j));
      }
    }
  }
}
