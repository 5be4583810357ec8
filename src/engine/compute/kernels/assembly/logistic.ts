// Each tile has `width` lines of features, a line of labels and a line of row weights, in which
// the rows that pad the last tile have 0. Both kernels add the gradient to `sums` and return the loss.
//
// A row's loss holds log(1 + e). Unweighted, those are multiplied together as `grown`, which is the
// product less one, and a logarithm is taken only when that gets large.

import { expOfNegative } from './exp';
import { accumulate, laneSum, LINE, margins, PAIR } from './tiles';

function grow(grown: v128, excess: v128): v128 {
  return f64x2.add(f64x2.add(grown, excess), f64x2.mul(grown, excess));
}

function log1p(pair: v128): v128 {
  return f64x2(Math.log1p(f64x2.extract_lane(pair, 0)), Math.log1p(f64x2.extract_lane(pair, 1)));
}

function isLarge(grown: v128): bool {
  return v128.any_true(f64x2.gt(grown, f64x2.splat(1e200)));
}

/** `scratch` has room for one line. */
export function binaryGradient(
  tiles: usize,
  count: usize,
  width: usize,
  isWeighted: bool,
  weights: usize,
  sums: usize,
  scratch: usize,
): f64 {
  const zero = f64x2.splat(0.0);
  const one = f64x2.splat(1.0);
  let loss = zero;
  let grown = zero;
  for (let tile = tiles; count > 0; count--, tile += (width + 2) * LINE) {
    margins(tile, width, weights, scratch);
    for (let at: usize = 0; at < LINE; at += PAIR) {
      const margin = v128.load(scratch + at);
      const label = v128.load(tile + width * LINE + at);
      const weight = v128.load(tile + width * LINE + at, 64);
      const excess = expOfNegative(f64x2.neg(f64x2.abs(margin)));
      const probability = f64x2.div(
        v128.bitselect(one, excess, f64x2.ge(margin, zero)),
        f64x2.add(one, excess),
      );
      v128.store(scratch + at, f64x2.mul(weight, f64x2.sub(probability, label)));
      let own = f64x2.sub(f64x2.pmax(margin, zero), f64x2.mul(label, margin));
      if (isWeighted) own = f64x2.add(own, log1p(excess));
      else grown = grow(grown, f64x2.mul(weight, excess));
      loss = f64x2.add(loss, f64x2.mul(weight, own));
    }
    accumulate(tile, width, scratch, sums);
    if (isLarge(grown)) {
      loss = f64x2.add(loss, log1p(grown));
      grown = zero;
    }
  }
  return laneSum(f64x2.add(loss, log1p(grown)));
}

/** `weights` and `sums` hold one class after another, and `scratch` has room for a line each. */
export function softmaxGradient(
  tiles: usize,
  count: usize,
  width: usize,
  isWeighted: bool,
  weights: usize,
  sums: usize,
  scratch: usize,
  classes: usize,
): f64 {
  const zero = f64x2.splat(0.0);
  const one = f64x2.splat(1.0);
  let loss = zero;
  let grown = zero;
  for (let tile = tiles; count > 0; count--, tile += (width + 2) * LINE) {
    for (let k: usize = 0; k < classes; k++)
      margins(tile, width, weights + k * (width + 1) * 8, scratch + k * LINE);
    for (let at: usize = 0; at < LINE; at += PAIR) {
      const label = v128.load(tile + width * LINE + at);
      const weight = v128.load(tile + width * LINE + at, 64);
      const first = scratch + at;
      const end = first + classes * LINE;
      let largest = v128.load(first);
      for (let line = first; line < end; line += LINE)
        largest = f64x2.pmax(largest, v128.load(line));
      let total = zero;
      let own = zero;
      for (let line = first, k = zero; line < end; line += LINE, k = f64x2.add(k, one)) {
        const margin = f64x2.sub(v128.load(line), largest);
        const share = expOfNegative(margin);
        own = f64x2.sub(own, v128.and(margin, f64x2.eq(k, label)));
        total = f64x2.add(total, share);
        v128.store(line, share);
      }
      const scale = f64x2.div(weight, total);
      for (let line = first, k = zero; line < end; line += LINE, k = f64x2.add(k, one)) {
        v128.store(
          line,
          f64x2.sub(f64x2.mul(v128.load(line), scale), v128.and(weight, f64x2.eq(k, label))),
        );
      }
      const excess = f64x2.sub(total, one);
      if (isWeighted) own = f64x2.add(own, log1p(excess));
      else grown = grow(grown, f64x2.mul(weight, excess));
      loss = f64x2.add(loss, f64x2.mul(weight, own));
    }
    for (let k: usize = 0; k < classes; k++)
      accumulate(tile, width, scratch + k * LINE, sums + k * (width + 1) * PAIR);
    if (isLarge(grown)) {
      loss = f64x2.add(loss, log1p(grown));
      grown = zero;
    }
  }
  return laneSum(f64x2.add(loss, log1p(grown)));
}
