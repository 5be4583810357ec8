import type { Batch } from '../../engine/columns/column.ts';
import { Dataset } from '../../engine/execution/dataset.ts';
import { defineProgram } from '../../engine/execution/program.ts';
import type { Job } from '../../engine/execution/program.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { partitionsFor, rowCount, shuffleByHash } from '../../engine/physical/exchange.ts';
import { execute } from '../../engine/physical/execute.ts';
import { XorShiftRandom } from '../../engine/random/xorshift.ts';
import { emptyData } from '../instances.ts';
import { addOuterProduct, checkRatings, idsOfBlock, solveBlock, toBlock } from './als-blocks.ts';
import type { Solving } from './als-blocks.ts';
import { placeOf } from './factors.ts';
import type { Factors } from './factors.ts';

export interface AlsFit {
  readonly users: Factors;
  readonly items: Factors;
}

interface Training {
  readonly names: readonly string[];
  readonly params: Omit<Solving, 'gram'> & {
    readonly maxIter: number;
    readonly implicitPrefs: boolean;
    readonly numUserBlocks: number;
    readonly seed: number | bigint;
  };
}

/** Each id is solved on its own, so blocks change no answer. This many keep the executors busy. */
const LEAST_BLOCKS = 8;

/** Scala's `byteswap64`. */
function mix(value: bigint): bigint {
  const bytes = new DataView(new ArrayBuffer(8));
  bytes.setBigInt64(0, value * 0x9e3775cd9e3775cdn);
  return BigInt.asIntN(64, bytes.getBigInt64(0, true) * 0x9e3775cd9e3775cdn);
}

/** Unit vectors, drawn for Spark's blocks of users and in its order. */
function firstFactors(
  ids: Int32Array,
  { rank, seed, numUserBlocks: blocks }: Training['params'],
): Factors {
  const base = new XorShiftRandom(seed).nextLong();
  const randoms: XorShiftRandom[] = [];
  const values = new Float32Array(ids.length * rank);
  ids.forEach((id, row) => {
    const block = ((id % blocks) + blocks) % blocks;
    const random = (randoms[block] ??= new XorShiftRandom(mix(base ^ BigInt(block))));
    const factor = new Float32Array(rank).map(() => random.nextGaussian());
    const scale = Math.fround(1 / Math.fround(Math.hypot(...factor)));
    values.set(
      factor.map((each) => each * scale),
      row * rank,
    );
  });
  return { ids, values };
}

interface Side {
  readonly ids: Int32Array;
  /** This side's best factors, given the other's. */
  solve(given: Factors): Promise<Factors>;
}

async function sideOf(
  job: Job,
  ratings: Dataset<Batch>,
  side: number,
  count: number,
  params: Training['params'],
): Promise<Side> {
  const { rank, regParam, alpha, implicitPrefs } = params;
  const blocks = shuffleByHash(ratings, [side], count).map(toBlock, side).keep();
  const parts = await job.collect(blocks.map(idsOfBlock, null));
  const ids = Int32Array.from(parts.flatMap(({ own }) => [...own])).sort();
  const homes = parts.map(({ own }) => own.map((id) => placeOf(ids, id)));
  let needs: Int32Array[] | undefined;

  async function solve(given: Factors): Promise<Factors> {
    needs ??= parts.map(({ others }) => others.map((id) => placeOf(given.ids, id)));
    const sent = needs.map((places) => {
      const picked = new Float32Array(places.length * rank);
      for (let i = 0, at = 0; i < places.length; i++)
        for (let j = 0; j < rank; j++) picked[at++] = given.values[places[i] * rank + j];
      return picked;
    });
    const gram = implicitPrefs ? new Float64Array(rank * rank) : undefined;
    for (let from = 0; gram && from < given.values.length; from += rank)
      addOuterProduct(gram, given.values, from, rank, 1);
    const solved = await job.collect(
      blocks.zip(Dataset.of(sent)).map(solveBlock, { rank, regParam, alpha, gram }),
    );
    const values = new Float32Array(ids.length * rank);
    homes.forEach((places, block) => {
      for (let i = 0, at = 0; i < places.length; i++)
        for (let j = 0; j < rank; j++) values[places[i] * rank + j] = solved[block][at++];
    });
    return { ids, values };
  }
  return { ids, solve };
}

export const trainAls = defineProgram(
  'ALS',
  async (job, { plan, names, params }: OnPlan & Training): Promise<AlsFit> => {
    job.expect(0.3, 'Grouping the ratings');
    const ratings = (await execute(job, plan)).map(checkRatings, names).keep();
    const rows = await rowCount(job, ratings);
    if (rows === 0) throw emptyData('ALS');
    const count = Math.max(LEAST_BLOCKS, partitionsFor(job, rows));
    const [byUser, byItem] = [
      await sideOf(job, ratings, 0, count, params),
      await sideOf(job, ratings, 1, count, params),
    ];
    job.release(ratings);
    let users = firstFactors(byUser.ids, params);
    for (let iteration = 1; ; iteration++) {
      job.expect(0.3 + (0.7 * iteration) / params.maxIter, `Iteration ${iteration}`);
      const items = await byItem.solve(users);
      users = await byUser.solve(items);
      if (iteration === params.maxIter) return { users, items };
    }
  },
);
