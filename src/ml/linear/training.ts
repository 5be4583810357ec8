import type { Dataset } from '../../engine/runtime/dataset.ts';
import type { Job } from '../../engine/runtime/program.ts';
import type { LossAndGradient } from '../../engine/compute/kernels/logistic.ts';
import type { Instances } from '../instances.ts';
import type { TrainingSummary } from '../model.ts';
import { addAt, gathered } from '../narrow.ts';
import { minimize } from '../optimize/lbfgs.ts';
import { dot } from '../optimize/vector-math.ts';
import { flag, real, weightCol, whole } from '../params.ts';
import type { Values } from '../params.ts';
import { deviationsOf, mergeSummaries, summarize } from '../stat/summary.ts';
import type { PartSummary } from '../stat/summary.ts';
import type { Loss } from './losses.ts';
import type { LinearWeights } from './margins.ts';
import { distributedLoss } from './objective.ts';
import type { Usage } from './objective.ts';

export const LINEAR_PARAMS = {
  weightCol,
  maxIter: whole(100, 'The most iterations to run.'),
  regParam: real(0, 'The strength of the penalty on the coefficients.', { least: 0 }),
  tol: real(1e-6, 'The relative change at which it has converged.', { least: 0 }),
  fitIntercept: flag(true, 'Whether to fit an intercept.'),
  standardization: flag(
    true,
    'Whether the penalty is on the coefficients of standardised features.',
  ),
};

export const elasticNetParam = real(0, 'The share of L1 in the penalty; the rest is L2.', {
  least: 0,
  most: 1,
});

export type LinearParams = Values<typeof LINEAR_PARAMS> & { readonly elasticNetParam?: number };

export interface LinearFit extends LinearWeights {
  readonly summary: TrainingSummary;
}

export function surveyFeatures({ features, weights }: Instances): PartSummary & Usage {
  return { ...summarize(features, weights), isSparse: features.csr !== null };
}

interface LinearProblem {
  readonly stage: string;
  readonly instances: Dataset<Instances>;
  readonly parts: readonly (PartSummary & Usage)[];
  readonly params: LinearParams;
  readonly loss: Loss;
  /** Where each class's intercept starts. */
  readonly intercepts: ArrayLike<number>;
  /** Where the weights of a single class start, if not at 0. */
  readonly firstWeights?: Float64Array;
}

/** Minimises the mean loss plus the penalty, on standardised features. The result is for the given ones. */
export async function fitLinear(
  job: Job,
  { stage, instances, parts, params, loss, intercepts, firstWeights }: LinearProblem,
): Promise<LinearFit> {
  const { maxIter, tol, regParam, elasticNetParam = 0, fitIntercept, standardization } = params;
  const features = mergeSummaries(stage, parts);
  const { size, weight } = features;
  const { positions, centres, scales, evaluate } = distributedLoss(
    job,
    instances,
    parts,
    {
      scales: deviationsOf(features).map((deviation) => deviation && 1 / deviation),
      centres: fitIntercept ? features.mean : new Float64Array(size),
    },
    loss,
  );
  const [width, sets] = [positions.length, intercepts.length];
  const start = new Float64Array(sets * (width + 1));
  /** What each coordinate is multiplied by before it is penalised. */
  const penalised = new Float64Array(start.length);
  for (let k = 0; k < sets; k++) {
    penalised.set(standardization ? scales.map(() => 1) : scales, k * (width + 1));
    if (fitIntercept) start[k * (width + 1) + width] = intercepts[k];
  }
  if (firstWeights) {
    start.set(scales.map((scale, j) => scale && firstWeights[positions[j]] / scale));
    start[width] += dot(centres, gathered(firstWeights, positions));
  }
  const [l1, l2] = [regParam * elasticNetParam, regParam * (1 - elasticNetParam)];
  // With labels and features both centred, the best intercept of least squares is 0.
  const movesIntercept = fitIntercept && loss.name !== 'squared';

  async function objective(x: Float64Array): Promise<LossAndGradient> {
    const { loss: sum, gradient } = await evaluate(x);
    let mean = sum / weight;
    for (let at = 0; at < x.length; at++) {
      const pull = l2 * penalised[at] * penalised[at] * x[at];
      gradient[at] = gradient[at] / weight + pull;
      mean += (pull * x[at]) / 2;
    }
    for (let at = width; at < x.length && !movesIntercept; at += width + 1) gradient[at] = 0;
    return { loss: mean, gradient };
  }

  const { x, summary } = await minimize({
    objective,
    start,
    maxIter,
    tol,
    // The hinge has a corner, on which the line search of plain L-BFGS fails.
    l1: l1 > 0 || loss.name === 'hinge' ? penalised.map((factor) => l1 * factor) : undefined,
    // Most fits converge long before maxIter.
    onIteration: (done) =>
      job.expect(
        0.2 + 0.8 * Math.max((done + 1) / maxIter, 1 - 0.9 ** (done + 1)),
        `Iteration ${done + 1}`,
      ),
  });
  const fit = {
    weights: new Float64Array(sets * size),
    intercepts: new Float64Array(sets),
    summary,
  };
  for (let k = 0, first = 0; k < sets; k++, first += width + 1) {
    const own = scales.map((scale, j) => scale * x[first + j]);
    addAt(fit.weights.subarray(k * size), positions, own);
    fit.intercepts[k] = x[first + width] - dot(centres, own);
  }
  return fit;
}
