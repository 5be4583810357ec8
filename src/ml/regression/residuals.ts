import { denseVectorColumn } from '../../engine/columns/column.ts';
import type { Dataset } from '../../engine/runtime/dataset.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import type { Job } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { loadInstances, vectorsOfSize } from '../instances.ts';
import type { Instances } from '../instances.ts';
import { marginsOf } from '../linear/margins.ts';
import { sumOf } from '../optimize/vector-math.ts';
import { mergeSummaries, summarize, variancesOf } from '../stat/summary.ts';
import type { FitQuality, Regression } from '../summaries/regression.ts';

export const sumResiduals = defineStep(
  'residuals of a line',
  ({ features, labels, weights }: Instances, { roles, fit }: Pick<Regression, 'roles' | 'fit'>) => {
    const vectors = vectorsOfSize(roles.stage, roles.featuresCol, features, fit.weights.length);
    const predictions = marginsOf(vectors, fit);
    const sums = { rows: 0, squared: 0, absolute: 0, least: Infinity, most: -Infinity };
    for (let row = 0; row < labels.length; row++) {
      const weight = weights ? weights[row] : 1;
      const residual = labels[row] - predictions[row];
      const deviance = weights ? residual * Math.sqrt(weight) : residual;
      if (weight > 0) sums.rows++;
      sums.squared += weight * residual * residual;
      sums.absolute += weight * Math.abs(residual);
      if (deviance < sums.least) sums.least = deviance;
      if (deviance > sums.most) sums.most = deviance;
    }
    return {
      ...sums,
      label: summarize(denseVectorColumn(labels.length, 1, labels), weights),
      prediction: summarize(denseVectorColumn(labels.length, 1, predictions), weights),
    };
  },
);

export async function qualityOf(
  job: Job,
  instances: Dataset<Instances>,
  { roles, params, fit }: Regression,
): Promise<FitQuality> {
  const parts = await job.collect(instances.map(sumResiduals, { roles, fit }));
  const label = mergeSummaries(
    roles.stage,
    parts.map((part) => part.label),
  );
  const prediction = mergeSummaries(
    roles.stage,
    parts.map((part) => part.prediction),
  );
  const total = (name: 'rows' | 'squared' | 'absolute'): number =>
    sumOf(parts.map((part) => part[name]));
  const { weight } = label;
  // With weights the first is not quite the label's spread, but it is what Spark compares with.
  const baseline = params.fitIntercept
    ? variancesOf(label)[0] * (weight - 1)
    : label.spread[0] + weight * label.mean[0] ** 2;
  const r2 = 1 - total('squared') / baseline;
  const freeRows = total('rows') - Number(params.fitIntercept);
  const degreesOfFreedom = freeRows - fit.weights.length;
  return {
    numInstances: total('rows'),
    degreesOfFreedom,
    meanSquaredError: total('squared') / weight,
    meanAbsoluteError: total('absolute') / weight,
    explainedVariance: prediction.spread[0] / weight + (prediction.mean[0] - label.mean[0]) ** 2,
    r2,
    r2adj: 1 - ((1 - r2) * freeRows) / degreesOfFreedom,
    devianceResiduals: [
      Math.min(...parts.map(({ least }) => least)),
      Math.max(...parts.map(({ most }) => most)),
    ],
  };
}

export const measureResiduals = defineProgram(
  'measure residuals',
  async (job, regression: Regression) =>
    qualityOf(job, await loadInstances(job, regression.plan, regression.roles), regression),
);
