import type { Batch } from '../../engine/columns/column.ts';
import type { Dataset } from '../../engine/runtime/dataset.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import type { Job } from '../../engine/runtime/program.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { shuffle } from '../../engine/physical/stages/shuffle.ts';
import { rowCount, sumOf } from '../../engine/physical/stages/sizes.ts';
import { execute } from '../../engine/physical/execute.ts';
import { XorShiftRandom } from '../../engine/compute/random/xorshift.ts';
import { emptyData } from '../instances.ts';
import { checkRatings, gramOf, idsOfBlock, solveBlock, toBlock } from './als-blocks.ts';
import type { Solving } from './als-blocks.ts';
import { finderOf } from './factors.ts';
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
const BLOCK_RATINGS = 2 ** 20;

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

/** The ratings, in blocks by user or by item. */
interface Side {
  readonly rows: Dataset<Batch>;
  /** Ascending. */
  readonly ids: Int32Array;
  /** For each block, the places of its ids among those. */
  readonly homes: readonly Int32Array[];
}

async function sideOf(
  job: Job,
  ratings: Dataset<Batch>,
  side: number,
  count: number,
): Promise<Side> {
  const rows = await shuffle(
    job,
    ratings,
    { kind: 'hash', keys: [side], count },
    { staysKept: side === 0 },
  );
  const parts = await job.collect(rows.map(idsOfBlock, side));
  const ids = new Int32Array(sumOf(parts.map(({ length }) => length)));
  parts.reduce((at, part) => (ids.set(part, at), at + part.length), 0);
  const find = finderOf(ids.sort());
  return { rows, ids, homes: parts.map((part) => part.map(find)) };
}

/** Gives what finds one side's best factors, given the other's. */
async function solverOf(
  job: Job,
  sides: readonly Side[],
  side: number,
  params: Training['params'],
): Promise<(given: Factors) => Promise<Factors>> {
  const { rank, regParam, alpha, implicitPrefs, nonnegative } = params;
  const { rows, ids, homes } = sides[side];
  const blocks = rows.map(toBlock, { side, others: sides[1 - side].ids }).keep();
  await job.compute(blocks);
  job.release(rows);
  return async ({ values: factors }) => {
    const gram = implicitPrefs ? gramOf(factors, rank) : undefined;
    const solved = await job.collect(
      blocks.map(solveBlock, { factors, rank, regParam, alpha, nonnegative, gram }),
    );
    const values = new Float32Array(ids.length * rank);
    homes.forEach((places, block) => {
      for (let i = 0, at = 0; i < places.length; i++)
        for (let j = 0; j < rank; j++) values[places[i] * rank + j] = solved[block][at++];
    });
    return { ids, values };
  };
}

export const trainAls = defineProgram(
  'ALS',
  async (job, { plan, names, params }: OnPlan & Training): Promise<AlsFit> => {
    job.expect(0.3, 'Grouping the ratings');
    const ratings = (await execute(job, plan)).map(checkRatings, names).keep();
    const rows = await rowCount(job, ratings);
    if (rows === 0) throw emptyData('ALS');
    const count = Math.max(LEAST_BLOCKS, Math.ceil(rows / BLOCK_RATINGS));
    const sides = [await sideOf(job, ratings, 0, count), await sideOf(job, ratings, 1, count)];
    const [solveUsers, solveItems] = [
      await solverOf(job, sides, 0, params),
      await solverOf(job, sides, 1, params),
    ];
    let users = firstFactors(sides[0].ids, params);
    for (let iteration = 1; ; iteration++) {
      job.expect(0.3 + (0.7 * iteration) / params.maxIter, `Iteration ${iteration}`);
      const items = await solveItems(users);
      users = await solveUsers(items);
      if (iteration === params.maxIter) return { users, items };
    }
  },
);
