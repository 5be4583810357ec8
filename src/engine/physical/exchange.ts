import type { Batch } from '../columns/column.ts';
import { pack } from '../columns/pack.ts';
import type { Packed } from '../columns/pack.ts';
import { exportRows, rowRange, takeBatch } from '../columns/take.ts';
import { Dataset } from '../runtime/dataset.ts';
import type { Job } from '../runtime/program.ts';
import { defineStep } from '../runtime/step.ts';
import { refTo } from '../expressions/expr.ts';
import type { Expr } from '../expressions/expr.ts';
import { partitionCount, partitionRows } from '../compute/partition-rows.ts';
import type { Partitioner } from '../compute/partition-rows.ts';
import type { Plan } from '../logical/plan.ts';
import type { Planner } from './planner.ts';
import { projectRows } from './row-steps.ts';
import { countRows, pickColumns } from '../runtime/batch-steps.ts';

export function sumOf(numbers: readonly number[]): number {
  return numbers.reduce((sum, number) => sum + number, 0);
}

export async function rowCount(job: Job, dataset: Dataset<Batch>): Promise<number> {
  return sumOf(await job.collect(dataset.map(countRows, null)));
}

export function partitionsFor(job: Job, rows: number): number {
  return Math.max(1, Math.ceil(rows / job.settings.shuffleRows));
}

/** All rows in one partition, in order. */
export function gather(dataset: Dataset<Batch>): Dataset<Batch> {
  return dataset.partitions === 1 ? dataset : Dataset.gather(dataset);
}

export const packRows = defineStep(
  'partition',
  (batch: Batch, partitioner: Partitioner): Packed => {
    const { rows, offsets } = partitionRows(batch, partitioner);
    return pack(takeBatch(batch, rows), offsets);
  },
);

/** Runs the sending side at once, and then lets go of `rows`, which a count may have had to keep. */
export async function shuffle(
  job: Job,
  rows: Dataset<Batch>,
  partitioner: Partitioner,
  { staysKept = false } = {},
): Promise<Dataset<Batch>> {
  const count = partitionCount(partitioner);
  if (count === 1) return gather(rows);
  const runs = rows.map(packRows, partitioner).keep();
  await job.compute(runs);
  if (!staysKept) job.release(rows);
  return Dataset.shuffle(runs, count);
}

/** Brings rows with equal keys together, in as many partitions as their number calls for. */
export async function exchange(
  job: Job,
  dataset: Dataset<Batch>,
  keys: readonly number[],
): Promise<Dataset<Batch>> {
  if (keys.length === 0) return gather(dataset);
  const kept = dataset.keep();
  return shuffle(job, kept, {
    kind: 'hash',
    keys,
    count: partitionsFor(job, await rowCount(job, kept)),
  });
}

/** The rows of a plan, with those that agree in `keys` together: in `count` partitions, if given. */
export async function exchangeBy(
  { job, run, layout }: Planner,
  plan: Plan,
  keys: readonly Expr[],
  count?: number,
): Promise<Dataset<Batch>> {
  const keyed = (await run(plan)).map(projectRows, {
    ...layout(plan),
    exprs: [...plan.output.map(refTo), ...keys],
  });
  const positions = keys.map((_, i) => plan.output.length + i);
  const placed =
    count === undefined
      ? await exchange(job, keyed, positions)
      : await shuffle(job, keyed, { kind: 'hash', keys: positions, count });
  return placed.map(pickColumns, [...plan.output.keys()]);
}

/** Copies a partition onto buffers that can go to the driver. */
export const handOver = defineStep(
  'collect',
  (batch: Batch, _: null): Batch => exportRows(batch, rowRange(0, batch.length)),
  { fresh: true },
);
