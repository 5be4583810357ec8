import type { Observed } from '../placement.ts';
import { mapInputs } from '../plan.ts';
import type { Plan } from '../plan.ts';
import { mergeLimits } from './merge-limits.ts';
import { mergeProjects } from './merge-projects.ts';
import { pruneColumns } from './prune-columns.ts';
import { pushDownFilter } from './push-down-filter.ts';
import { pushDownLimit } from './push-down-limit.ts';
import { pushFilterIntoJoin, pushJoinCondition } from './push-into-join.ts';

/** Rewrites one node, keeping its output. It gives `undefined` where it does not apply. */
export type Rule = (plan: Plan) => Plan | undefined;

const RULES: readonly Rule[] = [
  pushDownFilter,
  pushFilterIntoJoin,
  pushJoinCondition,
  pushDownLimit,
  mergeLimits,
  mergeProjects,
];

/** Every rule removes a node or moves one down, so this ends. */
function rewrite(plan: Plan, settled: WeakSet<Plan>): Plan {
  if (settled.has(plan)) return plan;
  const node = mapInputs(plan, (input) => rewrite(input, settled));
  for (const rule of RULES) {
    const rewritten = rule(node);
    if (rewritten) return rewrite(rewritten, settled);
  }
  settled.add(node);
  return node;
}

export function optimize(plan: Plan, _observed: Observed = 'partitions'): Plan {
  return rewrite(pruneColumns(rewrite(plan, new WeakSet())), new WeakSet());
}
