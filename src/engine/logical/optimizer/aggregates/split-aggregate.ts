import { castTo } from '../../../expressions/coerce.ts';
import { literal, newField, refTo } from '../../../expressions/expr.ts';
import type { AggregateExpr, Expr, Field } from '../../../expressions/expr.ts';
import { makeCall } from '../../../expressions/make-call.ts';
import { printExpr } from '../../../expressions/print.ts';
import type { Aggregate, Plan } from '../../plan.ts';

/** The aggregates that can be computed for small groups first, and what then combines the results. */
const COMBINERS = new Map([
  ['count', 'sum'],
  ['sum', 'sum'],
  ['min', 'min'],
  ['max', 'max'],
]);

export function isCombinable({ name, distinct }: AggregateExpr): boolean {
  return COMBINERS.has(name) && !distinct;
}

export function combined({ name }: AggregateExpr, partial: Expr): AggregateExpr {
  return makeCall(COMBINERS.get(name) as string, [partial]) as AggregateExpr;
}

/** Groups rows, and gives the keys and then the aggregates as new fields. */
export function grouped(
  input: Plan,
  keys: readonly Expr[],
  aggregates: readonly AggregateExpr[],
): Aggregate {
  const fieldFor = (expr: Expr): Field => newField(printExpr(expr, input.output), expr);
  return {
    kind: 'aggregate',
    input,
    keys,
    aggregates,
    output: [...keys, ...aggregates].map(fieldFor),
  };
}

/** The last of two aggregations, with the output of the one that they replace. */
export function finished(last: Aggregate, written: Aggregate): Plan {
  const exprs = last.output.map((field, i) => {
    // A sum of decimal sums has more digits, and a sum of no counts is null.
    const value = castTo(refTo(field), written.output[i].type);
    const isCount = written.aggregates[i - written.keys.length]?.name === 'count';
    return isCount && value.nullable ? makeCall('coalesce', [value, literal(0n, 'long')]) : value;
  });
  return { kind: 'project', input: last, exprs, output: written.output };
}
