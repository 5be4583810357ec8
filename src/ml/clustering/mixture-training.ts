import type { VectorColumn } from '../../engine/columns/column.ts';
import { take } from '../../engine/columns/take.ts';
import { denseValues } from '../../engine/columns/vector-rows.ts';
import { MIXTURE_ROWS, MixtureBlock } from '../../engine/compute/kernels/mixture.ts';
import type { Density } from '../../engine/compute/kernels/mixture.ts';
import { JavaRandom } from '../../engine/compute/random/java-random.ts';
import { rddResample } from '../../engine/compute/random/rdd-resample.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import type { Dataset } from '../../engine/runtime/dataset.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import type { Job } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { checkWidth, featureCount, loadInstances, measure, noWeight } from '../instances.ts';
import type { Instances, Roles } from '../instances.ts';
import { addScaled, argmax, sumOf } from '../optimize/vector-math.ts';
import { invalidParameter } from '../params.ts';
import { shortBlocks } from '../short-blocks.ts';
import { densitiesOf, memberships, withDensity } from './gaussians.ts';
import type { Gaussian } from './gaussians.ts';

const MOST_FEATURES = 512;
/** Each Gaussian starts from the mean and the variances of this many rows. */
const ROWS_A_START = 5;

export interface MixtureFit {
  readonly gaussians: readonly (Gaussian & Density)[];
  readonly logLikelihood: number;
  readonly numIter: number;
  readonly converged: boolean;
  readonly clusterSizes: readonly number[];
}

interface Settings {
  readonly k: number;
  readonly maxIter: number;
  readonly tol: number;
  readonly seed: number | bigint;
}

interface Point {
  readonly values: Float64Array;
  readonly weight: number;
}

export const drawPoints = defineStep(
  'sample points with replacement',
  (
    { features, weights }: Instances,
    { fraction, seed }: { fraction: number; seed: bigint },
    { partition },
  ): Point[] => {
    const { size, length } = features;
    const rows = rddResample(length, fraction, seed, partition);
    const values = denseValues(take(features, rows) as VectorColumn);
    return Array.from(rows, (row, i) => ({
      values: values.slice(i * size, (i + 1) * size),
      weight: weights ? weights[row] : 1,
    }));
  },
);

export const sumMoments = defineStep(
  'weigh by Gaussians',
  (
    { features, weights }: Instances,
    { densities, size }: { densities: readonly Density[]; size: number },
  ) => {
    const block = new MixtureBlock(densities, size);
    let logLikelihood = 0;
    for (const { start, count, values } of shortBlocks(features, MIXTURE_ROWS)) {
      logLikelihood += block.weigh(values, count, weights?.subarray(start));
      block.addMoments(count);
    }
    return { logLikelihood, moments: block.moments() };
  },
  { fresh: true },
);

export const countByGaussian = defineStep(
  'count by Gaussian',
  ({ features }: Instances, densities: readonly Density[]) => {
    const k = densities.length;
    const chances = memberships(features, densities);
    const counts = new Float64Array(k);
    for (let first = 0; first < chances.length; first += k) counts[argmax(chances, first, k)]++;
    return counts;
  },
);

/** Samples some standard deviations more than is wanted, and shuffles that, as Spark does. */
async function drawExactly(
  job: Job,
  instances: Dataset<Instances>,
  rows: number,
  count: number,
  seed: number | bigint,
): Promise<Point[]> {
  const random = new JavaRandom(seed);
  const fraction = (count + (count < 16 ? 9 : 6) * Math.sqrt(count)) / rows;
  let points: Point[] = [];
  while (points.length < count) {
    const draw = { fraction, seed: BigInt(random.nextInt()) };
    points = (await job.collect(instances.map(drawPoints, draw))).flat();
  }
  for (let i = points.length - 1; i > 0; i--) {
    const other = random.nextInt(i + 1);
    [points[i], points[other]] = [points[other], points[i]];
  }
  return points.slice(0, count);
}

function firstGaussians(points: readonly Point[], size: number, roles: Roles): Gaussian[] {
  const total = sumOf(points.map(({ weight }) => weight));
  return Array.from({ length: points.length / ROWS_A_START }, (_, i) => {
    const own = points.slice(i * ROWS_A_START, (i + 1) * ROWS_A_START);
    const ownWeight = sumOf(own.map(({ weight }) => weight));
    if (ownWeight === 0) throw noWeight(roles);
    const average = (of: (values: Float64Array) => number): number =>
      sumOf(own.map(({ values, weight }) => weight * of(values))) * (1 / ownWeight);
    const mean = new Float64Array(size).map((_, j) => average((values) => values[j]));
    const covariance = new Float64Array(size * size);
    for (let j = 0; j < size; j++)
      covariance[j * size + j] = average((values) => (values[j] - mean[j]) ** 2);
    return { weight: ownWeight / total, mean, covariance };
  });
}

/** `moments` are of rows that end in a 1, so their last line has the sums and then the weight. */
function gaussianOf(moments: Float64Array, size: number, totalWeight: number): Gaussian {
  const side = size + 1;
  const weight = moments[side * side - 1];
  const mean = moments.slice(size * side, -1).map((sum) => sum * (1 / weight));
  const covariance = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const value = (moments[i * side + j] - weight * mean[i] * mean[j]) * (1 / weight);
      covariance[i * size + j] = value;
      covariance[j * size + i] = value;
    }
  }
  return { weight: weight / totalWeight, mean, covariance };
}

function addUp(parts: readonly Float64Array[]): Float64Array {
  return parts.reduce((total, part) => addScaled(total, 1, part));
}

export const trainMixture = defineProgram(
  'GaussianMixture',
  async (
    job,
    { plan, roles, params }: OnPlan & { roles: Roles; params: Settings },
  ): Promise<MixtureFit> => {
    const { k, maxIter, tol, seed } = params;
    job.expect(0.1, 'Choosing the first Gaussians');
    const instances = (await loadInstances(job, plan, roles)).keep();
    const sizes = await job.collect(instances.map(measure, null));
    const size = featureCount(roles.stage, sizes);
    const rows = sumOf(sizes.map((part) => part.rows));
    checkWidth(roles, size, MOST_FEATURES);
    if (k > rows)
      throw invalidParameter(`GaussianMixture cannot find ${k} clusters in ${rows} rows. Lower k.`);
    const algebra = await job.extra('algebra');
    const points = await drawExactly(job, instances, rows, k * ROWS_A_START, seed);
    let gaussians = firstGaussians(points, size, roles).map((each) => withDensity(each, algebra));
    let logLikelihood = -Number.MAX_VALUE;
    let converged = false;
    let numIter = 0;
    while (numIter < maxIter && !converged) {
      numIter++;
      job.expect(0.1 + (0.85 * numIter) / maxIter, `Iteration ${numIter}`);
      const parts = await job.collect(
        instances.map(sumMoments, { densities: densitiesOf(gaussians), size }),
      );
      const moments = gaussians.map((_, i) => addUp(parts.map((part) => part.moments[i])));
      const totalWeight = sumOf(moments.map((own) => own[own.length - 1]));
      gaussians = moments.map((own) => withDensity(gaussianOf(own, size, totalWeight), algebra));
      const before = logLikelihood;
      logLikelihood = sumOf(parts.map((part) => part.logLikelihood));
      converged = !(Math.abs(logLikelihood - before) > tol);
    }
    job.expect(1, 'Counting the clusters');
    const counts = addUp(await job.collect(instances.map(countByGaussian, densitiesOf(gaussians))));
    return { gaussians, logLikelihood, numIter, converged, clusterSizes: Array.from(counts) };
  },
);
