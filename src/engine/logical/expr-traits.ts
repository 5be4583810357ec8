// What the optimiser asks of an expression before it moves, copies or tries it.
import { someExpr } from '../expressions/expr.ts';
import type { Call, Expr, FieldRef } from '../expressions/expr.ts';
import { widerType } from '../expressions/coerce.ts';
import { isFloating } from '../types/data-type.ts';

/** The fields that the expressions read, each once. */
export function refsOf(exprs: readonly Expr[]): FieldRef[] {
  const refs = new Map<number, FieldRef>();
  const note = (part: Expr): boolean => {
    if (part.kind === 'field') refs.set(part.id, part);
    return false;
  };
  for (const expr of exprs) someExpr(expr, note);
  return [...refs.values()];
}

export const COMPARISONS: ReadonlySet<string> = new Set(['=', '<', '<=', '>', '>=']);

/** Quick functions that take any value, and give null for a null argument. */
const STRICT_AND_TOTAL: ReadonlySet<string> = new Set([
  ...COMPARISONS,
  'not',
  'contains',
  'startswith',
  'endswith',
  'substring',
  'length',
  'lower',
  'upper',
  'year',
  'quarter',
  'month',
  'dayofmonth',
  'dayofweek',
  'hour',
  'datediff',
]);

const NULL_AWARE_AND_TOTAL: ReadonlySet<string> = new Set([
  'and',
  'or',
  '<=>',
  'in',
  'isnull',
  'isnotnull',
  'isnan',
  'coalesce',
  'when',
]);

function isTotal({ name, args, type }: Call): boolean {
  switch (name) {
    case 'cast':
      return widerType(args[0].type, type) === type && type !== 'string';
    case '+':
    case '-':
    case '*':
      return isFloating(type);
    case 'like':
      // Only a stray escape makes a pattern wrong.
      return args.length === 2 && args[1].kind === 'literal' && !/\\/.test(String(args[1].value));
    default:
      return STRICT_AND_TOTAL.has(name) || NULL_AWARE_AND_TOTAL.has(name);
  }
}

/**
 * Whether an expression is quick and throws for no row, even in ANSI mode. Such a one may be
 * computed twice, or for rows that the query as written would have dropped first.
 */
export function cannotFail(expr: Expr): boolean {
  return !someExpr(expr, (part) => part.kind === 'call' && !isTotal(part));
}
