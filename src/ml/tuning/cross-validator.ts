import type { JobOptions } from '../../common/job-options.ts';
import type { Column } from '../../engine/expressions/column.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { modelOf } from '../model.ts';
import { whole } from '../params.ts';
import { estimator } from '../roles/estimator.ts';
import { meanOf, search, SEARCH_PARAMS, TunedModel } from './search.ts';

const PARAMS = { ...SEARCH_PARAMS, numFolds: whole(3, 'The number of folds.', { least: 2 }) };

/** Scores each combination on each fold in turn, after fitting it on the others. */
export class CrossValidator extends estimator('CrossValidator', PARAMS)<CrossValidatorModel> {
  protected async train(dataset: DataFrame, options?: JobOptions): Promise<CrossValidatorModel> {
    const { params } = this;
    const share = 1 / params.numFolds;
    const folds = Array.from(
      { length: params.numFolds },
      (_, i) =>
        (draw: Column): Column =>
          draw.geq(i * share).and(draw.lt((i + 1) * share)),
    );
    return new CrossValidatorModel(params, await search(this, dataset, folds, options));
  }
}

export class CrossValidatorModel extends modelOf(
  TunedModel<typeof PARAMS>,
  'CrossValidatorModel',
  PARAMS,
) {
  /** For each combination, the mean over the folds. */
  get avgMetrics(): number[] {
    return this.state.metrics.map(meanOf);
  }

  get stdMetrics(): number[] {
    return this.state.metrics.map((all) =>
      Math.sqrt(meanOf(all.map((metric) => (metric - meanOf(all)) ** 2))),
    );
  }
}
