// Variational inference of one document's topics. Each array of topics has an even length.

import { expOfNegative } from './exp';

/** It has converged when the topics move less than this, on average. */
const TOLERANCE: f64 = 1e-3;
const RECURRENCE_STEPS: i32 = 9;

function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

function laneSum(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

function lessProduct(a: f64, b: v128, c: v128): v128 {
  return f64x2.sub(f64x2.splat(a), f64x2.mul(b, c));
}

/** e to the digamma function in both lanes. The recurrence's sum is kept as one fraction, to save divisions. */
function expDigamma(given: v128): v128 {
  const one = f64x2.splat(1.0);
  let top = one;
  let bottom = given;
  let x = f64x2.add(given, one);
  for (let step = 1; step < RECURRENCE_STEPS; step++) {
    top = addProduct(bottom, top, x);
    bottom = f64x2.mul(bottom, x);
    x = f64x2.add(x, one);
  }
  const inverse = f64x2.div(one, x);
  const f = f64x2.mul(inverse, inverse);
  let series = lessProduct(1.0 / 240.0, f, f64x2.splat(1.0 / 132.0));
  series = lessProduct(1.0 / 252.0, f, series);
  series = lessProduct(1.0 / 120.0, f, series);
  series = lessProduct(1.0 / 12.0, f, series);
  const rest = addProduct(addProduct(f64x2.div(top, bottom), inverse, f64x2.splat(0.5)), f, series);
  return f64x2.mul(x, expOfNegative(f64x2.neg(rest)));
}

/** Writes e^E[log p] for a Dirichlet with these parameters, whose sum is given. */
function expectShares(parameters: usize, bytes: usize, total: f64, shares: usize): void {
  const scale = f64x2.div(f64x2.splat(1.0), expDigamma(f64x2.splat(total)));
  for (let at: usize = 0; at < bytes; at += 16)
    v128.store(shares + at, f64x2.mul(scale, expDigamma(v128.load(parameters + at))));
}

/** Writes each term's count over its chance. Four terms at a time, since one sum waits on itself. */
function weighTerms(
  terms: usize,
  counts: usize,
  length: usize,
  shares: usize,
  bytes: usize,
  ratios: usize,
): void {
  const floor = f64x2.splat(1e-100);
  for (let i: usize = 0; i < length * 8; i += 32, terms += 4 * bytes) {
    let a = f64x2.splat(0.0);
    let b = a;
    let c = a;
    let d = a;
    for (let at: usize = 0; at < bytes; at += 16) {
      const share = v128.load(shares + at);
      a = addProduct(a, share, v128.load(terms + at));
      b = addProduct(b, share, v128.load(terms + bytes + at));
      c = addProduct(c, share, v128.load(terms + 2 * bytes + at));
      d = addProduct(d, share, v128.load(terms + 3 * bytes + at));
    }
    const first = f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
    const second = f64x2.add(v128.shuffle<f64>(c, d, 0, 2), v128.shuffle<f64>(c, d, 1, 3));
    v128.store(ratios + i, f64x2.div(v128.load(counts + i), f64x2.add(first, floor)));
    v128.store(ratios + i, f64x2.div(v128.load(counts + i, 16), f64x2.add(second, floor)), 16);
  }
}

/** For one pair of topics, the sum of the terms' chances times their ratios. */
function pullOf(terms: usize, ratios: usize, length: usize, bytes: usize): v128 {
  let a = f64x2.splat(0.0);
  let b = a;
  let c = a;
  let d = a;
  for (const end = ratios + length * 8; ratios < end; ratios += 32, terms += 4 * bytes) {
    a = addProduct(a, v128.load64_splat(ratios), v128.load(terms));
    b = addProduct(b, v128.load64_splat(ratios, 8), v128.load(terms + bytes));
    c = addProduct(c, v128.load64_splat(ratios, 16), v128.load(terms + 2 * bytes));
    d = addProduct(d, v128.load64_splat(ratios, 24), v128.load(terms + 3 * bytes));
  }
  return f64x2.add(f64x2.add(a, b), f64x2.add(c, d));
}

/**
 * Iterates `gamma` from where it stands until it settles, and leaves `shares` and `ratios` to match.
 * `terms` has each term's chance in each topic. `length` is a multiple of four, filled up with counts
 * of 0, and an odd `k` is followed by a topic whose prior and chances are 0.
 */
export function inferTopics(
  terms: usize,
  counts: usize,
  length: usize,
  k: usize,
  prior: usize,
  gamma: usize,
  shares: usize,
  ratios: usize,
): void {
  const bytes = ((k + 1) & ~1) * 8;
  let isMoving = true;
  while (true) {
    let total = f64x2.splat(0.0);
    for (let at: usize = 0; at < bytes; at += 16) total = f64x2.add(total, v128.load(gamma + at));
    expectShares(gamma, bytes, laneSum(total), shares);
    weighTerms(terms, counts, length, shares, bytes, ratios);
    if (!isMoving) return;
    let change = f64x2.splat(0.0);
    for (let at: usize = 0; at < bytes; at += 16) {
      const pull = pullOf(terms + at, ratios, length, bytes);
      const next = addProduct(v128.load(prior + at), v128.load(shares + at), pull);
      change = f64x2.add(change, f64x2.abs(f64x2.sub(next, v128.load(gamma + at))));
      v128.store(gamma + at, next);
    }
    isMoving = laneSum(change) / f64(k) > TOLERANCE;
  }
}
