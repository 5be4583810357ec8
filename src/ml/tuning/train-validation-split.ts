import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { real } from '../params.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';
import type { Transformer } from '../stage.ts';
import { search, SEARCH_PARAMS, DeclaredTunedModel } from './search.ts';

const PARAMS = {
  ...SEARCH_PARAMS,
  trainRatio: real(0.75, 'The share of the rows to fit on.', { least: 0, most: 1 }),
};

/** Scores each combination once, on rows that it was not fitted on. */
export class TrainValidationSplit extends DeclaredEstimator<
  typeof TrainValidationSplit.specs,
  TrainValidationSplitModel
> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'TrainValidationSplit',
    sparkPackage: 'ml.tuning',
    model: () => TrainValidationSplitModel,
  };

  protected async train(
    dataset: DataFrame,
    options?: JobOptions,
  ): Promise<TrainValidationSplitModel> {
    const { params } = this;
    return this.fitted(
      await search(this, dataset, [(draw) => draw.geq(params.trainRatio)], options),
    );
  }
}

export class TrainValidationSplitModel extends DeclaredTunedModel<
  typeof TrainValidationSplit.specs
> {
  /** @internal */
  static readonly declaration = modelOf(TrainValidationSplit, 'TrainValidationSplitModel');

  /** One for each combination; null without `collectSubModels`. */
  get subModels(): readonly Transformer[] | null {
    return this.state.subModels?.[0] ?? null;
  }

  /** One for each combination. */
  get validationMetrics(): number[] {
    return this.state.metrics.flat();
  }
}
