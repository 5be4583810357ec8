// Row-major matrices of doubles. A stride is the number of doubles from one row to the next.

import { expOfNegative } from './exp';

function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

function put(at: usize, low: v128, high: v128, adds: bool): void {
  v128.store(at, adds ? f64x2.add(v128.load(at), low) : low);
  v128.store(at, adds ? f64x2.add(v128.load(at, 16), high) : high, 16);
}

/**
 * Writes or adds `left · right` to `target`, four rows by four columns at a time, so all three need
 * room up to a multiple of four. `left` has a stride for each direction, and so may be transposed.
 */
export function multiply(
  target: usize,
  targetStride: usize,
  left: usize,
  leftStride: usize,
  leftDepthStride: usize,
  right: usize,
  rightStride: usize,
  rows: usize,
  columns: usize,
  depth: usize,
  adds: bool,
): void {
  const line = targetStride * 8;
  const second = leftStride * 8;
  const third = second + second;
  const fourth = third + second;
  const leftStep = leftDepthStride * 8;
  const rightStep = rightStride * 8;
  for (let row: usize = 0; row < rows; row += 4) {
    for (let column: usize = 0; column < columns; column += 4) {
      let low0 = f64x2.splat(0.0);
      let low1 = low0;
      let low2 = low0;
      let low3 = low0;
      let high0 = low0;
      let high1 = low0;
      let high2 = low0;
      let high3 = low0;
      let a = left + row * second;
      let b = right + column * 8;
      for (let remaining = depth; remaining > 0; remaining--) {
        const low = v128.load(b);
        const high = v128.load(b, 16);
        let factor = v128.load64_splat(a);
        low0 = addProduct(low0, factor, low);
        high0 = addProduct(high0, factor, high);
        factor = v128.load64_splat(a + second);
        low1 = addProduct(low1, factor, low);
        high1 = addProduct(high1, factor, high);
        factor = v128.load64_splat(a + third);
        low2 = addProduct(low2, factor, low);
        high2 = addProduct(high2, factor, high);
        factor = v128.load64_splat(a + fourth);
        low3 = addProduct(low3, factor, low);
        high3 = addProduct(high3, factor, high);
        a += leftStep;
        b += rightStep;
      }
      const corner = target + row * line + column * 8;
      put(corner, low0, high0, adds);
      put(corner + line, low1, high1, adds);
      put(corner + 2 * line, low2, high2, adds);
      put(corner + 3 * line, low3, high3, adds);
    }
  }
}

/** Puts the first `columns` of each row through the logistic function, and a 1 after them. */
export function applyLogistic(matrix: usize, stride: usize, rows: usize, columns: usize): void {
  const one = f64x2.splat(1.0);
  for (let row = matrix; rows > 0; rows--, row += stride * 8) {
    const end = row + columns * 8;
    for (let at = row; at < end; at += 16) {
      const x = v128.load(at);
      const excess = expOfNegative(f64x2.neg(f64x2.abs(x)));
      const top = v128.bitselect(one, excess, f64x2.ge(x, f64x2.splat(0.0)));
      v128.store(at, f64x2.div(top, f64x2.add(one, excess)));
    }
    store<f64>(end, 1.0);
  }
}

/** Multiplies each of `count` values by the slope of the logistic function where it gave `outputs`. */
export function scaleByLogisticSlope(values: usize, outputs: usize, count: usize): void {
  for (let at: usize = 0; at < count * 8; at += 16) {
    const output = v128.load(outputs + at);
    const slope = f64x2.mul(output, f64x2.sub(f64x2.splat(1.0), output));
    v128.store(values + at, f64x2.mul(v128.load(values + at), slope));
  }
}

/** The sum of squares of each of `count` runs of `length` values. `length` is even. */
export function squaredLengths(runs: usize, count: usize, length: usize, sums: usize): void {
  for (; count > 0; count--, sums += 8) {
    let sum = f64x2.splat(0.0);
    for (const end = runs + length * 8; runs < end; runs += 16) {
      const pair = v128.load(runs);
      sum = addProduct(sum, pair, pair);
    }
    store<f64>(sums, f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1));
  }
}
