import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import { choice } from '../params.ts';
import { DecisionTreeRegressionModel } from '../regression/decision-tree.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';
import { DeclaredEnsembleModel, fitBoosted } from '../tree/models.ts';
import { BOOSTING_PARAMS } from '../tree/params.ts';
import {
  CLASSIFIER_PARAMS,
  classifierRoles,
  classify,
  classifyOne,
  probabilitiesOfOne,
  scoresOfOne,
} from './classifier.ts';

const PARAMS = {
  ...CLASSIFIER_PARAMS,
  ...BOOSTING_PARAMS,
  lossType: choice(['logistic'], 'The loss that each tree reduces.'),
};

/** Gradient-boosted trees, for two classes. */
export class GBTClassifier extends DeclaredEstimator<
  typeof GBTClassifier.specs,
  GBTClassificationModel
> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'GBTClassifier',
    sparkPackage: 'ml.classification',
    setOnly: ['probabilityCol', 'rawPredictionCol', 'thresholds'],
    model: () => GBTClassificationModel,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<GBTClassificationModel> {
    const { params } = this;
    const roles = classifierRoles(this.kind, dataset, params);
    return this.fitted(await fitBoosted(dataset, roles, params, options));
  }
}

export class GBTClassificationModel extends DeclaredEnsembleModel<typeof GBTClassifier.specs> {
  /** @internal */
  static readonly declaration = modelOf(GBTClassifier, 'GBTClassificationModel');

  get numClasses(): number {
    return this.state.numClasses;
  }

  get trees(): readonly DecisionTreeRegressionModel[] {
    return this.members(DecisionTreeRegressionModel);
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    return this.withLeaves(classify(this, dataset, this.scorer('margin'), { link: 'boosted' }));
  }

  predict(features: Vector): number {
    return classifyOne(this, features, this.scorer('margin'), { link: 'boosted' });
  }

  predictRaw(features: Vector): Vector {
    return scoresOfOne(features, this.scorer('margin'));
  }

  predictProbability(features: Vector): Vector {
    return probabilitiesOfOne(features, this.scorer('margin'), { link: 'boosted' });
  }
}
