import { someExpr } from '../../expressions/expr.ts';
import { isOpaque } from '../expr-traits.ts';
import { exprsOf, inputsOf, mapInputs } from '../plan.ts';
import type { Plan } from '../plan.ts';
import { postOrder, sharedNodes, transformUp } from '../walk.ts';

const MOST_COPIED_NODES = 8;

/** The tables, and the short runs of plain filters and projections over them. */
function cheapNodes(root: Plan): Set<Plan> {
  const heights = new Map<Plan, number>();
  for (const plan of postOrder(root)) {
    if (['scan', 'values', 'range', 'cache'].includes(plan.kind)) heights.set(plan, 1);
    if (plan.kind !== 'filter' && plan.kind !== 'project') continue;
    const height = (heights.get(plan.input) ?? Infinity) + 1;
    if (height <= MOST_COPIED_NODES && !exprsOf(plan).some((expr) => someExpr(expr, isOpaque)))
      heights.set(plan, height);
  }
  return new Set(heights.keys());
}

function copy(plan: Plan): Plan {
  if (plan.kind === 'cache') return plan;
  return inputsOf(plan).length > 0 ? mapInputs(plan, copy) : { ...plan };
}

/**
 * Gives each reader of a cheap subplan its own copy, which can take that reader's filters and drop
 * the columns that it does not need. Whatever is still shared afterwards runs once.
 */
export function copyCheapSubplans(root: Plan): Plan {
  if (sharedNodes(root).size === 0) return root;
  const cheap = cheapNodes(root);
  return transformUp(root, (plan, original) =>
    cheap.has(original)
      ? plan
      : mapInputs(plan, (input) => (cheap.has(input) ? copy(input) : input)),
  );
}
