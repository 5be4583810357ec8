import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import { choice } from '../params.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';
import { DeclaredEnsembleModel, fitBoosted } from '../tree/models.ts';
import { BOOSTING_PARAMS } from '../tree/params.ts';
import { DecisionTreeRegressionModel } from './decision-tree.ts';
import { regress, REGRESSOR_PARAMS, regressorRoles } from './regressor.ts';

const PARAMS = {
  ...REGRESSOR_PARAMS,
  ...BOOSTING_PARAMS,
  lossType: choice(['squared', 'absolute'], 'The loss that each tree reduces.'),
};

/** Gradient-boosted trees. */
export class GBTRegressor extends DeclaredEstimator<typeof GBTRegressor.specs, GBTRegressionModel> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'GBTRegressor',
    sparkPackage: 'ml.regression',
    model: () => GBTRegressionModel,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<GBTRegressionModel> {
    const { params } = this;
    const roles = regressorRoles(this, dataset);
    return this.fitted(await fitBoosted(dataset, roles, params, options));
  }
}

export class GBTRegressionModel extends DeclaredEnsembleModel<typeof GBTRegressor.specs> {
  /** @internal */
  static readonly declaration = modelOf(GBTRegressor, 'GBTRegressionModel');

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
