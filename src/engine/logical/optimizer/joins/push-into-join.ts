import { conjunction, conjuncts } from '../../../expressions/conjuncts.ts';
import { isPositional } from '../../../expressions/definitions.ts';
import { canCompute } from '../../fields.ts';
import { exprsOf } from '../../plan.ts';
import { conditionsOf, dropsUnmatched, filtered, withOutput } from '../build.ts';
import type { Rule } from '../rule.ts';

/** A filter above a join goes to a side that is never padded with nulls, or into an inner join's condition. */
export const pushFilterIntoJoin: Rule = (plan) => {
  if (plan.kind !== 'filter' || plan.input.kind !== 'join') return undefined;
  const { input: join, output } = plan;
  if (join.how === 'full' || [plan.condition, ...exprsOf(join)].some(isPositional))
    return undefined;
  const parts = conjuncts(plan.condition);
  if (join.how === 'inner')
    return { ...join, output, condition: conjunction([...conditionsOf(join), ...parts]) };
  const side = join.how === 'right' ? 1 : 0;
  const input = join.inputs[side];
  const pushed = parts.filter((part) => canCompute(input, part));
  if (pushed.length === 0) return undefined;
  const kept = parts.filter((part) => !canCompute(input, part));
  const inputs = join.inputs.with(side, filtered(input, pushed));
  return withOutput(filtered({ ...join, inputs }, kept), output);
};

/** A part of a join's condition goes to a side whose unmatched rows are not wanted anyway. */
export const pushJoinCondition: Rule = (plan) => {
  if (plan.kind !== 'join' || !plan.condition || isPositional(plan.condition)) return undefined;
  const parts = conjuncts(plan.condition);
  const mayFilter = dropsUnmatched(plan);
  const sides = parts.map((part) =>
    plan.inputs.findIndex((input, side) => mayFilter[side] && canCompute(input, part)),
  );
  if (sides.every((side) => side < 0)) return undefined;
  const partsFor = (side: number): typeof parts => parts.filter((_, i) => sides[i] === side);
  const inputs = plan.inputs.map((input, side) => filtered(input, partsFor(side)));
  return { ...plan, inputs, condition: conjunction(partsFor(-1)) };
};
