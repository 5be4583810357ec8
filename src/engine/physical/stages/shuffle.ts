import type { Batch } from '../../columns/column.ts';
import { pack } from '../../columns/pack.ts';
import type { Packed } from '../../columns/pack.ts';
import { takeBatch } from '../../columns/take.ts';
import { partitionCount, partitionRows } from '../../compute/partition-rows.ts';
import type { Partitioner } from '../../compute/partition-rows.ts';
import { Dataset } from '../../runtime/dataset.ts';
import type { Job } from '../../runtime/program.ts';
import { defineStep } from '../../runtime/step.ts';

/** All rows in one partition, in order. */
export function gather(dataset: Dataset<Batch>): Dataset<Batch> {
  return dataset.partitions === 1 ? dataset : Dataset.gather(dataset);
}

export const packRows = defineStep(
  'partition',
  (batch: Batch, partitioner: Partitioner, { partition }): Packed => {
    const { rows, offsets } = partitionRows(batch, partitioner, partition);
    return pack(takeBatch(batch, rows), offsets);
  },
);

export const orderByDestination = defineStep(
  'order by hash',
  (batch: Batch, partitioner: Partitioner): Batch =>
    takeBatch(batch, partitionRows(batch, partitioner).rows),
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
