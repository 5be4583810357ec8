import { conjunction, conjuncts } from '../../expressions/conjuncts.ts';
import { isPositional } from '../../expressions/definitions.ts';
import { fieldIds, readsOnly, refTo, substitute } from '../../expressions/expr.ts';
import type { Expr, Field } from '../../expressions/expr.ts';
import { exprsOf, isSelective } from '../plan.ts';
import type { Filter, Plan } from '../plan.ts';
import type { Rule } from './optimize.ts';

export function filtered(input: Plan, conditions: readonly Expr[]): Plan {
  const condition = conjunction(conditions);
  return condition ? { kind: 'filter', input, condition, output: input.output } : input;
}

/** The condition as it reads below `plan`, if it may be tested there instead. */
function below(plan: Plan, condition: Expr): Expr | undefined {
  const through = (fields: readonly Field[], exprs: readonly Expr[]): Expr | undefined => {
    const plain = fields.filter((_, i) => exprs[i] && exprs[i].kind !== 'call');
    return readsOnly(condition, plain) ? substitute(condition, fields, exprs) : undefined;
  };
  switch (plan.kind) {
    case 'filter':
    case 'sort':
      return condition;
    case 'generate':
      return readsOnly(condition, plan.input.output) ? condition : undefined;
    case 'project':
      return through(plan.output, plan.exprs);
    case 'aggregate':
      // With no keys there is one row even for no input.
      return plan.keys.length > 0 ? through(plan.output, plan.keys) : undefined;
    case 'distinct':
      return fieldIds([condition]).every((id) => fieldIds(plan.keys).includes(id))
        ? condition
        : undefined;
    default:
      return undefined;
  }
}

function withOutput(plan: Plan, { output }: Filter): Plan {
  if (isSelective(plan)) return { ...plan, output };
  const same =
    plan.output.length === output.length && plan.output.every((field, i) => field === output[i]);
  return same ? plan : { kind: 'project', input: plan, exprs: output.map(refTo), output };
}

/** Tests each part of a condition as near to the source as gives the same rows. */
export const pushDownFilter: Rule = (plan) => {
  if (plan.kind !== 'filter' || !('input' in plan.input)) return undefined;
  const { input: child, condition } = plan;
  if ([condition, ...exprsOf(child)].some(isPositional)) return undefined;
  const parts = conjuncts(condition);
  const moved = parts.map((part) => below(child, part));
  const pushed = moved.filter((part) => part !== undefined);
  if (pushed.length === 0) return undefined;
  const lowered: Plan =
    child.kind === 'filter'
      ? filtered(child.input, [child.condition, ...pushed])
      : { ...child, input: filtered(child.input, pushed) };
  return withOutput(
    filtered(
      lowered,
      parts.filter((_, i) => !moved[i]),
    ),
    plan,
  );
};
