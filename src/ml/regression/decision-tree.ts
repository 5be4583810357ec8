import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import { modelOf } from '../model.ts';
import { estimator } from '../roles/estimator.ts';
import { fitForest, TreeModel } from '../tree/models.ts';
import { ONE_TREE, TREE_PARAMS, variance } from '../tree/params.ts';
import { regress, REGRESSOR_PARAMS, regressorRoles } from './regressor.ts';

const PARAMS = { ...REGRESSOR_PARAMS, ...TREE_PARAMS, impurity: variance };

export class DecisionTreeRegressor extends estimator(
  'DecisionTreeRegressor',
  PARAMS,
)<DecisionTreeRegressionModel> {
  protected async train(
    dataset: DataFrame,
    options?: JobOptions,
  ): Promise<DecisionTreeRegressionModel> {
    const { params } = this;
    const roles = regressorRoles(this, dataset);
    return new DecisionTreeRegressionModel(
      params,
      await fitForest(dataset, roles, { ...params, ...ONE_TREE }, options),
    );
  }
}

export class DecisionTreeRegressionModel extends modelOf(
  TreeModel<typeof PARAMS>,
  'DecisionTreeRegressionModel',
  PARAMS,
) {
  protected applyTo(dataset: DataFrame): DataFrame {
    return regress(this, dataset, this.scorer('value'));
  }

  predict(features: Vector): number {
    return this.scorer('value').one(features).values[0];
  }
}
