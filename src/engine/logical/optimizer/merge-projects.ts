import { isPositional } from '../../expressions/definitions.ts';
import { childrenOf, fieldIds, substitute } from '../../expressions/expr.ts';
import type { Expr } from '../../expressions/expr.ts';
import { isPlain } from '../expr-traits.ts';
import type { Project } from '../plan.ts';
import type { Rule } from './rule.ts';

/** Expressions are evaluated by recursion, so a loop's projections must not become one deep one. */
const DEEPEST_MERGED = 32;

function depthOf(expr: Expr): number {
  return 1 + childrenOf(expr).reduce((deepest, child) => Math.max(deepest, depthOf(child)), 0);
}

function repeatsWork(exprs: readonly Expr[], below: Project): boolean {
  const computed = new Set(
    below.output.filter((_, i) => !isPlain(below.exprs[i])).map(({ id }) => id),
  );
  if (computed.size === 0) return false;
  const uses = fieldIds(exprs).filter((id) => computed.has(id));
  return new Set(uses).size < uses.length;
}

/** Stacked projections become one, unless that would compute something twice. */
export const mergeProjects: Rule = (plan) => {
  if (plan.kind !== 'project' || plan.input.kind !== 'project') return undefined;
  const below = plan.input;
  if (repeatsWork(plan.exprs, below) || below.exprs.some(isPositional)) return undefined;
  const exprs = plan.exprs.map((expr) => substitute(expr, below.output, below.exprs));
  const growsTooDeep = plan.exprs.some(
    (expr, i) => !isPlain(expr) && depthOf(exprs[i]) > Math.max(DEEPEST_MERGED, depthOf(expr)),
  );
  return growsTooDeep ? undefined : { ...plan, input: below.input, exprs };
};
