import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';
import { DeclaredEnsembleModel, fitForest } from '../tree/models.ts';
import { FOREST_PARAMS, variance } from '../tree/params.ts';
import { DecisionTreeRegressionModel } from './decision-tree.ts';
import { regress, REGRESSOR_PARAMS, regressorRoles } from './regressor.ts';

const PARAMS = { ...REGRESSOR_PARAMS, ...FOREST_PARAMS, impurity: variance };

export class RandomForestRegressor extends DeclaredEstimator<
  typeof RandomForestRegressor.specs,
  RandomForestRegressionModel
> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'RandomForestRegressor',
    sparkPackage: 'ml.regression',
    model: () => RandomForestRegressionModel,
  };

  protected async train(
    dataset: DataFrame,
    options?: JobOptions,
  ): Promise<RandomForestRegressionModel> {
    const { params } = this;
    const roles = regressorRoles(this, dataset);
    return this.fitted(await fitForest(dataset, roles, params, options));
  }
}

export class RandomForestRegressionModel extends DeclaredEnsembleModel<
  typeof RandomForestRegressor.specs
> {
  /** @internal */
  static readonly declaration = modelOf(RandomForestRegressor, 'RandomForestRegressionModel');

  get trees(): readonly DecisionTreeRegressionModel[] {
    return this.members(DecisionTreeRegressionModel);
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    return this.withLeaves(regress(this, dataset, this.scorer('value')));
  }

  predict(features: Vector): number {
    return this.scorer('value').one(features).values[0];
  }
}
