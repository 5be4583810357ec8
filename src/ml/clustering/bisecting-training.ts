import { JavaRandom } from '../../engine/compute/random/java-random.ts';
import { hashInt } from '../../engine/compute/random/murmur3.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import type { Dataset } from '../../engine/runtime/dataset.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import type { Job } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { featureCount, loadInstances, measure, noWeight } from '../instances.ts';
import type { Instances, Roles } from '../instances.ts';
import { addScaled, dot, norm } from '../optimize/vector-math.ts';
import { trieOrder } from '../tree/tree-order.ts';
import { cutBetween, leavesOf, leavesReached, rowTimes, squaredLength } from './cluster-tree.ts';
import type { Cluster, Cut } from './cluster-tree.ts';
import { directionsOf } from './directions.ts';

const MOST_LEVELS = 62;
/** How far the first centres of two halves lie from that of the whole, as a share of its length. */
const NUDGE = 1e-4;

export interface BisectingFit {
  readonly clusters: readonly Cluster[];
  /** If so, the centres have a length of 1. */
  readonly isCosine: boolean;
  /** How many training rows reach each leaf. */
  readonly clusterSizes: readonly number[];
}

interface Settings {
  readonly k: number;
  readonly maxIter: number;
  readonly seed: number | bigint;
  readonly minDivisibleClusterSize: number;
  readonly distanceMeasure: string;
}

/** A leaf that may yet be split. */
interface Candidate {
  readonly position: number;
  /** The turns that lead to it, as the bits after a leading 1. */
  readonly path: bigint;
}

interface Halving {
  /** By the positions of the leaves that are being split. */
  readonly cuts: ReadonlyMap<number, Cut>;
  readonly isCosine: boolean;
}

/** What is summed of the rows in one half. */
interface Tally {
  readonly sum: Float64Array;
  rows: number;
  weight: number;
  squares: number;
}

interface Placed {
  readonly leaves: Int32Array;
  /** The squared length of each row. */
  readonly squares: Float64Array;
}

export const toDirections = defineStep(
  'scale to length 1',
  (instances: Instances, _: null): Instances => ({
    ...instances,
    features: directionsOf(instances.features),
  }),
);

export const placeRows = defineStep(
  'find each leaf',
  ({ features }: Instances, clusters: readonly Cluster[]): Placed => ({
    leaves: leavesReached(features, clusters),
    squares: new Float64Array(features.length).map((_, row) => squaredLength(features, row)),
  }),
);

function tallyHalves(
  { features, weights }: Instances,
  { leaves, squares }: Placed,
  leaf: number,
  { normal, edge }: Cut,
): Tally[] {
  const { values, size, csr } = features;
  const halves = [0, 1].map(() => ({
    sum: new Float64Array(normal.length),
    rows: 0,
    weight: 0,
    squares: 0,
  }));
  for (let row = 0; row < leaves.length; row++) {
    if (leaves[row] !== leaf) continue;
    const half = halves[Number(rowTimes(features, row, normal) > edge)];
    const { sum } = half;
    const weight = weights ? weights[row] : 1;
    if (csr) {
      for (let at = csr.offsets[row]; at < csr.offsets[row + 1]; at++)
        sum[csr.indices[at]] += weight * values[at];
    } else for (let j = 0; j < size; j++) sum[j] += weight * values[row * size + j];
    half.rows++;
    half.weight += weight;
    half.squares += weight * squares[row];
  }
  return halves;
}

export const sumHalves = defineStep(
  'assign to halves',
  ([instances, placed]: readonly [Instances, Placed], cuts: Halving['cuts']) =>
    [...cuts].flatMap(([leaf, cut]) => tallyHalves(instances, placed, leaf, cut)),
  { fresh: true },
);

export const countByLeaf = defineStep(
  'count by leaf',
  ({ features }: Instances, clusters: readonly Cluster[]): Float64Array => {
    const counts = new Float64Array(clusters.length);
    for (const leaf of leavesReached(features, clusters)) counts[leaf]++;
    return counts;
  },
);

function toUnitLength(vector: Float64Array): Float64Array {
  const length = norm(vector);
  return length === 0 ? vector : vector.map((value) => value * (1 / length));
}

function clusterOf(parts: readonly Tally[], isCosine: boolean): Cluster {
  const { sum, rows, weight, squares } = parts.reduce((total, part) => ({
    sum: addScaled(total.sum, 1, part.sum),
    rows: total.rows + part.rows,
    weight: total.weight + part.weight,
    squares: total.squares + part.squares,
  }));
  const mean = sum.map((value) => value * (1 / weight));
  const centre = isCosine ? toUnitLength(mean) : mean;
  const cost = isCosine ? weight - dot(centre, sum) : squares - weight * dot(centre, centre);
  return { centre, size: rows, cost: Math.max(cost, 0), left: 0 };
}

/** The two halves of each cut, one after the other. A half with no weight has NaN for its cost. */
async function halvesOf(
  job: Job,
  rows: Dataset<readonly [Instances, Placed]>,
  halving: Halving,
): Promise<Cluster[]> {
  const parts = await job.collect(rows.map(sumHalves, halving.cuts));
  return parts[0].map((_, i) =>
    clusterOf(
      parts.map((part) => part[i]),
      halving.isCosine,
    ),
  );
}

/** A cut that leaves every row on the left. */
function noCut(size: number): Cut {
  return { normal: new Float64Array(size), edge: 0 };
}

function firstCut({ centre }: Cluster, random: JavaRandom, isCosine: boolean): Cut {
  const noise = centre.map(() => random.nextDouble());
  const [left, right] = [-NUDGE, NUDGE].map((nudge) => {
    const nudged = addScaled(centre.slice(), nudge * norm(centre), noise);
    return isCosine ? toUnitLength(nudged) : nudged;
  });
  return cutBetween(left, right);
}

function hashOf({ path }: Candidate): number {
  return Number(BigInt.asIntN(32, path ^ (path >> 32n)));
}

/** A Scala map of up to four entries keeps their order. The order decides which cluster draws which noise. */
function inMapOrder(candidates: readonly Candidate[]): readonly Candidate[] {
  if (candidates.length <= 4) return candidates;
  return trieOrder([...new Set(candidates.map(hashOf))]).flatMap((hash) =>
    candidates.filter((candidate) => hashOf(candidate) === hash),
  );
}

/** As Spark's shuffle gives them back: by partition, and then by their slots in a table of 64. */
function inShuffleOrder(candidates: readonly Candidate[], partitions: number): Candidate[] {
  const placeOf = (candidate: Candidate): number => {
    const hash = hashOf(candidate);
    return 64 * ((hash >>> 0) % partitions) + (hashInt(hash, 0) & 63);
  };
  return candidates.toSorted((a, b) => placeOf(a) - placeOf(b));
}

function isSameCut(a: Cut, b: Cut): boolean {
  return a.edge === b.edge && a.normal.every((value, j) => value === b.normal[j]);
}

/** Runs two-means within each leaf, until no cut moves. It gives the halves of those that came apart. */
async function bisect(
  job: Job,
  rows: Dataset<readonly [Instances, Placed]>,
  { cuts: firstCuts, isCosine }: Halving,
  maxIter: number,
  onIteration: (done: number) => void,
): Promise<Map<number, Cluster[]>> {
  const cuts = new Map(firstCuts);
  const found = new Map<number, Cluster[]>();
  for (let done = 0; done < maxIter && cuts.size > 0; done++) {
    onIteration(done);
    const halves = await halvesOf(job, rows, { cuts, isCosine });
    [...cuts].forEach(([leaf, cut], i) => {
      const pair = halves.slice(2 * i, 2 * i + 2);
      const isApart = pair.every(({ cost }) => !Number.isNaN(cost));
      const next = isApart ? cutBetween(pair[0].centre, pair[1].centre) : cut;
      if (isApart) found.set(leaf, pair);
      if (isSameCut(cut, next)) cuts.delete(leaf);
      else cuts.set(leaf, next);
    });
  }
  return found;
}

export const trainBisecting = defineProgram(
  'BisectingKMeans',
  async (
    job,
    { plan, roles, params }: OnPlan & { roles: Roles; params: Settings },
  ): Promise<BisectingFit> => {
    const { k, maxIter, minDivisibleClusterSize: least } = params;
    const isCosine = params.distanceMeasure === 'cosine';
    job.expect(0.1, 'Summarising the features');
    const given = await loadInstances(job, plan, roles);
    const instances = (isCosine ? given.map(toDirections, null) : given).keep();
    const size = featureCount(roles.stage, await job.collect(instances.map(measure, null)));
    const start = { centre: new Float64Array(size), size: 0, cost: 0, left: 0 };
    let placed = instances.map(placeRows, [start]).keep();
    const [root] = await halvesOf(job, instances.zip(placed), {
      cuts: new Map([[0, noCut(size)]]),
      isCosine,
    });
    if (Number.isNaN(root.cost)) throw noWeight(roles);
    const clusters = [root];
    const leastRows = Math.ceil(least >= 1 ? least : least * root.size);
    const isDivisible = ({ position }: Candidate): boolean => {
      const cluster = clusters[position];
      return cluster.size >= leastRows && cluster.cost > Number.EPSILON * cluster.size;
    };
    const random = new JavaRandom(params.seed);
    let active: readonly Candidate[] = [{ position: 0, path: 1n }];
    let wanted = k - 1;
    for (let level = 0; level < MOST_LEVELS && wanted > 0 && active.length > 0; level++) {
      let chosen: readonly Candidate[] = active.filter(isDivisible);
      if (chosen.length > wanted) {
        const bySize = chosen.toSorted(
          (a, b) => clusters[b.position].size - clusters[a.position].size,
        );
        chosen = inMapOrder(bySize.slice(0, wanted));
      }
      const cuts = new Map(
        chosen.map(({ position }) => [position, firstCut(clusters[position], random, isCosine)]),
      );
      const splitsBefore = k - 1 - wanted;
      const halves = await bisect(
        job,
        instances.zip(placed),
        { cuts, isCosine },
        maxIter,
        (done) => {
          const splits = splitsBefore + (chosen.length * (done + 1)) / maxIter;
          job.expect(0.1 + (0.85 * splits) / (k - 1), `Level ${level + 1}, iteration ${done + 1}`);
        },
      );
      const next = chosen.flatMap(({ position, path }) => {
        const pair = halves.get(position);
        // A cluster whose rows all fell on one side is tried again, with other noise.
        if (!pair) return { position, path: 2n * path };
        const left = clusters.push(...pair) - 2;
        clusters[position] = { ...clusters[position], left };
        return [0, 1].map((side) => ({ position: left + side, path: 2n * path + BigInt(side) }));
      });
      active = inMapOrder(inShuffleOrder(next, instances.partitions));
      wanted -= chosen.length;
      job.release(placed);
      placed = instances.map(placeRows, [...clusters]).keep();
    }
    job.expect(1, 'Counting the clusters');
    const counts = (await job.collect(instances.map(countByLeaf, clusters))).reduce((total, part) =>
      addScaled(total, 1, part),
    );
    return { clusters, isCosine, clusterSizes: leavesOf(clusters).map((leaf) => counts[leaf]) };
  },
);
