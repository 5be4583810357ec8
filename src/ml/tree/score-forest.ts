import { denseBlocks } from '../../engine/columns/vector-rows.ts';
import { sumOf } from '../optimize/vector-math.ts';
import { defineScorer } from '../scorer.ts';
import type { Forest } from './grow-forest.ts';
import { nodesOf } from './tree-node.ts';
import type { TreeNode } from './tree-node.ts';

/** A forest as arrays by node, which cross threads and are walked quickly. The roots come first. */
export interface FlatForest {
  readonly trees: number;
  /** How many each row gets. */
  readonly scores: number;
  /** If so, each tree gives one score of its own. */
  readonly isByTree: boolean;
  /** The left child, which the right one follows; 0 for a leaf. */
  readonly lefts: Int32Array;
  readonly features: Int32Array;
  /** NaN where the node has categories instead. */
  readonly thresholds: Float64Array;
  readonly categories: ReadonlyMap<number, readonly number[]>;
  /** By node: what a leaf adds to each of a row's scores. */
  readonly votes: Float64Array;
}

/** What a leaf adds, given its tree's weight. */
const VOTES = {
  counts: ({ counts }: TreeNode) => counts,
  shares: ({ counts }: TreeNode) => counts.map((count) => count && count / sumOf(counts)),
  value: ({ prediction }: TreeNode, weight: number) => [prediction * weight],
  impurity: ({ impurity }: TreeNode) => [impurity],
  margin: ({ prediction }: TreeNode, weight: number) => [-prediction * weight, prediction * weight],
};

export type Vote = keyof typeof VOTES | 'leaf';

/** A leaf's vote is its number within its tree, from the left. */
function leafVotes(roots: readonly TreeNode[]): (node: TreeNode) => number[] {
  const leavesByTree = roots.map((root) => nodesOf(root).filter(({ split }) => !split));
  const numbers = new Map(
    leavesByTree.flatMap((leaves) => leaves.map((leaf, i) => [leaf, i] as const)),
  );
  return (node) => [numbers.get(node) ?? 0];
}

export function flatten({ roots, weights: given }: Forest, vote: Vote): FlatForest {
  const nodes: TreeNode[] = [...roots];
  const weights = roots.map((_, tree) => given?.[tree] ?? 1 / roots.length);
  const lefts: number[] = [];
  for (const [id, { split }] of nodes.entries()) {
    lefts.push(split ? nodes.push(split.left, split.right) - 2 : 0);
    if (split) weights.push(weights[id], weights[id]);
  }
  const isByTree = vote === 'leaf';
  const voteOf = isByTree ? leafVotes(roots) : VOTES[vote];
  const votes = Float64Array.from(nodes.flatMap((node, id) => voteOf(node, weights[id])));
  return {
    trees: roots.length,
    scores: isByTree ? roots.length : votes.length / nodes.length,
    isByTree,
    lefts: Int32Array.from(lefts),
    features: Int32Array.from(nodes, ({ split }) => split?.featureIndex ?? 0),
    thresholds: Float64Array.from(nodes, ({ split }) => split?.threshold ?? NaN),
    categories: new Map(
      nodes.flatMap(({ split }, id) => (split?.leftCategories ? [[id, split.leftCategories]] : [])),
    ),
    votes,
  };
}

function addVotes(values: Float64Array, size: number, forest: FlatForest, raw: Float64Array): void {
  const { trees, scores, isByTree, lefts, features, thresholds, categories, votes } = forest;
  for (let row = 0; row * size < values.length; row++) {
    for (let tree = 0; tree < trees; tree++) {
      let node = tree;
      while (lefts[node] !== 0) {
        const value = values[row * size + features[node]];
        const threshold = thresholds[node];
        const goesLeft =
          threshold === threshold ? value <= threshold : categories.get(node)?.includes(value);
        node = lefts[node] + 1 - Number(goesLeft);
      }
      if (isByTree) raw[row * scores + tree] = votes[node];
      else for (let k = 0; k < scores; k++) raw[row * scores + k] += votes[node * scores + k];
    }
  }
}

export const scoreForest = defineScorer<FlatForest>('tree votes', (vectors, forest) => {
  const raw = new Float64Array(vectors.length * forest.scores);
  for (const { start, values } of denseBlocks(vectors))
    addVotes(values, vectors.size, forest, raw.subarray(start * forest.scores));
  return raw;
});
