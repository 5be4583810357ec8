import { denseVectorColumn } from '../../engine/columns/column.ts';
import type { Dataset } from '../../engine/runtime/dataset.ts';
import type { Job } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import type { LossAndGradient } from '../../engine/compute/kernels/logistic.ts';
import { joinVectors } from '../feature/vector-assembler.ts';
import type { Instances, Roles } from '../instances.ts';
import type { LinearFit, LinearParams } from '../linear/training.ts';
import { SOLVED } from '../model.ts';
import { solvePositiveDefinite } from '../optimize/cholesky.ts';
import { minimize } from '../optimize/lbfgs.ts';
import { dot } from '../optimize/vector-math.ts';
import { scatterOf } from '../stat/scatter.ts';

export const withLabel = defineStep('append label', (instances: Instances, _: null): Instances => {
  const { features, labels } = instances;
  return {
    ...instances,
    features: joinVectors([features, denseVectorColumn(labels.length, 1, labels)]),
  };
});

/** Of the standardised features and label, with the L2 penalty added. */
export interface NormalEquations {
  readonly matrix: Float64Array;
  readonly target: Float64Array;
  /** The loss where all coefficients are 0. */
  readonly baseline: number;
  /** The L1 penalty of each coefficient, if there is one. */
  readonly l1?: Float64Array;
  /** Of each feature, and last of the label. */
  readonly mean: Float64Array;
  readonly scales: Float64Array;
  /** Of all rows. */
  readonly weight: number;
}

export async function normalEquationsOf(
  job: Job,
  instances: Dataset<Instances>,
  roles: Roles,
  size: number,
  { regParam, elasticNetParam = 0, fitIntercept, standardization }: LinearParams,
): Promise<NormalEquations> {
  job.expect(0.9, 'Summing products');
  const { mean, products, weight } = await scatterOf(
    job,
    instances.map(withLabel, null),
    roles,
    size + 1,
  );
  const stride = size + 1;
  const scales = mean.map(
    (_, j) => products[j * stride + j] && Math.sqrt(weight / products[j * stride + j]),
  );
  const labelScale = (scales[size] ||= 1 / Math.abs(mean[size]));
  const moment = (i: number, j: number): number =>
    (products[i * stride + j] / weight + (fitIntercept ? 0 : mean[i] * mean[j])) *
    scales[i] *
    scales[j];
  const target = new Float64Array(size).map((_, j) => moment(j, size));
  const penalised = target.map((_, j) => (standardization ? 1 : scales[j]));
  const [l1, l2] = [elasticNetParam, 1 - elasticNetParam].map(
    (share) => share * regParam * labelScale,
  );
  const matrix = new Float64Array(size * size).map((_, at) =>
    moment(Math.floor(at / size), at % size),
  );
  // A constant feature has no moments, and this leaves its coefficient at 0.
  penalised.forEach(
    (factor, j) => (matrix[j * size + j] += scales[j] === 0 ? 1 : l2 * factor * factor),
  );
  return {
    matrix,
    target,
    baseline: moment(size, size) / 2,
    l1: l1 > 0 ? penalised.map((factor) => l1 * factor) : undefined,
    mean,
    scales,
    weight,
  };
}

/** One pass gives the equations; the rest is on the driver. */
export async function solveNormalEquations(
  job: Job,
  instances: Dataset<Instances>,
  roles: Roles,
  size: number,
  params: LinearParams,
): Promise<LinearFit> {
  return solveEquations(await normalEquationsOf(job, instances, roles, size, params), params);
}

export async function solveEquations(
  { matrix, target, baseline, l1, mean, scales }: NormalEquations,
  { fitIntercept, maxIter, tol }: LinearParams,
): Promise<LinearFit> {
  const size = target.length;

  function objective(x: Float64Array): Promise<LossAndGradient> {
    const product = x.map((_, i) => dot(x, matrix.subarray(i * size)));
    const loss = baseline - dot(target, x) + dot(x, product) / 2;
    return Promise.resolve({ loss, gradient: product.map((each, j) => each - target[j]) });
  }

  const solution = target.slice();
  const { x, summary } =
    !l1 && solvePositiveDefinite(matrix.slice(), solution)
      ? { x: solution, summary: SOLVED }
      : await minimize({ objective, start: new Float64Array(size), maxIter, tol, l1 });
  const weights = x.map((each, j) => (each * scales[j]) / scales[size]);
  return {
    weights,
    intercepts: Float64Array.of(fitIntercept ? mean[size] - dot(weights, mean) : 0),
    summary,
  };
}
