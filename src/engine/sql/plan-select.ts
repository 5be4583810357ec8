import { unsupported } from '../../common/errors.ts';
import type { Direction } from '../compute/sort-rows.ts';
import { allOrdered } from '../expressions/coerce.ts';
import { isPositional, roleOf } from '../expressions/definitions.ts';
import {
  newField,
  refTo,
  replaceExpr,
  sameExpr,
  someExpr,
  substitute,
} from '../expressions/expr.ts';
import type { AggregateExpr, Call, Expr, Field, FieldRef } from '../expressions/expr.ts';
import { generatedColumns } from '../expressions/generators.ts';
import { makeCall } from '../expressions/make-call.ts';
import { explained, passThrough, resolveNamed } from '../expressions/resolve.ts';
import type { Named } from '../expressions/resolve.ts';
import { lookUp, nameParts, sameName } from '../expressions/scope.ts';
import { replaceSyntax, someSyntax, splitOrder } from '../expressions/syntax.ts';
import type { Syntax } from '../expressions/syntax.ts';
import { keepWhere } from '../logical/decorrelate/correlation.ts';
import type { Plan } from '../logical/plan.ts';
import { group, sameKey } from '../logical/verbs/aggregate.ts';
import { fromColumns } from '../logical/verbs/create.ts';
import { GroupingSets } from '../logical/verbs/grouping-sets.ts';
import { checkRowWise, project } from '../logical/verbs/project.ts';
import { distinct, resolveCondition } from '../logical/verbs/rows.ts';
import { hasAggregate, inputFirst, resultFirst } from './aliases.ts';
import type { Arrangement, Select } from './ast.ts';
import { broadcastTables, withHints } from './plan-hints.ts';
import { invalidQuery, planRelation } from './plan-query.ts';
import type { Environment } from './plan-query.ts';
import { isSubquery, withInOfFirstRow } from './planned-subquery.ts';
import { Scope } from './scope.ts';
import { Subqueries } from './subqueries.ts';
import { withTimeWindow } from './time-window.ts';

function hasWindow(expr: Expr): boolean {
  return someExpr(expr, ({ kind }) => kind === 'window');
}

/** In GROUP BY and ORDER BY, a whole number stands for a column of the result. */
function atPosition<T>(syntax: Syntax, columns: readonly T[]): T | undefined {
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

/** Whether a clause holds just the word ALL, and no column has that name. */
function meansAll(written: readonly Syntax[], fields: readonly Field[]): boolean {
  const [first] = written;
  const isAll = written.length === 1 && first.kind === 'name' && sameName('all', first.name);
  return isAll && !lookUp('all', fields);
}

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
  if (written.flat().some((expr) => !keys.some((key) => sameKey(key.expr, expr))))
    throw invalidQuery('A grouping set has a key that GROUP BY does not list. List it there too.');
  const sets = new GroupingSets(keys, written);
  return { keys: sets.keys, sets };
}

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

function inputOf(plan: Plan, environment: Environment): Input {
  const scope = new Scope(plan.output, environment.outer);
  return { plan, scope, subqueries: new Subqueries(scope, environment) };
}

async function filteredInput({ from, where }: Select, environment: Environment): Promise<Input> {
  const plan = from ? await planRelation(from, environment) : fromColumns([], [], 1);
  const { scope, subqueries } = inputOf(plan, environment);
  if (!where) return { plan, scope, subqueries };
  const condition = checkRowWise(conditionOf(await subqueries.plan(where), scope), 'WHERE');
  return { plan: subqueries.filter(plan, condition), scope, subqueries };
}

/** `grouping__id` is Hive's name for `grouping_id()`. */
function withGroupingId(syntax: Syntax, { groupBy }: Select): Syntax {
  if (!groupBy?.sets) return syntax;
  const expr = makeCall('grouping_id', []);
  return replaceSyntax(syntax, (part) =>
    part.kind === 'name' && sameName('grouping__id', part.name)
      ? { kind: 'resolved', expr, text: part.name }
      : undefined,
  );
}

/** The columns of a result, and after them those that only its later clauses read. */
class Computed {
  readonly columns: Named[];

  constructor(readonly selected: readonly Named[]) {
    this.columns = [...selected];
  }

  /** The expression as it reads above the result. */
  add(expr: Expr): Expr {
    const known = this.columns.find((column) => sameExpr(column.expr, expr));
    const field = known?.field ?? newField('order', expr);
    if (!known) this.columns.push({ expr, field });
    return refTo(field);
  }
}

/** An `Arrangement` whose keys read the result. */
interface Placing {
  readonly distributeBy: readonly Expr[];
  readonly keys: readonly Expr[];
  readonly directions: readonly Direction[];
  readonly global: boolean;
}

async function placingOf(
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
function placed(rows: Plan, placing: Placing | undefined, width: number): Plan {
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

/** The rows of a set operation, of VALUES or of a query in brackets, after ORDER BY and its like. */
export async function arranged(
  plan: Plan,
  arrangement: Arrangement | undefined,
  environment: Environment,
): Promise<Plan> {
  if (!arrangement) return plan;
  const rows = inputOf(plan, environment);
  const computed = new Computed(plan.output.map(passThrough));
  const placing = await placingOf(arrangement, computed.selected, rows, (key) => computed.add(key));
  if (computed.columns.length === plan.output.length)
    return placed(plan, placing, plan.output.length);
  const exprs = computed.columns.map(({ expr }) => expr);
  return placed(projected(plan, computed, exprs, rows), placing, plan.output.length);
}

function projected(
  plan: Plan,
  { columns }: Computed,
  exprs: readonly Expr[],
  { subqueries }: Input,
): Plan {
  const attached = subqueries.attach(plan, exprs);
  const named = columns.map(({ field }, i) => {
    const expr = attached.exprs[i];
    return { expr, field: expr.nullable && !field.nullable ? { ...field, nullable: true } : field };
  });
  return project(attached.plan, named);
}

/** Groups the rows if the SELECT asks for that. Returns the expressions as they read above the groups. */
async function summarized(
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
