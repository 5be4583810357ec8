import { isPositional } from '../../../expressions/definitions.ts';
import { rejectsNulls } from '../../expr-traits.ts';
import { gives } from '../../fields.ts';
import type { JoinKind } from '../../plan.ts';
import type { Rule } from '../rule.ts';

/** Whether a join fills the columns of an input with nulls, for the other's unmatched rows. */
export function pads(how: JoinKind, side: number): boolean {
  return how === 'full' || how === (side === 0 ? 'right' : 'left');
}

/** An outer join need not make the padded rows that the filter above it is sure to drop. */
export const narrowOuterJoin: Rule = (plan) => {
  if (plan.kind !== 'filter' || plan.input.kind !== 'join') return undefined;
  const join = plan.input;
  if (!pads(join.how, 0) && !pads(join.how, 1)) return undefined;
  if (isPositional(plan.condition)) return undefined;
  const [padsLeft, padsRight] = join.inputs.map(
    (input, side) =>
      pads(join.how, side) && !rejectsNulls(plan.condition, (id) => gives(input, id)),
  );
  if (padsLeft === pads(join.how, 0) && padsRight === pads(join.how, 1)) return undefined;
  const how = padsLeft ? 'right' : padsRight ? 'left' : 'inner';
  return { ...plan, input: { ...join, how } };
};
