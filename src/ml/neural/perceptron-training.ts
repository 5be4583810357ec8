import { PercikError } from '../../common/errors.ts';
import type { LossAndGradient } from '../../engine/compute/kernels/logistic.ts';
import { Network, NETWORK_ROWS, weightCount } from '../../engine/compute/kernels/network.ts';
import { XorShiftRandom } from '../../engine/compute/random/xorshift.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { classWeights } from '../classification/labels.ts';
import { featureCount, loadInstances } from '../instances.ts';
import type { Instances, Roles } from '../instances.ts';
import type { TrainingSummary } from '../model.ts';
import { minimize } from '../optimize/lbfgs.ts';
import type { Problem } from '../optimize/lbfgs.ts';
import { addScaled, argmax, norm, sumOf } from '../optimize/vector-math.ts';
import { invalidParameter } from '../params.ts';
import { shortBlocks } from '../short-blocks.ts';

export interface PerceptronFit {
  readonly weights: Float64Array;
  readonly summary: TrainingSummary;
}

interface Settings {
  readonly maxIter: number;
  readonly tol: number;
  readonly seed: number | bigint;
  readonly blockSize: number;
  readonly stepSize: number;
  readonly solver: string;
  readonly initialWeights?: readonly number[];
}

interface Pass {
  readonly layers: readonly number[];
  readonly weights: Float64Array;
  readonly blockSize: number;
}

export const surveyLabels = defineStep(
  'find the classes',
  (instances: Instances, roles: Roles) => ({
    rows: instances.features.length,
    size: instances.features.size,
    classes: classWeights(instances, roles).length,
  }),
);

/** Writes the slope of one row's cross-entropy in each score, times `share`, and gives that loss. */
function crossEntropy(
  { values, errors, stride }: Network['top'],
  row: number,
  classes: number,
  label: number,
  share: number,
): number {
  const first = row * stride;
  const best = first + argmax(values, first, classes);
  let total = 0;
  for (let at = first; at < first + classes; at++) {
    errors[at] = at === best ? 1 : Math.exp(values[at] - values[best]);
    total += errors[at];
  }
  for (let at = first; at < first + classes; at++) errors[at] *= share / total;
  errors[first + label] -= share;
  return share * (Math.log(total) + values[best] - values[first + label]);
}

/** As in Spark, the loss is the sum of each block's mean, so the rows of a last, short block count for more. */
export const backpropagate = defineStep(
  'backpropagate',
  ({ features, labels }: Instances, { layers, weights, blockSize }: Pass): LossAndGradient => {
    const network = new Network(layers, weights);
    const { top } = network;
    const classes = layers[layers.length - 1];
    const leftOver = labels.length % blockSize;
    let loss = 0;
    for (const { start, count, values } of shortBlocks(features, NETWORK_ROWS)) {
      network.forward(values, count);
      for (let row = 0; row < count; row++) {
        const share = 1 / (start + row < labels.length - leftOver ? blockSize : leftOver);
        loss += crossEntropy(top, row, classes, labels[start + row], share);
      }
      network.backward(count);
    }
    return { loss, gradient: network.gradient() };
  },
  { fresh: true },
);

function randomWeights(layers: readonly number[], seed: number | bigint): Float64Array {
  const random = new XorShiftRandom(seed);
  const weights = new Float64Array(weightCount(layers));
  let at = 0;
  for (let i = 1; i < layers.length; i++) {
    const end = at + (layers[i - 1] + 1) * layers[i];
    while (at < end) weights[at++] = (random.nextDouble() * 4.8 - 2.4) / Math.sqrt(layers[i - 1]);
  }
  return weights;
}

/** Plain gradient descent, with steps of one size. */
async function descend(
  { objective, start, maxIter, tol, onIteration }: Problem,
  stepSize: number,
): ReturnType<typeof minimize> {
  const x = start.slice();
  const objectiveHistory = [];
  let converged = false;
  for (let done = 0; done <= maxIter && !converged; done++) {
    const { loss, gradient } = await objective(x);
    objectiveHistory.push(loss);
    if (done === maxIter) break;
    onIteration?.(done);
    addScaled(x, -stepSize, gradient);
    converged = done > 0 && stepSize * norm(gradient) < tol * Math.max(norm(x), 1);
  }
  const totalIterations = objectiveHistory.length - 1;
  return { x, summary: { objectiveHistory, totalIterations, converged } };
}

function checkEnds(roles: Roles, layers: readonly number[], size: number, classes: number): void {
  const outputs = layers[layers.length - 1];
  if (size !== layers[0]) {
    throw invalidParameter(
      `${roles.stage}'s first layer has ${layers[0]} units, but "${roles.featuresCol}" has ${size} features. Start layers with ${size}.`,
    );
  }
  if (classes <= outputs) return;
  throw new PercikError(
    'INVALID_LABEL',
    `${roles.stage}'s last layer has ${outputs} units, but "${roles.labelCol}" holds the label ${classes - 1}. End layers with ${classes}, or number the classes from 0 with StringIndexer.`,
  );
}

export const trainPerceptron = defineProgram(
  'MultilayerPerceptronClassifier',
  async (
    job,
    given: OnPlan & { roles: Roles; layers: readonly number[]; params: Settings },
  ): Promise<PerceptronFit> => {
    const { plan, roles, layers, params } = given;
    const { maxIter, tol, blockSize, initialWeights } = params;
    job.expect(0.1, 'Checking the labels');
    const instances = (await loadInstances(job, plan, roles)).keep();
    const parts = await job.collect(instances.map(surveyLabels, roles));
    const classes = parts.reduce((most, part) => Math.max(most, part.classes), 0);
    checkEnds(roles, layers, featureCount(roles.stage, parts), classes);
    const blocks = sumOf(parts.map(({ rows }) => Math.ceil(rows / blockSize)));

    async function objective(weights: Float64Array): Promise<LossAndGradient> {
      const sums = await job.collect(instances.map(backpropagate, { layers, weights, blockSize }));
      const gradient = new Float64Array(weights.length);
      for (const part of sums) addScaled(gradient, 1 / blocks, part.gradient);
      return { loss: sumOf(sums.map(({ loss }) => loss)) / blocks, gradient };
    }

    const problem: Problem = {
      objective,
      start: initialWeights
        ? Float64Array.from(initialWeights)
        : randomWeights(layers, params.seed),
      maxIter,
      tol,
      onIteration: (done) =>
        job.expect(0.1 + (0.9 * (done + 1)) / maxIter, `Iteration ${done + 1}`),
    };
    const { x, summary } = await (params.solver === 'gd'
      ? descend(problem, params.stepSize)
      : minimize(problem));
    return { weights: x, summary };
  },
);
