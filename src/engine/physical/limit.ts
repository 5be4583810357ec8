import type { Batch } from '../columns/column.ts';
import { rowRange, takeBatch } from '../columns/take.ts';
import { Dataset } from '../runtime/dataset.ts';
import { defineStep } from '../runtime/step.ts';
import { idsOf } from '../logical/plan.ts';
import type { Limit } from '../logical/plan.ts';
import { gather, sumOf } from './exchange.ts';
import type { Planner } from './planner.ts';
import { countRows, pickColumns } from '../runtime/batch-steps.ts';
import { executeSort } from './sort.ts';

type Span = readonly [start: number, end: number];

function slice(batch: Batch, [start, end]: Span): Batch {
  if (start <= 0 && end >= batch.length) return batch;
  return takeBatch(batch, rowRange(Math.max(start, 0), Math.min(end, batch.length)));
}

export const sliceAll = defineStep('limit', slice);
export const sliceEach = defineStep('slice', ([batch, span]: readonly [Batch, Span], _: null) =>
  slice(batch, span),
);

export async function executeLimit(
  planner: Planner,
  { input, offset, count, output }: Limit,
): Promise<Dataset<Batch>> {
  const { job, run } = planner;
  const end = offset + count;
  const isTop = input.kind === 'sort' && input.global && end <= job.settings.shuffleRows;
  const rows = await (isTop ? executeSort(planner, input, end) : run(input));
  const ids = idsOf(input.output);
  const narrowed = rows.map(
    pickColumns,
    output.map(({ id }) => ids.indexOf(id)),
  );
  if (rows.partitions === 1) return narrowed.map(sliceAll, [offset, end]);

  // Computes one partition, then four times as many, and so on until there are rows enough.
  const parts = narrowed.map(sliceAll, [0, end]).keep().parts();
  const lengths: number[] = [];
  do {
    const next = Dataset.pick(parts.slice(lengths.length, Math.max(1, 4 * lengths.length)));
    for (const length of await job.collect(next.map(countRows, null))) lengths.push(length);
  } while (lengths.length < parts.length && sumOf(lengths) < end);

  let before = 0;
  const pieces = lengths.map((length, i) => {
    const span: Span = [offset - before, end - before];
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
