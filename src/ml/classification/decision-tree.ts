import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';
import { fitForest, DeclaredTreeModel } from '../tree/models.ts';
import { classImpurity, ONE_TREE, TREE_PARAMS } from '../tree/params.ts';
import {
  CLASSIFIER_PARAMS,
  classifierRoles,
  classify,
  classifyOne,
  probabilitiesOfOne,
  scoresOfOne,
} from './classifier.ts';

const PARAMS = { ...CLASSIFIER_PARAMS, ...TREE_PARAMS, impurity: classImpurity };

export class DecisionTreeClassifier extends DeclaredEstimator<
  typeof DecisionTreeClassifier.specs,
  DecisionTreeClassificationModel
> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'DecisionTreeClassifier',
    sparkPackage: 'ml.classification',
    setOnly: ['thresholds'],
    model: () => DecisionTreeClassificationModel,
  };

  protected async train(
    dataset: DataFrame,
    options?: JobOptions,
  ): Promise<DecisionTreeClassificationModel> {
    const { params } = this;
    const roles = classifierRoles(this.kind, dataset, params);
    return this.fitted(await fitForest(dataset, roles, { ...params, ...ONE_TREE }, options));
  }
}

export class DecisionTreeClassificationModel extends DeclaredTreeModel<
  typeof DecisionTreeClassifier.specs
> {
  /** @internal */
  static readonly declaration = modelOf(DecisionTreeClassifier, 'DecisionTreeClassificationModel');

  get numClasses(): number {
    return this.state.numClasses;
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    return this.withLeaves(classify(this, dataset, this.scorer('counts'), { link: 'shares' }));
  }

  predict(features: Vector): number {
    return classifyOne(this, features, this.scorer('counts'), { link: 'shares' });
  }

  predictRaw(features: Vector): Vector {
    return scoresOfOne(features, this.scorer('counts'));
  }

  predictProbability(features: Vector): Vector {
    return probabilitiesOfOne(features, this.scorer('counts'), { link: 'shares' });
  }
}
