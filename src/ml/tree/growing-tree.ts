import { argmax } from '../optimize/vector-math.ts';
import { impurityOf } from './best-split.ts';
import type { Choice } from './best-split.ts';
import type { Binning, Census } from './binned-rows.ts';
import type { ForestParams } from './params.ts';
import type { TreeNode } from './tree-node.ts';

export interface GrowingNode {
  readonly tree: GrowingTree;
  readonly id: number;
  readonly depth: number;
  /** The rows of each class; for a root, known once they have been counted. */
  counts: number[];
  split?: Choice & { readonly leftId: number };
}

export class GrowingTree {
  readonly nodes: GrowingNode[] = [{ tree: this, id: 0, depth: 0, counts: [] }];

  constructor(
    readonly index: number,
    private readonly params: ForestParams,
  ) {}

  /** Returns the children that may be split in their turn. */
  split(node: GrowingNode, choice: Choice): GrowingNode[] {
    const { maxDepth, impurity } = this.params;
    const [leftId, depth] = [this.nodes.length, node.depth + 1];
    const children = [choice.left, choice.right].map((counts, side) => ({
      tree: this,
      id: leftId + side,
      depth,
      counts,
    }));
    node.split = { ...choice, leftId };
    this.nodes.push(...children);
    return children.filter(
      ({ counts }) => depth < maxDepth && Math.abs(impurityOf(counts, impurity)) >= Number.EPSILON,
    );
  }

  census(places: ReadonlyMap<GrowingNode, number>, bins: number): Census {
    const { nodes } = this;
    const sides = new Uint8Array(nodes.length * bins).fill(1);
    for (const { id, split } of nodes)
      for (const bin of split?.leftBins ?? []) sides[id * bins + bin] = 0;
    return {
      tree: this.index,
      lefts: Int32Array.from(nodes, ({ split }) => split?.leftId ?? 0),
      splitFeatures: Int32Array.from(nodes, ({ split }) => split?.feature ?? 0),
      sides,
      places: Int32Array.from(nodes, (node) => places.get(node) ?? -1),
    };
  }

  /** Two leaves that predict the same are merged, from the bottom up. */
  finish(binnings: readonly Binning[], id = 0): TreeNode {
    const { counts, split } = this.nodes[id];
    const leaf = {
      prediction: argmax(counts),
      impurity: impurityOf(counts, this.params.impurity),
      counts,
    };
    if (!split) return leaf;
    const [left, right] = [0, 1].map((side) => this.finish(binnings, split.leftId + side));
    if (!left.split && !right.split && left.prediction === right.prediction)
      return { ...leaf, prediction: left.prediction };
    const { feature: featureIndex, gain, leftBins } = split;
    const { thresholds } = binnings[featureIndex];
    const test = thresholds
      ? { threshold: thresholds[leftBins.length - 1] }
      : { leftCategories: leftBins.toSorted((a, b) => a - b) };
    return { ...leaf, split: { featureIndex, gain, left, right, ...test } };
  }
}
