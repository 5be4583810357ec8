import type { Batch, ColumnData } from '../../columns/column.ts';
import { entryCount } from '../../columns/dictionary.ts';
import { countRows } from '../../runtime/batch-steps.ts';
import type { Dataset } from '../../runtime/dataset.ts';
import { bytesIn } from '../../runtime/measure.ts';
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

/** What a column takes when it is sent. Rows that were filtered still share their table's dictionary. */
function sentBytes(column: ColumnData): number {
  if (column.layout !== 'bytes') return bytesIn(column);
  const { codes, dictionary } = column;
  const usedShare = Math.min(1, codes.length / entryCount(dictionary));
  return codes.byteLength + Math.round(usedShare * bytesIn(dictionary));
}

export const measureRows = defineStep('measure', ({ length, columns }: Batch, _: null): Size => ({
  rows: length,
  bytes: length * TABLE_BYTES_PER_ROW + sumOf(columns.map(sentBytes)),
}));

export async function sizeOf(job: Job, dataset: Dataset<Batch>): Promise<Size> {
  const sizes = await job.collect(dataset.map(measureRows, null));
  return {
    rows: sumOf(sizes.map(({ rows }) => rows)),
    bytes: sumOf(sizes.map(({ bytes }) => bytes)),
  };
}
