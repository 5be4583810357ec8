// What orders rows or moves them on request: sorts, limits and repartitioning.
import { idsOf } from '../../logical/plan.ts';
import type { Limit, Repartition, Sort } from '../../logical/plan.ts';
import type { PhysicalPlan } from '../plan.ts';
import { exchange, exchangeByKeys, operation, partitionsFor, withKeyFields } from './nodes.ts';
import { measured, planned } from './planning.ts';
import type { Planning, PlanningContext } from './planning.ts';
import { followsSpark, inDealingOrder } from './spark-order.ts';

/** With a `limit`, gives only that many rows, and shuffles no more from each partition. */
export function* planSort(
  plan: Sort,
  input: PhysicalPlan,
  context: PlanningContext,
  limit?: number,
): Planning<PhysicalPlan> {
  const { directions, output } = plan;
  const { plan: keyed, keys, refs } = withKeyFields(input, plan.keys);
  const sort = { kind: 'sort', keys: refs, directions, limit, input: idsOf(keyed.output) } as const;
  if (!plan.global) return operation(keyed, sort, output);
  if (limit !== undefined) {
    const breaksTiesAsSpark = followsSpark(context.estimates.rows(plan), context);
    const firsts = operation(keyed, { ...sort, breaksTiesAsSpark });
    return operation(exchange(firsts, { kind: 'single' }), sort, output);
  }
  const { plan: kept, rows } = yield* measured(keyed, context.estimates.rows(plan));
  const count = partitionsFor(rows, context);
  return operation(exchange(kept, { kind: 'range', keys, directions, count }), sort, output);
}

export function* planLimit(
  { input: below, offset, count, output }: Limit,
  context: PlanningContext,
): Planning<PhysicalPlan> {
  const end = offset + count;
  const isTop = below.kind === 'sort' && below.global && end <= context.settings.shuffleRows;
  const input = isTop
    ? yield* planSort(below, yield* planned(below.input), context, end)
    : yield* planned(below);
  return isTop && offset === 0
    ? { ...input, output }
    : { kind: 'limit', input, offset, count, output };
}

export function* planRepartition(
  plan: Repartition,
  input: PhysicalPlan,
  context: PlanningContext,
): Planning<PhysicalPlan> {
  const { count, shuffles, directions, output } = plan;
  if (plan.keys.length === 0 && count !== undefined) {
    if (!shuffles) return { kind: 'coalesce', input, count, output };
    const startsAsSpark = context.settings.ordersAsSpark && count > 1;
    const dealt = startsAsSpark ? inDealingOrder(input, output) : input;
    return { ...exchange(dealt, { kind: 'roundRobin', count, startsAsSpark }), output };
  }
  const { plan: keyed, keys } = withKeyFields(input, plan.keys);
  if (directions) {
    const { plan: kept, rows } = yield* measured(keyed, context.estimates.rows(plan));
    const ranges = count ?? partitionsFor(rows, context);
    return { ...exchange(kept, { kind: 'range', keys, directions, count: ranges }), output };
  }
  const placed =
    count === undefined
      ? yield* exchangeByKeys(keyed, keys, plan, context)
      : exchange(keyed, { kind: 'hash', keys, count });
  return { ...placed, output };
}
