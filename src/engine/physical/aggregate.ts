import type { Batch } from '../columns/column.ts';
import { take } from '../columns/take.ts';
import type { Dataset } from '../runtime/dataset.ts';
import { defineStep } from '../runtime/step.ts';
import { aggregatorOf } from '../functions/aggregates/aggregator.ts';
import { fieldIds } from '../expressions/expr.ts';
import type { Expr } from '../expressions/expr.ts';
import { Frame } from '../expressions/frame.ts';
import type { Layout } from '../expressions/frame.ts';
import { groupRows } from '../compute/group-rows.ts';
import { idsOf } from '../logical/plan.ts';
import type { Aggregate, Distinct } from '../logical/plan.ts';
import { exchange } from './exchange.ts';
import type { Planner } from './planner.ts';
import type { Picking } from './row-steps.ts';

type Aggregation = Layout & Pick<Aggregate, 'keys' | 'aggregates'>;

export const aggregatePartition = defineStep(
  'partial aggregate',
  (batch: Batch, args: Aggregation, { partition }): Batch => {
    const frame = Frame.of(batch, args, partition);
    const keys = frame.evaluateAll(args.keys);
    const groups = groupRows(keys, batch.length);
    const states = args.aggregates.map((call) =>
      aggregatorOf(call).partial(frame.evaluateAll(call.args), groups, {
        ...call,
        ansi: args.ansi,
      }),
    );
    return {
      length: groups.count,
      columns: [...keys.map((key) => take(key, groups.firstRows)), ...states],
    };
  },
);

export const mergeAggregates = defineStep(
  'aggregate',
  ({ columns, length }: Batch, args: Aggregation): Batch => {
    const keys = columns.slice(0, args.keys.length);
    const groups = groupRows(keys, length);
    const results = args.aggregates.map((aggregate, i) => {
      const aggregator = aggregatorOf(aggregate);
      const call = { ...aggregate, ansi: args.ansi };
      return aggregator.finish(aggregator.combine(columns[keys.length + i], groups, call), call);
    });
    return {
      length: groups.count,
      columns: [...keys.map((key) => take(key, groups.firstRows)), ...results],
    };
  },
);

export async function executeAggregate(
  { job, run, layout }: Planner,
  { input, keys, aggregates }: Aggregate,
): Promise<Dataset<Batch>> {
  const args = { ...layout(input), keys, aggregates };
  const partial = (await run(input)).map(aggregatePartition, args);
  return (await exchange(job, partial, [...keys.keys()])).map(mergeAggregates, args);
}

export const dropRepeats = defineStep(
  'distinct',
  (batch: Batch, args: Picking & { keys: readonly Expr[] }): Batch => {
    const frame = Frame.of(batch, args);
    const { firstRows } = groupRows(frame.evaluateAll(args.keys), batch.length);
    return frame.subset(firstRows.subarray(0, batch.length)).batch(args.output);
  },
);

export async function executeDistinct(
  { job, run, layout }: Planner,
  plan: Distinct,
): Promise<Dataset<Batch>> {
  const { input, keys } = plan;
  const output = idsOf(plan.output);
  const carried = [...new Set([...fieldIds(keys), ...output])];
  const args = { ...layout(input), keys };
  const partial = (await run(input)).map(dropRepeats, { ...args, output: carried });
  const placed = await exchange(
    job,
    partial,
    fieldIds(keys).map((id) => carried.indexOf(id)),
  );
  return placed.map(dropRepeats, { ...args, ids: carried, output });
}
