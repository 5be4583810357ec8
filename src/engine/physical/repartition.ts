import { numberColumn } from '../columns/column.ts';
import type { Batch } from '../columns/column.ts';
import { concatBatches } from '../columns/concat.ts';
import { rowRange } from '../columns/take.ts';
import { Dataset } from '../runtime/dataset.ts';
import { defineStep } from '../runtime/step.ts';
import { idsOf } from '../logical/plan.ts';
import type { Repartition } from '../logical/plan.ts';
import { exchangeBy, shuffle } from './exchange.ts';
import type { Planner } from './planner.ts';
import { pickColumns } from '../runtime/batch-steps.ts';

export const mergePartitions = defineStep('coalesce', (batches: readonly Batch[], _: null) =>
  concatBatches(batches),
);

/** Each partition starts dealing at its own number, so that small ones do not all fill the first. */
export const deal = defineStep(
  'deal',
  ({ columns, length }: Batch, count: number, { partition }): Batch => ({
    length,
    columns: [
      ...columns,
      numberColumn(
        'integer',
        rowRange(0, length).map((row) => (partition + row) % count),
      ),
    ],
  }),
);

async function place(
  planner: Planner,
  { input, keys, count, shuffles }: Repartition,
): Promise<Dataset<Batch>> {
  if (keys.length > 0 || count === undefined) return exchangeBy(planner, input, keys, count);
  const rows = await planner.run(input);
  if (shuffles)
    return shuffle(planner.job, rows.map(deal, count), {
      kind: 'given',
      key: input.output.length,
      count,
    });
  if (count >= rows.partitions) return rows;
  const edge = (group: number): number => Math.floor((group * rows.partitions) / count);
  return Dataset.merge(
    Array.from({ length: count }, (_, group) => rows.parts().slice(edge(group), edge(group + 1))),
  ).map(mergePartitions, null);
}

export async function executeRepartition(
  planner: Planner,
  plan: Repartition,
): Promise<Dataset<Batch>> {
  const ids = idsOf(plan.input.output);
  return (await place(planner, plan)).map(
    pickColumns,
    plan.output.map(({ id }) => ids.indexOf(id)),
  );
}
