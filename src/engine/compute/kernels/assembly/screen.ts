// Single precision fills twice the lanes, and a dot product takes two operations where a squared gap
// takes three. So a tile's nearest centres are first sought that way, and believed only if every
// runner-up is further behind than rounding can explain.
//
// A screen holds, as singles: the largest squared length of a centre, and three words of padding; then for each
// four centres half their squared lengths and their negated coordinates, position by position.
// All are measured from `origin`, which keeps the products small.

import { LINE } from './tiles';

const HALF_LINE: usize = 32;
/** Four times the rounding of one single operation. Two scores are each off by less than half of `width + 8` such. */
const ROUNDING: f32 = 1.0 / 4194304.0;
/** More than all that can underflow. */
const LEAST_MARGIN: f32 = 1e-30;

function fourSingles(doubles: usize, origin: v128): v128 {
  const low = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(doubles), origin));
  const high = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(doubles, 16), origin));
  return v128.shuffle<f64>(low, high, 0, 2);
}

function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/**
 * `standing` holds four rows' lowest score, a half line on their second lowest, and another on the
 * number of the centre with the lowest. The scores are of the centres from `first` on.
 */
function rank(standing: usize, a: v128, b: v128, c: v128, d: v128, first: i32): void {
  const lowOfAB = f32x4.pmin(a, b);
  const lowOfCD = f32x4.pmin(c, d);
  const low = f32x4.pmin(lowOfAB, lowOfCD);
  const next = f32x4.pmin(
    f32x4.pmax(lowOfAB, lowOfCD),
    f32x4.pmin(f32x4.pmax(a, b), f32x4.pmax(c, d)),
  );
  // A comparison that holds is -1.
  const ofAB = i32x4.sub(i32x4.splat(first), f32x4.lt(b, a));
  const ofCD = i32x4.sub(i32x4.splat(first + 2), f32x4.lt(d, c));
  const number = v128.bitselect(ofCD, ofAB, f32x4.lt(lowOfCD, lowOfAB));
  const held = v128.load(standing);
  const second = f32x4.pmin(f32x4.pmin(v128.load(standing, 32), next), f32x4.pmax(held, low));
  v128.store(standing, f32x4.pmin(held, low));
  v128.store(standing, second, 32);
  v128.store(standing, v128.bitselect(number, v128.load(standing, 64), f32x4.lt(low, held)), 64);
}

/** An overflow or a NaN makes the margin fail too. */
function isClear(standing: usize, squares: v128, width: usize): bool {
  const rounding = f32x4.splat(((width + 8) as f32) * ROUNDING);
  const margin = addProduct(f32x4.splat(LEAST_MARGIN), rounding, squares);
  return i32x4.all_true(f32x4.gt(f32x4.sub(v128.load(standing, 32), v128.load(standing)), margin));
}

/**
 * Whether the nearest centre of each of the tile's rows is certain. Their numbers are then the eight
 * words from `scratch + 64`. `scratch` has room for `width + 3` half lines.
 */
export function screenTile(
  tile: usize,
  width: usize,
  origin: usize,
  screen: usize,
  k: usize,
  scratch: usize,
): bool {
  const singles = scratch + 3 * HALF_LINE;
  const end = singles + width * HALF_LINE;
  let lowSquares = v128.load32_splat(screen);
  let highSquares = lowSquares;
  for (let line = singles; line < end; line += HALF_LINE, tile += LINE, origin += 8) {
    const from = v128.load64_splat(origin);
    const low = fourSingles(tile, from);
    const high = fourSingles(tile + 32, from);
    v128.store(line, low);
    v128.store(line, high, 16);
    lowSquares = addProduct(lowSquares, low, low);
    highSquares = addProduct(highSquares, high, high);
  }
  for (let at: usize = 0; at < 2 * HALF_LINE; at += 16)
    v128.store(scratch + at, f32x4.splat(Infinity));
  let centres = screen + 16;
  for (let first: usize = 0; first < k; first += 4) {
    let lowA = v128.load32_splat(centres);
    let lowB = v128.load32_splat(centres, 4);
    let lowC = v128.load32_splat(centres, 8);
    let lowD = v128.load32_splat(centres, 12);
    let highA = lowA;
    let highB = lowB;
    let highC = lowC;
    let highD = lowD;
    centres += 16;
    for (let line = singles; line < end; line += HALF_LINE, centres += 16) {
      const low = v128.load(line);
      const high = v128.load(line, 16);
      const a = v128.load32_splat(centres);
      lowA = addProduct(lowA, low, a);
      highA = addProduct(highA, high, a);
      const b = v128.load32_splat(centres, 4);
      lowB = addProduct(lowB, low, b);
      highB = addProduct(highB, high, b);
      const c = v128.load32_splat(centres, 8);
      lowC = addProduct(lowC, low, c);
      highC = addProduct(highC, high, c);
      const d = v128.load32_splat(centres, 12);
      lowD = addProduct(lowD, low, d);
      highD = addProduct(highD, high, d);
    }
    rank(scratch, lowA, lowB, lowC, lowD, first as i32);
    rank(scratch + 16, highA, highB, highC, highD, first as i32);
  }
  return isClear(scratch, lowSquares, width) && isClear(scratch + 16, highSquares, width);
}
