import { formatDouble } from '../../engine/types/values/doubles.ts';
import { sumOf } from '../optimize/vector-math.ts';
import type { Forest } from './grow-forest.ts';

/** A row goes left if its feature is at most the threshold, or among the categories. */
export type TreeSplit = {
  readonly featureIndex: number;
  readonly gain: number;
  readonly left: TreeNode;
  readonly right: TreeNode;
} & (
  | { readonly threshold: number; readonly leftCategories?: undefined }
  | { readonly leftCategories: readonly number[]; readonly threshold?: undefined }
);

export interface TreeNode {
  readonly prediction: number;
  readonly impurity: number;
  /** The training rows of each class that reached it; for regression, all of them as one count. With `weightCol`, their weight. */
  readonly counts: readonly number[];
  /** Absent for a leaf. */
  readonly split?: TreeSplit;
}

export function nodesOf(node: TreeNode): TreeNode[] {
  return node.split ? [node, ...nodesOf(node.split.left), ...nodesOf(node.split.right)] : [node];
}

export function depthOf({ split }: TreeNode): number {
  return split ? 1 + Math.max(depthOf(split.left), depthOf(split.right)) : 0;
}

function normalized(values: Float64Array): Float64Array {
  const total = sumOf(values);
  return total === 0 ? values : values.map((value) => value / total);
}

/** Each feature's share of the gain, weighted by rows. A forest's trees count alike; boosted ones do not. */
export function importancesOf({ roots, weights, numFeatures }: Forest): Float64Array {
  const total = new Float64Array(numFeatures);
  for (const root of roots) {
    const own = new Float64Array(numFeatures);
    for (const { split, counts } of nodesOf(root))
      if (split) own[split.featureIndex] += split.gain * sumOf(counts);
    (weights ? own : normalized(own)).forEach((share, j) => (total[j] += share));
  }
  return normalized(total);
}

/** The rules as Spark prints them. */
export function printTree({ split, prediction }: TreeNode, indent: string): string {
  if (!split) return `${indent}Predict: ${formatDouble(prediction)}\n`;
  const set = `{${split.leftCategories?.map(formatDouble).join(',')}}`;
  const edge = formatDouble(split.threshold ?? 0);
  const [yes, no] = split.leftCategories
    ? [`in ${set}`, `not in ${set}`]
    : [`<= ${edge}`, `> ${edge}`];
  return (
    `${indent}If (feature ${split.featureIndex} ${yes})\n${printTree(split.left, `${indent} `)}` +
    `${indent}Else (feature ${split.featureIndex} ${no})\n${printTree(split.right, `${indent} `)}`
  );
}
