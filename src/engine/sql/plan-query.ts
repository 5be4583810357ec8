import { PercikError } from '../../common/errors.ts';
import { seedOrRandom } from '../compute/random/xorshift.ts';
import { sameName } from '../expressions/scope.ts';
import type { Plan } from '../logical/plan.ts';
import { broadcast } from '../logical/verbs/hints.ts';
import { copyOf } from '../logical/verbs/join.ts';
import { distinct, limit, sample } from '../logical/verbs/rows.ts';
import { rename, withoutHidden } from '../logical/verbs/select.ts';
import { setOperation, union } from '../logical/verbs/sets.ts';
import type { Settings } from '../runtime/settings.ts';
import type { AliasedRelation, Body, Query, Relation, SampledRelation } from './ast.ts';
import { rowCount } from './constants.ts';
import { arranged } from './plan-arrangement.ts';
import { planFunction, planLateralView } from './plan-function.ts';
import { planJoin } from './plan-join.ts';
import { planPivot, planUnpivot } from './plan-pivot.ts';
import { planRecursive } from './plan-recursion.ts';
import { planSelect } from './plan-select.ts';
import { planValues } from './plan-values.ts';
import type { OuterReferences } from './scope.ts';

export interface Environment {
  readonly settings: Settings;
  /** The tables that WITH has named, in lower case. */
  readonly named: ReadonlyMap<string, Plan>;
  /** The tables of this FROM that a hint wants broadcast, in lower case. */
  readonly broadcast?: readonly string[];
  /** In a subquery, the columns of the queries around it. */
  readonly outer?: OuterReferences;
  open(source: Extract<Relation, { kind: 'table' | 'file' }>): Promise<Plan>;
}

export function invalidQuery(message: string): PercikError {
  return new PercikError('INVALID_QUERY', message);
}

export function withNames(plan: Plan, table: string, names: readonly string[] | undefined): Plan {
  if (!names) return plan;
  if (names.length === plan.output.length) return rename(plan, (_, i) => names[i]);
  throw invalidQuery(
    `"${table}" has ${plan.output.length} columns, but ${names.length} names are given. Give one for each.`,
  );
}

/** `planRows` plans any body but a SELECT. */
export async function planQuery(
  { ctes, body, arrangement, offset, limit: count }: Query,
  around: Environment,
  planRows = planBody,
): Promise<Plan> {
  const named = new Map(around.named);
  const environment = { ...around, named };
  for (const table of ctes) {
    const { name, columns, query, isRecursive } = table;
    if (ctes.filter((other) => sameName(name, other.name)).length > 1)
      throw invalidQuery(`WITH names more than one table "${name}". Rename one.`);
    const rows = isRecursive ? planRecursive(table, environment) : planQuery(query, environment);
    named.set(name.toLowerCase(), withNames(await rows, name, columns));
  }
  const plan =
    body.kind === 'select'
      ? await planSelect(body, arrangement, environment)
      : await arranged(await planRows(body, environment), arrangement, environment);
  const skipped = offset ? rowCount(offset, 'OFFSET', environment) : 0;
  const kept = count ? rowCount(count, 'LIMIT', environment) : Infinity;
  return skipped > 0 || kept < Infinity ? limit(plan, skipped, kept) : plan;
}

export async function planBody(body: Body, environment: Environment): Promise<Plan> {
  if (body.kind === 'select') return planSelect(body, undefined, environment);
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

function sampled(input: Plan, { size, seed }: SampledRelation, environment: Environment): Plan {
  if ('rows' in size) return limit(input, 0, rowCount(size.rows, 'TABLESAMPLE', environment));
  return sample(input, 0, size.fraction, seedOrRandom(seed));
}

export function aliased(input: Plan, { alias, columns }: AliasedRelation): Plan {
  return copyOf(withNames(withoutHidden(input), alias, columns), { qualifier: alias });
}

export async function planRelation(relation: Relation, environment: Environment): Promise<Plan> {
  switch (relation.kind) {
    case 'table':
      return environment.named.get(relation.name.toLowerCase()) ?? environment.open(relation);
    case 'file':
      return environment.open(relation);
    case 'function':
      return planFunction(relation.call, environment);
    case 'derived':
      return copyOf(await planQuery(relation.query, environment), { qualifier: undefined });
    case 'aliased': {
      const plan = aliased(await planRelation(relation.input, environment), relation);
      return environment.broadcast?.includes(relation.alias.toLowerCase()) ? broadcast(plan) : plan;
    }
    case 'sampled':
      return sampled(await planRelation(relation.input, environment), relation, environment);
    case 'pivot':
      return planPivot(await planRelation(relation.input, environment), relation, environment);
    case 'unpivot':
      return planUnpivot(await planRelation(relation.input, environment), relation);
    case 'lateral':
      return planLateralView(
        await planRelation(relation.input, environment),
        relation,
        environment,
      );
    case 'join':
      return planJoin(relation, environment);
  }
}
