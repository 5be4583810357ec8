import { PercikError } from '../../common/errors.ts';
import { isAggregate } from '../expressions/definitions.ts';
import { newField, refTo, replaceExpr, sameExpr } from '../expressions/expr.ts';
import type { Call, Expr, Field } from '../expressions/expr.ts';
import { printExpr } from '../expressions/print.ts';
import { resolveNamed } from '../expressions/resolve.ts';
import type { Named } from '../expressions/resolve.ts';
import type { Syntax } from '../expressions/syntax.ts';
import type { Plan } from '../plans/plan.ts';
import { checkRowWise, project } from './project.ts';

/** Groups by `keys`, and computes columns from those and from aggregates of the other rows. */
export function aggregateNamed(
  input: Plan,
  keys: readonly Named[],
  columns: readonly Named[],
): Plan {
  const aggregates: Call[] = [];
  const output: Field[] = keys.map(({ field }) => field);
  const overGroups = (part: Expr): Expr | undefined => {
    const known = [...keys.map(({ expr }) => expr), ...aggregates].findIndex((other) =>
      sameExpr(other, part),
    );
    if (known >= 0) return refTo(output[known]);
    if (part.kind === 'field') throw notGrouped(printExpr(part, input.output));
    if (!isAggregate(part)) return undefined;
    for (const arg of part.args) checkRowWise(arg, 'another aggregate');
    aggregates.push(part);
    output.push(newField(printExpr(part, input.output), part));
    return refTo(output[output.length - 1]);
  };
  const results = columns.map(({ expr, field }) => ({
    field,
    expr: replaceExpr(expr, overGroups),
  }));
  const keyExprs = keys.map(({ expr }) => checkRowWise(expr, 'a grouping key'));
  return project({ kind: 'aggregate', input, keys: keyExprs, aggregates, output }, results);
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
