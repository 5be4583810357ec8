import type { Batch } from '../columns/column.ts';
import { concatBatches } from '../columns/concat.ts';
import { exportRows, rowRange, takeBatch } from '../columns/take.ts';
import type { Dataset } from '../runtime/dataset.ts';
import type { Job } from '../runtime/program.ts';
import { defineStep } from '../runtime/step.ts';
import { refTo } from '../expressions/expr.ts';
import { sortRows } from '../compute/sort-rows.ts';
import type { Direction } from '../compute/sort-rows.ts';
import type { Sort } from '../logical/plan.ts';
import { gather, partitionsFor, rowCount, shuffle } from './exchange.ts';
import type { Planner } from './planner.ts';
import { projectRows } from './row-steps.ts';

/** Keys drawn for each partition to be made, which leaves their sizes within about a tenth. */
const SAMPLES_PER_PARTITION = 100;

/** In these steps a batch holds the keys first, and then the columns to give. */
interface Ordering {
  readonly directions: readonly Direction[];
  readonly keepsKeys?: boolean;
  readonly limit?: number;
}

export const sortPartition = defineStep(
  'sort',
  ({ columns, length }: Batch, { directions, keepsKeys, limit = length }: Ordering): Batch => {
    const order = sortRows(columns.slice(0, directions.length), directions, length);
    const kept = { length, columns: keepsKeys ? columns : columns.slice(directions.length) };
    if (limit >= length && order.every((row, i) => row === i)) return kept;
    return takeBatch(kept, order.subarray(0, Math.min(limit, length)));
  },
);

export const sampleKeys = defineStep(
  'sample keys',
  ({ columns, length }: Batch, { keys, stride }: { keys: number; stride: number }): Batch =>
    exportRows(
      { length, columns: columns.slice(0, keys) },
      rowRange(0, Math.ceil(length / stride)).map((i) => i * stride),
    ),
  { fresh: true },
);

async function shuffleByRange(
  job: Job,
  dataset: Dataset<Batch>,
  directions: readonly Direction[],
): Promise<Dataset<Batch>> {
  const kept = dataset.keep();
  const rows = await rowCount(job, kept);
  const count = partitionsFor(job, rows);
  if (count === 1) return gather(kept);
  const stride = Math.ceil(rows / count / SAMPLES_PER_PARTITION);
  const drawn = concatBatches(
    await job.collect(kept.map(sampleKeys, { keys: directions.length, stride })),
  );
  const order = sortRows(drawn.columns, directions, drawn.length);
  const bounds = exportRows(
    drawn,
    rowRange(1, count).map((i) => order[Math.floor((i * order.length) / count)]),
  );
  return shuffle(job, kept, { kind: 'range', keys: [...directions.keys()], directions, bounds });
}

/** With a `limit`, gives only that many rows, and shuffles no more from each partition. */
export async function executeSort(
  { job, run, layout }: Planner,
  plan: Sort,
  limit?: number,
): Promise<Dataset<Batch>> {
  const { input, keys, directions, output } = plan;
  let keyed = (await run(input)).map(projectRows, {
    ...layout(input),
    exprs: [...keys, ...output.map(refTo)],
  });
  if (limit !== undefined)
    keyed = gather(keyed.map(sortPartition, { directions, limit, keepsKeys: true }));
  else if (plan.global) keyed = await shuffleByRange(job, keyed, directions);
  return keyed.map(sortPartition, { directions, limit });
}
