import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import { modelOf } from '../model.ts';
import { estimator } from '../roles/estimator.ts';
import { EnsembleModel, fitForest } from '../tree/models.ts';
import { FOREST_PARAMS, variance } from '../tree/params.ts';
import { DecisionTreeRegressionModel } from './decision-tree.ts';
import { regress, REGRESSOR_PARAMS, regressorRoles } from './regressor.ts';

const PARAMS = { ...REGRESSOR_PARAMS, ...FOREST_PARAMS, impurity: variance };

export class RandomForestRegressor extends estimator(
  'RandomForestRegressor',
  PARAMS,
)<RandomForestRegressionModel> {
  protected async train(
    dataset: DataFrame,
    options?: JobOptions,
  ): Promise<RandomForestRegressionModel> {
    const { params } = this;
    const roles = regressorRoles(this, dataset);
    return new RandomForestRegressionModel(
      params,
      await fitForest(dataset, roles, params, options),
    );
  }
}

export class RandomForestRegressionModel extends modelOf(
  EnsembleModel<typeof PARAMS>,
  'RandomForestRegressionModel',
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
