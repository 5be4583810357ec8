/** Moves `place` on by `step` bytes, if the threshold before that lies below the value. It has no branch, which would be mispredicted half the time. */
function advance(place: usize, step: usize, value: f64): usize {
  return place + (step & -((load<f64>(place + step - 8) < value) as i32));
}

function storeBin(bins: usize, hasWideBins: bool, cell: usize, bytes: usize): void {
  if (hasWideBins) store<u16>(bins + 2 * cell, bytes >> 3);
  else store<u8>(bins + cell, bytes >> 3);
}

/**
 * Writes for each value how many of its feature's thresholds lie below it. `starts` holds the place of
 * each feature's first threshold, and then their end; each has a power of two. Four rows are searched
 * at once, since one alone waits on each of its own steps, so there is room for a multiple of four.
 */
export function findBins(
  values: usize,
  rows: usize,
  width: usize,
  thresholds: usize,
  starts: usize,
  bins: usize,
  hasWideBins: bool,
): void {
  for (let feature: usize = 0; feature < width; feature++, starts += 4) {
    const first = thresholds + load<u32>(starts) * 8;
    const half = (load<u32>(starts, 4) - load<u32>(starts)) * 4;
    for (let cell = feature; cell < rows * width; cell += 4 * width) {
      const valueA = load<f64>(values + cell * 8);
      const valueB = load<f64>(values + (cell + width) * 8);
      const valueC = load<f64>(values + (cell + 2 * width) * 8);
      const valueD = load<f64>(values + (cell + 3 * width) * 8);
      let a = first;
      let b = first;
      let c = first;
      let d = first;
      for (let step = half; step >= 8; step >>= 1) {
        a = advance(a, step, valueA);
        b = advance(b, step, valueB);
        c = advance(c, step, valueC);
        d = advance(d, step, valueD);
      }
      storeBin(bins, hasWideBins, cell, a - first);
      storeBin(bins, hasWideBins, cell + width, b - first);
      storeBin(bins, hasWideBins, cell + 2 * width, c - first);
      storeBin(bins, hasWideBins, cell + 3 * width, d - first);
    }
  }
}
