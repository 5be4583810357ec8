import { conjuncts } from '../../expressions/conjuncts.ts';
import { isPositional } from '../../expressions/definitions.ts';
import { childrenOf, fieldIds, substitute } from '../../expressions/expr.ts';
import type { Expr, Field } from '../../expressions/expr.ts';
import { positionOfId } from '../../expressions/field-index.ts';
import { cannotFail, isPlain } from '../expr-traits.ts';
import { canCompute } from '../fields.ts';
import { exprsOf } from '../plan.ts';
import type { Plan } from '../plan.ts';
import { filtered, withOutput } from './build.ts';
import type { Rule } from './rule.ts';

/** A condition grows by each computed column that it passes. It stops at this many nodes. */
const LARGEST_INLINED = 64;

function sizeOf(expr: Expr): number {
  return childrenOf(expr).reduce((size, child) => size + sizeOf(child), 1);
}

/** A condition on `fields`, as one on what the `exprs` that make them read. */
function inlined(
  condition: Expr,
  fields: readonly Field[],
  exprs: readonly Expr[],
): Expr | undefined {
  const positions = fieldIds([condition]).map((id) => positionOfId(fields, id));
  if (positions.some((position) => position >= exprs.length)) return undefined;
  const sources = positions.map((position) => exprs[position]);
  if (!sources.every(cannotFail)) return undefined;
  const result = substitute(condition, fields, exprs);
  return sources.every(isPlain) || sizeOf(result) <= LARGEST_INLINED ? result : undefined;
}

/** Such a condition keeps or drops whole groups. */
function readsOnlyKeys(condition: Expr, keys: readonly Expr[]): boolean {
  return fieldIds([condition]).every((id) =>
    keys.some((key) => key.kind === 'field' && key.id === id),
  );
}

/** The condition as it reads below `plan`, if it may be tested there instead. */
function below(plan: Plan, condition: Expr): Expr | undefined {
  switch (plan.kind) {
    case 'sort':
    case 'broadcast':
      return condition;
    case 'generate':
      return canCompute(plan.input, condition) ? condition : undefined;
    case 'project':
      return inlined(condition, plan.output, plan.exprs);
    case 'aggregate':
      // With no keys there is one row even for no input.
      return plan.keys.length > 0 ? inlined(condition, plan.output, plan.keys) : undefined;
    case 'distinct':
      return readsOnlyKeys(condition, plan.keys) ? condition : undefined;
    case 'window':
      return readsOnlyKeys(condition, plan.calls[0].keys) ? condition : undefined;
    default:
      return undefined;
  }
}

/** Tests each part of a condition as near to the source as gives the same rows. */
export const pushDownFilter: Rule = (plan) => {
  if (plan.kind !== 'filter' || !('input' in plan.input)) return undefined;
  const { input: child, condition } = plan;
  const pushed: Expr[] = [];
  const kept: Expr[] = [];
  for (const part of conjuncts(condition)) {
    // A part that may throw does not pass one that stays, which may be its guard.
    const moved = kept.length === 0 || cannotFail(part) ? below(child, part) : undefined;
    if (moved) pushed.push(moved);
    else kept.push(part);
  }
  if (pushed.length === 0 || isPositional(condition) || exprsOf(child).some(isPositional))
    return undefined;
  const lowered = { ...child, input: filtered(child.input, pushed) };
  return withOutput(filtered(lowered, kept), plan.output);
};
