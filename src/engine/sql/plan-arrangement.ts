// ORDER BY, SORT BY, DISTRIBUTE BY and CLUSTER BY.
import type { Direction } from '../compute/sort-rows.ts';
import { allOrdered } from '../expressions/coerce.ts';
import { roleOf } from '../expressions/definitions.ts';
import { refTo, replaceExpr, sameExpr, substitute } from '../expressions/expr.ts';
import type { Expr } from '../expressions/expr.ts';
import { explained, passThrough } from '../expressions/resolve.ts';
import type { Named } from '../expressions/resolve.ts';
import { lookUp, unknownColumn } from '../expressions/scope.ts';
import { someSyntax, splitOrder } from '../expressions/syntax.ts';
import type { Syntax } from '../expressions/syntax.ts';
import type { Plan } from '../logical/plan.ts';
import { project } from '../logical/verbs/project.ts';
import { reachingBack } from '../logical/verbs/reach-back.ts';
import { resultFirst } from './aliases.ts';
import type { Arrangement } from './ast.ts';
import { invalidQuery } from './plan-query.ts';
import type { Environment } from './plan-query.ts';
import { isSubquery } from './planned-subquery.ts';
import { atPosition, Computed, inputOf, meansAll, projected } from './select-parts.ts';
import type { Input } from './select-parts.ts';

/** A sort key as it reads above DISTINCT, where only the selected columns are left. */
export function overDistinct(key: Expr, columns: readonly Named[]): Expr {
  return replaceExpr(key, (part) => {
    const column = columns.find(({ expr }) => sameExpr(expr, part));
    if (column) return refTo(column.field);
    if (!['field', 'aggregate', 'window'].includes(part.kind) && !roleOf(part) && !isSubquery(part))
      return undefined;
    throw invalidQuery(
      'With SELECT DISTINCT, ORDER BY can use only what is selected. Select it too, or use GROUP BY.',
    );
  });
}

/** An `Arrangement` whose keys read the result. */
interface Placing {
  readonly distributeBy: readonly Expr[];
  readonly keys: readonly Expr[];
  readonly directions: readonly Direction[];
  readonly global: boolean;
}

export async function placingOf(
  { distributeBy, orderBy, isGlobal }: Arrangement,
  columns: readonly Named[],
  { scope, subqueries }: Input,
  overResult: (expr: Expr) => Expr,
): Promise<Placing> {
  const resolveKey = async (key: Syntax): Promise<Expr> =>
    scope.resolve(resultFirst(await subqueries.plan(key), columns, scope));
  const spread: Expr[] = [];
  for (const key of distributeBy) spread.push(overResult(await resolveKey(key)));
  const orders = orderBy.map(splitOrder);
  const inputs = orders.map(({ input }) => input);
  const isAll = meansAll(inputs, [...columns.map(({ field }) => field), ...scope.fields]);
  const keys: Expr[] = isAll ? columns.map(({ expr }) => expr) : [];
  for (const input of isAll ? [] : inputs)
    keys.push(atPosition(input, columns)?.expr ?? (await resolveKey(input)));
  const directions = keys.map((_, i) => orders[isAll ? 0 : i].direction);
  return { distributeBy: spread, keys: keys.map(overResult), directions, global: isGlobal };
}

/** Spreads and sorts the rows, and leaves only their first `width` columns. */
export function placed(rows: Plan, placing: Placing | undefined, width: number): Plan {
  const { output: all } = rows;
  const output = all.slice(0, width);
  if (!placing) return width < all.length ? project(rows, output.map(passThrough)) : rows;
  const { directions, global } = placing;
  // Grouping sets may have let the columns be null since the keys were resolved.
  const current = (key: Expr): Expr => substitute(key, all, all.map(refTo));
  const spread = placing.distributeBy.map(current);
  const input: Plan =
    spread.length > 0
      ? {
          kind: 'repartition',
          input: rows,
          keys: spread,
          count: undefined,
          shuffles: true,
          output: all,
        }
      : rows;
  if (placing.keys.length === 0) return { ...input, output };
  const keys = explained('the sort', () => allOrdered(placing.keys.map(current)));
  return { kind: 'sort', input, keys, directions, global, output };
}

/** As in a DataFrame, a sort of a query in brackets may name columns that the query left out. */
function withSortedColumns(plan: Plan, orderBy: readonly Syntax[], environment: Environment): Plan {
  if (
    meansAll(
      orderBy.map((order) => splitOrder(order).input),
      plan.output,
    )
  )
    return plan;
  return reachingBack(plan, (input) => {
    const check = (part: Syntax): boolean => {
      if (
        part.kind !== 'name' ||
        lookUp(part.name, input.output) ||
        environment.outer?.lookUp(part.name)
      )
        return false;
      throw unknownColumn(part.name, input.output);
    };
    for (const order of orderBy) someSyntax(order, check);
    return input;
  });
}

/** The rows of a set operation, of VALUES or of a query in brackets, after ORDER BY and its like. */
export async function arranged(
  plan: Plan,
  arrangement: Arrangement | undefined,
  environment: Environment,
): Promise<Plan> {
  if (!arrangement) return plan;
  const { length: width } = plan.output;
  const rows = inputOf(withSortedColumns(plan, arrangement.orderBy, environment), environment);
  const computed = new Computed(plan.output.map(passThrough));
  const placing = await placingOf(arrangement, computed.selected, rows, (key) => computed.add(key));
  const exprs = computed.columns.map(({ expr }) => expr);
  const input = exprs.length > width ? projected(rows.plan, computed, exprs, rows) : plan;
  return placed(input, placing, width);
}
