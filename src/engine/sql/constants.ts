import { valuesOf } from '../columns/read.ts';
import { castTo } from '../expressions/coerce.ts';
import { fieldIds, literal, someExpr } from '../expressions/expr.ts';
import type { Expr, Literal } from '../expressions/expr.ts';
import { Frame } from '../expressions/frame.ts';
import { printSyntax } from '../expressions/print.ts';
import { explained } from '../expressions/resolve.ts';
import type { Syntax } from '../expressions/syntax.ts';
import { checkRowWise } from '../logical/verbs/project.ts';
import { isIntegral } from '../types/data-type.ts';
import { invalidQuery } from './plan-query.ts';
import type { Environment } from './plan-query.ts';
import { Scope } from './scope.ts';
import { refuseSubqueries } from './subqueries.ts';

/** The value of an expression that reads no column. */
export function evaluated(expr: Expr, { settings: { ansi } }: Environment): Literal {
  if (expr.kind === 'literal') return expr;
  if (someExpr(expr, (part) => part.kind === 'call' && part.name.startsWith('python ')))
    throw invalidQuery('A Python function cannot make a constant. Call it in a SELECT.');
  const frame = Frame.of({ length: 1, columns: [] }, { ids: [], ansi });
  return literal(valuesOf(frame.evaluate(expr))[0], expr.type);
}

export function resolveConstant(syntax: Syntax, place: string, { outer }: Environment): Expr {
  const expr = new Scope([], outer).resolve(refuseSubqueries(syntax, place));
  if (fieldIds([expr]).length === 0) return checkRowWise(expr, place);
  throw invalidQuery(`${place} takes a constant, but ${printSyntax(syntax)} reads a column.`);
}

export function longConstant(syntax: Syntax, place: string, environment: Environment): number {
  const expr = resolveConstant(syntax, place, environment);
  const long = explained(place, () => castTo(expr, 'long'));
  const { value } = evaluated(long, environment);
  if (value !== null) return Number(value);
  throw invalidQuery(`${place} takes a whole number, but got ${printSyntax(syntax)}.`);
}

export function rowCount(syntax: Syntax, place: string, environment: Environment): number {
  const { type } = resolveConstant(syntax, place, environment);
  const count = isIntegral(type) ? longConstant(syntax, place, environment) : NaN;
  if (count >= 0) return count;
  throw invalidQuery(`${place} takes a whole number of 0 or more, but got ${printSyntax(syntax)}.`);
}
