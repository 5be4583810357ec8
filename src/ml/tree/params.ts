import { CLASSIFIER_PARAMS } from '../classification/classifier.ts';
import { choice, flag, real, seed, whole } from '../params.ts';
import type { Param, Values } from '../params.ts';

export const TREE_PARAMS = {
  ...CLASSIFIER_PARAMS,
  maxDepth: whole(5, 'The most splits from the root to a leaf.', { least: 0, most: 30 }),
  maxBins: whole(
    32,
    'The most bins that a feature is cut into; no fewer than any has categories.',
    { least: 2, most: 65_536 },
  ),
  minInstancesPerNode: whole(1, 'The fewest rows that a split may leave on either side.', {
    least: 1,
  }),
  minInfoGain: real(0, 'The least that a split must lower the impurity by.', { least: 0 }),
  impurity: choice(['gini', 'entropy'], 'The measure of how mixed a node is.'),
  seed,
};

const SUBSETS: Readonly<Record<string, (features: number) => number>> = {
  all: (features) => features,
  sqrt: Math.sqrt,
  log2: (features) => Math.max(1, Math.log(features) / Math.LN2),
  onethird: (features) => features / 3,
};

const featureSubsetStrategy: Param<string> = {
  doc: 'How many features each node chooses from.',
  fallback: 'auto',
  wanted: 'one of "auto", "all", "sqrt", "log2", "onethird", or as a string a count or a fraction',
  accepts: (value) =>
    typeof value === 'string' &&
    (value === 'auto' ||
      Object.hasOwn(SUBSETS, value) ||
      /^[1-9]\d*$/.test(value) ||
      (Number(value) > 0 && Number(value) <= 1)),
};

export const FOREST_PARAMS = {
  ...TREE_PARAMS,
  numTrees: whole(20, 'The number of trees.', { least: 1 }),
  featureSubsetStrategy,
  subsamplingRate: real(1, 'The share of the rows that each tree draws.', { least: 1e-9, most: 1 }),
  bootstrap: flag(true, 'Whether rows are drawn with replacement.'),
};

export type ForestParams = Values<typeof FOREST_PARAMS>;

export function featuresPerNode(
  { featureSubsetStrategy: strategy, numTrees }: ForestParams,
  features: number,
): number {
  const named = SUBSETS[strategy === 'auto' ? (numTrees === 1 ? 'all' : 'sqrt') : strategy];
  if (named) return Math.ceil(named(features));
  return /^\d+$/.test(strategy)
    ? Math.min(Number(strategy), features)
    : Math.ceil(Number(strategy) * features);
}
