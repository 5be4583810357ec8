import type { Plan } from '../../plan.ts';
import { transformUp } from '../../walk.ts';
import type { Costing } from '../costing.ts';
import { aggregateBeforeJoin } from './aggregate-before-join.ts';
import { splitDistinctCount } from './split-distinct-count.ts';

/** Makes two aggregations of a large one, where two are quicker. */
export function splitAggregations(root: Plan, costing: Costing): Plan {
  const { estimates, placed, shared, smallRows } = costing;
  return transformUp(root, (plan, original) => {
    if (plan.kind !== 'aggregate' || original.kind !== 'aggregate') return plan;
    const hasDistinct = plan.aggregates.some(({ distinct }) => distinct);
    const ownsJoin = plan.input.kind === 'join' && !shared.has(original.input);
    if (!hasDistinct && !ownsJoin) return plan;
    if (placed.has(original.input) || estimates.rows(plan.input) < smallRows) return plan;
    return (hasDistinct ? splitDistinctCount(plan) : aggregateBeforeJoin(plan, estimates)) ?? plan;
  });
}
