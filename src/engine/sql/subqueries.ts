import { unsupported } from '../../common/errors.ts';
import { conjunction } from '../expressions/conjuncts.ts';
import { literal, newField, refTo } from '../expressions/expr.ts';
import type { Expr, Field, FieldRef } from '../expressions/expr.ts';
import { makeCall } from '../expressions/make-call.ts';
import { explained, passThrough, resolve } from '../expressions/resolve.ts';
import type { Named } from '../expressions/resolve.ts';
import { lookUp, UnknownColumnError } from '../expressions/scope.ts';
import { replaceSyntax } from '../expressions/syntax.ts';
import type { CallSyntax, Syntax } from '../expressions/syntax.ts';
import type { Aggregate, Plan } from '../logical/plan.ts';
import { aggregateNamed, group } from '../logical/verbs/aggregate.ts';
import type { Grouped } from '../logical/verbs/aggregate.ts';
import { copyOf, equalities, joinPlans } from '../logical/verbs/join.ts';
import { checkRowWise, project } from '../logical/verbs/project.ts';
import { distinct, limit } from '../logical/verbs/rows.ts';
import { SUBQUERY } from './ast.ts';
import type { Query, Subquery } from './ast.ts';
import { invalidQuery, planQuery } from './plan-query.ts';
import type { Environment } from './plan-query.ts';

/** A planned subquery. Its `keys` hold the values of the `outer` columns that each row is for. */
interface Planned {
  readonly plan: Plan;
  readonly values: readonly Field[];
  readonly keys: readonly Field[];
  readonly outer: readonly Field[];
}

/** A column that a subquery adds: the same for every row, or else decided by what it `reads`. */
type Added = { readonly constant: Plan } | { readonly reads: readonly Expr[] };

const ONE = literal(1, 'integer');
const FALSE = literal(false, 'boolean');

/** Each subquery of an expression, and whether it stands under a NOT with only AND and OR between. */
function subqueriesIn(
  syntax: Syntax,
  isNegated = false,
): { call: CallSyntax; isNegated: boolean }[] {
  const found: ReturnType<typeof subqueriesIn> = [];
  replaceSyntax(syntax, (part) => {
    if (part.kind !== 'call') return undefined;
    const { name, args } = part;
    const isUnderNot = part === syntax && isNegated;
    if (name === SUBQUERY) {
      found.push({ call: part, isNegated: isUnderNot });
      return part;
    }
    const negates =
      name === 'not' ||
      (name === '=' && args.some((arg) => arg.kind === 'literal' && arg.value === false));
    const connects = name === 'and' || name === 'or';
    for (const arg of args)
      found.push(...subqueriesIn(arg, negates ? !isUnderNot : connects && isUnderNot));
    return part;
  });
  return found;
}

function named(name: string, expr: Expr): Named {
  return { expr, field: newField(name, expr) };
}

/** An aggregate with no GROUP BY has a row even for no input, so it needs one for every value of the domain. */
export function forWholeDomain(aggregate: Aggregate, domain: Plan): Plan {
  const all = copyOf(domain);
  const joined = joinPlans(all, aggregate, 'left', equalities(all.output, aggregate.output, '<=>'));
  const columns = aggregate.output.map((field, i): Named => {
    if (i < all.output.length) return { field, expr: refTo(all.output[i]) };
    const padded = refTo({ ...field, nullable: true });
    return {
      field,
      expr: field.nullable
        ? padded
        : makeCall('coalesce', [padded, literal(field.type === 'long' ? 0n : [], field.type)]),
    };
  });
  return project(joined, columns);
}

/** Turns each subquery in a SELECT's expressions into a join that adds its result as a column. */
export class Subqueries {
  readonly #fields: readonly Field[];
  readonly #environment: Environment;
  readonly #added = new Map<number, Added>();
  readonly #wanted = new Set<Plan>();

  constructor(
    public plan: Plan,
    environment: Environment,
  ) {
    this.#fields = plan.output;
    this.#environment = environment;
  }

  async lift(syntax: Syntax): Promise<Syntax> {
    const results = new Map<Syntax, Syntax>();
    for (const { call, isNegated } of subqueriesIn(syntax)) {
      if (results.has(call)) continue;
      const expr = await this.#join(call, isNegated);
      results.set(call, { kind: 'resolved', text: 'subquery', expr });
    }
    return replaceSyntax(syntax, (part) => results.get(part));
  }

  /** Groups the rows. Outside an aggregate, a subquery may then read only the keys. */
  group(keys: readonly Named[], exprs: readonly Expr[]): Grouped {
    return group(this.plan, keys, exprs, (field) => this.#inGroups(field, keys));
  }

  #inGroups(field: FieldRef, keys: readonly Named[]): Expr | undefined {
    const added = this.#added.get(field.id);
    if (!added) return undefined;
    if ('constant' in added) {
      this.#wanted.add(added.constant);
      return field;
    }
    // This refuses a column that has many values in a group.
    this.group(keys, added.reads);
    return makeCall('first', [field]);
  }

  /** Adds again, above an aggregation, the constants that are read there. */
  attachConstants(plan: Plan): Plan {
    return [...this.#wanted].reduce(
      (joined, constant) => joinPlans(joined, constant, 'inner', undefined),
      plan,
    );
  }

  /** Each name that the subquery lacks is looked for around it, and it is then planned again. */
  async #plan(query: Query, outer: readonly Field[] = []): Promise<Planned> {
    const domain =
      outer.length > 0
        ? copyOf(distinct(project(this.plan, outer.map(passThrough))), { hidden: true })
        : undefined;
    try {
      const plan = copyOf(await planQuery(query, this.#environment, domain), { hidden: true });
      const width = plan.output.length - outer.length;
      return { plan, outer, values: plan.output.slice(0, width), keys: plan.output.slice(width) };
    } catch (error) {
      const found =
        error instanceof UnknownColumnError ? lookUp(error.column, this.#fields)?.field : undefined;
      if (!found) throw error;
      if (outer.includes(found)) {
        throw unsupported(
          `columns of the outer query, such as "${found.name}", in the FROM or WITH of a subquery`,
          "Move the condition to the subquery's own WHERE.",
        );
      }
      return this.#plan(query, [...outer, found]);
    }
  }

  async #join({ args, data }: CallSyntax, isNegated: boolean): Promise<Expr> {
    const { kind, query } = data as Subquery;
    // LIMIT changes nothing about whether there is a row.
    const planned = await this.#plan(
      kind === 'exists' && query.limit > 0 ? { ...query, limit: Infinity } : query,
    );
    const count = makeCall('count', [ONE]);
    if (kind === 'exists') {
      if (planned.outer.length > 0) return this.#mark(planned);
      // As a constant, it is there even for an aggregate of no rows.
      const first = { ...planned, plan: limit(planned.plan, 0, 1) };
      return this.#summary(first, makeCall('>', [count, literal(0, 'integer')]));
    }
    if (planned.values.length !== 1)
      throw invalidQuery(
        `This subquery must select one column, but selects ${planned.values.length}.`,
      );
    const value = refTo(planned.values[0]);
    if (kind === 'scalar')
      return this.#summary(planned, makeCall('only row', [makeCall('first', [value]), count]));

    const sought = checkRowWise(
      resolve(await this.lift(args[0]), this.#fields),
      'IN with a subquery',
    );
    const isFound = this.#mark(planned, sought);
    // Where nothing matches, a null on either side makes the answer unknown. Spark gives false
    // for that, from IN and NOT IN alike.
    if (!isNegated || (!sought.nullable && !value.nullable)) return isFound;
    // This is null for no rows.
    const hasNull = this.#summary(planned, makeCall('max', [makeCall('isnull', [value])]));
    const isUnknown = makeCall('or', [
      hasNull,
      makeCall('and', [makeCall('isnull', [sought]), makeCall('isnotnull', [hasNull])]),
    ]);
    return makeCall('or', [isFound, makeCall('coalesce', [isUnknown, FALSE])]);
  }

  /** Whether the subquery has a row, or one with the value `sought`, for each row here. */
  #mark({ plan, values, keys, outer }: Planned, sought?: Expr): Expr {
    const conditions = sought
      ? [explained('IN', () => makeCall('=', [sought, refTo(values[0])]))]
      : [];
    const mark = { ...newField('exists', { type: 'boolean', nullable: false }), hidden: true };
    const condition = conjunction([...conditions, equalities(outer, keys, '<=>') ?? []].flat());
    this.plan = joinPlans(this.plan, plan, 'mark', condition, mark);
    this.#added.set(mark.id, { reads: [...outer.map(refTo), ...(sought ? [sought] : [])] });
    return refTo(mark);
  }

  /** An aggregate of the subquery's rows, for each row here. */
  #summary({ plan, keys, outer }: Planned, aggregate: Expr): Expr {
    const groups = keys.map(passThrough);
    const summary = copyOf(
      aggregateNamed(plan, groups, [...groups, named('subquery', aggregate)]),
      { hidden: true },
    );
    this.plan = joinPlans(this.plan, summary, 'left', equalities(outer, summary.output, '<=>'));
    const result = refTo(this.plan.output[this.plan.output.length - 1]);
    this.#added.set(
      result.id,
      outer.length === 0 ? { constant: summary } : { reads: outer.map(refTo) },
    );
    return result;
  }
}
