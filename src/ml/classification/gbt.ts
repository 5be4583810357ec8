import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import { modelOf } from '../model.ts';
import { choice } from '../params.ts';
import { DecisionTreeRegressionModel } from '../regression/decision-tree.ts';
import { estimator } from '../roles/estimator.ts';
import { EnsembleModel, fitBoosted } from '../tree/models.ts';
import { BOOSTING_PARAMS } from '../tree/params.ts';
import { CLASSIFIER_PARAMS, classifierRoles, classify, classifyOne } from './classifier.ts';

const PARAMS = {
  ...CLASSIFIER_PARAMS,
  ...BOOSTING_PARAMS,
  lossType: choice(['logistic'], 'The loss that each tree reduces.'),
};

/** Gradient-boosted trees, for two classes. */
export class GBTClassifier extends estimator('GBTClassifier', PARAMS)<GBTClassificationModel> {
  protected async train(dataset: DataFrame, options?: JobOptions): Promise<GBTClassificationModel> {
    const { params } = this;
    const roles = classifierRoles(this.kind, dataset, params);
    return new GBTClassificationModel(params, await fitBoosted(dataset, roles, params, options));
  }
}

export class GBTClassificationModel extends modelOf(
  EnsembleModel<typeof PARAMS>,
  'GBTClassificationModel',
  PARAMS,
) {
  get numClasses(): number {
    return this.state.numClasses;
  }

  get trees(): readonly DecisionTreeRegressionModel[] {
    return this.members(DecisionTreeRegressionModel);
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    return classify(this, dataset, this.scorer('margin'), { link: 'boosted' });
  }

  predict(features: Vector): number {
    return classifyOne(features, this.scorer('margin'), {});
  }
}
