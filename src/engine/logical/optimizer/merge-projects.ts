import { isPositional } from '../../expressions/definitions.ts';
import { fieldIds, substitute } from '../../expressions/expr.ts';
import type { Rule } from './optimize.ts';

/** Stacked projections become one, unless that would compute something twice. */
export const mergeProjects: Rule = (plan) => {
  if (plan.kind !== 'project' || plan.input.kind !== 'project') return undefined;
  const { input, exprs, output } = plan.input;
  const uses = fieldIds(plan.exprs);
  const repeated = output.some(
    ({ id }, i) => exprs[i].kind === 'call' && uses.indexOf(id) !== uses.lastIndexOf(id),
  );
  if (repeated || exprs.some(isPositional)) return undefined;
  return { ...plan, input, exprs: plan.exprs.map((expr) => substitute(expr, output, exprs)) };
};
