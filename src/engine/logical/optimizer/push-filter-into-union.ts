import { isPositional } from '../../expressions/definitions.ts';
import { fieldIds, replaceExpr } from '../../expressions/expr.ts';
import type { Expr } from '../../expressions/expr.ts';
import { positionOfId } from '../../expressions/field-index.ts';
import { filtered, withOutput } from './build.ts';
import type { Rule } from './rule.ts';

/** A long condition over a long union would grow by the product of the two. */
const MOST_COPIED_MENTIONS = 50_000;

/** Each input of a union is filtered on its own. */
export const pushFilterIntoUnion: Rule = (plan) => {
  if (plan.kind !== 'filter' || plan.input.kind !== 'union' || isPositional(plan.condition))
    return undefined;
  const union = plan.input;
  if (union.inputs.length * fieldIds([plan.condition]).length > MOST_COPIED_MENTIONS)
    return undefined;
  const conditionOn = (ids: readonly number[]): Expr =>
    replaceExpr(plan.condition, (part) =>
      part.kind === 'field' ? { ...part, id: ids[positionOfId(union.output, part.id)] } : undefined,
    );
  const inputs = union.inputs.map((input, i) => filtered(input, [conditionOn(union.columns[i])]));
  return withOutput({ ...union, inputs }, plan.output);
};
