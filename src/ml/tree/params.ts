import { choice, column, flag, real, seed, weightCol, whole } from '../params.ts';
import type { Param, Values } from '../params.ts';
import type { Impurity } from './impurity.ts';

export const TREE_PARAMS = {
  maxDepth: whole(5, 'The most splits from the root to a leaf.', { least: 0, most: 30 }),
  maxBins: whole(
    32,
    'The most bins that a feature is cut into; no fewer than any has categories.',
    { least: 2, most: 65_536 },
  ),
  minInstancesPerNode: whole(1, 'The fewest rows that a split may leave on either side.', {
    least: 1,
  }),
  minWeightFractionPerNode: real(
    0,
    "The least share of all the rows' weight that a split may leave on either side.",
    { least: 0, most: 0.5 },
  ),
  minInfoGain: real(0, 'The least that a split must lower the impurity by.', { least: 0 }),
  seed,
  weightCol,
  leafCol: column(
    undefined,
    'The column for the number of the leaf that a row reaches in each tree.',
  ),
};

export const classImpurity = choice(['gini', 'entropy'], 'The measure of how mixed a node is.');
export const variance = choice(['variance'], 'The measure of how mixed a node is.');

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

const subsamplingRate = real(1, 'The share of the rows that each tree draws.', {
  least: 1e-9,
  most: 1,
});

export const FOREST_PARAMS = {
  ...TREE_PARAMS,
  numTrees: whole(20, 'The number of trees.', { least: 1 }),
  featureSubsetStrategy,
  subsamplingRate,
  bootstrap: flag(true, 'Whether rows are drawn with replacement.'),
};

export const BOOSTING_PARAMS = {
  ...TREE_PARAMS,
  impurity: variance,
  maxIter: whole(20, 'The number of trees.', { least: 1 }),
  stepSize: real(0.1, 'The weight of each tree after the first.', { least: 1e-9, most: 1 }),
  featureSubsetStrategy: { ...featureSubsetStrategy, fallback: 'all' },
  subsamplingRate,
};

export const ONE_TREE = {
  numTrees: 1,
  featureSubsetStrategy: 'all',
  subsamplingRate: 1,
  bootstrap: false,
};

export type ForestParams = Values<typeof FOREST_PARAMS> & { readonly impurity: Impurity };

export function featuresPerNode(
  { featureSubsetStrategy: strategy, numTrees, impurity }: ForestParams,
  features: number,
): number {
  const automatic = numTrees === 1 ? 'all' : impurity === 'variance' ? 'onethird' : 'sqrt';
  const named = SUBSETS[strategy === 'auto' ? automatic : strategy];
  if (named) return Math.ceil(named(features));
  return /^\d+$/.test(strategy)
    ? Math.min(Number(strategy), features)
    : Math.ceil(Number(strategy) * features);
}
