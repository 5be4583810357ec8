import { readerOf } from '../columns/read.ts';
import type { Value } from '../types/values/value.ts';
import { ArgumentError } from './coerce.ts';
import { isPositional } from './definitions.ts';
import { literal, someExpr } from './expr.ts';
import type { Expr } from './expr.ts';
import { Frame } from './frame.ts';

/** A function was given something to compute where it needs a plain value. */
export class NotConstantError extends ArgumentError {}

/** The value of an expression that reads no row. */
export function valueWithoutRows(expr: Expr, ansi: boolean): Value {
  return readerOf(Frame.of({ length: 1, columns: [] }, { ids: [], ansi }).evaluate(expr))(0);
}

/** A call whose data is an object may hold a user's code, which runs only on the executors. */
function needsRows(part: Expr): boolean {
  return part.kind === 'call' ? typeof part.data === 'object' : part.kind !== 'literal';
}

/** The value of an expression of constants, such as `1 + 1`. Any other is left as it is. */
export function computedIfConstant(expr: Expr): Expr {
  if (expr.kind !== 'call' || someExpr(expr, needsRows) || isPositional(expr)) return expr;
  return literal(valueWithoutRows(expr, true), expr.type);
}
