// What needs the rows of a group together: aggregates, distinct rows and windows.
import { fieldIds, refTo } from '../../expressions/expr.ts';
import { idsOf } from '../../logical/plan.ts';
import type { Aggregate, Distinct, Windowed } from '../../logical/plan.ts';
import type { AggregateOperator } from '../operators/operator.ts';
import type { Exchange, PhysicalPlan } from '../plan.ts';
import {
  carried,
  exchangeAsSpark,
  exchangeByKeys,
  isClusteredBy,
  operation,
  withKeyFields,
} from './nodes.ts';
import { measured } from './planning.ts';
import type { Planning, PlanningContext } from './planning.ts';
import { groupsBySorting, sortedBy, variesInSize } from './spark-order.ts';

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
  const placed = yield* exchangeByKeys(partial, keyIds, plan, context);
  const groups = step(placed, 'final');
  return placed.merges ? yield* inSparkOrder(groups, placed, plan, context) : groups;
}

/** Where Spark does not leave the groups in the order in which its shuffle delivers them. */
function* inSparkOrder(
  groups: PhysicalPlan,
  states: Exchange,
  plan: Aggregate,
  context: PlanningContext,
): Planning<PhysicalPlan> {
  const keys = plan.output.slice(0, plan.keys.length);
  const { rows } = yield* measured(states.input, context.estimates.rows(plan));
  if (groupsBySorting(plan.aggregates, rows)) return sortedBy(groups, keys.map(refTo));
  // Spark shuffles twice for these, and the second time there is only one sender.
  const countsDistinct = plan.aggregates.some(({ distinct }) => distinct);
  return countsDistinct ? exchangeAsSpark(groups, idsOf(keys), 1, context) : groups;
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
  const isSorted =
    placed.merges && fields.some((field) => !keyIds.includes(field.id) && variesInSize(field));
  return operation(isSorted ? sortedBy(placed, keys) : placed, operator, output);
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
