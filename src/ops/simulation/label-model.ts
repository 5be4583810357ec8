// Boosted shallow trees over binned features. One deep tree would keep far less of the relation.
import type { Binned, Random } from './bins.ts';

interface Split {
  readonly feature: number;
  readonly gain: number;
  goesLeft(code: number): boolean;
}

/** A leaf has what it adds to each class's log-odds. */
type Tree =
  { readonly steps: Float64Array } | (Split & { readonly left: Tree; readonly right: Tree });

export interface LabelModel {
  /** The feature that it splits on first, or -1. */
  readonly strongest: number;
  /** A bin of the label, for a row with these bins. */
  readonly draw: (codeOf: (feature: number) => number, random: Random) => number;
}

const [ROUNDS, DEPTH, RATE, LEAST_ROWS, PENALTY] = [40, 3, 0.25, 10, 1];
/** A split must gain this many times what one at random would, or noise would be passed on as signal. */
const LEAST_GAIN = 4;
/** Rows times classes. */
const MOST_CELLS = 60_000;

function stepsFor(tree: Tree, codeOf: (feature: number) => number): Float64Array {
  let node = tree;
  while (!('steps' in node)) node = node.goesLeft(codeOf(node.feature)) ? node.left : node.right;
  return node.steps;
}

function softmax(scores: Float64Array): Float64Array {
  let [most, total] = [-Infinity, 0];
  for (const score of scores) most = Math.max(most, score);
  const chances = new Float64Array(scores.length);
  for (let k = 0; k < scores.length; k++) total += chances[k] = Math.exp(scores[k] - most);
  for (let k = 0; k < scores.length; k++) chances[k] /= total;
  return chances;
}

/** How much of the errors' squares a split explains. `errors` has a run of `classes` for each row. */
function bestSplit(
  column: Binned,
  feature: number,
  rows: readonly number[],
  errors: Float64Array,
  classes: number,
): Split {
  const [sums, counts, total] = [
    new Float64Array(column.bins.length * classes),
    new Int32Array(column.bins.length),
    new Float64Array(classes),
  ];
  for (const row of rows) {
    const code = column.codes[row];
    counts[code]++;
    for (let k = 0; k < classes; k++) sums[code * classes + k] += errors[row * classes + k];
  }
  sums.forEach((sum, at) => (total[at % classes] += sum));
  const left = new Float64Array(classes);
  let [best, edge, size] = [0, 0, 0];
  counts.forEach((count, code) => {
    size = (column.isOrdered ? size : 0) + count;
    let gain = 0;
    for (let k = 0; k < classes; k++) {
      left[k] = (column.isOrdered ? left[k] : 0) + sums[code * classes + k];
      gain +=
        left[k] ** 2 / size +
        (total[k] - left[k]) ** 2 / (rows.length - size) -
        total[k] ** 2 / rows.length;
    }
    if (Math.min(size, rows.length - size) >= LEAST_ROWS && gain > best)
      [best, edge] = [gain, code];
  });
  return {
    feature,
    gain: best,
    goesLeft: (code) => (column.isOrdered ? code <= edge : code === edge),
  };
}

function growTree(
  features: readonly Binned[],
  rows: readonly number[],
  errors: Float64Array,
  classes: number,
  depth = 0,
): Tree {
  const [sums, curvatures] = [new Float64Array(classes), new Float64Array(classes)];
  let squares = 0;
  for (const row of rows) {
    for (let k = 0; k < classes; k++) {
      const error = errors[row * classes + k];
      sums[k] += error;
      squares += error * error;
      curvatures[k] += Math.abs(error) * (1 - Math.abs(error));
    }
  }
  const [best] =
    depth < DEPTH
      ? features
          .map((column, i) => bestSplit(column, i, rows, errors, classes))
          .sort((a, b) => b.gain - a.gain)
      : [];
  if (!best || best.gain <= (LEAST_GAIN * squares) / rows.length)
    return { steps: sums.map((sum, k) => (RATE * sum) / (2 * curvatures[k] + PENALTY)) };
  const [left, right] = [true, false].map((side) =>
    growTree(
      features,
      rows.filter((row) => best.goesLeft(features[best.feature].codes[row]) === side),
      errors,
      classes,
      depth + 1,
    ),
  );
  return { ...best, left, right };
}

export function fitLabelModel(features: readonly Binned[], label: Binned): LabelModel {
  const classes = label.bins.length;
  const stride = Math.ceil((label.codes.length * classes) / MOST_CELLS);
  const rows = [...label.codes.keys()].filter((row) => row % stride === 0);
  const start = Float64Array.from(label.bins, ({ length }) => Math.log(length));
  const [scores, errors, trees] = [
    rows.map(() => start.slice()),
    new Float64Array(label.codes.length * classes),
    [] as Tree[],
  ];
  const add = (own: Float64Array, tree: Tree, codeOf: (feature: number) => number): void =>
    stepsFor(tree, codeOf).forEach((step, k) => (own[k] += step));
  while (trees.length < ROUNDS) {
    rows.forEach((row, i) =>
      softmax(scores[i]).forEach(
        (chance, k) => (errors[row * classes + k] = Number(label.codes[row] === k) - chance),
      ),
    );
    const tree = growTree(features, rows, errors, classes);
    rows.forEach((row, i) => add(scores[i], tree, (feature) => features[feature].codes[row]));
    trees.push(tree);
  }
  return {
    strongest: 'feature' in trees[0] ? trees[0].feature : -1,
    draw(codeOf, random) {
      const own = start.slice();
      for (const tree of trees) add(own, tree, codeOf);
      const chances = softmax(own);
      let left = random();
      const drawn = chances.findIndex((chance) => (left -= chance) < 0);
      return drawn < 0 ? chances.findIndex(Boolean) : drawn;
    },
  };
}
