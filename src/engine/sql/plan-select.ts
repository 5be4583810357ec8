import { PercikError } from '../../common/errors.ts';
import { isAggregate } from '../expressions/definitions.ts';
import { fieldIds, newField, refTo, sameExpr, someExpr } from '../expressions/expr.ts';
import type { Expr, Field } from '../expressions/expr.ts';
import { passThrough, resolve, resolveNamed } from '../expressions/resolve.ts';
import type { Named } from '../expressions/resolve.ts';
import { lookUp } from '../expressions/scope.ts';
import { replaceSyntax, splitOrder } from '../expressions/syntax.ts';
import type { Syntax } from '../expressions/syntax.ts';
import type { Plan } from '../plans/plan.ts';
import { group } from '../verbs/aggregate.ts';
import { fromColumns } from '../verbs/create.ts';
import { joinPlans } from '../verbs/join.ts';
import { checkRowWise, project } from '../verbs/project.ts';
import { distinct, resolveCondition } from '../verbs/rows.ts';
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

const hasAggregate = (expr: Expr): boolean => someExpr(expr, isAggregate);

function orUndefined<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof PercikError) return undefined;
    throw error;
  }
}

/** Lets a clause use the names of the result's columns: before those of the input, or after them. */
function withAliases(
  syntax: Syntax,
  columns: readonly Named[],
  fields: readonly Field[],
  comeFirst: boolean,
): Syntax {
  return replaceSyntax(syntax, (part) => {
    if (part.kind === 'name' && (comeFirst || !lookUp(part.name, fields))) {
      const found = lookUp(
        part.name,
        columns.map(({ field }) => field),
      );
      const column = found?.path.length === 0 && columns.find(({ field }) => field === found.field);
      return column ? { kind: 'resolved', expr: column.expr, text: part.name } : undefined;
    }
    // Within an aggregate, a name is the input's.
    const expr =
      part.kind === 'call' && comeFirst ? orUndefined(() => resolve(part, fields)) : undefined;
    return expr && hasAggregate(expr) ? part : undefined;
  });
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
    (key) =>
      atPosition(key, columns)?.expr ?? resolve(withAliases(key, columns, fields, false), fields),
  );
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

  const columns: Named[] = [];
  for (const item of select.items) {
    const lifted = await rows.lift(item);
    const isBare = lifted.kind === 'name' && !lookUp(lifted.name, fields);
    columns.push(
      ...resolveNamed(
        withAliases(
          isBare ? { kind: 'alias', input: lifted, name: lifted.name } : lifted,
          columns,
          fields,
          false,
        ),
        fields,
      ),
    );
  }
  const keys = groupingKeys(select, columns, fields);
  const having =
    select.having &&
    resolveCondition(withAliases(await rows.lift(select.having), columns, fields, true), fields);
  const carried = (domain?.output ?? []).map(passThrough);
  const shown = [...columns, ...carried];

  // What is sorted by but not selected is computed as further columns, which the sort then drops.
  const computed = [...shown];
  const orders = orderBy.map(splitOrder);
  const sortKeys: Expr[] = [];
  for (const { input } of orders) {
    const expr =
      atPosition(input, columns)?.expr ??
      resolve(withAliases(await rows.lift(input), columns, fields, true), fields);
    const known = computed.find((column) => sameExpr(column.expr, expr));
    if (!known) computed.push({ expr, field: newField('order', expr) });
    if (
      !known &&
      select.distinct &&
      !fieldIds([expr]).every((id) =>
        columns.some((column) => column.expr.kind === 'field' && column.expr.id === id),
      )
    ) {
      throw invalidQuery(
        'With SELECT DISTINCT, ORDER BY can use only what is selected. Select it too, or use GROUP BY.',
      );
    }
    sortKeys.push(refTo((known ?? computed[computed.length - 1]).field));
  }

  let { plan } = rows;
  let exprs = computed.map(({ expr }) => expr);
  if (select.groupBy || having || exprs.some(hasAggregate)) {
    const named = keys.map((expr) => ({
      expr,
      field: newField(
        columns.find((column) => sameExpr(column.expr, expr))?.field.name ?? 'key',
        expr,
      ),
    }));
    const grouped = group(
      plan,
      [...named, ...carried],
      [...exprs, ...(having ? [having] : [])],
      (field) => rows.inGroups(field),
    );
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
