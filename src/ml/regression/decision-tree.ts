import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { column } from '../params.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';
import { addColumn } from '../schema.ts';
import { fitForest, DeclaredTreeModel } from '../tree/models.ts';
import { ONE_TREE, TREE_PARAMS, variance } from '../tree/params.ts';
import { regress, REGRESSOR_PARAMS, regressorRoles } from './regressor.ts';

const PARAMS = {
  ...REGRESSOR_PARAMS,
  ...TREE_PARAMS,
  impurity: variance,
  varianceCol: column(undefined, "The column for the variance of the labels in each row's leaf."),
};

export class DecisionTreeRegressor extends DeclaredEstimator<
  typeof DecisionTreeRegressor.specs,
  DecisionTreeRegressionModel
> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'DecisionTreeRegressor',
    sparkPackage: 'ml.regression',
    model: () => DecisionTreeRegressionModel,
  };

  protected async train(
    dataset: DataFrame,
    options?: JobOptions,
  ): Promise<DecisionTreeRegressionModel> {
    const { params } = this;
    const roles = regressorRoles(this, dataset);
    return this.fitted(await fitForest(dataset, roles, { ...params, ...ONE_TREE }, options));
  }
}

export class DecisionTreeRegressionModel extends DeclaredTreeModel<
  typeof DecisionTreeRegressor.specs
> {
  /** @internal */
  static readonly declaration = modelOf(DecisionTreeRegressor, 'DecisionTreeRegressionModel');

  protected applyTo(dataset: DataFrame): DataFrame {
    const { varianceCol } = this.params;
    const predicted = regress(this, dataset, this.scorer('value'));
    if (!varianceCol) return this.withLeaves(predicted);
    const variances = this.scorer('impurity').column(predicted).getItem(0);
    return this.withLeaves(addColumn(this.kind, predicted, varianceCol, variances));
  }

  predict(features: Vector): number {
    return this.scorer('value').one(features).values[0];
  }
}
