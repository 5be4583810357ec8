import { screenTile } from './screen';
import { LINE } from './tiles';

function square(pair: v128, centre: v128): v128 {
  const gap = f64x2.sub(pair, centre);
  return f64x2.mul(gap, gap);
}

/** Where `distance` is less than the pair at `best`, it takes its place, and `index` that of the pair a line on. */
function keepNearer(best: usize, distance: v128, index: v128): void {
  const held = v128.load(best);
  const isNearer = f64x2.lt(distance, held);
  v128.store(best, v128.bitselect(distance, held, isNearer));
  v128.store(best, v128.bitselect(index, v128.load(best, 64), isNearer), 64);
}

function searchTile(tile: usize, width: usize, centres: usize, k: usize): void {
  const best = tile + width * LINE;
  for (let at: usize = 0; at < LINE; at += 16) {
    v128.store(best + at, f64x2.splat(Infinity));
    v128.store(best + at, f64x2.splat(0.0), 64);
  }
  let centre = centres;
  for (let index: usize = 0; index < k; index++) {
    let a = f64x2.splat(0.0);
    let b = a;
    let c = a;
    let d = a;
    for (let line = tile; line < best; line += LINE, centre += 8) {
      const value = v128.load64_splat(centre);
      a = f64x2.add(a, square(v128.load(line), value));
      b = f64x2.add(b, square(v128.load(line, 16), value));
      c = f64x2.add(c, square(v128.load(line, 32), value));
      d = f64x2.add(d, square(v128.load(line, 48), value));
    }
    const number = f64x2.splat(index as f64);
    keepNearer(best, a, number);
    keepNearer(best + 16, b, number);
    keepNearer(best + 32, c, number);
    keepNearer(best + 48, d, number);
  }
}

function pairOf(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

/** What `searchTile` would write, given the eight `numbers` of the centres that it would find. */
function measureTile(tile: usize, width: usize, centres: usize, numbers: usize): void {
  const step = width * 8;
  for (const last = numbers + 32; numbers < last; numbers += 16, tile += 32) {
    const a = centres + load<u32>(numbers) * step;
    const b = centres + load<u32>(numbers, 4) * step;
    const c = centres + load<u32>(numbers, 8) * step;
    const d = centres + load<u32>(numbers, 12) * step;
    let low = f64x2.splat(0.0);
    let high = low;
    let line = tile;
    for (let at: usize = 0; at < step; at += 8, line += LINE) {
      low = f64x2.add(low, square(v128.load(line), pairOf(a + at, b + at)));
      high = f64x2.add(high, square(v128.load(line, 16), pairOf(c + at, d + at)));
    }
    v128.store(line, low);
    v128.store(line, high, 16);
    v128.store(line, f64x2.convert_low_i32x4_s(v128.load64_zero(numbers)), 64);
    v128.store(line, f64x2.convert_low_i32x4_s(v128.load64_zero(numbers, 8)), 80);
  }
}

function addPair(sum: usize, pair: v128): void {
  v128.store(sum, f64x2.add(v128.load(sum), pair));
}

/** Adds each of the tile's first `rows` rows, then its distance and 1, to its centre's `width + 2` sums. */
function sumTile(tile: usize, rows: usize, width: usize, sums: usize): void {
  for (const last = tile + rows * 8; tile < last; tile += 8) {
    let cell = tile;
    let sum = sums + (load<f64>(cell + (width + 1) * LINE) as i32) * (width + 2) * 8;
    const end = sum + (width + 1) * 8;
    for (; sum + 8 < end; sum += 16, cell += 2 * LINE) addPair(sum, pairOf(cell, cell + LINE));
    if (sum < end) addPair(sum, f64x2(load<f64>(cell), 1.0));
    else store<f64>(sum, load<f64>(sum) + 1.0);
  }
}

/**
 * Each tile has `width` lines of features, and two more to which this writes each row's squared
 * distance from the nearest of `k` centres, and that centre's number. The lanes are rows, so any k
 * and width fill them, and each distance is summed in the order that a plain loop would use.
 * `screen` and `sums` may be 0, for none. The screen changes no result.
 */
export function findNearest(
  tiles: usize,
  rows: usize,
  width: usize,
  centres: usize,
  k: usize,
  origin: usize,
  screen: usize,
  scratch: usize,
  sums: usize,
): void {
  for (let row: usize = 0, tile = tiles; row < rows; row += 8, tile += (width + 2) * LINE) {
    if (screen !== 0 && screenTile(tile, width, origin, screen, k, scratch))
      measureTile(tile, width, centres, scratch + 64);
    else searchTile(tile, width, centres, k);
    if (sums !== 0) sumTile(tile, min<usize>(8, rows - row), width, sums);
  }
}
