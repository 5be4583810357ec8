// What needs the rows of a group together: aggregates, distinct rows and windows.
import { fieldIds } from '../../expressions/expr.ts';
import { idsOf } from '../../logical/plan.ts';
import type { Aggregate, Distinct, Windowed } from '../../logical/plan.ts';
import type { AggregateOperator } from '../operators/operator.ts';
import type { PhysicalPlan } from '../plan.ts';
import { carried, exchangeByKeys, isClusteredBy, operation, withKeyFields } from './nodes.ts';
import type { Planning, PlanningContext } from './planning.ts';

export function* planAggregate(
  plan: Aggregate,
  input: PhysicalPlan,
  context: PlanningContext,
): Planning<PhysicalPlan> {
  const { keys, aggregates, output } = plan;
  const step = (from: PhysicalPlan, mode: AggregateOperator['mode']): PhysicalPlan =>
    operation(
      from,
      {
        kind: 'aggregate',
        mode,
        keys,
        aggregates,
        input: idsOf(from.output),
        output: idsOf(output),
      },
      output,
    );
  const partitioning = carried(input.partitioning, keys, output);
  if (partitioning && context.isFree(plan)) return { ...step(input, 'complete'), partitioning };
  const partial = { ...step(input, 'partial'), partitioning };
  const keyIds = idsOf(output.slice(0, keys.length));
  return step(yield* exchangeByKeys(partial, keyIds, plan, context), 'final');
}

export function* planDistinct(
  plan: Distinct,
  input: PhysicalPlan,
  context: PlanningContext,
): Planning<PhysicalPlan> {
  const { keys, output } = plan;
  const keyIds = fieldIds(keys);
  const needed = new Set([...keyIds, ...idsOf(output)]);
  const fields = input.output.filter(({ id }) => needed.has(id));
  const operator = { kind: 'distinct', keys, output: idsOf(fields) } as const;
  if (context.isFree(plan) && isClusteredBy(input, keys)) return operation(input, operator, output);
  const partial = operation(input, operator, fields);
  const placed = yield* exchangeByKeys(partial, keyIds, plan, context);
  return operation(placed, operator, output);
}

export function* planWindow(
  plan: Windowed,
  input: PhysicalPlan,
  context: PlanningContext,
): Planning<PhysicalPlan> {
  const { calls, results, output } = plan;
  let placed = input;
  if (!context.isFree(plan) || !isClusteredBy(input, calls[0].keys)) {
    const keyed = withKeyFields(input, calls[0].keys);
    placed = yield* exchangeByKeys(keyed.plan, keyed.keys, plan, context);
  }
  const ids = { results: idsOf(results), input: idsOf(input.output), output: idsOf(output) };
  return operation(placed, { kind: 'window', calls, ...ids }, output);
}
