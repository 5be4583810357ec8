// Skip-gram with a hierarchical softmax (Mikolov and others, 2013), in single precision.
//
// A word's path lists the forks of the Huffman tree that lead to it, each as twice its number plus
// the side taken. The forks of one path differ, so they are worked on four at a time, and a path is
// filled up to a multiple of four with a spare fork that stays at zero.

/** Beyond this margin a fork learns nothing. */
const MOST_MARGIN: f32 = 6;
/** The entries of the table of the logistic function, to each unit of margin. */
const ENTRIES_A_UNIT: f64 = 83;

function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

function addHalves(a: v128, b: v128): v128 {
  return f32x4.add(v128.shuffle<f32>(a, b, 0, 2, 4, 6), v128.shuffle<f32>(a, b, 1, 3, 5, 7));
}

function stepAt(entry: usize, margin: f32, spare: u32, logistic: usize, rate: f64): v128 {
  const turn = load<u32>(entry);
  if (turn >> 1 === spare || !(abs(margin) < MOST_MARGIN)) return f32x4.splat(0.0);
  const predicted = load<f32>(logistic + 4 * usize(f64(margin + MOST_MARGIN) * ENTRIES_A_UNIT));
  const wanted: f32 = turn & 1 ? 0 : 1;
  return f32x4.splat(f32(f64(wanted - predicted) * rate));
}

function forkAt(entry: usize, forks: usize, bytes: usize): usize {
  return forks + usize(load<u32>(entry) >> 1) * bytes;
}

/** Moves one word's vector, and the forks on the path of its neighbour, towards each other. */
function learnPair(
  vector: usize,
  path: usize,
  pathEnd: usize,
  forks: usize,
  spare: u32,
  bytes: usize,
  change: usize,
  logistic: usize,
  rate: f64,
): void {
  const zero = f32x4.splat(0.0);
  for (; path < pathEnd; path += 16) {
    const a = forkAt(path, forks, bytes);
    const b = forkAt(path + 4, forks, bytes);
    const c = forkAt(path + 8, forks, bytes);
    const d = forkAt(path + 12, forks, bytes);
    let sumA = zero;
    let sumB = zero;
    let sumC = zero;
    let sumD = zero;
    for (let at: usize = 0; at < bytes; at += 16) {
      const own = v128.load(vector + at);
      sumA = addProduct(sumA, own, v128.load(a + at));
      sumB = addProduct(sumB, own, v128.load(b + at));
      sumC = addProduct(sumC, own, v128.load(c + at));
      sumD = addProduct(sumD, own, v128.load(d + at));
    }
    const margins = addHalves(addHalves(sumA, sumB), addHalves(sumC, sumD));
    const stepA = stepAt(path, f32x4.extract_lane(margins, 0), spare, logistic, rate);
    const stepB = stepAt(path + 4, f32x4.extract_lane(margins, 1), spare, logistic, rate);
    const stepC = stepAt(path + 8, f32x4.extract_lane(margins, 2), spare, logistic, rate);
    const stepD = stepAt(path + 12, f32x4.extract_lane(margins, 3), spare, logistic, rate);
    for (let at: usize = 0; at < bytes; at += 16) {
      const own = v128.load(vector + at);
      const ofA = v128.load(a + at);
      const ofB = v128.load(b + at);
      const ofC = v128.load(c + at);
      const ofD = v128.load(d + at);
      const half = addProduct(addProduct(v128.load(change + at), stepA, ofA), stepB, ofB);
      v128.store(change + at, addProduct(addProduct(half, stepC, ofC), stepD, ofD));
      v128.store(a + at, addProduct(ofA, stepA, own));
      v128.store(b + at, addProduct(ofB, stepB, own));
      v128.store(c + at, addProduct(ofC, stepC, own));
      v128.store(d + at, addProduct(ofD, stepD, own));
    }
  }
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(vector + at, f32x4.add(v128.load(vector + at), v128.load(change + at)));
    v128.store(change + at, zero);
  }
}

/**
 * Learns each word of a sentence from the words within its reach. Vectors and forks are `stride`
 * floats apart, a multiple of four. `change` has room for one, and holds zeros before and after.
 */
export function learnSentence(
  words: usize,
  reaches: usize,
  length: i32,
  rate: f64,
  vectors: usize,
  forks: usize,
  spare: u32,
  stride: usize,
  paths: usize,
  pathStarts: usize,
  logistic: usize,
  change: usize,
): void {
  const bytes = stride * 4;
  for (let position = 0; position < length; position++) {
    const bounds = pathStarts + 4 * load<usize>(words + 4 * position);
    const path = paths + 4 * load<usize>(bounds);
    const pathEnd = paths + 4 * load<usize>(bounds, 4);
    const reach = load<i32>(reaches + 4 * position);
    const last = min(position + reach, length - 1);
    for (let other = max(position - reach, 0); other <= last; other++) {
      if (other === position) continue;
      const vector = vectors + bytes * load<usize>(words + 4 * other);
      learnPair(vector, path, pathEnd, forks, spare, bytes, change, logistic, rate);
    }
  }
}
