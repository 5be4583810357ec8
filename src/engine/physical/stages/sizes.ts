import type { Batch } from '../../columns/column.ts';
import { valueBytes } from '../../columns/value-bytes.ts';
import { countRows } from '../../runtime/batch-steps.ts';
import type { Dataset } from '../../runtime/dataset.ts';
import type { Job } from '../../runtime/program.ts';
import { defineStep } from '../../runtime/step.ts';
import type { Size } from '../planner/planning.ts';

export function sumOf(numbers: readonly number[]): number {
  return numbers.reduce((sum, number) => sum + number, 0);
}

export async function rowCount(job: Job, dataset: Dataset<Batch>): Promise<number> {
  return sumOf(await job.collect(dataset.map(countRows, null)));
}

/** What a join table takes for each row, beside the columns. */
const TABLE_BYTES_PER_ROW = 8;

export const measureRows = defineStep('measure', ({ length, columns }: Batch, _: null): Size => ({
  rows: length,
  bytes: length * TABLE_BYTES_PER_ROW + sumOf(columns.map(valueBytes)),
}));

export async function sizeOf(job: Job, dataset: Dataset<Batch>): Promise<Size> {
  const sizes = await job.collect(dataset.map(measureRows, null));
  return {
    rows: sumOf(sizes.map(({ rows }) => rows)),
    bytes: sumOf(sizes.map(({ bytes }) => bytes)),
  };
}
