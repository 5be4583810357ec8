// What the optimiser asks of an expression before it moves, copies or tries it.
import { sameExpr, someExpr } from '../expressions/expr.ts';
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

export function isAmong(expr: Expr, others: readonly Expr[]): boolean {
  return others.some((other) => sameExpr(expr, other));
}

/** Whether an expression computes nothing. */
export function isPlain({ kind }: Expr): boolean {
  return kind === 'field' || kind === 'literal';
}

/** Whether a call carries a user's code or a model, and so may cost anything and do anything. */
export function isOpaque(expr: Expr): boolean {
  return expr.kind === 'call' && typeof expr.data === 'object';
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
    case 'numeric +':
    case 'numeric -':
    case 'numeric *':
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

/** These give null for a null argument too, but some values make them throw. */
const STRICT: ReadonlySet<string> = new Set([
  'numeric +',
  'numeric -',
  'numeric *',
  'numeric /',
  'numeric %',
  'abs',
  'cast',
  'like',
  'rlike',
  'date_add',
  'date_sub',
  'time +',
  'time -',
  'time between',
]);

type FieldTest = (id: number) => boolean;

function givesNull(expr: Expr, isNull: FieldTest): boolean {
  if (expr.kind === 'field') return isNull(expr.id);
  if (expr.kind !== 'call') return false;
  const { name, args } = expr;
  if (name === 'in') return args.length > 1 && givesNull(args[0], isNull);
  const isStrict = STRICT.has(name) || STRICT_AND_TOTAL.has(name);
  return isStrict && args.some((arg) => givesNull(arg, isNull));
}

/** Whether a condition is sure not to hold in a row where these fields are all null. */
export function rejectsNulls(condition: Expr, isNull: FieldTest): boolean {
  if (condition.kind === 'call') {
    const { name, args } = condition;
    if (name === 'and') return args.some((arg) => rejectsNulls(arg, isNull));
    if (name === 'or') return args.every((arg) => rejectsNulls(arg, isNull));
    if (name === 'isnotnull') return givesNull(args[0], isNull);
  }
  return givesNull(condition, isNull);
}
