import { isPositional, roleOf } from '../expressions/definitions.ts';
import type { Call, Expr } from '../expressions/expr.ts';
import { generatedColumns } from '../expressions/generators.ts';
import { passThrough, resolveNamed } from '../expressions/resolve.ts';
import type { Named } from '../expressions/resolve.ts';
import { lookUp, nameParts } from '../expressions/scope.ts';
import { someSyntax } from '../expressions/syntax.ts';
import type { Syntax } from '../expressions/syntax.ts';
import { keepWhere } from '../logical/decorrelate/correlation.ts';
import type { Plan } from '../logical/plan.ts';
import { fromColumns } from '../logical/verbs/create.ts';
import { checkRowWise, project } from '../logical/verbs/project.ts';
import { distinct } from '../logical/verbs/rows.ts';
import { hasAggregate, inputFirst } from './aliases.ts';
import type { Arrangement, Select } from './ast.ts';
import { overDistinct, placed, placingOf } from './plan-arrangement.ts';
import { summarized, withGroupingId } from './plan-grouping.ts';
import { broadcastTables, withHints } from './plan-hints.ts';
import { invalidQuery, planRelation } from './plan-query.ts';
import type { Environment } from './plan-query.ts';
import { Computed, conditionOf, hasWindow, inputOf, projected } from './select-parts.ts';
import type { Input } from './select-parts.ts';
import { withTimeWindow } from './time-window.ts';

/** Whether one of `later` reads a column of which a second copy would have other values or rows. */
function mustBeShared({ expr, field }: Named, later: readonly Syntax[]): boolean {
  const isGenerator = roleOf(expr) === 'generator';
  if (!(isGenerator || isPositional(expr)) || hasAggregate(expr)) return false;
  const made = isGenerator
    ? generatedColumns(expr as Call).map(({ name }) => ({ ...field, name }))
    : [field];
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
  later: readonly Syntax[],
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
      if (groupBy || !mustBeShared(column, [...items.slice(i + 1), ...later])) {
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

async function filteredInput({ from, where }: Select, environment: Environment): Promise<Input> {
  const plan = from ? await planRelation(from, environment) : fromColumns([], [], 1);
  const { scope, subqueries } = inputOf(plan, environment);
  if (!where) return { plan, scope, subqueries };
  const condition = checkRowWise(conditionOf(await subqueries.plan(where), scope), 'WHERE');
  return { plan: subqueries.filter(plan, condition), scope, subqueries };
}

/** The condition of QUALIFY, in which a name is the result's only if the input lacks it. */
async function qualificationOf(
  syntax: Syntax,
  columns: readonly Named[],
  { scope, subqueries }: Input,
): Promise<Expr> {
  const written = inputFirst(await subqueries.plan(syntax), columns, scope.fields);
  const condition = conditionOf(written, scope);
  if (hasWindow(condition) || columns.some(({ expr }) => hasWindow(expr))) return condition;
  throw invalidQuery('QUALIFY needs a window function, in it or in the select list. Use WHERE.');
}

export async function planSelect(
  written: Select,
  clauses: Arrangement | undefined,
  environment: Environment,
): Promise<Plan> {
  const { select, arrangement } = withTimeWindow({ select: written, arrangement: clauses });
  const rows = await filteredInput(select, { ...environment, broadcast: broadcastTables(select) });
  const { qualify, distinct: isDistinct } = select;
  const items = select.items.map((item) => withGroupingId(item, select));
  const orderBy = (arrangement?.orderBy ?? []).map((order) => withGroupingId(order, select));
  const later = [...orderBy, ...(arrangement?.distributeBy ?? [])].concat(qualify ?? []);
  const columns = await selectedColumns({ ...select, items }, later, rows);

  const computed = new Computed(columns);
  const overResult = (key: Expr): Expr =>
    isDistinct ? overDistinct(key, columns) : computed.add(key);
  const placing =
    arrangement && (await placingOf({ ...arrangement, orderBy }, columns, rows, overResult));
  const qualifies = qualify && computed.add(await qualificationOf(qualify, columns, rows));

  const { plan, exprs } = await summarized(select, computed, rows);
  const result = keepWhere(projected(plan, computed, exprs, rows), qualifies ? [qualifies] : []);
  // A generator may have made several columns of one.
  const width = result.output.length - (computed.columns.length - columns.length);
  const unique = isDistinct ? distinct(placed(result, undefined, width)) : result;
  return placed(withHints(unique, select), placing, width);
}
