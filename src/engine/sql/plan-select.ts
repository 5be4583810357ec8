import { unsupported } from '../../common/errors.ts';
import { isAggregate, isPositional, roleOf } from '../expressions/definitions.ts';
import {
  fieldIds,
  newField,
  readsOnly,
  refTo,
  replaceExpr,
  sameExpr,
  someExpr,
} from '../expressions/expr.ts';
import type { Expr, Field } from '../expressions/expr.ts';
import { passThrough, resolve, resolveNamed } from '../expressions/resolve.ts';
import type { Named } from '../expressions/resolve.ts';
import { lookUp, nameParts } from '../expressions/scope.ts';
import { someSyntax, splitOrder } from '../expressions/syntax.ts';
import type { Syntax } from '../expressions/syntax.ts';
import { partitionedBy } from '../expressions/window.ts';
import type { Plan } from '../logical/plan.ts';
import { fromColumns } from '../logical/verbs/create.ts';
import { joinPlans } from '../logical/verbs/join.ts';
import { checkRowWise, project } from '../logical/verbs/project.ts';
import { distinct, resolveCondition } from '../logical/verbs/rows.ts';
import { hasAggregate, inputFirst, resultFirst } from './aliases.ts';
import type { Select } from './ast.ts';
import { invalidQuery, planRelation } from './plan-query.ts';
import type { Environment } from './plan-query.ts';
import { forWholeDomain, Subqueries } from './subqueries.ts';

/** In GROUP BY and ORDER BY, a whole number stands for a column of the result. */
export function atPosition<T>(syntax: Syntax, columns: readonly T[]): T | undefined {
  if (syntax.kind !== 'literal' || syntax.type !== 'integer') return undefined;
  const column = columns[(syntax.value as number) - 1];
  if (column) return column;
  throw invalidQuery(
    `There is no column ${syntax.value} in the result. Give a position from 1 to ${columns.length}.`,
  );
}

function where(input: Plan, condition: Expr, clause: string): Plan {
  return {
    kind: 'filter',
    input,
    condition: checkRowWise(condition, clause),
    output: input.output,
  };
}

function groupingKeys(
  { groupBy = [] }: Select,
  columns: readonly Named[],
  fields: readonly Field[],
): Expr[] {
  if (groupBy === 'all')
    return columns
      .map(({ expr }) => expr)
      .filter((expr) => !hasAggregate(expr) && fieldIds([expr]).length > 0);
  return groupBy.map(
    (key) => atPosition(key, columns)?.expr ?? resolve(inputFirst(key, columns, fields), fields),
  );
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
  { items, groupBy }: Select,
  orderBy: readonly Syntax[],
  rows: Subqueries,
  fields: readonly Field[],
): Promise<Named[]> {
  const columns: Named[] = [];
  for (const [i, item] of items.entries()) {
    const lifted = await rows.lift(item);
    const named: Syntax =
      lifted.kind === 'name' && !lookUp(lifted.name, fields)
        ? { kind: 'alias', input: lifted, name: nameParts(lifted.name).at(-1) as string }
        : lifted;
    for (const column of resolveNamed(inputFirst(named, columns, fields), fields)) {
      if (groupBy || !mustBeShared(column, [...items.slice(i + 1), ...orderBy])) {
        columns.push(column);
        continue;
      }
      const { output } = rows.plan;
      rows.plan = project(rows.plan, [...output.map(passThrough), column]);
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
    if (!['field', 'aggregate', 'window'].includes(part.kind) && !roleOf(part)) return undefined;
    throw invalidQuery(
      'With SELECT DISTINCT, ORDER BY can use only what is selected. Select it too, or use GROUP BY.',
    );
  });
}

/** In SQL such an aggregate belongs to the outer query, and not to the subquery where it stands. */
function checkOwnAggregates(exprs: readonly Expr[], { output }: Plan): void {
  const isOuter = (part: Expr): boolean =>
    isAggregate(part) && fieldIds([part]).length > 0 && readsOnly(part, output);
  if (exprs.some((expr) => someExpr(expr, isOuter))) {
    throw unsupported(
      'aggregates in a subquery that read only columns of the query around it',
      'Check the name of the column, or compute the aggregate outside the subquery.',
    );
  }
}

export async function planSelect(
  select: Select,
  orderBy: readonly Syntax[],
  environment: Environment,
  domain?: Plan,
): Promise<Plan> {
  const from = select.from ? await planRelation(select.from, environment) : fromColumns([], [], 1);
  const rows = new Subqueries(
    domain ? joinPlans(from, domain, 'inner', undefined) : from,
    environment,
  );
  const fields = rows.plan.output;
  if (select.where) {
    const condition = resolveCondition(await rows.lift(select.where), fields);
    rows.plan = where(rows.plan, condition, 'WHERE');
  }

  const columns = await selectedColumns(select, orderBy, rows, fields);
  const keys = groupingKeys(select, columns, fields);
  const having =
    select.having &&
    resolveCondition(resultFirst(await rows.lift(select.having), columns, fields, keys), fields);
  const carried = (domain?.output ?? []).map(passThrough);
  const shown = [...columns, ...carried];

  // What is sorted by but not selected is computed as further columns, which the sort then drops.
  const computed = [...shown];
  const orders = orderBy.map(splitOrder);
  const sortKeys: Expr[] = [];
  for (const { input } of orders) {
    const expr =
      atPosition(input, columns)?.expr ??
      resolve(resultFirst(await rows.lift(input), columns, fields), fields);
    if (select.distinct) {
      sortKeys.push(overDistinct(expr, columns));
      continue;
    }
    const known = computed.find((column) => sameExpr(column.expr, expr));
    if (!known) computed.push({ expr, field: newField('order', expr) });
    sortKeys.push(refTo((known ?? computed[computed.length - 1]).field));
  }

  let { plan } = rows;
  const outerKeys = carried.map(({ expr }) => expr);
  let exprs = computed.map(({ expr }) => (domain ? partitionedBy(expr, outerKeys) : expr));
  if (select.groupBy || having || columns.some(({ expr }) => hasAggregate(expr))) {
    const named = keys.map((expr) => ({
      expr,
      field: newField(
        columns.find((column) => sameExpr(column.expr, expr))?.field.name ?? 'key',
        expr,
      ),
    }));
    const results = [...exprs, ...(having ? [having] : [])];
    if (domain) checkOwnAggregates(results, domain);
    const grouped = rows.group([...named, ...carried], results);
    plan = rows.attachConstants(
      domain && keys.length === 0 ? forWholeDomain(grouped.plan, domain) : grouped.plan,
    );
    if (having) plan = where(plan, grouped.exprs[exprs.length], 'HAVING');
    exprs = grouped.exprs;
  }
  const projected = project(
    plan,
    computed.map(({ field }, i) => ({ field, expr: exprs[i] })),
  );
  plan = select.distinct ? distinct(projected) : projected;
  if (orders.length === 0) return plan;
  const output = plan.output.slice(0, plan.output.length - (computed.length - shown.length));
  return {
    kind: 'sort',
    input: plan,
    keys: sortKeys,
    directions: orders.map(({ direction }) => direction),
    global: true,
    output,
  };
}
