// GROUP BY and HAVING.
import { unsupported } from '../../common/errors.ts';
import { newField, sameExpr } from '../expressions/expr.ts';
import type { AggregateExpr, Expr, FieldRef } from '../expressions/expr.ts';
import { makeCall } from '../expressions/make-call.ts';
import type { Named } from '../expressions/resolve.ts';
import { sameName } from '../expressions/scope.ts';
import { replaceSyntax } from '../expressions/syntax.ts';
import type { Syntax } from '../expressions/syntax.ts';
import type { Plan } from '../logical/plan.ts';
import { group } from '../logical/verbs/aggregate.ts';
import { GroupingSets } from '../logical/verbs/grouping-sets.ts';
import { checkRowWise } from '../logical/verbs/project.ts';
import { hasAggregate, inputFirst, resultFirst } from './aliases.ts';
import type { Select } from './ast.ts';
import { withInOfFirstRow } from './planned-subquery.ts';
import { atPosition, conditionOf, hasWindow, meansAll } from './select-parts.ts';
import type { Computed, Input } from './select-parts.ts';

/** What a SELECT groups its rows by. */
interface Grouping {
  readonly keys: readonly Named[];
  readonly sets?: GroupingSets;
}

async function groupingOf(
  { groupBy }: Select,
  columns: readonly Named[],
  { scope, subqueries }: Input,
): Promise<Grouping> {
  const named = (expr: Expr): Named => {
    const selected = columns.find((column) => sameExpr(column.expr, expr));
    return { expr, field: newField(selected?.field.name ?? 'key', expr) };
  };
  if (!groupBy) return { keys: [] };
  if (!groupBy.sets && meansAll(groupBy.keys, scope.fields)) {
    const exprs = columns.map(({ expr }) => expr);
    return { keys: exprs.filter((expr) => !hasAggregate(expr) && !hasWindow(expr)).map(named) };
  }
  const resolveKey = async (key: Syntax): Promise<Expr> =>
    atPosition(key, columns)?.expr ??
    scope.resolve(inputFirst(await subqueries.plan(key), columns, scope.fields));
  const resolved = new Map<Syntax, Expr>();
  for (const key of new Set([...groupBy.keys, ...(groupBy.sets?.flat() ?? [])]))
    resolved.set(key, await resolveKey(key));
  const exprOf = (key: Syntax): Expr => resolved.get(key) as Expr;
  const keys = groupBy.keys.map(exprOf).map(named);
  if (!groupBy.sets) return { keys };
  const written = groupBy.sets.map((set) => set.map(exprOf));
  const sets = new GroupingSets(keys, written);
  return { keys: sets.keys, sets };
}

/** Groups the rows, after joining in the subqueries that the keys and aggregates read. */
function groupRows(
  { plan: rows, scope: { outer }, subqueries }: Input,
  { keys, sets }: Grouping,
  results: readonly Expr[],
): { plan: Plan; exprs: Expr[] } {
  const isOuter = (field: FieldRef): boolean => outer?.has(field) ?? false;
  const { plan, exprs } =
    sets?.group(rows, results, isOuter) ?? group(rows, keys, results, isOuter);
  if (plan.aggregates.some((call) => outer?.ownsAggregate(call))) {
    throw unsupported(
      'aggregates in the select list of a subquery that read only columns of the query around it',
      'Check the name of the column, or compute the aggregate outside the subquery.',
    );
  }
  const below = subqueries.attach(rows, [...plan.keys, ...plan.aggregates]);
  const aggregates = below.exprs.slice(keys.length) as AggregateExpr[];
  const grouped = {
    ...plan,
    input: below.plan,
    keys: below.exprs.slice(0, keys.length),
    aggregates,
  };
  return { plan: sets?.expanded(grouped) ?? grouped, exprs };
}

/** `grouping__id` is Hive's name for `grouping_id()`. */
export function withGroupingId(syntax: Syntax, { groupBy }: Select): Syntax {
  if (!groupBy?.sets) return syntax;
  const expr = makeCall('grouping_id', []);
  return replaceSyntax(syntax, (part) =>
    part.kind === 'name' && sameName('grouping__id', part.name)
      ? { kind: 'resolved', expr, text: part.name }
      : undefined,
  );
}

/** Groups the rows if the SELECT asks for that. Returns the expressions as they read above the groups. */
export async function summarized(
  select: Select,
  { selected, columns }: Computed,
  rows: Input,
): Promise<{ plan: Plan; exprs: Expr[] }> {
  const { scope, subqueries } = rows;
  const exprs = columns.map(({ expr }) => expr);
  if (!select.groupBy && !select.having && !selected.some(({ expr }) => hasAggregate(expr)))
    return { plan: rows.plan, exprs };
  const grouping = await groupingOf(select, selected, rows);
  const keys = grouping.keys.map(({ expr }) => expr);
  const results = keys.length > 0 ? exprs : exprs.map(withInOfFirstRow);
  if (!select.having) return groupRows(rows, grouping, results);
  const written = await subqueries.plan(withGroupingId(select.having, select));
  const input = resultFirst(written, selected, scope, keys);
  // Unlike WHERE, it takes whatever can be cast to a truth value.
  const having = conditionOf({ kind: 'cast', input, type: 'boolean' }, scope);
  const grouped = groupRows(rows, grouping, [...results, having]);
  const condition = checkRowWise(grouped.exprs[exprs.length], 'HAVING');
  return { plan: subqueries.filter(grouped.plan, condition), exprs: grouped.exprs.slice(0, -1) };
}
