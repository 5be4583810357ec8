import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { modelOf } from '../model.ts';
import { real } from '../params.ts';
import { estimator } from '../roles/estimator.ts';
import { search, SEARCH_PARAMS, TunedModel } from './search.ts';

const PARAMS = {
  ...SEARCH_PARAMS,
  trainRatio: real(0.75, 'The share of the rows to fit on.', { least: 0, most: 1 }),
};

/** Scores each combination once, on rows that it was not fitted on. */
export class TrainValidationSplit extends estimator(
  'TrainValidationSplit',
  PARAMS,
)<TrainValidationSplitModel> {
  protected async train(
    dataset: DataFrame,
    options?: JobOptions,
  ): Promise<TrainValidationSplitModel> {
    const { params } = this;
    return new TrainValidationSplitModel(
      params,
      await search(this, dataset, [(draw) => draw.geq(params.trainRatio)], options),
    );
  }
}

export class TrainValidationSplitModel extends modelOf(
  TunedModel<typeof PARAMS>,
  'TrainValidationSplitModel',
  PARAMS,
) {
  /** One for each combination. */
  get validationMetrics(): number[] {
    return this.state.metrics.flat();
  }
}
