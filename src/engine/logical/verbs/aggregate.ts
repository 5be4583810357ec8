import { PercikError } from '../../../common/errors.ts';
import { isAggregate } from '../../expressions/definitions.ts';
import { newField, refTo, replaceExpr, sameExpr } from '../../expressions/expr.ts';
import type { AggregateExpr, Expr, Field, FieldRef } from '../../expressions/expr.ts';
import { printExpr } from '../../expressions/print.ts';
import { resolveNamed } from '../../expressions/resolve.ts';
import type { Named } from '../../expressions/resolve.ts';
import type { Syntax } from '../../expressions/syntax.ts';
import type { Aggregate, Plan } from '../plan.ts';
import { checkRowWise, project } from './project.ts';

export interface Grouped {
  readonly plan: Aggregate;
  /** The given expressions, as they read above it. */
  readonly exprs: Expr[];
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
  const overGroups = (part: Expr): Expr | undefined => {
    if (part.kind === 'literal') return part;
    const known = [...keys.map(({ expr }) => expr), ...aggregates].findIndex((other) =>
      sameExpr(other, part),
    );
    if (known >= 0) return refTo(output[known]);
    if (part.kind === 'field') {
      if (isConstant?.(part)) return part;
      throw notGrouped(printExpr(part, input.output));
    }
    if (!isAggregate(part)) return undefined;
    for (const arg of part.args) checkRowWise(arg, 'another aggregate');
    aggregates.push(part);
    output.push(newField(printExpr(part, input.output), part));
    return refTo(output[output.length - 1]);
  };
  const exprs = given.map((expr) => replaceExpr(expr, overGroups));
  const keyExprs = keys.map(({ expr }) => checkRowWise(expr, 'a grouping key'));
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

export function aggregate(input: Plan, keys: readonly Named[], items: readonly Syntax[]): Plan {
  const columns = items.flatMap((item) => resolveNamed(item, input.output));
  return aggregateNamed(input, keys, [...keys, ...columns]);
}

function notGrouped(name: string): PercikError {
  return new PercikError(
    'INVALID_QUERY',
    `The column "${name}" has many values in each group. Group by it too, ` +
      `or wrap it in an aggregate such as first or max.`,
  );
}
