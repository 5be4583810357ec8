import { unsupported } from '../../common/errors.ts';
import { isPositional, roleOf } from '../expressions/definitions.ts';
import { fieldIds, newField, refTo, replaceExpr, sameExpr } from '../expressions/expr.ts';
import type { AggregateExpr, Expr } from '../expressions/expr.ts';
import { passThrough, resolveNamed } from '../expressions/resolve.ts';
import type { Named } from '../expressions/resolve.ts';
import { lookUp, nameParts } from '../expressions/scope.ts';
import { someSyntax, splitOrder } from '../expressions/syntax.ts';
import type { Syntax } from '../expressions/syntax.ts';
import type { Plan } from '../logical/plan.ts';
import { group } from '../logical/verbs/aggregate.ts';
import type { Grouped } from '../logical/verbs/aggregate.ts';
import { fromColumns } from '../logical/verbs/create.ts';
import { checkRowWise, project } from '../logical/verbs/project.ts';
import { distinct, resolveCondition } from '../logical/verbs/rows.ts';
import { hasAggregate, inputFirst, resultFirst } from './aliases.ts';
import type { Select } from './ast.ts';
import { invalidQuery, planRelation } from './plan-query.ts';
import type { Environment } from './plan-query.ts';
import { isSubquery, withInOfFirstRow } from './planned-subquery.ts';
import { Scope } from './scope.ts';
import { Subqueries } from './subqueries.ts';

/** In GROUP BY and ORDER BY, a whole number stands for a column of the result. */
export function atPosition<T>(syntax: Syntax, columns: readonly T[]): T | undefined {
  if (syntax.kind !== 'literal' || syntax.type !== 'integer') return undefined;
  const column = columns[(syntax.value as number) - 1];
  if (column) return column;
  throw invalidQuery(
    `There is no column ${syntax.value} in the result. Give a position from 1 to ${columns.length}.`,
  );
}

/** The rows of a SELECT before it groups them, and what its clauses may read. */
interface Input {
  plan: Plan;
  readonly scope: Scope;
  readonly subqueries: Subqueries;
}

function conditionOf(syntax: Syntax, scope: Scope): Expr {
  const condition = resolveCondition(scope.bindOuter(syntax), scope.fields);
  return scope.outer?.withoutOuterAggregates(condition) ?? condition;
}

async function groupingKeys(
  { groupBy = [] }: Select,
  columns: readonly Named[],
  { scope, subqueries }: Input,
): Promise<Expr[]> {
  if (groupBy === 'all')
    return columns
      .map(({ expr }) => expr)
      .filter((expr) => !hasAggregate(expr) && fieldIds([expr]).length > 0);
  const keys: Expr[] = [];
  for (const key of groupBy) {
    const syntax = inputFirst(await subqueries.plan(key), columns, scope.fields);
    keys.push(atPosition(key, columns)?.expr ?? scope.resolve(syntax));
  }
  return keys;
}

/** Whether one of `later` reads a column of which a second copy would have other values or rows. */
function mustBeShared({ expr, field }: Named, later: readonly Syntax[]): boolean {
  const isGenerator = roleOf(expr) === 'generator';
  if (!(isGenerator || isPositional(expr)) || hasAggregate(expr)) return false;
  const made = isGenerator ? [field, { ...field, name: 'pos' }] : [field];
  return later.some((syntax) =>
    someSyntax(syntax, (part) =>
      part.kind === 'name'
        ? lookUp(part.name, made) !== undefined
        : isGenerator && part.kind === 'order' && part.input.kind === 'literal',
    ),
  );
}

/** The select list, where an item may use the alias of an earlier one. */
async function selectedColumns(
  { items: written, groupBy }: Select,
  orderBy: readonly Syntax[],
  rows: Input,
): Promise<Named[]> {
  const { scope, subqueries } = rows;
  const { fields } = scope;
  const items = written.flatMap((item) => scope.expandOuterStar(item));
  const columns: Named[] = [];
  for (const [i, item] of items.entries()) {
    const planned = await subqueries.plan(item);
    const named: Syntax =
      planned.kind === 'name' && !lookUp(planned.name, fields)
        ? { kind: 'alias', input: planned, name: nameParts(planned.name).at(-1) as string }
        : planned;
    const bound = scope.bindOuter(inputFirst(named, columns, fields));
    for (const column of resolveNamed(bound, fields)) {
      if (groupBy || !mustBeShared(column, [...items.slice(i + 1), ...orderBy])) {
        columns.push(column);
        continue;
      }
      const { plan, exprs } = subqueries.attach(rows.plan, [column.expr]);
      const { output } = plan;
      rows.plan = project(plan, [...output.map(passThrough), { ...column, expr: exprs[0] }]);
      columns.push(...rows.plan.output.slice(output.length).map(passThrough));
    }
  }
  return columns;
}

/** A sort key as it reads above DISTINCT, where only the selected columns are left. */
function overDistinct(key: Expr, columns: readonly Named[]): Expr {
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

/** Groups the rows, after joining in the subqueries that the keys and aggregates read. */
function groupRows(
  { plan: rows, scope: { outer }, subqueries }: Input,
  keys: readonly Named[],
  results: readonly Expr[],
): Grouped {
  const { plan, exprs } = group(rows, keys, results, (field) => outer?.has(field) ?? false);
  if (plan.aggregates.some((call) => outer?.ownsAggregate(call))) {
    throw unsupported(
      'aggregates in the select list of a subquery that read only columns of the query around it',
      'Check the name of the column, or compute the aggregate outside the subquery.',
    );
  }
  const below = subqueries.attach(rows, [...plan.keys, ...plan.aggregates]);
  const aggregates = below.exprs.slice(keys.length) as AggregateExpr[];
  return {
    plan: { ...plan, input: below.plan, keys: below.exprs.slice(0, keys.length), aggregates },
    exprs,
  };
}

async function filteredInput({ from, where }: Select, environment: Environment): Promise<Input> {
  const plan = from ? await planRelation(from, environment) : fromColumns([], [], 1);
  const scope = new Scope(plan.output, environment.outer);
  const subqueries = new Subqueries(scope, environment);
  if (!where) return { plan, scope, subqueries };
  const condition = checkRowWise(conditionOf(await subqueries.plan(where), scope), 'WHERE');
  return { plan: subqueries.filter(plan, condition), scope, subqueries };
}

export async function planSelect(
  select: Select,
  orderBy: readonly Syntax[],
  environment: Environment,
): Promise<Plan> {
  const rows = await filteredInput(select, environment);
  const { scope, subqueries } = rows;
  const columns = await selectedColumns(select, orderBy, rows);
  const keys = await groupingKeys(select, columns, rows);
  const having =
    select.having &&
    conditionOf(resultFirst(await subqueries.plan(select.having), columns, scope, keys), scope);

  // What is sorted by but not selected is computed as further columns, which the sort then drops.
  const computed = [...columns];
  const orders = orderBy.map(splitOrder);
  const sortKeys: Expr[] = [];
  for (const { input } of orders) {
    const expr =
      atPosition(input, columns)?.expr ??
      scope.resolve(resultFirst(await subqueries.plan(input), columns, scope));
    if (select.distinct) {
      sortKeys.push(overDistinct(expr, columns));
      continue;
    }
    const known = computed.find((column) => sameExpr(column.expr, expr));
    if (!known) computed.push({ expr, field: newField('order', expr) });
    sortKeys.push(refTo((known ?? computed[computed.length - 1]).field));
  }

  let { plan } = rows;
  let exprs = computed.map(({ expr }) => expr);
  if (select.groupBy || having || columns.some(({ expr }) => hasAggregate(expr))) {
    const named = keys.map((expr) => ({
      expr,
      field: newField(
        columns.find((column) => sameExpr(column.expr, expr))?.field.name ?? 'key',
        expr,
      ),
    }));
    const results = keys.length > 0 ? exprs : exprs.map(withInOfFirstRow);
    const grouped = groupRows(rows, named, results.concat(having ?? []));
    plan = having
      ? subqueries.filter(grouped.plan, checkRowWise(grouped.exprs[exprs.length], 'HAVING'))
      : grouped.plan;
    exprs = grouped.exprs.slice(0, exprs.length);
  }
  const attached = subqueries.attach(plan, exprs);
  const projected = project(
    attached.plan,
    computed.map(({ field }, i) => ({ field, expr: attached.exprs[i] })),
  );
  plan = select.distinct ? distinct(projected) : projected;
  if (orders.length === 0) return plan;
  const output = plan.output.slice(0, plan.output.length - (computed.length - columns.length));
  return {
    kind: 'sort',
    input: plan,
    keys: sortKeys,
    directions: orders.map(({ direction }) => direction),
    global: true,
    output,
  };
}
