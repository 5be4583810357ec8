// The trainers of Spark's RDD-based MLlib. There the intercept is a last weight, and is penalised.
import { PercikError } from '../../common/errors.ts';
import type { LossAndGradient } from '../../engine/compute/kernels/logistic.ts';
import { rddSample } from '../../engine/compute/random/rdd-sample.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import type { Dataset } from '../../engine/runtime/dataset.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import type { Job } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { survey } from '../feature/principal-axes.ts';
import { loadInstances } from '../instances.ts';
import type { Instances, Roles } from '../instances.ts';
import { minimize } from '../optimize/lbfgs.ts';
import { addScaled, dot, norm, sumOf } from '../optimize/vector-math.ts';
import { deviationsOf, mergeSummaries } from '../stat/summary.ts';
import { rowLossOf, sumRows } from './losses.ts';
import type { Loss } from './losses.ts';
import { fitLinear } from './training.ts';

interface Training {
  readonly roles: Roles;
  /** For more than two classes: those of each but the first, each followed by its intercept. */
  readonly firstWeights: Float64Array;
  readonly hasIntercept: boolean;
  readonly penalty: 'l1' | 'l2' | null;
  readonly regParam: number;
  readonly maxIter: number;
  readonly tol: number;
  /** Labels must be whole numbers below this. With `null` they are not checked. */
  readonly labelLimit: number | null;
}

export interface Descent extends Training {
  readonly loss: Loss;
  readonly stepSize: number;
  readonly batchFraction: number;
}

export interface LbfgsTraining extends Training {
  readonly classes: number;
  readonly corrections: number;
}

export interface Trained {
  readonly weights: Float64Array;
  readonly intercept: number;
}

interface Batching {
  readonly loss: Loss;
  readonly coefficients: Float64Array;
  readonly sample?: { readonly fraction: number; readonly seed: number };
  readonly check?: Pick<Training, 'roles' | 'labelLimit'>;
}

/** Spark draws each batch with this plus the iteration's number. */
const BATCH_SEED = 42;

function checkLabels(
  labels: Float64Array,
  { roles, labelLimit }: Required<Batching>['check'],
): void {
  if (labelLimit === null) return;
  const stray = labels.find(
    (label) => !Number.isInteger(label) || label < 0 || label >= labelLimit,
  );
  if (stray === undefined) return;
  throw new PercikError(
    'INVALID_LABEL',
    `${roles.stage} needs whole labels from 0 to ${labelLimit - 1}, but found ${stray}. ` +
      'Number the classes from 0. For more than two, give numClasses to LogisticRegressionWithLBFGS.',
  );
}

export const sumBatch = defineStep(
  'gradient of a batch',
  (instances: Instances, { loss, coefficients, sample, check }: Batching, { partition }) => {
    const { length } = instances.labels;
    if (check) checkLabels(instances.labels, check);
    const rows = rddSample(length, sample?.fraction ?? 1, sample?.seed ?? 0, partition);
    const weights = new Float64Array(length);
    for (const row of rows) weights[row] = 1;
    const sums =
      rows.length > 0 ? sumRows({ ...instances, weights }, rowLossOf(loss), coefficients) : null;
    return { rows: rows.length, sums };
  },
);

/** The mean over the batch, or `undefined` if no row was drawn. */
async function meanLoss(
  job: Job,
  instances: Dataset<Instances>,
  batching: Batching,
): Promise<LossAndGradient | undefined> {
  const parts = await job.collect(instances.map(sumBatch, batching));
  const rows = sumOf(parts.map((part) => part.rows));
  if (rows === 0) return undefined;
  const gradient = new Float64Array(batching.coefficients.length);
  for (const { sums } of parts) if (sums) addScaled(gradient, 1, sums.gradient);
  return {
    loss: sumOf(parts.map(({ sums }) => sums?.loss ?? 0)) / rows,
    gradient: gradient.map((sum) => sum / rows),
  };
}

function checkStart({ roles, firstWeights }: Training, length: number): void {
  if (firstWeights.length === length) return;
  throw new PercikError(
    'INVALID_FEATURE',
    `${roles.stage} needs ${length} initial weights for these points, but got ${firstWeights.length}.`,
  );
}

function withLast(values: Float64Array, last: number): Float64Array {
  const longer = new Float64Array(values.length + 1).fill(last);
  longer.set(values);
  return longer;
}

function shrunk(weight: number, by: number): number {
  return Math.sign(weight) * Math.max(0, Math.abs(weight) - by);
}

function stepped(
  weights: Float64Array,
  gradient: Float64Array,
  size: number,
  { penalty, regParam }: Training,
): Float64Array {
  const kept = penalty === 'l2' ? 1 - size * regParam : 1;
  const moved = weights.map((weight, j) => weight * kept - size * gradient[j]);
  return penalty === 'l1' ? moved.map((weight) => shrunk(weight, size * regParam)) : moved;
}

export const descend = defineProgram(
  'gradient descent',
  async (job, { plan, ...descent }: OnPlan & Descent): Promise<Trained> => {
    const { roles, labelLimit, loss, hasIntercept, maxIter, tol } = descent;
    const instances = (await loadInstances(job, plan, roles)).keep();
    const { size } = mergeSummaries(roles.stage, await job.collect(instances.map(survey, null)));
    checkStart(descent, size);
    let coefficients = withLast(descent.firstWeights, Number(hasIntercept));
    let steps = 0;
    for (let iteration = 1; iteration <= maxIter; iteration++) {
      job.expect(iteration / maxIter, `Iteration ${iteration}`);
      const mean = await meanLoss(job, instances, {
        loss,
        coefficients,
        sample: { fraction: descent.batchFraction, seed: BATCH_SEED + iteration },
        check: iteration === 1 ? { roles, labelLimit } : undefined,
      });
      if (!mean) continue;
      if (!hasIntercept) mean.gradient[size] = 0;
      const before = coefficients;
      coefficients = stepped(
        before,
        mean.gradient,
        descent.stepSize / Math.sqrt(iteration),
        descent,
      );
      const distance = norm(addScaled(before.slice(), -1, coefficients));
      steps++;
      if (steps > 1 && distance < tol * Math.max(norm(coefficients), 1)) break;
    }
    return { weights: coefficients.slice(0, size), intercept: coefficients[size] };
  },
);

/** Adds the penalty. As in Spark, the slope of L1 is the distance that one step would shrink by. */
function penalised(
  x: Float64Array,
  { loss, gradient }: LossAndGradient,
  { penalty, regParam }: Training,
): LossAndGradient {
  if (penalty === null) return { loss, gradient };
  if (penalty === 'l2')
    return { loss: loss + (regParam * dot(x, x)) / 2, gradient: addScaled(gradient, regParam, x) };
  return {
    loss: loss + regParam * sumOf(x.map(Math.abs)),
    gradient: gradient.map((slope, j) => slope + x[j] - shrunk(x[j], regParam)),
  };
}

/** Logistic regression on scaled features, in which the first class has no weights. */
async function fitAgainstFirstClass(
  job: Job,
  instances: Dataset<Instances>,
  deviations: Float64Array,
  training: LbfgsTraining,
): Promise<Trained> {
  const { classes, hasIntercept, firstWeights, maxIter, tol, corrections } = training;
  const isBinary = classes === 2;
  const size = deviations.length;
  const width = size + Number(hasIntercept);
  const scales = withLast(
    deviations.map((deviation) => deviation && 1 / deviation),
    1,
  );
  const scaled = (x: Float64Array): Float64Array => x.map((each, at) => each * scales[at % width]);
  // `sumRows` has a place for every intercept, and for the first of more than two classes.
  const skipped = isBinary ? 0 : 1;
  const placeOf = (at: number): number =>
    (skipped + Math.floor(at / width)) * (size + 1) + (at % width);

  async function objective(x: Float64Array): Promise<LossAndGradient> {
    const coefficients = new Float64Array((skipped + classes - 1) * (size + 1));
    scaled(x).forEach((each, at) => (coefficients[placeOf(at)] = each));
    const mean = await meanLoss(job, instances, { loss: { name: 'logistic' }, coefficients });
    const { loss, gradient } = mean as LossAndGradient;
    const slopes = scaled(x.map((_, at) => gradient[placeOf(at)]));
    return penalised(x, { loss, gradient: slopes }, training);
  }

  const isApart = isBinary && hasIntercept;
  const start = isApart ? withLast(firstWeights, 1) : firstWeights;
  const found = scaled((await minimize({ objective, start, maxIter, tol, corrections })).x);
  return isApart
    ? { weights: found.slice(0, size), intercept: found[size] }
    : { weights: found, intercept: 0 };
}

export const fitByLbfgs = defineProgram(
  'LogisticRegressionWithLBFGS',
  async (job, { plan, ...training }: OnPlan & LbfgsTraining): Promise<Trained> => {
    const { roles, labelLimit, classes, hasIntercept, penalty, firstWeights } = training;
    const instances = (await loadInstances(job, plan, roles)).keep();
    const parts = await job.collect(instances.map(survey, null));
    const features = mergeSummaries(roles.stage, parts);
    const { size } = features;
    checkStart(training, classes === 2 ? size : (classes - 1) * (size + Number(hasIntercept)));
    const loss = { name: 'logistic' } as const;
    const coefficients = new Float64Array(size + 1);
    await meanLoss(job, instances, { loss, coefficients, check: { roles, labelLimit } });
    if (classes > 2 || penalty === null)
      return fitAgainstFirstClass(job, instances, deviationsOf(features), training);
    // Spark hands this case to its newer LogisticRegression.
    const { weights, intercepts } = await fitLinear(job, {
      stage: roles.stage,
      instances,
      parts,
      loss,
      firstWeights,
      intercepts: [1],
      params: {
        weightCol: undefined,
        maxIter: training.maxIter,
        tol: training.tol,
        regParam: training.regParam,
        elasticNetParam: Number(penalty === 'l1'),
        fitIntercept: hasIntercept,
        standardization: true,
      },
    });
    return { weights, intercept: intercepts[0] };
  },
);
