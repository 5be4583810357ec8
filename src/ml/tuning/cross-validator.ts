import type { JobOptions } from '../../common/job-options.ts';
import type { Column } from '../../engine/expressions/column.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { whole } from '../params.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';
import type { Transformer } from '../stage.ts';
import { meanOf, search, SEARCH_PARAMS, DeclaredTunedModel } from './search.ts';

const PARAMS = { ...SEARCH_PARAMS, numFolds: whole(3, 'The number of folds.', { least: 2 }) };

/** Scores each combination on each fold, after fitting it on the others. */
export class CrossValidator extends DeclaredEstimator<
  typeof CrossValidator.specs,
  CrossValidatorModel
> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'CrossValidator',
    sparkPackage: 'ml.tuning',
    model: () => CrossValidatorModel,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<CrossValidatorModel> {
    const { params } = this;
    const share = 1 / params.numFolds;
    const folds = Array.from(
      { length: params.numFolds },
      (_, i) =>
        (draw: Column): Column =>
          draw.geq(i * share).and(draw.lt((i + 1) * share)),
    );
    return this.fitted(await search(this, dataset, folds, options));
  }
}

export class CrossValidatorModel extends DeclaredTunedModel<typeof CrossValidator.specs> {
  /** @internal */
  static readonly declaration = modelOf(CrossValidator, 'CrossValidatorModel');

  /** For each combination, the mean over the folds. */
  get avgMetrics(): number[] {
    return this.state.metrics.map(meanOf);
  }

  /** By fold and then by combination; null without `collectSubModels`. */
  get subModels(): readonly (readonly Transformer[])[] | null {
    return this.state.subModels ?? null;
  }

  get stdMetrics(): number[] {
    return this.state.metrics.map((all) =>
      Math.sqrt(meanOf(all.map((metric) => (metric - meanOf(all)) ** 2))),
    );
  }
}
