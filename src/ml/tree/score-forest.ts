import { denseVectorColumn } from '../../engine/columns/column.ts';
import type { ColumnData, VectorColumn } from '../../engine/columns/column.ts';
import { denseValues } from '../../engine/columns/vector-rows.ts';
import { defineKernel } from '../../engine/dataframe/kernel.ts';
import { vectorsOfSize } from '../instances.ts';
import { sumOf } from '../optimize/vector-math.ts';
import type { Forest } from './grow-forest.ts';
import type { TreeNode } from './tree-node.ts';

/** A forest as arrays by node, which cross threads and are walked quickly. The roots come first. */
export interface FlatForest {
  readonly stage: string;
  readonly column: string;
  readonly trees: number;
  readonly numFeatures: number;
  readonly numClasses: number;
  /** The left child, which the right one follows; 0 for a leaf. */
  readonly lefts: Int32Array;
  readonly features: Int32Array;
  /** NaN where the node has categories instead. */
  readonly thresholds: Float64Array;
  readonly categories: ReadonlyMap<number, readonly number[]>;
  /** By node and class: what a leaf adds to a row's raw scores. */
  readonly votes: Float64Array;
}

/** A forest sums its leaves' shares of each class. A lone tree gives its leaf's counts. */
export function flatten(
  { roots, numFeatures, numClasses }: Forest,
  vote: 'counts' | 'shares',
): Omit<FlatForest, 'stage' | 'column'> {
  const nodes: TreeNode[] = [...roots];
  const lefts: number[] = [];
  for (const { split } of nodes) lefts.push(split ? nodes.push(split.left, split.right) - 2 : 0);
  return {
    trees: roots.length,
    numFeatures,
    numClasses,
    lefts: Int32Array.from(lefts),
    features: Int32Array.from(nodes, ({ split }) => split?.featureIndex ?? 0),
    thresholds: Float64Array.from(nodes, ({ split }) => split?.threshold ?? NaN),
    categories: new Map(
      nodes.flatMap(({ split }, id) => (split?.leftCategories ? [[id, split.leftCategories]] : [])),
    ),
    votes: Float64Array.from(
      nodes.flatMap(({ counts }) =>
        counts.map((count) => (vote === 'counts' ? count : count && count / sumOf(counts))),
      ),
    ),
  };
}

export function rawScores(input: ColumnData, forest: FlatForest): VectorColumn {
  const { trees, numFeatures, numClasses, lefts, features, thresholds, categories, votes } = forest;
  const values = denseValues(vectorsOfSize(forest.stage, forest.column, input, numFeatures));
  const raw = new Float64Array(input.length * numClasses);
  for (let row = 0; row < input.length; row++) {
    for (let tree = 0; tree < trees; tree++) {
      let node = tree;
      while (lefts[node] !== 0) {
        const value = values[row * numFeatures + features[node]];
        const threshold = thresholds[node];
        const goesLeft =
          threshold === threshold ? value <= threshold : categories.get(node)?.includes(value);
        node = lefts[node] + 1 - Number(goesLeft);
      }
      for (let k = 0; k < numClasses; k++)
        raw[row * numClasses + k] += votes[node * numClasses + k];
    }
  }
  return denseVectorColumn(input.length, numClasses, raw);
}

export const scoreForest = defineKernel<FlatForest>('tree votes', ([input], forest) =>
  rawScores(input, forest),
);
