import { PercikError, unsupported } from '../../common/errors.ts';
import { valuesOf } from '../columns/read.ts';
import { unify } from '../expressions/coerce.ts';
import { roleOf } from '../expressions/definitions.ts';
import { fieldIds, refTo } from '../expressions/expr.ts';
import type { Call, Expr } from '../expressions/expr.ts';
import { Frame } from '../expressions/frame.ts';
import { explained } from '../expressions/resolve.ts';
import { sameName } from '../expressions/scope.ts';
import { splitOrder } from '../expressions/syntax.ts';
import type { Syntax } from '../expressions/syntax.ts';
import type { Plan } from '../logical/plan.ts';
import type { Settings } from '../runtime/settings.ts';
import { fromColumns, range } from '../logical/verbs/create.ts';
import { copyOf } from '../logical/verbs/join.ts';
import { checkRowWise, generate } from '../logical/verbs/project.ts';
import { distinct, limit, sort } from '../logical/verbs/rows.ts';
import { rename, withoutHidden } from '../logical/verbs/select.ts';
import { setOperation, union } from '../logical/verbs/sets.ts';
import type { Body, Query, Relation } from './ast.ts';
import { planJoin } from './plan-join.ts';
import { atPosition, planSelect } from './plan-select.ts';
import { Scope } from './scope.ts';
import type { OuterReferences } from './scope.ts';
import { refuseSubqueries } from './subqueries.ts';

export interface Environment {
  readonly settings: Settings;
  /** The tables that WITH has named, in lower case. */
  readonly named: ReadonlyMap<string, Plan>;
  /** In a subquery, the columns of the queries around it. */
  readonly outer?: OuterReferences;
  open(source: Extract<Relation, { kind: 'table' | 'file' }>): Promise<Plan>;
}

export function invalidQuery(message: string): PercikError {
  return new PercikError('INVALID_QUERY', message);
}

function withNames(plan: Plan, table: string, names: readonly string[] | undefined): Plan {
  if (!names) return plan;
  if (names.length === plan.output.length) return rename(plan, (_, i) => names[i]);
  throw invalidQuery(
    `"${table}" has ${plan.output.length} columns, but ${names.length} names are given. Give one for each.`,
  );
}

export async function planQuery(
  { ctes, body, orderBy, offset, limit: count }: Query,
  around: Environment,
): Promise<Plan> {
  const named = new Map(around.named);
  const environment = { ...around, named };
  for (const { name, columns, query } of ctes) {
    if (ctes.filter((other) => sameName(name, other.name)).length > 1)
      throw invalidQuery(`WITH names more than one table "${name}". Rename one.`);
    named.set(name.toLowerCase(), withNames(await planQuery(query, environment), name, columns));
  }
  const isCut = offset > 0 || count < Infinity;
  let plan =
    body.kind === 'select'
      ? await planSelect(body, orderBy, environment)
      : await planBody(body, environment);
  if (body.kind !== 'select' && orderBy.length > 0) {
    const columns = plan.output.map((field): Syntax => ({
      kind: 'resolved',
      expr: refTo(field),
      text: field.name,
    }));
    const orders = orderBy.map(splitOrder).map(({ input, direction }): Syntax => ({
      kind: 'order',
      direction,
      input:
        atPosition(input, columns) ?? refuseSubqueries(input, 'the ORDER BY of a set operation'),
    }));
    plan = sort(plan, orders, true);
  }
  return isCut ? limit(plan, offset, count) : plan;
}

async function planBody(body: Body, environment: Environment): Promise<Plan> {
  if (body.kind === 'select') return planSelect(body, [], environment);
  if (body.kind === 'query') return planQuery(body, environment);
  if (body.kind === 'values') return planValues(body.rows, environment);
  // A chain of set operations nests to the left, as deep as it is long.
  const chain = [body];
  let first = body.left;
  for (; 'left' in first; first = first.left) chain.push(first);
  let plan = await planBody(first, environment);
  for (let next = chain.pop(); next; next = chain.pop()) {
    const sides = [plan, await planBody(next.right, environment)] as const;
    const later = chain.at(-1);
    const isDistinctLater = later?.kind === 'union' && !later.all;
    if (next.kind !== 'union') plan = setOperation(next.kind, sides, next.all);
    else plan = next.all || isDistinctLater ? union(sides) : distinct(union(sides));
  }
  return plan;
}

function planValues(
  rows: readonly (readonly Syntax[])[],
  { settings: { ansi }, outer }: Environment,
): Plan {
  if (rows.some(({ length }) => length !== rows[0].length))
    throw invalidQuery('The rows of VALUES differ in length. Give each as many values.');
  const frame = Frame.of({ length: 1, columns: [] }, { ids: [], ansi });
  const scope = new Scope([], outer);
  const constant = (syntax: Syntax): Expr => {
    const expr = checkRowWise(scope.resolve(refuseSubqueries(syntax, 'VALUES')), 'VALUES');
    if (fieldIds([expr]).length === 0) return expr;
    throw unsupported('columns of an outer query in VALUES', 'Use SELECT with UNION ALL.');
  };
  const columns = rows[0].map((_, i) =>
    explained(`column ${i + 1} of VALUES`, () => unify(rows.map((row) => constant(row[i])))),
  );
  const schema = columns.map(([{ type }], i) => ({ name: `col${i + 1}`, type }));
  return fromColumns(
    schema,
    columns.map((cells) =>
      cells.map((cell) =>
        cell.kind === 'literal' ? cell.value : valuesOf(frame.evaluate(cell))[0],
      ),
    ),
    rows.length,
  );
}

export async function planRelation(relation: Relation, environment: Environment): Promise<Plan> {
  switch (relation.kind) {
    case 'table':
      return environment.named.get(relation.name.toLowerCase()) ?? environment.open(relation);
    case 'file':
      return environment.open(relation);
    case 'range': {
      const [start, end, step = 1, partitions] =
        relation.bounds.length > 1 ? relation.bounds : [0, ...relation.bounds];
      return range(
        [start, end, step],
        (rows) => partitions ?? Math.max(1, Math.ceil(rows / environment.settings.shuffleRows)),
      );
    }
    case 'derived':
      return copyOf(await planQuery(relation.query, environment), { qualifier: undefined });
    case 'aliased': {
      const input = withoutHidden(await planRelation(relation.input, environment));
      return copyOf(withNames(input, relation.alias, relation.columns), {
        qualifier: relation.alias,
      });
    }
    case 'lateral': {
      const input = await planRelation(relation.input, environment);
      const generator = new Scope(input.output, environment.outer).resolve(
        refuseSubqueries(relation.generator, 'LATERAL VIEW'),
      );
      if (roleOf(generator) !== 'generator')
        throw invalidQuery('LATERAL VIEW takes explode or posexplode.');
      return generate(input, generator as Call, relation.columns, relation.alias);
    }
    case 'join':
      return planJoin(relation, environment);
  }
}
