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

/**
 * Each tile has `width` lines of features, and two more to which this writes each row's squared
 * distance from the nearest of `k` centres, and that centre's number. The lanes are rows, so any k
 * and width fill them, and each distance is summed in the order that a plain loop would use.
 */
export function findNearest(
  tiles: usize,
  count: usize,
  width: usize,
  centres: usize,
  k: usize,
): void {
  for (let tile = tiles; count > 0; count--, tile += (width + 2) * LINE) {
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
}

/** After `findNearest`: adds each of `rows` rows, then its distance and 1, to its centre's `width + 2` sums. */
export function sumByNearest(tiles: usize, rows: usize, width: usize, sums: usize): void {
  for (let row: usize = 0; row < rows; row++) {
    let cell = tiles + (row >> 3) * (width + 2) * LINE + (row & 7) * 8;
    let sum = sums + (load<f64>(cell + (width + 1) * LINE) as usize) * (width + 2) * 8;
    for (const end = sum + (width + 1) * 8; sum < end; sum += 8, cell += LINE)
      store<f64>(sum, load<f64>(sum) + load<f64>(cell));
    store<f64>(sum, load<f64>(sum) + 1.0);
  }
}
