import { valuesOf } from '../columns/read.ts';
import { castTo } from '../expressions/coerce.ts';
import { fieldIds, literal } from '../expressions/expr.ts';
import type { Expr, Literal } from '../expressions/expr.ts';
import { Frame } from '../expressions/frame.ts';
import { printSyntax } from '../expressions/print.ts';
import { explained } from '../expressions/resolve.ts';
import type { Syntax } from '../expressions/syntax.ts';
import { checkRowWise } from '../logical/verbs/project.ts';
import { isNumeric } from '../types/data-type.ts';
import { invalidQuery } from './plan-query.ts';
import type { Environment } from './plan-query.ts';
import { Scope } from './scope.ts';
import { refuseSubqueries } from './subqueries.ts';

/** The value of an expression that reads no column. */
export function evaluated(expr: Expr, { settings: { ansi } }: Environment): Literal {
  if (expr.kind === 'literal') return expr;
  const frame = Frame.of({ length: 1, columns: [] }, { ids: [], ansi });
  return literal(valuesOf(frame.evaluate(expr))[0], expr.type);
}

export function resolveConstant(syntax: Syntax, place: string, { outer }: Environment): Expr {
  const expr = new Scope([], outer).resolve(refuseSubqueries(syntax, place));
  if (fieldIds([expr]).length === 0) return checkRowWise(expr, place);
  throw invalidQuery(`${place} takes a constant, but ${printSyntax(syntax)} reads a column.`);
}

export function wholeConstant(syntax: Syntax, place: string, environment: Environment): number {
  const expr = resolveConstant(syntax, place, environment);
  const number = isNumeric(expr.type) && explained(place, () => castTo(expr, 'double'));
  const value = number && evaluated(number, environment).value;
  if (Number.isInteger(value)) return value as number;
  throw invalidQuery(`${place} takes a whole number, but got ${printSyntax(syntax)}.`);
}

export function rowCount(syntax: Syntax, place: string, environment: Environment): number {
  const count = wholeConstant(syntax, place, environment);
  if (count >= 0) return count;
  throw invalidQuery(`${place} takes a number of 0 or more, but got ${count}.`);
}
