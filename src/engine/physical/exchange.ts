import type { Batch } from '../columns/column.ts';
import { Dataset } from '../execution/dataset.ts';
import type { Job } from '../execution/program.ts';
import { countRows } from './row-steps.ts';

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
  return dataset.partitions === 1 ? dataset : Dataset.shuffle(dataset.keep(), { kind: 'single' });
}

export function shuffleByHash(
  kept: Dataset<Batch>,
  keys: readonly number[],
  count: number,
): Dataset<Batch> {
  return count === 1 ? gather(kept) : Dataset.shuffle(kept, { kind: 'hash', keys, count });
}

/** Brings rows with equal keys together, in as many partitions as their number calls for. */
export async function exchange(
  job: Job,
  dataset: Dataset<Batch>,
  keys: readonly number[],
): Promise<Dataset<Batch>> {
  if (keys.length === 0) return gather(dataset);
  const kept = dataset.keep();
  return shuffleByHash(kept, keys, partitionsFor(job, await rowCount(job, kept)));
}
