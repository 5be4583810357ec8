import { conjuncts } from '../../../expressions/conjuncts.ts';
import { isPositional } from '../../../expressions/definitions.ts';
import { literal, refTo, substitute } from '../../../expressions/expr.ts';
import type { Expr } from '../../../expressions/expr.ts';
import { gives } from '../../fields.ts';
import type { Join } from '../../plan.ts';
import { filtered } from '../build.ts';
import type { Rule } from '../rule.ts';

/** What a condition requires of a mark, if it is nothing but that. */
function requiredOf(markId: number, condition: Expr): boolean | undefined {
  const isNegated = condition.kind === 'call' && condition.name === 'not';
  const tested = isNegated ? condition.args[0] : condition;
  return tested.kind === 'field' && tested.id === markId ? !isNegated : undefined;
}

/** Keeping the rows that a join has marked is a semi join, and keeping the others an anti join. */
export const markToSemiJoin: Rule = (plan) => {
  if (plan.kind !== 'filter' || plan.input.kind !== 'join' || plan.input.how !== 'mark')
    return undefined;
  const join = plan.input;
  const mark = join.output.find(({ id }) => !gives(join.inputs[0], id));
  if (!mark || isPositional(plan.condition)) return undefined;
  const parts = conjuncts(plan.condition);
  const test = parts.find((part) => requiredOf(mark.id, part) !== undefined);
  if (!test) return undefined;
  const isMatched = requiredOf(mark.id, test) === true;
  const unmarked = (expr: Expr): Expr => substitute(expr, [mark], [literal(isMatched, 'boolean')]);
  const output = join.output.filter((field) => field !== mark);
  const chosen: Join = { ...join, how: isMatched ? 'semi' : 'anti', output };
  return {
    kind: 'project',
    input: filtered(chosen, parts.filter((part) => part !== test).map(unmarked)),
    exprs: plan.output.map(refTo).map(unmarked),
    output: plan.output,
  };
};
