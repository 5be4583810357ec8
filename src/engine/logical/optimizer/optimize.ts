import { placedNodes } from '../placement.ts';
import type { Observed } from '../placement.ts';
import type { Plan } from '../plan.ts';
import { Estimates } from '../statistics/estimates.ts';
import { postOrder } from '../walk.ts';
import { aggregateBeforeJoin } from './aggregates/aggregate-before-join.ts';
import { copyCheapSubplans } from './copy-cheap-subplans.ts';
import type { Costing } from './costing.ts';
import { dropTrueCondition } from './drop-true-condition.ts';
import { carryBounds } from './joins/carry-bounds.ts';
import { implyFiltersFromOr } from './joins/imply-filters-from-or.ts';
import { markToSemiJoin } from './joins/mark-to-semi-join.ts';
import { narrowOuterJoin } from './joins/narrow-outer-join.ts';
import { pushFilterIntoJoin, pushJoinCondition } from './joins/push-into-join.ts';
import { rejectPadding } from './joins/reject-padding.ts';
import { reorderJoins } from './joins/reorder-joins.ts';
import { limitRecursions } from './limit-recursions.ts';
import { mergeFilters } from './merge-filters.ts';
import { mergeLimits } from './merge-limits.ts';
import { mergeProjects } from './merge-projects.ts';
import { pruneColumns } from './prune-columns.ts';
import { pushDownFilter } from './push-down-filter.ts';
import { pushDownLimit } from './push-down-limit.ts';
import { pushFilterIntoUnion } from './push-filter-into-union.ts';
import { rewriteDown, rewriteUp, sharedSubplans } from './rule.ts';
import type { Rule } from './rule.ts';
import { simplifyExprs } from './simplify-exprs.ts';

/** Up to this size a query is quick however it is planned, so its rows keep their written order. */
export const SMALL_ROWS = 10_000;

/** These move filters and limits towards the tables. */
const PUSHING_RULES: readonly Rule[] = [
  dropTrueCondition,
  mergeFilters,
  pushDownFilter,
  pushFilterIntoUnion,
  markToSemiJoin,
  narrowOuterJoin,
  pushFilterIntoJoin,
  pushJoinCondition,
  mergeLimits,
  pushDownLimit,
];

/** These add filters that follow from a join's condition. They look for the others where those have come to rest. */
const INFERRING_RULES: readonly Rule[] = [implyFiltersFromOr, carryBounds, rejectPadding];

function tidy(plan: Plan): Plan {
  return rewriteUp(pruneColumns(plan), [mergeProjects]);
}

/**
 * A plan that gives the same rows more quickly. It stops at caches: what fills one is optimised when
 * that is run. Joins and aggregations of fewer than `smallRows` rows keep their written order.
 */
export function optimize(written: Plan, observed: Observed, smallRows = SMALL_ROWS): Plan {
  const estimates = new Estimates();
  const costingOf = (root: Plan): Costing => ({
    estimates,
    placed: placedNodes(root, observed),
    shared: sharedSubplans(root),
    smallRows,
  });

  let plan = tidy(copyCheapSubplans(limitRecursions(written)));
  plan = rewriteDown(simplifyExprs(plan), PUSHING_RULES);
  if (postOrder(plan).some(({ kind }) => kind === 'join')) {
    plan = rewriteDown(simplifyExprs(plan), [...PUSHING_RULES, ...INFERRING_RULES]);
    plan = tidy(plan);
    plan = reorderJoins(plan, costingOf(plan));
    plan = aggregateBeforeJoin(plan, costingOf(plan));
  }
  return tidy(plan);
}
