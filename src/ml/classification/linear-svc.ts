import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import { selectInstances } from '../instances.ts';
import { linearScorer } from '../linear/scorer.ts';
import { DeclaredSingleLinearModel } from '../linear/single-model.ts';
import { fitLinear, LINEAR_PARAMS } from '../linear/training.ts';
import type { LinearParams } from '../linear/training.ts';
import { real } from '../params.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';
import {
  ClassificationSummary,
  ClassificationTrainingSummary,
} from '../summaries/classification.ts';
import { evaluated } from '../summaries/model-summary.ts';
import {
  classifierRoles,
  classify,
  classifyOne,
  scoresOfOne,
  RAW_CLASSIFIER_PARAMS,
} from './classifier.ts';
import type { ClassifierRoles } from './classifier.ts';
import { checkBinary } from './labels.ts';
import { surveyClasses } from './linear-classes.ts';

const PARAMS = {
  ...RAW_CLASSIFIER_PARAMS,
  ...LINEAR_PARAMS,
  threshold: real(0, 'The margin above which it predicts 1.'),
};

export const train = defineProgram(
  'LinearSVC',
  async (
    job,
    { plan, roles, params }: OnPlan & { roles: ClassifierRoles; params: LinearParams },
  ) => {
    const { classes, ...rows } = await surveyClasses(job, plan, roles);
    checkBinary(roles, classes.length);
    return fitLinear(job, { ...rows, params, loss: { name: 'hinge' }, intercepts: [0] });
  },
);

/** A linear support vector machine, for two classes. It gives margins, and no probabilities. */
export class LinearSVC extends DeclaredEstimator<typeof LinearSVC.specs, LinearSVCModel> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'LinearSVC',
    sparkPackage: 'ml.classification',
    model: () => LinearSVCModel,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<LinearSVCModel> {
    const { params } = this;
    const roles = classifierRoles(this.kind, dataset, params);
    return this.fitted(
      await selectInstances(dataset, roles).run(train, { roles, params }, options),
    );
  }
}

export class LinearSVCModel extends DeclaredSingleLinearModel<typeof LinearSVC.specs> {
  /** @internal */
  static readonly declaration = modelOf(LinearSVC, 'LinearSVCModel');

  readonly numClasses = 2;
  #summary: ClassificationTrainingSummary | undefined;

  get summary(): ClassificationTrainingSummary {
    return (this.#summary ??= new ClassificationTrainingSummary(this, this.state.summary));
  }

  /** How it does on other rows. */
  evaluate(dataset: DataFrame, options?: JobOptions): Promise<ClassificationSummary> {
    return evaluated(ClassificationSummary, this, dataset, options);
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    return classify(this, dataset, linearScorer(this, this.state, 'classes'), {
      edge: this.params.threshold,
    });
  }

  predict(features: Vector): number {
    return classifyOne(this, features, linearScorer(this, this.state, 'classes'), {
      edge: this.params.threshold,
    });
  }

  predictRaw(features: Vector): Vector {
    return scoresOfOne(features, linearScorer(this, this.state, 'classes'));
  }
}
