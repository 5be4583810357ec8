/**
 * Copies `count` rows of `size` values to `rows`, each less their weighted mean and times the root
 * of its weight. `total` is the sum of the weights. It writes to `shift` how far that mean is from
 * `origin`, so that a column which equals its origin comes out as exactly 0. Where `size` is odd, the
 * last lane gets a neighbour's value, whose products lie outside the matrix.
 */
export function centreBlock(
  values: usize,
  count: usize,
  size: usize,
  weights: usize,
  roots: usize,
  total: f64,
  origin: usize,
  shift: usize,
  rows: usize,
  stride: usize,
): void {
  const step = size * 8;
  for (let j: usize = 0; j < step; j += 16) {
    const from = v128.load(origin + j);
    const end = values + j + count * step;
    let sum = f64x2.splat(0.0);
    for (let pair = values + j, weight = weights; pair < end; pair += step, weight += 8)
      sum = f64x2.add(sum, f64x2.mul(v128.load64_splat(weight), f64x2.sub(v128.load(pair), from)));
    const gap = f64x2.div(sum, f64x2.splat(total));
    v128.store(shift + j, gap);
    const mean = f64x2.add(from, gap);
    let to = rows + j;
    for (let pair = values + j, root = roots; pair < end; pair += step, root += 8, to += stride * 8)
      v128.store(to, f64x2.mul(v128.load64_splat(root), f64x2.sub(v128.load(pair), mean)));
  }
}

function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

function addFour(cells: usize, low: v128, high: v128): void {
  v128.store(cells, f64x2.add(v128.load(cells), low));
  v128.store(cells, f64x2.add(v128.load(cells, 16), high), 16);
}

/**
 * Adds the outer products of `count` rows to the lower triangle of a square matrix. `stride`, a multiple
 * of four, is the length of both. Each four-by-four square of sums stays in registers while the rows go by.
 */
export function addGram(matrix: usize, stride: usize, rows: usize, count: usize): void {
  const step = stride * 8;
  const end = rows + count * step;
  for (let i: usize = 0; i < step; i += 32) {
    for (let j: usize = 0; j <= i; j += 32) {
      let lowA = f64x2.splat(0.0);
      let lowB = lowA;
      let lowC = lowA;
      let lowD = lowA;
      let highA = lowA;
      let highB = lowA;
      let highC = lowA;
      let highD = lowA;
      for (let down = rows + i, across = rows + j; across < end; down += step, across += step) {
        const low = v128.load(across);
        const high = v128.load(across, 16);
        const a = v128.load64_splat(down);
        lowA = addProduct(lowA, low, a);
        highA = addProduct(highA, high, a);
        const b = v128.load64_splat(down, 8);
        lowB = addProduct(lowB, low, b);
        highB = addProduct(highB, high, b);
        const c = v128.load64_splat(down, 16);
        lowC = addProduct(lowC, low, c);
        highC = addProduct(highC, high, c);
        const d = v128.load64_splat(down, 24);
        lowD = addProduct(lowD, low, d);
        highD = addProduct(highD, high, d);
      }
      const cells = matrix + i * stride + j;
      addFour(cells, lowA, highA);
      addFour(cells + step, lowB, highB);
      addFour(cells + 2 * step, lowC, highC);
      addFour(cells + 3 * step, lowD, highD);
    }
  }
}
