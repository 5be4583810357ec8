import { PercikError } from '../../common/errors.ts';
import { isAggregate } from '../expressions/definitions.ts';
import { refTo, someExpr } from '../expressions/expr.ts';
import type { Expr } from '../expressions/expr.ts';
import type { Named } from '../expressions/resolve.ts';
import { isRowPicker } from '../plans/plan.ts';
import type { Plan } from '../plans/plan.ts';

export function project(input: Plan, columns: readonly Named[]): Plan {
  const [exprs, output] = [columns.map(({ expr }) => expr), columns.map(({ field }) => field)];
  return { kind: 'project', input, exprs, output };
}

/** Refuses what cannot be worked out from one row alone. */
export function checkRowWise(expr: Expr, place: string): Expr {
  if (!someExpr(expr, isAggregate)) return expr;
  throw new PercikError(
    'INVALID_QUERY',
    `An aggregate cannot be used in ${place}. Compute it with agg() under an alias, and use that name.`,
  );
}

/** The same rows, with the columns that projections have dropped brought back as hidden ones. */
function withHiddenColumns(plan: Plan): Plan {
  if (plan.kind !== 'project' && (!isRowPicker(plan) || plan.kind === 'distinct')) return plan;
  const input = withHiddenColumns(plan.input);
  const hidden = input.output
    .filter(({ id }) => !plan.output.some((field) => field.id === id))
    .map((field) => ({ ...field, hidden: true }));
  const output = [...plan.output, ...hidden];
  if (plan.kind !== 'project') return { ...plan, input, output };
  return { ...plan, input, output, exprs: [...plan.exprs, ...hidden.map(refTo)] };
}

/** As in Spark, a filter or sort may name a column that an earlier `select` left out. */
export function reachingBack(plan: Plan, build: (input: Plan) => Plan): Plan {
  try {
    return build(plan);
  } catch (error) {
    if ((error as PercikError).code !== 'UNKNOWN_COLUMN') throw error;
    return build(withHiddenColumns(plan));
  }
}
