import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { Vectors } from '../../engine/types/values/vectors.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import { selectInstances } from '../instances.ts';
import { birthOf } from '../lineage.ts';
import { widthOf } from '../linear/margins.ts';
import { linearScorer } from '../linear/scorer.ts';
import { elasticNetParam, fitLinear, LINEAR_PARAMS } from '../linear/training.ts';
import type { LinearFit } from '../linear/training.ts';
import { Matrix } from '../matrix.ts';
import { convergenceWarnings, DeclaredModel } from '../model.ts';
import { sumOf } from '../optimize/vector-math.ts';
import { choice, invalidParameter, real } from '../params.ts';
import type { Values } from '../params.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';
import {
  ClassificationSummary,
  ClassificationTrainingSummary,
} from '../summaries/classification.ts';
import { evaluated } from '../summaries/model-summary.ts';
import {
  CLASSIFIER_PARAMS,
  classifierRoles,
  classify,
  classifyOne,
  probabilitiesOfOne,
  scoresOfOne,
} from './classifier.ts';
import type { ClassifierRoles, Decision } from './classifier.ts';
import { surveyClasses } from './linear-classes.ts';

const PARAMS = {
  ...CLASSIFIER_PARAMS,
  ...LINEAR_PARAMS,
  elasticNetParam,
  threshold: real(0.5, 'The probability above which a binary model predicts 1.', {
    least: 0,
    most: 1,
  }),
  family: choice(
    ['auto', 'binomial', 'multinomial'],
    'Softmax or binary; `auto` goes by the number of classes.',
  ),
};

function centred(values: Float64Array): Float64Array {
  const mean = sumOf(values) / values.length;
  return values.map((value) => value - mean);
}

export const train = defineProgram(
  'LogisticRegression',
  async (
    job,
    { plan, roles, params }: OnPlan & { roles: ClassifierRoles; params: Values<typeof PARAMS> },
  ): Promise<LinearFit> => {
    const { classes, ...rows } = await surveyClasses(job, plan, roles);
    if (params.family === 'binomial' && classes.length > 2) {
      throw invalidParameter(
        `The binomial family takes two classes, but "${roles.labelCol}" has ${classes.length}. Set family to "auto".`,
      );
    }
    const isSoftmax = params.family === 'multinomial' || classes.length > 2;
    const priors = isSoftmax
      ? centred(Float64Array.from(classes, Math.log1p))
      : [Math.log(classes[1] / classes[0])];
    const fit = await fitLinear(job, {
      ...rows,
      params,
      loss: { name: 'logistic' },
      intercepts: priors,
    });
    if (!isSoftmax) return fit;
    // Softmax is the same for any common shift. Unless a penalty has chosen one, take the mean away.
    const [{ weights, intercepts }, width] = [fit, widthOf(fit)];
    for (let j = 0; params.regParam === 0 && j < width; j++)
      centred(intercepts.map((_, k) => weights[k * width + j])).forEach(
        (weight, k) => (weights[k * width + j] = weight),
      );
    return { ...fit, intercepts: centred(intercepts) };
  },
);

export class LogisticRegression extends DeclaredEstimator<
  typeof LogisticRegression.specs,
  LogisticRegressionModel
> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'LogisticRegression',
    sparkPackage: 'ml.classification',
    model: () => LogisticRegressionModel,
  };

  protected async train(
    dataset: DataFrame,
    options?: JobOptions,
  ): Promise<LogisticRegressionModel> {
    const { params } = this;
    const roles = classifierRoles(this.kind, dataset, params);
    return this.fitted(
      await selectInstances(dataset, roles).run(train, { roles, params }, options),
    );
  }
}

export class LogisticRegressionModel extends DeclaredModel<typeof LogisticRegression.specs> {
  /** @internal */
  static readonly declaration = modelOf(LogisticRegression, 'LogisticRegressionModel');
  /** @internal */
  declare readonly state: LinearFit;
  #summary: ClassificationTrainingSummary | undefined;

  get numClasses(): number {
    return Math.max(this.state.intercepts.length, 2);
  }

  get numFeatures(): number {
    return widthOf(this.state);
  }

  /** A row for each class, or a single one for a binary model. */
  get coefficientMatrix(): Matrix {
    return new Matrix(this.state.intercepts.length, this.numFeatures, this.state.weights);
  }

  get interceptVector(): Vector {
    return Vectors.dense(this.state.intercepts);
  }

  get coefficients(): Vector {
    return Vectors.dense(this.#binary('coefficients', 'coefficientMatrix').weights);
  }

  get intercept(): number {
    return this.#binary('intercept', 'interceptVector').intercepts[0];
  }

  /** False for a model that was loaded, whose summary has no rows. */
  get hasSummary(): boolean {
    return birthOf(this) !== undefined;
  }

  get summary(): ClassificationTrainingSummary {
    return (this.#summary ??= new ClassificationTrainingSummary(this, this.state.summary));
  }

  /** How it does on other rows. */
  evaluate(dataset: DataFrame, options?: JobOptions): Promise<ClassificationSummary> {
    return evaluated(ClassificationSummary, this, dataset, options);
  }

  override get warnings(): readonly string[] {
    return convergenceWarnings(
      'LogisticRegression',
      this.state.summary.converged,
      this.params.maxIter,
    );
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    return classify(this, dataset, linearScorer(this, this.state, 'classes'), this.#decision());
  }

  predict(features: Vector): number {
    return classifyOne(this, features, linearScorer(this, this.state, 'classes'), this.#decision());
  }

  predictRaw(features: Vector): Vector {
    return scoresOfOne(features, linearScorer(this, this.state, 'classes'));
  }

  predictProbability(features: Vector): Vector {
    return probabilitiesOfOne(
      features,
      linearScorer(this, this.state, 'classes'),
      this.#decision(),
    );
  }

  #decision(): Decision {
    const { threshold } = this.params;
    return this.state.intercepts.length === 1
      ? { link: 'logistic', edge: Math.log(threshold / (1 - threshold)) }
      : { link: 'softmax' };
  }

  #binary(member: string, instead: string): LinearFit {
    if (this.state.intercepts.length === 1) return this.state;
    throw invalidParameter(
      `A multinomial model has ${member} for each class. Read its ${instead} instead.`,
    );
  }
}
