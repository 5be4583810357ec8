import type { VectorColumn } from '../../engine/columns/column.ts';
import { copyRows } from '../../engine/compute/kernels/work-area.ts';
import { JavaRandom } from '../../engine/compute/random/java-random.ts';
import { rddResample } from '../../engine/compute/random/rdd-resample.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { Dataset } from '../../engine/runtime/dataset.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { checkWidth, featureCount, loadInstances } from '../instances.ts';
import type { Instances, Roles } from '../instances.ts';
import { narrow } from '../narrow.ts';
import type { Narrowed } from '../narrow.ts';
import { addScaled, sumOf } from '../optimize/vector-math.ts';
import { trigamma } from './gamma-functions.ts';
import { checkCounts, expectedLogs, Inference, randomStart, topicTotals } from './inference.ts';
import type { Topics } from './inference.ts';

/** The most weights, of all terms in all topics. */
const MOST_WEIGHTS = 2 ** 25;

export interface LdaFit {
  /** A row for each term, with its weight in each topic. */
  readonly weights: Float64Array;
  /** The prior of a document's topics. */
  readonly alpha: Float64Array;
  /** The prior of a topic's terms. */
  readonly eta: number;
}

interface Schedule {
  readonly seed: number | bigint;
  readonly maxIter: number;
  readonly learningOffset: number;
  readonly learningDecay: number;
  readonly subsamplingRate: number;
  readonly optimizeDocConcentration: boolean;
}

interface Minibatch extends Omit<Topics, 'weights'> {
  readonly fraction: number;
  readonly sampleSeed: bigint;
}

interface Corpus extends Narrowed {
  readonly size: number;
}

export const narrowDocuments = defineStep(
  'number the terms in use',
  ({ features }: Instances, roles: Roles): Corpus => {
    checkCounts(roles, features);
    return { ...narrow(features), size: features.size };
  },
);

export const surveyDocuments = defineStep(
  'list the terms in use',
  ({ vectors, positions, size }: Corpus, _: null) => ({ rows: vectors.length, size, positions }),
);

function expectUses(
  documents: VectorColumn,
  rows: Int32Array,
  topics: Topics,
): { uses: Float64Array; logShares: Float64Array; count: number } {
  const inference = new Inference(documents, topics);
  const uses = new Float64Array(topics.weights.length);
  const logShares = new Float64Array(topics.alpha.length);
  let count = 0;
  for (const row of rows) {
    if (!inference.infer(row)) continue;
    inference.addUses(uses);
    addScaled(logShares, 1, expectedLogs(inference.gamma));
    count++;
  }
  return { uses, logShares, count };
}

export const inferMinibatch = defineStep(
  'infer the topics of a sample',
  (
    [{ vectors }, weights]: readonly [Corpus, Float64Array],
    { fraction, sampleSeed, ...topics }: Minibatch,
    { partition },
  ) =>
    expectUses(vectors, rddResample(vectors.length, fraction, sampleSeed, partition), {
      ...topics,
      weights,
      seed: topics.seed + BigInt(partition),
    }),
  { fresh: true },
);

function rowsAt(matrix: Float64Array, width: number, positions: Int32Array): Float64Array {
  const picked = new Float64Array(positions.length * width);
  for (let i = 0; i < positions.length; i++)
    for (let j = 0; j < width; j++) picked[i * width + j] = matrix[positions[i] * width + j];
  return picked;
}

function addRowsAt(
  matrix: Float64Array,
  positions: Int32Array,
  factor: number,
  rows: Float64Array,
): void {
  const width = rows.length / positions.length;
  for (let i = 0; i < positions.length; i++)
    for (let j = 0; j < width; j++)
      matrix[positions[i] * width + j] += factor * rows[i * width + j];
}

/** Spark draws a topic at a time. */
function firstWeights(size: number, k: number, seed: bigint): Float64Array {
  const drawn = randomStart(size * k, seed);
  const weights = new Float64Array(size * k);
  for (let topic = 0; topic < k; topic++)
    copyRows(drawn.subarray(topic * size), 1, weights.subarray(topic), k, size, 1);
  return weights;
}

/** A damped step of Newton's method, unless that would leave the positive numbers. */
function improvedAlpha(
  alpha: Float64Array,
  meanLogShares: Float64Array,
  rate: number,
): Float64Array {
  const slopes = addScaled(meanLogShares.slice(), -1, expectedLogs(alpha));
  const curves = alpha.map((value) => -trigamma(value));
  const shared =
    sumOf(slopes.map((slope, i) => slope / curves[i])) /
    (1 / trigamma(sumOf(alpha)) + sumOf(curves.map((curve) => 1 / curve)));
  const next = alpha.map((value, i) => value - (rate * (slopes[i] - shared)) / curves[i]);
  return next.every((value) => value > 0) ? next : alpha;
}

export const trainLda = defineProgram(
  'LDA',
  async (
    job,
    given: OnPlan & Omit<LdaFit, 'weights'> & { roles: Roles; schedule: Schedule },
  ): Promise<LdaFit> => {
    const { plan, roles, schedule, eta } = given;
    const { maxIter, subsamplingRate: fraction } = schedule;
    const k = given.alpha.length;
    job.expect(0.1, 'Reading the documents');
    const corpus = (await loadInstances(job, plan, roles)).map(narrowDocuments, roles).keep();
    const parts = await job.collect(corpus.map(surveyDocuments, null));
    const size = featureCount(roles.stage, parts);
    checkWidth(roles, size, Math.floor(MOST_WEIGHTS / k));
    const documents = sumOf(parts.map(({ rows }) => rows));
    const toCorpus = documents / Math.ceil(fraction * documents);
    const random = new JavaRandom(schedule.seed);
    const weights = firstWeights(size, k, random.nextLong());
    let { alpha } = given;
    let updates = 0;
    for (let iteration = 1; iteration <= maxIter; iteration++) {
      job.expect(0.1 + (0.9 * iteration) / maxIter, `Iteration ${iteration}`);
      const sampleSeed = random.nextLong();
      // Spark draws no second seed, and counts no update, for a sample with no rows.
      if (parts.every(({ rows }, i) => rddResample(rows, fraction, sampleSeed, i).length === 0))
        continue;
      const totals = topicTotals(weights, k);
      const minibatch = { totals, alpha, fraction, sampleSeed, seed: random.nextLong() };
      const used = Dataset.of(parts.map(({ positions }) => rowsAt(weights, k, positions)));
      const found = await job.collect(corpus.zip(used).map(inferMinibatch, minibatch));
      const rate = (schedule.learningOffset + ++updates) ** -schedule.learningDecay;
      const count = sumOf(found.map((part) => part.count));
      if (count === 0) continue;
      for (let at = 0; at < weights.length; at++) weights[at] += rate * (eta - weights[at]);
      const meanLogShares = new Float64Array(k);
      found.forEach(({ uses, logShares }, i) => {
        addRowsAt(weights, parts[i].positions, rate * toCorpus, uses);
        addScaled(meanLogShares, 1 / count, logShares);
      });
      if (schedule.optimizeDocConcentration) alpha = improvedAlpha(alpha, meanLogShares, rate);
    }
    return { weights, alpha, eta };
  },
);
