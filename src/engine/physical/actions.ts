import type { Batch } from '../columns/column.ts';
import { unsharedBytes } from '../columns/lists.ts';
import { bytesIn, checkResultSize } from '../runtime/measure.ts';
import { defineProgram } from '../runtime/program.ts';
import type { Plan } from '../logical/plan.ts';
import { rowCount } from './stages/sizes.ts';
import { execute } from './execute.ts';
import { handOver } from './hand-over.ts';

export interface OnPlan {
  readonly plan: Plan;
}

export const collectBatches = defineProgram(
  'fetch',
  async (job, { plan }: OnPlan) =>
    job.collect((await execute(job, plan, 'rows')).map(handOver, null)),
  { fresh: true },
);

/** What a row object takes for each cell, beyond the column's own bytes. */
const CELL_BYTES = 16;

/** For a page that will make an object of each row. */
export const collectRows = defineProgram(
  'collect',
  async (job, { plan }: OnPlan) => {
    const batches: Batch[] = [];
    let bytes = 0;
    await job.each((await execute(job, plan, 'rows')).map(handOver, null), (batch) => {
      bytes += bytesIn(batch) + batch.length * (batch.columns.length + 2) * CELL_BYTES;
      for (const column of batch.columns) bytes += unsharedBytes(column);
      checkResultSize(bytes, job.settings);
      batches.push(batch);
    });
    return batches;
  },
  { fresh: true },
);

export const countAll = defineProgram('count', async (job, { plan }: OnPlan) =>
  rowCount(
    job,
    await execute(job, { kind: 'project', input: plan, exprs: [], output: [] }, 'rows'),
  ),
);

export const countPartitions = defineProgram(
  'count partitions',
  async (job, { plan }: OnPlan) => (await execute(job, plan)).partitions,
);

export const dropCache = defineProgram('unpersist', async (job, name: string) =>
  job.caches.delete(name),
);
