// A tree over binned features, whose leaves keep their rows' labels to draw from.
import type { Binned } from './bins.ts';

interface Split {
  readonly feature: number;
  readonly gain: number;
  goesLeft(code: number): boolean;
}

export type LabelNode =
  | { readonly labels: readonly number[] }
  | (Split & { readonly left: LabelNode; readonly right: LabelNode });

const MOST_DEPTH = 10;
/** A split must gain this many times what a split at random would, or the tree would learn noise and pass it on as signal. */
const LEAST_GAIN = 6;

/** The sum of squared counts over their total, which grows as Gini impurity falls. */
function purity(counts: ArrayLike<number>): number {
  let [squares, total] = [0, 0];
  for (let i = 0; i < counts.length; i++)
    [squares, total] = [squares + counts[i] ** 2, total + counts[i]];
  return total && squares / total;
}

function splitsOn(
  column: Binned,
  feature: number,
  label: Binned,
  rows: readonly number[],
  leastRows: number,
): Split[] {
  const classes = label.bins.length;
  const [cells, all] = [
    column.bins.map(() => new Array<number>(classes).fill(0)),
    new Array<number>(classes).fill(0),
  ];
  for (const row of rows) {
    cells[column.codes[row]][label.codes[row]]++;
    all[label.codes[row]]++;
  }
  let left = all.map(() => 0);
  return cells.flatMap((cell, edge) => {
    left = column.isOrdered ? left.map((count, k) => count + cell[k]) : cell;
    const size = left.reduce((sum, count) => sum + count);
    if (Math.min(size, rows.length - size) < leastRows) return [];
    const gain = purity(left) + purity(all.map((count, k) => count - left[k])) - purity(all);
    if (gain <= LEAST_GAIN * (1 - purity(all) / rows.length)) return [];
    return {
      feature,
      gain,
      goesLeft: (code: number) => (column.isOrdered ? code <= edge : code === edge),
    };
  });
}

export function growLabelTree(features: readonly Binned[], label: Binned): LabelNode {
  const leastRows = Math.max(5, Math.sqrt(label.codes.length) / 2);
  function grow(rows: readonly number[], depth: number): LabelNode {
    const splits =
      depth < MOST_DEPTH
        ? features.flatMap((column, i) => splitsOn(column, i, label, rows, leastRows))
        : [];
    if (splits.length === 0) return { labels: rows.map((row) => label.codes[row]) };
    const best = splits.reduce((a, b) => (b.gain > a.gain ? b : a));
    const [left, right] = [true, false].map((side) =>
      grow(
        rows.filter((row) => best.goesLeft(features[best.feature].codes[row]) === side),
        depth + 1,
      ),
    );
    return { ...best, left, right };
  }
  return grow([...label.codes.keys()], 0);
}

export function labelsFor(tree: LabelNode, codeOf: (feature: number) => number): readonly number[] {
  let node = tree;
  while (!('labels' in node)) node = node.goesLeft(codeOf(node.feature)) ? node.left : node.right;
  return node.labels;
}
