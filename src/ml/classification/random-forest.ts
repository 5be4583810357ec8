import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { birthOf } from '../lineage.ts';
import { SOLVED } from '../model.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';
import {
  ClassificationSummary,
  ClassificationTrainingSummary,
} from '../summaries/classification.ts';
import { evaluated } from '../summaries/model-summary.ts';
import { DeclaredEnsembleModel, fitForest } from '../tree/models.ts';
import { classImpurity, FOREST_PARAMS } from '../tree/params.ts';
import {
  CLASSIFIER_PARAMS,
  classifierRoles,
  classify,
  classifyOne,
  probabilitiesOfOne,
  scoresOfOne,
} from './classifier.ts';
import { DecisionTreeClassificationModel } from './decision-tree.ts';

const PARAMS = { ...CLASSIFIER_PARAMS, ...FOREST_PARAMS, impurity: classImpurity };

export class RandomForestClassifier extends DeclaredEstimator<
  typeof RandomForestClassifier.specs,
  RandomForestClassificationModel
> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'RandomForestClassifier',
    sparkPackage: 'ml.classification',
    setOnly: ['thresholds'],
    model: () => RandomForestClassificationModel,
  };

  protected async train(
    dataset: DataFrame,
    options?: JobOptions,
  ): Promise<RandomForestClassificationModel> {
    const { params } = this;
    const roles = classifierRoles(this.kind, dataset, params);
    return this.fitted(await fitForest(dataset, roles, params, options));
  }
}

export class RandomForestClassificationModel extends DeclaredEnsembleModel<
  typeof RandomForestClassifier.specs
> {
  /** @internal */
  static readonly declaration = modelOf(RandomForestClassifier, 'RandomForestClassificationModel');
  #summary: ClassificationTrainingSummary | undefined;

  get numClasses(): number {
    return this.state.numClasses;
  }

  get trees(): readonly DecisionTreeClassificationModel[] {
    return this.members(DecisionTreeClassificationModel);
  }

  /** False for a model that was loaded, whose summary has no rows. */
  get hasSummary(): boolean {
    return birthOf(this) !== undefined;
  }

  get summary(): ClassificationTrainingSummary {
    return (this.#summary ??= new ClassificationTrainingSummary(this, SOLVED));
  }

  /** How it does on other rows. */
  evaluate(dataset: DataFrame, options?: JobOptions): Promise<ClassificationSummary> {
    return evaluated(ClassificationSummary, this, dataset, options);
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    return this.withLeaves(classify(this, dataset, this.scorer('shares'), { link: 'shares' }));
  }

  predict(features: Vector): number {
    return classifyOne(this, features, this.scorer('shares'), { link: 'shares' });
  }

  predictRaw(features: Vector): Vector {
    return scoresOfOne(features, this.scorer('shares'));
  }

  predictProbability(features: Vector): Vector {
    return probabilitiesOfOne(features, this.scorer('shares'), { link: 'shares' });
  }
}
