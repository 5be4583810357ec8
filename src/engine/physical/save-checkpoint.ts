import type { Batch } from '../columns/column.ts';
import { checkpointSource, savePartition } from '../formats/checkpoint.ts';
import type { SavedPartition } from '../formats/checkpoint.ts';
import { defineProgram } from '../runtime/program.ts';
import { handOver } from './hand-over.ts';
import type { OnPlan } from './actions.ts';
import { execute } from './execute.ts';

/** The driver makes the Blobs, so that none depends on an executor that may be lost. */
export const saveCheckpoint = defineProgram('checkpoint', async (job, { plan }: OnPlan) => {
  const partitions: SavedPartition[] = [];
  const save = (batch: Batch): void => void partitions.push(savePartition(batch));
  await job.each((await execute(job, plan)).map(handOver, null), save);
  return checkpointSource(partitions);
});
