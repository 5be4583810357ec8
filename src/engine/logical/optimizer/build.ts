// The nodes that rules put into a plan.
import { conjunction, conjuncts } from '../../expressions/conjuncts.ts';
import { refTo } from '../../expressions/expr.ts';
import type { Expr, Field } from '../../expressions/expr.ts';
import { isAmong } from '../expr-traits.ts';
import { isSelective } from '../plan.ts';
import type { Join, Plan } from '../plan.ts';

export function filtered(input: Plan, conditions: readonly Expr[]): Plan {
  const condition = conjunction(conditions);
  return condition ? { kind: 'filter', input, condition, output: input.output } : input;
}

export function projected(input: Plan, output: readonly Field[]): Plan {
  return { kind: 'project', input, exprs: output.map(refTo), output };
}

/** The rows of a plan that nothing else reads, with just these of its columns. */
export function withOutput(plan: Plan, output: readonly Field[]): Plan {
  if (plan.output === output) return plan;
  if (isSelective(plan)) return { ...plan, output };
  const isSame =
    plan.output.length === output.length && plan.output.every((field, i) => field === output[i]);
  return isSame ? plan : projected(plan, output);
}

export function conditionsOf({ condition }: Join): Expr[] {
  return condition ? conjuncts(condition) : [];
}

/**
 * For each input of a join, whether its rows count only where they have a match. Such an input may
 * lose beforehand the rows that cannot have one.
 */
export function dropsUnmatched({ how }: Join): boolean[] {
  return [how === 'inner' || how === 'right' || how === 'semi', how !== 'right' && how !== 'full'];
}

/** Those of the conditions that are new, given the filters right at the top of a plan. */
function untested(plan: Plan, conditions: readonly Expr[]): Expr[] {
  let fresh = conditions.filter((part, i) => !isAmong(part, conditions.slice(0, i)));
  for (let node = plan; node.kind === 'filter' && fresh.length > 0; node = node.input) {
    const tested = conjuncts(node.condition);
    fresh = fresh.filter((part) => !isAmong(part, tested));
  }
  return fresh;
}

/** The join with its inputs filtered by what a match requires of them; or nothing if that is no news. */
export function withInputsFiltered(
  join: Join,
  conditionsFor: (input: Plan, side: number) => readonly Expr[],
): Join | undefined {
  const mayFilter = dropsUnmatched(join);
  const inputs = join.inputs.map((input, side) =>
    mayFilter[side] ? filtered(input, untested(input, conditionsFor(input, side))) : input,
  );
  return inputs.every((input, side) => input === join.inputs[side])
    ? undefined
    : { ...join, inputs };
}
