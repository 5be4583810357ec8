// Until it becomes a join, a planned subquery is a call in its expression. The arguments are the
// values that IN seeks, and then those of its parameters, so grouping treats it like any function.
import { isAggregate } from '../expressions/definitions.ts';
import { fieldIds, replaceExpr, someExpr } from '../expressions/expr.ts';
import type { Call, Expr } from '../expressions/expr.ts';
import { makeCall } from '../expressions/make-call.ts';
import type { Syntax } from '../expressions/syntax.ts';
import type { DataType } from '../types/data-type.ts';
import { hasAggregate } from './aliases.ts';
import type { Subquery } from './ast.ts';

const PLANNED = 'planned subquery';

export interface SubqueryUse {
  readonly kind: Subquery['kind'];
  /** Its place among the subqueries over one FROM. */
  readonly index: number;
  /** How many of the call's arguments are values that IN seeks. */
  readonly sought: number;
  /** Whether an IN is true where a null leaves it unknown. Otherwise it is false there. */
  readonly countsUnknown: boolean;
  readonly type: DataType;
  readonly nullable: boolean;
}

export interface SubqueryCall extends Call {
  readonly name: typeof PLANNED;
  readonly data: SubqueryUse;
}

export function callSubquery(use: SubqueryUse, args: readonly Syntax[]): Syntax {
  return { kind: 'call', name: PLANNED, args, data: use };
}

export function isSubquery(expr: Expr): expr is SubqueryCall {
  return expr.kind === 'call' && expr.name === PLANNED;
}

export function hasSubquery(expr: Expr): boolean {
  return someExpr(expr, isSubquery);
}

/** For a select list with no GROUP BY. As in Spark, beside aggregates of no rows even a constant IN is null. */
export function withInOfFirstRow(expr: Expr): Expr {
  return replaceExpr(expr, (part) => {
    if (isAggregate(part)) return part;
    if (!isSubquery(part) || part.data.kind !== 'in') return undefined;
    const isConstant = fieldIds([part]).length === 0 && !hasAggregate(part);
    return isConstant ? makeCall('first', [part]) : undefined;
  });
}
