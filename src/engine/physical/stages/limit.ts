import type { Batch } from '../../columns/column.ts';
import { rowRange, takeBatch } from '../../columns/take.ts';
import { countRows } from '../../runtime/batch-steps.ts';
import { Dataset } from '../../runtime/dataset.ts';
import type { Job } from '../../runtime/program.ts';
import { defineStep } from '../../runtime/step.ts';
import { gather } from './shuffle.ts';
import { sumOf } from './sizes.ts';

type Span = readonly [start: number, end: number];

export const sliceEach = defineStep(
  'slice',
  ([batch, [start, end]]: readonly [Batch, Span], _: null): Batch => {
    if (start <= 0 && end >= batch.length) return batch;
    return takeBatch(batch, rowRange(Math.max(start, 0), Math.min(end, batch.length)));
  },
);

/** The rows from `start` up to `end` of all the partitions, as one partition. */
export async function rowsBetween(
  job: Job,
  rows: Dataset<Batch>,
  start: number,
  end: number,
): Promise<Dataset<Batch>> {
  // Computes one partition, then four times as many, and so on until there are rows enough.
  const parts = rows.keep().parts();
  const lengths: number[] = [];
  do {
    const next = Dataset.pick(parts.slice(lengths.length, Math.max(1, 4 * lengths.length)));
    for (const length of await job.collect(next.map(countRows, null))) lengths.push(length);
  } while (lengths.length < parts.length && sumOf(lengths) < end);

  let before = 0;
  const pieces = lengths.map((length, i) => {
    const span: Span = [start - before, end - before];
    before += length;
    return { part: parts[i], span, isNeeded: span[0] < length && span[1] > 0 };
  });
  const needed = pieces.some(({ isNeeded }) => isNeeded)
    ? pieces.filter(({ isNeeded }) => isNeeded)
    : [pieces[0]];
  const spans = Dataset.of(needed.map(({ span }) => span));
  return gather(
    Dataset.pick(needed.map(({ part }) => part))
      .zip(spans)
      .map(sliceEach, null),
  );
}
