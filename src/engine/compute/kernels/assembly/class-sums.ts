/**
 * Adds each of `rows` sparse rows, times its weight, to the `size` sums of its label. `values` and
 * `indices` begin at the first of the `offsets`.
 */
export function addSparseRows(
  values: usize,
  indices: usize,
  offsets: usize,
  rows: usize,
  labels: usize,
  weights: usize,
  sums: usize,
  size: usize,
): void {
  for (let row: usize = 0; row < rows; row++, offsets += 4) {
    const own = sums + (load<f64>(labels + row * 8) as i32) * size * 8;
    const weight = load<f64>(weights + row * 8);
    const end = indices + (load<u32>(offsets, 4) - load<u32>(offsets)) * 4;
    for (; indices < end; indices += 4, values += 8) {
      const sum = own + load<u32>(indices) * 8;
      store<f64>(sum, load<f64>(sum) + weight * load<f64>(values));
    }
  }
}

/** Moves the sums that are not zero to the front, writes their positions, and returns their number. */
export function packNonzeros(sums: usize, size: usize, positions: usize): usize {
  let count: usize = 0;
  for (let j: usize = 0; j < size; j++) {
    const bits = load<i64>(sums + j * 8);
    store<i64>(sums + count * 8, bits);
    store<u32>(positions + count * 4, j);
    count += (bits !== 0) as usize;
  }
  return count;
}
