import type { VectorColumn } from '../../engine/columns/column.ts';
import { denseVectorColumn } from '../../engine/columns/column.ts';
import { rowsWhere, take } from '../../engine/columns/take.ts';
import { denseBlocks, denseValues } from '../../engine/columns/vector-rows.ts';
import type { Dataset } from '../../engine/runtime/dataset.ts';
import type { Job } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { pointsOf } from '../../engine/compute/kernels/nearest.ts';
import type { Points } from '../../engine/compute/kernels/nearest.ts';
import { JavaRandom } from '../../engine/compute/random/java-random.ts';
import { rddSample } from '../../engine/compute/random/rdd-sample.ts';
import { XorShiftRandom } from '../../engine/compute/random/xorshift.ts';
import type { Instances } from '../instances.ts';
import { addScaled, sumOf } from '../optimize/vector-math.ts';
import { directionOf, directionsOf } from './directions.ts';

// The first centres, drawn as Spark draws them.

export interface Clustering {
  readonly job: Job;
  readonly instances: Dataset<Instances>;
  /** The same rows, ready for the kernels. */
  readonly clouds: Dataset<Points>;
  readonly rows: number;
  readonly size: number;
  /** If so, the clouds hold only the rows' directions. */
  readonly isCosine?: boolean;
}

const LOCAL_STEPS = 30;

export function joined(rows: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(sumOf(rows.map(({ length }) => length)));
  rows.forEach((row, i) => all.set(row, i * row.length));
  return all;
}

/** Centres as the clouds take them. */
function forClouds({ isCosine }: Clustering, centres: readonly Float64Array[]): Float64Array {
  return joined(isCosine ? centres.map(directionOf) : centres);
}

function rowsOf(vectors: VectorColumn, rows: Int32Array): Float64Array[] {
  const values = denseValues(take(vectors, rows) as VectorColumn);
  return Array.from(rows, (_, i) => values.slice(i * vectors.size, (i + 1) * vectors.size));
}

function distinctRows(rows: readonly Float64Array[]): Float64Array[] {
  return [...new Map(rows.map((row) => [row.join(), row])).values()];
}

export const sampleRows = defineStep(
  'sample points',
  (
    { features: vectors }: Instances,
    { fraction, seed }: { fraction: number; seed: number },
    { partition },
  ) => rowsOf(vectors, rddSample(vectors.length, fraction, seed, partition)),
);

export const drawByDistance = defineStep(
  'draw candidates',
  (
    [{ features: vectors }, points]: readonly [Instances, Points],
    { centres, seed, rate }: { centres: Float64Array; seed: number; rate: number },
    { partition },
  ) => {
    const [random, { distances }] = [new XorShiftRandom(seed ^ partition), points.nearest(centres)];
    return rowsOf(
      vectors,
      rowsWhere(vectors.length, (row) => random.nextDouble() < rate * distances[row]),
    );
  },
);

export const sumByCentre = defineStep(
  'assign to centres',
  (points: Points, centres: Float64Array) => points.sums(centres),
  { fresh: true },
);

/** As `sumByCentre`, with each row counted by its weight. */
export const weighByCentre = defineStep(
  'assign weighted rows to centres',
  (
    [{ features, weights }, points]: readonly [Instances, Points],
    { centres, size, isCosine }: { centres: Float64Array; size: number; isCosine?: boolean },
  ) => {
    const { indices, distances } = points.nearest(centres);
    const sums = new Float64Array((centres.length / size) * (size + 2));
    for (const { start, values } of denseBlocks(isCosine ? directionsOf(features) : features)) {
      for (let at = 0, row = start; at < values.length; at += size, row++) {
        const weight = weights?.[row] ?? 1;
        const own = indices[row] * (size + 2);
        for (let j = 0; j < size; j++) sums[own + j] += weight * values[at + j];
        sums[own + size] += weight * distances[row];
        sums[own + size + 1] += weight;
      }
    }
    return sums;
  },
);

export interface Assignment {
  /** The mean of each centre's rows. A centre with none stays where it is. */
  readonly means: Float64Array[];
  readonly sizes: number[];
  /** The sum of squared distances within the clouds. */
  readonly cost: number;
}

export async function assign(
  clustering: Clustering,
  centres: readonly Float64Array[],
  isWeighted = false,
): Promise<Assignment> {
  const { job, instances, clouds, size, isCosine } = clustering;
  const given = forClouds(clustering, centres);
  const parts = await job.collect(
    isWeighted
      ? instances.zip(clouds).map(weighByCentre, { centres: given, size, isCosine })
      : clouds.map(sumByCentre, given),
  );
  const all = parts.reduce((total, part) => addScaled(total, 1, part));
  const sums = centres.map((_, i) => all.subarray(i * (size + 2), (i + 1) * (size + 2)));
  const sizes = sums.map((own) => own[size + 1]);
  const means = centres.map((centre, i) =>
    sizes[i] === 0 ? centre : sums[i].slice(0, size).map((sum) => sum * (1 / sizes[i])),
  );
  const cost = sumOf(sums.map((own) => own[size]));
  return { means: isCosine ? means.map(directionOf) : means, sizes, cost };
}

/** Samples a little more than is wanted, and shuffles that. */
async function takeSample(
  { job, instances, rows }: Clustering,
  count: number,
  seed: number,
): Promise<Float64Array[]> {
  const random = new JavaRandom(seed);
  const [share, margin] = [count / rows, Math.log(1e4) / rows];
  const fraction =
    count >= rows
      ? 1
      : Math.min(1, share + margin + Math.sqrt(margin * margin + 2 * margin * share));
  let sample: Float64Array[] = [];
  while (sample.length < Math.min(count, rows)) {
    sample = (
      await job.collect(
        instances.map(sampleRows, { fraction, seed: count >= rows ? 0 : random.nextInt() }),
      )
    ).flat();
  }
  for (let i = sample.length - 1; i > 0; i--) {
    const other = random.nextInt(i + 1);
    [sample[i], sample[other]] = [sample[other], sample[i]];
  }
  return sample.slice(0, count);
}

/** k-means++ and then Lloyd's steps, on the few weighted candidates. */
function reduceCandidates(
  candidates: readonly Float64Array[],
  weights: readonly number[],
  k: number,
): Float64Array[] {
  const random = new JavaRandom(0);
  const size = candidates[0].length;
  const points = pointsOf(denseVectorColumn(candidates.length, size, joined(candidates)), size);
  const pick = (shares: readonly number[]): Float64Array => {
    const target = random.nextDouble() * sumOf(shares);
    let count = 0;
    for (let sum = 0; count < shares.length && sum < target;) sum += shares[count++];
    return candidates[Math.max(0, count - 1)];
  };
  let centres = [pick(weights)];
  while (centres.length < k)
    centres.push(
      pick(
        Array.from(
          points.nearest(joined(centres)).distances,
          (distance, i) => distance * weights[i],
        ),
      ),
    );
  for (let step = 0, before = ''; step < LOCAL_STEPS; step++) {
    const { indices } = points.nearest(joined(centres));
    centres = centres.map((_, centre) => {
      const members = [...indices.keys()].filter((i) => indices[i] === centre);
      const weight = sumOf(members.map((i) => weights[i]));
      if (weight === 0) return candidates[random.nextInt(candidates.length)];
      return members
        .reduce(
          (sum, i) => addScaled(sum, weights[i], candidates[i]),
          new Float64Array(size) as Float64Array,
        )
        .map((sum) => sum * (1 / weight));
    });
    if (indices.join() === before) break;
    before = indices.join();
  }
  points.release();
  return centres;
}

/** There are fewer than k if there are not k different rows. */
export async function firstCentres(
  clustering: Clustering,
  k: number,
  seed: number | bigint,
  rounds: number | 'random',
): Promise<Float64Array[]> {
  const { job, instances, clouds } = clustering;
  const own = new XorShiftRandom(seed).nextInt();
  if (rounds === 'random') return distinctRows(await takeSample(clustering, k, own));
  const drawn = await takeSample(clustering, 1, own);
  for (let round = 0; round < rounds; round++) {
    const rate = (2 * k) / (await assign(clustering, drawn)).cost;
    drawn.push(
      ...(
        await job.collect(
          instances.zip(clouds).map(drawByDistance, {
            centres: forClouds(clustering, drawn),
            seed: own ^ (round << 16),
            rate,
          }),
        )
      ).flat(),
    );
  }
  const candidates = distinctRows(drawn);
  return candidates.length <= k
    ? candidates
    : reduceCandidates(candidates, (await assign(clustering, candidates)).sizes, k);
}
