// Iteratively reweighted least squares.
import { PercikError } from '../../../common/errors.ts';
import type { DataFrame } from '../../../engine/api/dataframe.ts';
import type { Batch } from '../../../engine/columns/column.ts';
import type { Column } from '../../../engine/expressions/column.ts';
import type { OnPlan } from '../../../engine/physical/actions.ts';
import { execute } from '../../../engine/physical/execute.ts';
import type { Dataset } from '../../../engine/runtime/dataset.ts';
import { defineProgram } from '../../../engine/runtime/program.ts';
import type { Job } from '../../../engine/runtime/program.ts';
import { defineStep } from '../../../engine/runtime/step.ts';
import {
  checkWeights,
  checkWidth,
  featureCount,
  finiteNumbers,
  finiteVectors,
  measure,
} from '../../instances.ts';
import type { Instances, Roles } from '../../instances.ts';
import { marginsOf } from '../../linear/margins.ts';
import type { LinearWeights } from '../../linear/margins.ts';
import type { LinearFit } from '../../linear/training.ts';
import { SOLVED } from '../../model.ts';
import { inputColumn } from '../../schema.ts';
import { MOST_COVARIANCE_FEATURES } from '../../stat/scatter.ts';
import { normalEquationsOf, solveEquations } from '../normal-equations.ts';
import { unitVariances } from '../significance.ts';
import { LINKS } from './links.ts';
import { familyAndLink } from './params.ts';
import type { GeneralizedParams } from './params.ts';

export interface Problem {
  readonly roles: Roles;
  readonly params: GeneralizedParams;
}

export interface GeneralizedFit extends LinearFit {
  /** Of each coefficient and last the intercept, at a dispersion of 1. Empty if they are unknown. */
  readonly variances: Float64Array;
}

export interface Observations extends Instances {
  readonly weights: Float64Array;
  readonly offsets: Float64Array;
}

/** For equations that are singular, and so have to be solved by descent. */
const DESCENT = { maxIter: 100, tol: 1e-6 };

export function problemOf(stage: string, params: GeneralizedParams): Problem {
  const { featuresCol, labelCol, weightCol } = params;
  return { roles: { stage, featuresCol, labelCol, weightCol: weightCol || undefined }, params };
}

/** The features, the label, and the weight and the offset where there are such. */
export function observedColumns(dataset: DataFrame, { roles, params }: Problem): Column[] {
  const { labelCol, weightCol, offsetCol } = params;
  const numbers = [labelCol, weightCol, offsetCol].flatMap((name) =>
    name ? inputColumn(roles.stage, dataset, name, 'numbers') : [],
  );
  return [inputColumn(roles.stage, dataset, roles.featuresCol, 'vectors'), ...numbers];
}

export function observationsOf(
  columns: Batch['columns'],
  { roles, params }: Problem,
): Observations {
  const { stage, labelCol, weightCol } = roles;
  const labels = finiteNumbers(stage, labelCol, columns[1]);
  return {
    features: finiteVectors(roles, columns[0]),
    labels,
    weights: weightCol ? checkWeights(stage, weightCol, columns[2]) : labels.map(() => 1),
    offsets: params.offsetCol
      ? finiteNumbers(stage, params.offsetCol, columns[columns.length - 1])
      : new Float64Array(labels.length),
  };
}

export const observe = defineStep('check observations', ({ columns }: Batch, problem: Problem) =>
  observationsOf(columns, problem),
);

export function predictorsOf(
  { features, offsets }: Observations,
  fit: LinearWeights,
): Float64Array {
  return marginsOf(features, fit).map((margin, row) => margin + offsets[row]);
}

export const firstResponses = defineStep(
  'first working responses',
  ({ features, labels, weights, offsets }: Observations, { roles, params }: Problem): Instances => {
    const { family, link } = familyAndLink(params);
    const responses = labels.map((label, row) => {
      const predictor = link.predictorOf(family.clamp(family.start(label, weights[row])));
      if (family.accepts(label) && Number.isFinite(predictor)) return predictor - offsets[row];
      const why = family.accepts(label)
        ? 'its link is not defined there'
        : `the ${family.name} family takes labels ${family.wanted}`;
      throw new PercikError(
        'INVALID_LABEL',
        `${roles.stage} found ${label} in the column "${roles.labelCol}", but ${why}. Drop such rows, or choose another family or link.`,
      );
    });
    return { features, labels: responses, weights };
  },
);

export const reweigh = defineStep(
  'working responses',
  (rows: Observations, { params, fit }: Problem & { fit: LinearWeights }): Instances => {
    const { family, link } = familyAndLink(params);
    const predictors = predictorsOf(rows, fit);
    const labels = new Float64Array(predictors.length);
    const weights = new Float64Array(predictors.length);
    for (let row = 0; row < predictors.length; row++) {
      const mean = family.clamp(link.meanOf(predictors[row]));
      const slope = link.slope(mean);
      labels[row] = predictors[row] - rows.offsets[row] + (rows.labels[row] - mean) * slope;
      weights[row] = rows.weights[row] / (slope * slope * family.variance(mean));
    }
    return { features: rows.features, labels, weights };
  },
);

/** As in Spark, the penalty is on standardised coefficients in the first fit alone. */
async function leastSquares(
  job: Job,
  responses: Dataset<Instances>,
  { roles, params }: Problem,
  size: number,
  isFirst: boolean,
): Promise<GeneralizedFit> {
  const { fitIntercept, regParam } = params;
  const linear = {
    ...DESCENT,
    weightCol: roles.weightCol,
    fitIntercept,
    regParam: isFirst ? regParam : 0,
    standardization: true,
  };
  const equations = await normalEquationsOf(job, responses, roles, size, linear);
  const { matrix, mean, scales, weight } = equations;
  if (!mean.every(Number.isFinite))
    throw new PercikError(
      'INVALID_MODEL',
      `${roles.stage} diverged: its predictions left the range of its family. Choose another link, or raise regParam.`,
    );
  if (!isFirst) for (let j = 0; j < size; j++) matrix[j * size + j] += regParam * scales[j] ** 2;
  const variances = Float64Array.from(
    unitVariances(equations, fitIntercept) ?? [],
    (variance) => variance / weight,
  );
  // Responses that are all 0 have no scale, and coefficients of 0 fit them.
  if (scales[size] === Infinity)
    return {
      weights: new Float64Array(size),
      intercepts: Float64Array.of(0),
      summary: SOLVED,
      variances,
    };
  return { ...(await solveEquations(equations, linear)), variances };
}

function largestChange(before: LinearWeights, after: LinearWeights): number {
  return after.weights.reduce(
    (most, weight, j) => Math.max(most, Math.abs(weight - before.weights[j])),
    Math.abs(after.intercepts[0] - before.intercepts[0]),
  );
}

export async function fitGeneralized(
  job: Job,
  rows: Dataset<Observations>,
  problem: Problem,
  size: number,
): Promise<GeneralizedFit> {
  const { maxIter, tol } = problem.params;
  const { family, link } = familyAndLink(problem.params);
  let fit = await leastSquares(job, rows.map(firstResponses, problem), problem, size, true);
  // Ordinary least squares needs no reweighting.
  let converged = family.name === 'gaussian' && link === LINKS.identity;
  let totalIterations = Number(converged);
  for (; !converged && totalIterations < maxIter; totalIterations++) {
    const responses = rows.map(reweigh, { ...problem, fit });
    const next = await leastSquares(job, responses, problem, size, false);
    converged = largestChange(fit, next) < tol;
    fit = next;
  }
  return { ...fit, summary: { objectiveHistory: [], totalIterations, converged } };
}

export const trainGeneralized = defineProgram(
  'GeneralizedLinearRegression',
  async (job, { plan, roles, params }: OnPlan & Problem): Promise<GeneralizedFit> => {
    const problem = { roles, params };
    const rows = (await execute(job, plan)).map(observe, problem).keep();
    const size = featureCount(roles.stage, await job.collect(rows.map(measure, null)));
    checkWidth(roles, size, MOST_COVARIANCE_FEATURES);
    return fitGeneralized(job, rows, problem, size);
  },
);
