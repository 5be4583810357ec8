import { PercikError } from '../../../common/errors.ts';
import { isAggregate } from '../../expressions/definitions.ts';
import { literal, newField, refTo, replaceExpr, sameExpr } from '../../expressions/expr.ts';
import type { AggregateExpr, Expr, Field, FieldRef } from '../../expressions/expr.ts';
import { ExprMap } from '../../expressions/expr-map.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { printExpr } from '../../expressions/print.ts';
import { asGroupingKey } from '../../expressions/resolve.ts';
import type { Named } from '../../expressions/resolve.ts';
import type { Aggregate, Plan } from '../plan.ts';
import { checkRowWise, project } from './project.ts';

export interface Grouped {
  readonly plan: Aggregate;
  /** The given expressions, as they read above it. */
  readonly exprs: Expr[];
}

const COMMUTATIVE = new Set(['numeric +', 'numeric *', '=', '<=>', 'and', 'or']);

/** `b + a` for `a + b`. Any other expression stays as it is. */
function commuted(expr: Expr): Expr {
  const commutes = expr.kind === 'call' && COMMUTATIVE.has(expr.name);
  return commutes ? { ...expr, args: expr.args.toReversed() } : expr;
}

export function sameKey(a: Expr, b: Expr): boolean {
  return sameExpr(a, b) || sameExpr(commuted(a), b);
}

/** AND and OR are flat, so a key such as `a AND b` is no part of `a AND b AND c` until it is made one. */
function withKeyBracketed(expr: Expr, keys: readonly Named[]): Expr | undefined {
  if (expr.kind !== 'call' || (expr.name !== 'and' && expr.name !== 'or')) return undefined;
  const { args, name } = expr;
  for (const { expr: key } of keys) {
    if (key.kind !== 'call' || key.name !== name) continue;
    const start = args.findIndex((_, at) =>
      key.args.every((arg, i) => at + i < args.length && sameExpr(arg, args[at + i])),
    );
    if (start >= 0) return { ...expr, args: args.toSpliced(start, key.args.length, key) };
  }
  return undefined;
}

/**
 * Groups by `keys`, and computes the aggregates that the expressions hold. A column that is neither a
 * key nor aggregated is refused, unless it `isConstant`.
 */
export function group(
  input: Plan,
  keys: readonly Named[],
  given: readonly Expr[],
  isConstant?: (field: FieldRef) => boolean,
): Grouped {
  const aggregates: AggregateExpr[] = [];
  const output: Field[] = keys.map(({ field }) => field);
  const known = new ExprMap<Field>();
  for (const { expr, field } of keys) known.add(expr, field);
  for (const { expr, field } of keys) known.add(commuted(expr), field);
  const overGroups = (part: Expr): Expr | undefined => {
    if (part.kind === 'literal') return part;
    const field = known.get(part);
    if (field) return refTo(field);
    if (part.kind === 'field') {
      if (isConstant?.(part)) return part;
      throw notGrouped(printExpr(part, input.output), keys.length > 0);
    }
    const regrouped = withKeyBracketed(part, keys);
    if (regrouped) return replaceExpr(regrouped, overGroups);
    if (!isAggregate(part)) return undefined;
    for (const arg of part.args) checkRowWise(arg, 'another aggregate');
    aggregates.push(part);
    const result = newField(printExpr(part, input.output), part);
    output.push(result);
    known.add(part, result);
    return refTo(result);
  };
  const exprs = given.map((expr) => replaceExpr(expr, overGroups));
  const keyExprs = keys.map(({ expr }) => asGroupingKey(checkRowWise(expr, 'a grouping key')));
  return { plan: { kind: 'aggregate', input, keys: keyExprs, aggregates, output }, exprs };
}

export function aggregateNamed(
  input: Plan,
  keys: readonly Named[],
  columns: readonly Named[],
): Plan {
  const { plan, exprs } = group(
    input,
    keys,
    columns.map(({ expr }) => expr),
  );
  return project(
    plan,
    columns.map(({ field }, i) => ({ field, expr: exprs[i] })),
  );
}

/** An aggregate after an outer join to its groups. With no group, a count is 0 and a list is empty. */
export function orValueOfNoRows(result: Field): Expr {
  const padded = refTo({ ...result, nullable: true });
  if (result.nullable) return padded;
  return makeCall('coalesce', [padded, literal(result.type === 'long' ? 0n : [], result.type)]);
}

function notGrouped(name: string, hasKeys: boolean): PercikError {
  const fault = hasKeys
    ? 'has many values in each group. Group by it too'
    : 'has many values, where an aggregate has one. Group by it';
  return new PercikError(
    'INVALID_QUERY',
    `The column "${name}" ${fault}, or wrap it in an aggregate such as first or max.`,
  );
}
