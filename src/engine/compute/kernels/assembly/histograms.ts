// A tree's node is four 32-bit words: its left child or 0, the feature that splits it, its place
// among the nodes being tallied or -1, and where its sides begin. A visit is two: a row and its place.
// `Bin` and `Node` are the types in which a row's bins and its node are held.

const VISIT: usize = 8;
/** A count, a sum and a sum of squares. */
const MOMENTS: usize = 24;

function descendAs<Bin, Node>(
  bins: usize,
  width: usize,
  rows: usize,
  reached: usize,
  draws: usize,
  nodes: usize,
  sides: usize,
  visits: usize,
): usize {
  let visit = visits;
  for (let row: usize = 0; row < rows; row++) {
    let node = load<Node>(reached) as usize;
    let record = nodes + (node << 4);
    let left = load<u32>(record);
    while (left !== 0) {
      const bin = load<Bin>(bins + load<u32>(record, 4) * sizeof<Bin>()) as usize;
      node = left + load<u8>(sides + load<u32>(record, 12) + bin);
      record = nodes + (node << 4);
      left = load<u32>(record);
    }
    store<Node>(reached, node);
    const place = load<i32>(record, 8);
    store<u32>(visit, row);
    store<i32>(visit, place, 4);
    // A branch on the draws would be mispredicted for a third of the rows.
    visit += (((-(load<u8>(draws + row) as i32) & ~place) >>> 31) as usize) * VISIT;
    bins += width * sizeof<Bin>();
    reached += sizeof<Node>();
  }
  return (visit - visits) / VISIT;
}

/** Moves each row down to a leaf, and lists a visit for each drawn row whose leaf has a place. Returns their number. */
export function descend(
  bins: usize,
  hasWideBins: bool,
  width: usize,
  rows: usize,
  reached: usize,
  hasWideNodes: bool,
  draws: usize,
  nodes: usize,
  sides: usize,
  visits: usize,
): usize {
  if (hasWideBins) {
    return hasWideNodes
      ? descendAs<u16, u32>(bins, width, rows, reached, draws, nodes, sides, visits)
      : descendAs<u16, u16>(bins, width, rows, reached, draws, nodes, sides, visits);
  }
  return hasWideNodes
    ? descendAs<u8, u32>(bins, width, rows, reached, draws, nodes, sides, visits)
    : descendAs<u8, u16>(bins, width, rows, reached, draws, nodes, sides, visits);
}

function binOf<Bin>(rowBins: usize, feature: usize): usize {
  return load<Bin>(rowBins + load<u32>(feature) * sizeof<Bin>()) as usize;
}

function addCount(cell: usize, drawn: i32): void {
  store<i32>(cell, load<i32>(cell) + drawn);
}

function countClassesAs<Bin>(
  bins: usize,
  width: usize,
  labels: usize,
  draws: usize,
  visit: usize,
  count: usize,
  features: usize,
  perNode: usize,
  binsEach: usize,
  counts: usize,
  classes: usize,
): void {
  const cell = classes * 4;
  const stride = binsEach * cell;
  for (const last = visit + count * VISIT; visit < last; visit += VISIT) {
    const row = load<u32>(visit) as usize;
    const slot = load<u32>(visit, 4) * perNode;
    const drawn = load<u8>(draws + row) as i32;
    const rowBins = bins + row * width * sizeof<Bin>();
    let line = counts + slot * stride + (load<u16>(labels + row * 2) as usize) * 4;
    let feature = features + slot * 4;
    const end = feature + perNode * 4;
    for (; feature + 16 <= end; feature += 16, line += 4 * stride) {
      const a = line + binOf<Bin>(rowBins, feature) * cell;
      const b = line + stride + binOf<Bin>(rowBins, feature + 4) * cell;
      const c = line + 2 * stride + binOf<Bin>(rowBins, feature + 8) * cell;
      const d = line + 3 * stride + binOf<Bin>(rowBins, feature + 12) * cell;
      addCount(a, drawn);
      addCount(b, drawn);
      addCount(c, drawn);
      addCount(d, drawn);
    }
    for (; feature < end; feature += 4, line += stride)
      addCount(line + binOf<Bin>(rowBins, feature) * cell, drawn);
  }
}

/** After `descend`: adds each visit's draws to a 32-bit count by place, feature, bin and class. */
export function countClasses(
  bins: usize,
  hasWideBins: bool,
  width: usize,
  labels: usize,
  draws: usize,
  visits: usize,
  count: usize,
  features: usize,
  perNode: usize,
  binsEach: usize,
  counts: usize,
  classes: usize,
): void {
  if (hasWideBins)
    countClassesAs<u16>(
      bins,
      width,
      labels,
      draws,
      visits,
      count,
      features,
      perNode,
      binsEach,
      counts,
      classes,
    );
  else
    countClassesAs<u8>(
      bins,
      width,
      labels,
      draws,
      visits,
      count,
      features,
      perNode,
      binsEach,
      counts,
      classes,
    );
}

function addMoments(cell: usize, drawn: f64, powers: v128): void {
  store<f64>(cell, load<f64>(cell) + drawn);
  v128.store(cell, f64x2.add(v128.load(cell, 8), powers), 8);
}

function sumLabelsAs<Bin>(
  bins: usize,
  width: usize,
  labels: usize,
  draws: usize,
  visit: usize,
  count: usize,
  features: usize,
  perNode: usize,
  binsEach: usize,
  sums: usize,
): void {
  const stride = binsEach * MOMENTS;
  for (const last = visit + count * VISIT; visit < last; visit += VISIT) {
    const row = load<u32>(visit) as usize;
    const slot = load<u32>(visit, 4) * perNode;
    const drawn = load<u8>(draws + row) as i32 as f64;
    const label = load<f64>(labels + row * 8);
    const powers = f64x2(drawn * label, drawn * label * label);
    const rowBins = bins + row * width * sizeof<Bin>();
    let line = sums + slot * stride;
    let feature = features + slot * 4;
    const end = feature + perNode * 4;
    for (; feature + 16 <= end; feature += 16, line += 4 * stride) {
      const a = line + binOf<Bin>(rowBins, feature) * MOMENTS;
      const b = line + stride + binOf<Bin>(rowBins, feature + 4) * MOMENTS;
      const c = line + 2 * stride + binOf<Bin>(rowBins, feature + 8) * MOMENTS;
      const d = line + 3 * stride + binOf<Bin>(rowBins, feature + 12) * MOMENTS;
      addMoments(a, drawn, powers);
      addMoments(b, drawn, powers);
      addMoments(c, drawn, powers);
      addMoments(d, drawn, powers);
    }
    for (; feature < end; feature += 4, line += stride)
      addMoments(line + binOf<Bin>(rowBins, feature) * MOMENTS, drawn, powers);
  }
}

/** After `descend`: adds each visit's moments by place, feature and bin, in the order of the rows. */
export function sumLabels(
  bins: usize,
  hasWideBins: bool,
  width: usize,
  labels: usize,
  draws: usize,
  visits: usize,
  count: usize,
  features: usize,
  perNode: usize,
  binsEach: usize,
  sums: usize,
): void {
  if (hasWideBins)
    sumLabelsAs<u16>(bins, width, labels, draws, visits, count, features, perNode, binsEach, sums);
  else
    sumLabelsAs<u8>(bins, width, labels, draws, visits, count, features, perNode, binsEach, sums);
}
