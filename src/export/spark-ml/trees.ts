import { sumOf } from '../../ml/optimize/vector-math.ts';
import type { Forest } from '../../ml/tree/grow-forest.ts';
import { nodesOf } from '../../ml/tree/tree-node.ts';
import type { TreeNode, TreeSplit } from '../../ml/tree/tree-node.ts';
import type { Layout } from './layout.ts';
import { metadataText } from './metadata.ts';

interface NodeRow {
  readonly id: number;
  readonly prediction: number;
  readonly impurity: number;
  /** The rows of each class; or their count, sum and sum of squares. */
  readonly impurityStats: readonly number[];
  readonly rawCount: number;
  readonly gain: number;
  readonly leftChild: number;
  readonly rightChild: number;
  readonly split: {
    readonly featureIndex: number;
    readonly leftCategoriesOrThreshold: readonly number[];
    readonly numCategories: number;
  };
}

const NONE = -1;
const NODE_FIELDS =
  'id:int,prediction:double,impurity:double,impurityStats:array<double>,rawCount:long,gain:double,leftChild:int,rightChild:int,' +
  'split:struct<featureIndex:int,leftCategoriesOrThreshold:array<double>,numCategories:int>';

function splitRow(split: TreeSplit | undefined): NodeRow['split'] {
  const { featureIndex = NONE, leftCategories: left, threshold } = split ?? {};
  if (!left)
    return {
      featureIndex,
      leftCategoriesOrThreshold: split ? [threshold as number] : [],
      numCategories: NONE,
    };
  // With so many, Spark tests the left ones, and sends any other category right as we do.
  const numCategories = Math.max(Math.max(...left) + 1, 2 * left.length);
  return { featureIndex, leftCategoriesOrThreshold: left, numCategories };
}

function nodeRows(root: TreeNode, hasClasses: boolean): NodeRow[] {
  const ids = new Map(nodesOf(root).map((node, id) => [node, id]));
  return [...ids].map(([{ prediction, impurity, counts, split }, id]) => {
    const rows = sumOf(counts);
    return {
      id,
      prediction,
      impurity,
      impurityStats: hasClasses
        ? counts
        : [rows, rows * prediction, rows * (impurity + prediction ** 2)],
      rawCount: Math.round(rows),
      gain: split?.gain ?? NONE,
      leftChild: split ? (ids.get(split.left) as number) : NONE,
      rightChild: split ? (ids.get(split.right) as number) : NONE,
      split: splitRow(split),
    };
  });
}

function treeOf(rows: readonly NodeRow[], hasClasses: boolean): TreeNode {
  const byId = new Map(rows.map((row) => [row.id, row]));
  function node(id: number): TreeNode {
    const { prediction, impurity, impurityStats, gain, leftChild, rightChild, split } = byId.get(
      id,
    ) as NodeRow;
    const own = {
      prediction,
      impurity,
      counts: hasClasses ? impurityStats : impurityStats.slice(0, 1),
    };
    if (leftChild === NONE) return own;
    const { featureIndex, leftCategoriesOrThreshold: values, numCategories } = split;
    const test = numCategories === NONE ? { threshold: values[0] } : { leftCategories: values };
    return {
      ...own,
      split: { featureIndex, gain, left: node(leftChild), right: node(rightChild), ...test },
    };
  }
  return node(0);
}

function factsOf({ numFeatures, numClasses }: Forest): Record<string, number> {
  return { numFeatures, ...(numClasses > 0 && { numClasses }) };
}

export const TREE_LAYOUT: Layout<Forest> = {
  write(tree) {
    const rows = nodeRows(tree.roots[0], tree.numClasses > 0).map((row) => Object.values(row));
    return { facts: factsOf(tree), tables: { data: { schema: NODE_FIELDS, rows } } };
  },
  read: ([rows], { numFeatures, numClasses = 0 }) => ({
    roots: [treeOf(rows, numClasses > 0)],
    numFeatures,
    numClasses,
  }),
};

export function ensembleLayout(member: string, isBoosted: boolean, classes = 0): Layout<Forest> {
  const hasClasses = member.includes('Classification');
  return {
    folders: ['data', 'treesMetadata'],
    write(forest) {
      const { roots, weights } = forest;
      const nodes = roots.flatMap((root, tree) =>
        nodeRows(root, hasClasses).map((row) => [tree, row]),
      );
      const trees = roots.map((_, tree) => [
        tree,
        metadataText(member, `tree_${tree}`, []),
        weights?.[tree] ?? 1,
      ]);
      return {
        facts: { ...factsOf(forest), numTrees: roots.length },
        tables: {
          data: { schema: `treeID int, nodeData struct<${NODE_FIELDS}>`, rows: nodes },
          treesMetadata: { schema: 'treeID int, metadata string, weights double', rows: trees },
        },
      };
    },
    read([nodes, described], { numFeatures, numClasses = classes }) {
      // Versions of Spark name these columns differently.
      const trees = described
        .map((row) => Object.values(row) as number[])
        .sort(([a], [b]) => a - b);
      const all = nodes as readonly { treeID: number; nodeData: NodeRow }[];
      const roots = trees.map(([id]) =>
        treeOf(
          all.filter(({ treeID }) => treeID === id).map(({ nodeData }) => nodeData),
          hasClasses,
        ),
      );
      return {
        roots,
        numFeatures,
        numClasses,
        ...(isBoosted && { weights: trees.map(([, , weight]) => weight) }),
      };
    },
  };
}
