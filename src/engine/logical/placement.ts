import { isPositional } from '../expressions/definitions.ts';
import { exprsOf, inputsOf } from './plan.ts';
import type { Plan } from './plan.ts';
import { AT_CACHES, postOrder } from './walk.ts';

/**
 * What the reader of a plan's result depends on. A fit or a cache can see its `partitions`: which one
 * each row is in, and where in it. `collect` and `count` see only its `rows`.
 */
export type Observed = 'rows' | 'partitions';

function drawsByPosition(plan: Plan): boolean {
  return plan.kind === 'sample' || exprsOf(plan).some(isPositional);
}

/**
 * The nodes whose rows must lie where Spark would put them, because a seeded step can see that.
 * For all others the optimiser and the planner are free to take the fastest way.
 */
export function placedNodes(root: Plan, observed: Observed): Set<Plan> {
  const placed = new Set<Plan>(observed === 'partitions' ? [root] : []);
  for (const plan of postOrder(root).reverse()) {
    if (AT_CACHES(plan)) continue;
    const givesOneRow = plan.kind === 'aggregate' && plan.keys.length === 0;
    if (drawsByPosition(plan) || (placed.has(plan) && !givesOneRow))
      for (const input of inputsOf(plan)) placed.add(input);
  }
  return placed;
}
