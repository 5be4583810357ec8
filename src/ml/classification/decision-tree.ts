import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import { modelOf } from '../model.ts';
import { estimator } from '../roles/estimator.ts';
import { fitForest, TreeModel } from '../tree/models.ts';
import { classImpurity, ONE_TREE, TREE_PARAMS } from '../tree/params.ts';
import { CLASSIFIER_PARAMS, classifierRoles, classify, classifyOne } from './classifier.ts';

const PARAMS = { ...CLASSIFIER_PARAMS, ...TREE_PARAMS, impurity: classImpurity };

export class DecisionTreeClassifier extends estimator(
  'DecisionTreeClassifier',
  PARAMS,
)<DecisionTreeClassificationModel> {
  protected async train(
    dataset: DataFrame,
    options?: JobOptions,
  ): Promise<DecisionTreeClassificationModel> {
    const { params } = this;
    const roles = classifierRoles(this.kind, dataset, params);
    return new DecisionTreeClassificationModel(
      params,
      await fitForest(dataset, roles, { ...params, ...ONE_TREE }, options),
    );
  }
}

export class DecisionTreeClassificationModel extends modelOf(
  TreeModel<typeof PARAMS>,
  'DecisionTreeClassificationModel',
  PARAMS,
) {
  get numClasses(): number {
    return this.state.numClasses;
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    return classify(this, dataset, this.scorer('counts'), { link: 'shares' });
  }

  predict(features: Vector): number {
    return classifyOne(features, this.scorer('counts'), {});
  }
}
