import { conjunction, conjuncts } from '../../expressions/conjuncts.ts';
import { isPositional } from '../../expressions/definitions.ts';
import { readsOnly } from '../../expressions/expr.ts';
import type { Expr } from '../../expressions/expr.ts';
import type { Join, Plan } from '../plan.ts';
import type { Rule } from './optimize.ts';
import { filtered } from './push-down-filter.ts';

/** Moves the parts that read only one side to that side, where it allows. Returns the others too. */
function distribute(
  join: Join,
  parts: readonly Expr[],
  allows: readonly boolean[],
): [Plan[], Expr[]] {
  const sideOf = (part: Expr): number =>
    join.inputs.findIndex(({ output }, side) => allows[side] && readsOnly(part, output));
  return [
    join.inputs.map((input, side) =>
      filtered(
        input,
        parts.filter((part) => sideOf(part) === side),
      ),
    ),
    parts.filter((part) => sideOf(part) < 0),
  ];
}

/** A filter above a join goes to a side that is never padded with nulls, or into an inner join's condition. */
export const pushFilterIntoJoin: Rule = (plan) => {
  if (plan.kind !== 'filter' || plan.input.kind !== 'join' || isPositional(plan.condition))
    return undefined;
  const { input: join, output } = plan;
  const { how, condition } = join;
  const parts = conjuncts(plan.condition);
  if (how === 'inner')
    return {
      ...join,
      output,
      condition: conjunction([...(condition ? [condition] : []), ...parts]),
    };
  const [inputs, rest] = distribute(join, parts, [
    how !== 'right' && how !== 'full',
    how === 'right',
  ]);
  if (rest.length === parts.length) return undefined;
  return { ...(filtered({ ...join, inputs }, rest) as Join), output };
};

/** A part of a join's condition goes to a side whose unmatched rows are not wanted anyway. */
export const pushJoinCondition: Rule = (plan) => {
  if (plan.kind !== 'join' || !plan.condition || isPositional(plan.condition)) return undefined;
  const { how } = plan;
  const parts = conjuncts(plan.condition);
  const [inputs, rest] = distribute(plan, parts, [
    ['inner', 'right', 'semi'].includes(how),
    how !== 'right' && how !== 'full',
  ]);
  return rest.length === parts.length
    ? undefined
    : { ...plan, inputs, condition: conjunction(rest) };
};
