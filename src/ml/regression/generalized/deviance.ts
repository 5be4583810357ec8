// How far a generalised linear model is from its rows.
import { denseVectorColumn } from '../../../engine/columns/column.ts';
import { defineKernel } from '../../../engine/functions/kernel.ts';
import type { OnPlan } from '../../../engine/physical/actions.ts';
import { execute } from '../../../engine/physical/execute.ts';
import type { Dataset } from '../../../engine/runtime/dataset.ts';
import { defineProgram } from '../../../engine/runtime/program.ts';
import type { Job } from '../../../engine/runtime/program.ts';
import { defineStep } from '../../../engine/runtime/step.ts';
import { emptyData, vectorsOfSize } from '../../instances.ts';
import type { LinearWeights } from '../../linear/margins.ts';
import { sumOf } from '../../optimize/vector-math.ts';
import type { Totals } from './families.ts';
import { familyAndLink } from './params.ts';
import { fitGeneralized, observationsOf, observe, predictorsOf } from './training.ts';
import type { Observations, Problem } from './training.ts';

interface Fitted extends Problem {
  readonly fit: LinearWeights;
}

export interface Deviances extends Totals {
  readonly nullDeviance: number;
  /** The sum of the squared Pearson residuals. */
  readonly pearson: number;
  readonly logLikelihood: number;
}

export const RESIDUAL_TYPES = ['deviance', 'pearson', 'working', 'response'] as const;
export type ResidualType = (typeof RESIDUAL_TYPES)[number];

function meansOf(rows: Observations, { roles, params, fit }: Fitted): Float64Array {
  const { family, link } = familyAndLink(params);
  vectorsOfSize(roles.stage, roles.featuresCol, rows.features, fit.weights.length);
  return predictorsOf(rows, fit).map((predictor) => family.clamp(link.meanOf(predictor)));
}

function residualsOf(rows: Observations, fitted: Fitted, type: ResidualType): Float64Array {
  const { family, link } = familyAndLink(fitted.params);
  const { labels, weights } = rows;
  return meansOf(rows, fitted).map((mean, row) => {
    const gap = labels[row] - mean;
    if (type === 'response') return gap;
    if (type === 'working') return gap * link.slope(mean);
    if (type === 'pearson') return gap * Math.sqrt(weights[row] / family.variance(mean));
    const size = Math.sqrt(Math.max(weights[row] * family.deviance(labels[row], mean), 0));
    return gap > 0 ? size : -size;
  });
}

export const toResiduals = defineKernel<Fitted & { type: ResidualType }>(
  'generalized residuals',
  (columns, call) => {
    const residuals = residualsOf(observationsOf(columns, call), call, call.type);
    return denseVectorColumn(residuals.length, 1, residuals);
  },
);

export const sumDeviances = defineStep('sum deviances', (rows: Observations, fitted: Fitted) => {
  const { family } = familyAndLink(fitted.params);
  const { labels, weights } = rows;
  const sums = { rows: labels.length, weight: 0, label: 0, deviance: 0, pearson: 0 };
  meansOf(rows, fitted).forEach((mean, row) => {
    sums.weight += weights[row];
    sums.label += weights[row] * labels[row];
    sums.deviance += weights[row] * family.deviance(labels[row], mean);
    sums.pearson += (weights[row] * (labels[row] - mean) ** 2) / family.variance(mean);
  });
  return sums;
});

/** The figures that need the totals of a first pass. */
export const sumAgainstTotals = defineStep(
  'sum likelihoods',
  (rows: Observations, call: Fitted & { totals: Totals; nullIntercept: number }) => {
    const { family, link } = familyAndLink(call.params);
    const { labels, weights, offsets } = rows;
    const sums = { nullDeviance: 0, logLikelihood: 0 };
    meansOf(rows, call).forEach((mean, row) => {
      const nullMean = link.meanOf(call.nullIntercept + offsets[row]);
      sums.nullDeviance += weights[row] * family.deviance(labels[row], nullMean);
      sums.logLikelihood +=
        family.logLikelihood?.(labels[row], mean, weights[row], call.totals) ?? NaN;
    });
    return sums;
  },
);

export const dropFeatures = defineStep(
  'drop features',
  (rows: Observations, _: null): Observations => ({
    ...rows,
    features: denseVectorColumn(rows.labels.length, 0, new Float64Array()),
  }),
);

/** The intercept of the model that has no features. */
async function nullInterceptOf(
  job: Job,
  rows: Dataset<Observations>,
  problem: Problem,
  meanLabel: number,
): Promise<number> {
  const { params } = problem;
  if (!params.fitIntercept) return 0;
  if (!params.offsetCol) return familyAndLink(params).link.predictorOf(meanLabel);
  return (await fitGeneralized(job, rows.map(dropFeatures, null), problem, 0)).intercepts[0];
}

function totalOf<Name extends string>(parts: readonly Record<Name, number>[], name: Name): number {
  return sumOf(parts.map((part) => part[name]));
}

export const measureDeviances = defineProgram(
  'measure deviances',
  async (job, { plan, roles, params, fit }: OnPlan & Fitted): Promise<Deviances> => {
    const problem = { roles, params };
    const rows = (await execute(job, plan)).map(observe, problem).keep();
    const first = await job.collect(rows.map(sumDeviances, { ...problem, fit }));
    const totals = {
      rows: totalOf(first, 'rows'),
      weight: totalOf(first, 'weight'),
      deviance: totalOf(first, 'deviance'),
    };
    if (totals.rows === 0) throw emptyData(roles.stage);
    const meanLabel = totalOf(first, 'label') / totals.weight;
    const nullIntercept = await nullInterceptOf(job, rows, problem, meanLabel);
    const second = await job.collect(
      rows.map(sumAgainstTotals, { ...problem, fit, totals, nullIntercept }),
    );
    return {
      ...totals,
      pearson: totalOf(first, 'pearson'),
      nullDeviance: totalOf(second, 'nullDeviance'),
      logLikelihood: totalOf(second, 'logLikelihood'),
    };
  },
);
