import type { JobOptions } from '../../common/job-options.ts';
import { denseVectorColumn } from '../../engine/columns/column.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import { checkWidth, featureCount, loadInstances, selectInstances } from '../instances.ts';
import type { Instances, Roles } from '../instances.ts';
import { linearScorer } from '../linear/scorer.ts';
import { DeclaredSingleLinearModel } from '../linear/single-model.ts';
import { elasticNetParam, fitLinear, LINEAR_PARAMS, surveyFeatures } from '../linear/training.ts';
import type { LinearFit } from '../linear/training.ts';
import { SOLVED } from '../model.ts';
import { choice } from '../params.ts';
import type { Values } from '../params.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';
import { MOST_COVARIANCE_FEATURES } from '../stat/scatter.ts';
import { deviationsOf, mergeSummaries, summarize } from '../stat/summary.ts';
import { evaluated } from '../summaries/model-summary.ts';
import {
  LinearRegressionSummary,
  LinearRegressionTrainingSummary,
} from '../summaries/regression.ts';
import { solveNormalEquations } from './normal-equations.ts';
import { regress, REGRESSOR_PARAMS, regressorRoles } from './regressor.ts';

const PARAMS = {
  ...REGRESSOR_PARAMS,
  ...LINEAR_PARAMS,
  elasticNetParam,
  solver: choice(
    ['auto', 'normal', 'l-bfgs'],
    'The method. `auto` solves the normal equations, up to 4,096 features.',
  ),
};

export const survey = defineStep('summarize rows and labels', (instances: Instances, _: null) => ({
  ...surveyFeatures(instances),
  label: summarize(
    denseVectorColumn(instances.labels.length, 1, instances.labels),
    instances.weights,
  ),
}));

export const train = defineProgram(
  'LinearRegression',
  async (
    job,
    { plan, roles, params }: OnPlan & { roles: Roles; params: Values<typeof PARAMS> },
  ): Promise<LinearFit> => {
    const { stage } = roles;
    job.expect(0.2, 'Summarising the features');
    const instances = (await loadInstances(job, plan, roles)).keep();
    const parts = await job.collect(instances.map(survey, null));
    const size = featureCount(stage, parts);
    const label = mergeSummaries(
      stage,
      parts.map((part) => part.label),
    );
    const [[mean], [deviation]] = [label.mean, deviationsOf(label)];
    if (deviation === 0 && (params.fitIntercept || mean === 0))
      return {
        weights: new Float64Array(size),
        intercepts: Float64Array.of(mean),
        summary: SOLVED,
      };
    if (params.solver === 'normal') checkWidth(roles, size, MOST_COVARIANCE_FEATURES);
    if (params.solver !== 'l-bfgs' && size <= MOST_COVARIANCE_FEATURES)
      return solveNormalEquations(job, instances, roles, size, params);

    // The label is standardised too, and the penalty with it.
    const [unit, centre] = [deviation || Math.abs(mean), params.fitIntercept ? mean : 0];
    const { weights, intercepts, summary } = await fitLinear(job, {
      stage,
      instances,
      parts,
      params: { ...params, regParam: params.regParam / unit },
      loss: { name: 'squared', centre, scale: 1 / unit },
      intercepts: [0],
    });
    return {
      weights: weights.map((each) => each * unit),
      intercepts: intercepts.map((each) => centre + each * unit),
      summary,
    };
  },
);

/** Least squares, with an optional penalty: ridge, lasso or elastic net. */
export class LinearRegression extends DeclaredEstimator<
  typeof LinearRegression.specs,
  LinearRegressionModel
> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'LinearRegression',
    sparkPackage: 'ml.regression',
    model: () => LinearRegressionModel,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<LinearRegressionModel> {
    const { params } = this;
    const roles = regressorRoles(this, dataset);
    return this.fitted(
      await selectInstances(dataset, roles).run(train, { roles, params }, options),
    );
  }
}

export class LinearRegressionModel extends DeclaredSingleLinearModel<
  typeof LinearRegression.specs
> {
  /** @internal */
  static readonly declaration = modelOf(LinearRegression, 'LinearRegressionModel');
  #summary: LinearRegressionTrainingSummary | undefined;

  get summary(): LinearRegressionTrainingSummary {
    return (this.#summary ??= new LinearRegressionTrainingSummary(this, this.state.summary));
  }

  /** How it does on other rows. */
  evaluate(dataset: DataFrame, options?: JobOptions): Promise<LinearRegressionSummary> {
    return evaluated(LinearRegressionSummary, this, dataset, options);
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    return regress(this, dataset, linearScorer(this, this.state, 'values'));
  }

  predict(features: Vector): number {
    return linearScorer(this, this.state, 'values').one(features).values[0];
  }
}
