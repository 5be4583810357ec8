import { conjuncts } from '../../../expressions/conjuncts.ts';
import { isPositional } from '../../../expressions/definitions.ts';
import type { Call, Expr, FieldRef } from '../../../expressions/expr.ts';
import { positionOfId } from '../../../expressions/field-index.ts';
import { COMPARISONS, isAmong } from '../../expr-traits.ts';
import { gives, keysOf } from '../../fields.ts';
import { isRowPicker } from '../../plan.ts';
import type { Join, Plan } from '../../plan.ts';
import { conditionsOf, withInputsFiltered } from '../build.ts';
import type { Rule } from '../rule.ts';

const MOST_NODES_SEARCHED = 32;

interface Place {
  readonly plan: Plan;
  readonly id: number;
}

/** The pairs of fields that a join's condition equates, each with the left input's first. */
function equatedFields(join: Join): FieldRef[][] {
  return conditionsOf(join).flatMap((part) => {
    const keys = keysOf(part, join.inputs[0], join.inputs[1]);
    return keys?.left.kind === 'field' && keys.right.kind === 'field'
      ? [[keys.left, keys.right]]
      : [];
  });
}

/** The fields of a node's inputs that have the value of one of its own, in each of its rows. */
function equalBelow({ plan, id }: Place): Place[] {
  if (isRowPicker(plan)) return [{ plan: plan.input, id }];
  if (plan.kind === 'project' || plan.kind === 'aggregate') {
    const exprs = plan.kind === 'project' ? plan.exprs : plan.keys;
    const expr = exprs.at(positionOfId(plan.output, id));
    return expr?.kind === 'field' ? [{ plan: plan.input, id: expr.id }] : [];
  }
  if (plan.kind !== 'join' || plan.how === 'full') return [];
  const side = plan.inputs.findIndex((input) => gives(input, id));
  if (plan.how !== 'inner' && plan.how !== 'semi')
    return side === (plan.how === 'right' ? 1 : 0) ? [{ plan: plan.inputs[side], id }] : [];
  const others = equatedFields(plan)
    .filter((pair) => pair[side].id === id)
    .map((pair) => ({ plan: plan.inputs[1 - side], id: pair[1 - side].id }));
  return [{ plan: plan.inputs[side], id }, ...others];
}

/** Whether a condition compares a field with constants, and reads nothing else. */
function isBound(condition: Expr, id: number): condition is Call {
  if (condition.kind !== 'call') return false;
  if (!COMPARISONS.has(condition.name) && condition.name !== 'in') return false;
  const varying = condition.args.filter((arg) => arg.kind !== 'literal');
  return varying.length === 1 && varying[0].kind === 'field' && varying[0].id === id;
}

/** The bounds that filters within a plan have put on one of its fields, as bounds on `target`. */
function knownBounds(start: Place, target: FieldRef): Expr[] {
  const bounds: Expr[] = [];
  const places = [start];
  for (const place of places) {
    if (places.length < MOST_NODES_SEARCHED) places.push(...equalBelow(place));
    if (place.plan.kind !== 'filter') continue;
    for (const part of conjuncts(place.plan.condition)) {
      if (!isBound(part, place.id)) continue;
      bounds.push({ ...part, args: part.args.map((arg) => (arg.kind === 'field' ? target : arg)) });
    }
  }
  return bounds;
}

/** Where `a = b` joins two inputs and one has only rows with `a < 5`, the other needs only `b < 5`. */
export const carryBounds: Rule = (plan) => {
  if (plan.kind !== 'join' || !plan.condition || isPositional(plan.condition)) return undefined;
  const pairs = equatedFields(plan);
  return withInputsFiltered(plan, (input, side) =>
    pairs.flatMap((pair) => {
      const target = pair[side];
      const carried = knownBounds({ plan: plan.inputs[1 - side], id: pair[1 - side].id }, target);
      if (carried.length === 0) return [];
      const known = knownBounds({ plan: input, id: target.id }, target);
      return carried.filter((bound) => !isAmong(bound, known));
    }),
  );
};
