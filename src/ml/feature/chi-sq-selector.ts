import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { selectInstances } from '../instances.ts';
import { DeclaredModel } from '../model.ts';
import { choice, featuresCol, labelCol, ONE_COLUMN, real, whole } from '../params.ts';
import type { Values } from '../params.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';
import { checkNewColumns } from '../schema.ts';
import { testIndependence } from '../stat/chi-square-test.ts';
import { addSlice } from './vector-slicer.ts';

const SHARE = { least: 0, most: 1 };

const PARAMS = {
  numTopFeatures: whole(50, 'How many features to keep.', { least: 1 }),
  featuresCol,
  outputCol: ONE_COLUMN.outputCol,
  labelCol,
  selectorType: choice(
    ['numTopFeatures', 'percentile', 'fpr', 'fdr', 'fwe'],
    'Which of these five parameters decides.',
  ),
  percentile: real(0.1, 'The share of the features to keep.', SHARE),
  fpr: real(0.05, 'Keeps the features whose p-value is below this.', SHARE),
  fdr: real(0.05, 'The false discovery rate, by the rule of Benjamini and Hochberg.', SHARE),
  fwe: real(0.05, 'Keeps those whose p-value is below this over the number of features.', SHARE),
};

/** How many features to keep, from their p-values in rising order. */
function keptCount(pValues: readonly number[], params: Values<typeof PARAMS>): number {
  const size = pValues.length;
  switch (params.selectorType) {
    case 'numTopFeatures':
      return params.numTopFeatures;
    case 'percentile':
      return Math.floor(size * params.percentile);
    case 'fpr':
      return pValues.findLastIndex((p) => p < params.fpr) + 1;
    case 'fdr':
      return pValues.findLastIndex((p, i) => p <= (params.fdr / size) * (i + 1)) + 1;
    case 'fwe':
      return pValues.findLastIndex((p) => p < params.fwe / size) + 1;
  }
}

/** Keeps the features that `ChiSquareTest` finds least likely to be independent of the label. */
export class ChiSqSelector extends DeclaredEstimator<
  typeof ChiSqSelector.specs,
  ChiSqSelectorModel
> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'ChiSqSelector',
    sparkPackage: 'ml.feature',
    model: () => ChiSqSelectorModel,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<ChiSqSelectorModel> {
    const { kind, params } = this;
    const roles = { stage: kind, featuresCol: params.featuresCol, labelCol: params.labelCol };
    checkNewColumns(kind, dataset, [this.required('outputCol')]);
    const tests = await selectInstances(dataset, roles).run(testIndependence, roles, options);
    const ranked = [...tests.keys()].sort((a, b) => tests[a].pValue - tests[b].pValue);
    const pValues = ranked.map((position) => tests[position].pValue);
    return this.fitted(ranked.slice(0, keptCount(pValues, params)).sort((a, b) => a - b));
  }
}

export class ChiSqSelectorModel extends DeclaredModel<typeof ChiSqSelector.specs> {
  /** @internal */
  static readonly declaration = modelOf(ChiSqSelector, 'ChiSqSelectorModel');
  /** @internal */
  declare readonly state: readonly number[];

  /** Their positions, ascending. */
  get selectedFeatures(): readonly number[] {
    return this.state;
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    const source = { stage: this.kind, name: this.params.featuresCol };
    return addSlice(dataset, source, this.required('outputCol'), this.state);
  }
}
