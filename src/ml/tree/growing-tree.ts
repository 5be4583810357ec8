import type { Routes } from '../../engine/compute/kernels/histograms.ts';
import type { Choice } from './best-split.ts';
import type { Binning } from './binned-rows.ts';
import { impurityOf, predictionOf } from './impurity.ts';
import type { Tally } from './impurity.ts';
import type { ForestParams } from './params.ts';
import type { TreeNode } from './tree-node.ts';

export interface GrowingNode {
  readonly tree: GrowingTree;
  readonly id: number;
  readonly depth: number;
  /** For a root, known once its rows have been counted. */
  tally: Tally;
  split?: Choice & { readonly leftId: number };
}

export class GrowingTree {
  readonly nodes: GrowingNode[] = [{ tree: this, id: 0, depth: 0, tally: [] }];

  constructor(
    readonly index: number,
    private readonly bins: number,
    private readonly params: ForestParams,
  ) {}

  /** Returns the children that may be split in their turn. */
  split(node: GrowingNode, choice: Choice): GrowingNode[] {
    const { maxDepth, impurity } = this.params;
    const [leftId, depth] = [this.nodes.length, node.depth + 1];
    const children = [choice.left, choice.right].map((tally, side) => ({
      tree: this,
      id: leftId + side,
      depth,
      tally,
    }));
    node.split = { ...choice, leftId };
    this.nodes.push(...children);
    return children.filter(
      ({ tally }) => depth < maxDepth && Math.abs(impurityOf(tally, impurity)) >= Number.EPSILON,
    );
  }

  /** By node. */
  predictions(): Float64Array {
    return Float64Array.from(this.nodes, ({ tally }) => predictionOf(tally, this.params.impurity));
  }

  routes(): Routes {
    const { nodes, bins } = this;
    const sides = new Uint8Array(nodes.length * bins).fill(1);
    for (const { id, split } of nodes)
      for (const bin of split?.leftBins ?? []) sides[id * bins + bin] = 0;
    return {
      tree: this.index,
      lefts: Int32Array.from(nodes, ({ split }) => split?.leftId ?? 0),
      splitFeatures: Int32Array.from(nodes, ({ split }) => split?.feature ?? 0),
      sides,
      bins,
    };
  }

  /** Two leaves that predict the same are merged, from the bottom up. */
  finish(binnings: readonly Binning[], id = 0): TreeNode {
    const [{ tally, split }, { impurity: measure }] = [this.nodes[id], this.params];
    const leaf = {
      prediction: predictionOf(tally, measure),
      impurity: impurityOf(tally, measure),
      counts: measure === 'variance' ? [tally[0]] : tally,
    };
    if (!split) return leaf;
    const [left, right] = [0, 1].map((side) => this.finish(binnings, split.leftId + side));
    if (!left.split && !right.split && left.prediction === right.prediction)
      return { ...leaf, prediction: left.prediction };
    const { feature: featureIndex, gain, leftBins } = split;
    const { thresholds } = binnings[featureIndex];
    const test = thresholds
      ? { threshold: thresholds[leftBins.length - 1] }
      : { leftCategories: Array.from(leftBins.toSorted()) };
    return { ...leaf, split: { featureIndex, gain, left, right, ...test } };
  }
}
