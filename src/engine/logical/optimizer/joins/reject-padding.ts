import { isPositional } from '../../../expressions/definitions.ts';
import { substitute } from '../../../expressions/expr.ts';
import type { Expr } from '../../../expressions/expr.ts';
import { makeCall } from '../../../expressions/make-call.ts';
import { positionOfId } from '../../../expressions/field-index.ts';
import { refsOf, rejectsNulls } from '../../expr-traits.ts';
import { gives } from '../../fields.ts';
import { exprsOf } from '../../plan.ts';
import type { Plan } from '../../plan.ts';
import { filtered, withInputsFiltered } from '../build.ts';
import type { Rule } from '../rule.ts';
import { pads } from './narrow-outer-join.ts';

const DEEPEST_SEARCH = 16;

/** Whether an outer join not far below pads a field, and no filter since has dropped those rows. */
function isPadded(plan: Plan, id: number, depth = 0): boolean {
  if (depth === DEEPEST_SEARCH || exprsOf(plan).some(isPositional)) return false;
  switch (plan.kind) {
    case 'filter':
      return (
        !rejectsNulls(plan.condition, (other) => other === id) &&
        isPadded(plan.input, id, depth + 1)
      );
    case 'project': {
      const expr = plan.exprs[positionOfId(plan.output, id)];
      return expr.kind === 'field' && isPadded(plan.input, expr.id, depth + 1);
    }
    case 'join': {
      const side = plan.inputs.findIndex((input) => gives(input, id));
      return side >= 0 && (pads(plan.how, side) || isPadded(plan.inputs[side], id, depth + 1));
    }
    default:
      return false;
  }
}

/** Tests that drop from `input` the padded rows for which a condition cannot hold. */
function paddingTests(condition: Expr, input: Plan): Expr[] {
  return refsOf([condition])
    .filter(({ id, nullable }) => nullable && gives(input, id))
    .filter(({ id }) => rejectsNulls(condition, (other) => other === id) && isPadded(input, id))
    .map((ref) => makeCall('isnotnull', [ref]));
}

/**
 * A condition that cannot move down, being a join's or on a computed column, may reject padded rows
 * all the same. It sends a test for null in its stead, which narrows the outer join on meeting it.
 */
export const rejectPadding: Rule = (plan) => {
  if (plan.kind !== 'join' && plan.kind !== 'filter') return undefined;
  const { condition } = plan;
  if (!condition || isPositional(condition)) return undefined;
  if (plan.kind === 'join')
    return withInputsFiltered(plan, (input) => paddingTests(condition, input));
  const project = plan.input;
  if (project.kind !== 'project' || project.exprs.some(isPositional)) return undefined;
  const tests = paddingTests(substitute(condition, project.output, project.exprs), project.input);
  if (tests.length === 0) return undefined;
  return { ...plan, input: { ...project, input: filtered(project.input, tests) } };
};
