import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import { modelOf } from '../model.ts';
import { choice } from '../params.ts';
import { estimator } from '../roles/estimator.ts';
import { EnsembleModel, fitBoosted } from '../tree/models.ts';
import { BOOSTING_PARAMS } from '../tree/params.ts';
import { DecisionTreeRegressionModel } from './decision-tree.ts';
import { regress, REGRESSOR_PARAMS, regressorRoles } from './regressor.ts';

const PARAMS = {
  ...REGRESSOR_PARAMS,
  ...BOOSTING_PARAMS,
  lossType: choice(['squared', 'absolute'], 'The loss that each tree reduces.'),
};

/** Gradient-boosted trees. */
export class GBTRegressor extends estimator('GBTRegressor', PARAMS)<GBTRegressionModel> {
  protected async train(dataset: DataFrame, options?: JobOptions): Promise<GBTRegressionModel> {
    const { params } = this;
    const roles = regressorRoles(this, dataset);
    return new GBTRegressionModel(params, await fitBoosted(dataset, roles, params, options));
  }
}

export class GBTRegressionModel extends modelOf(
  EnsembleModel<typeof PARAMS>,
  'GBTRegressionModel',
  PARAMS,
) {
  get trees(): readonly DecisionTreeRegressionModel[] {
    return this.members(DecisionTreeRegressionModel);
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    return regress(this, dataset, this.scorer('value'));
  }

  predict(features: Vector): number {
    return this.scorer('value').one(features).values[0];
  }
}
