import { conjunction } from '../expressions/conjuncts.ts';
import { literal, newField, refTo } from '../expressions/expr.ts';
import type { Expr, Field, FieldRef } from '../expressions/expr.ts';
import { makeCall } from '../expressions/make-call.ts';
import { explained, passThrough, resolve } from '../expressions/resolve.ts';
import type { Named } from '../expressions/resolve.ts';
import { lookUp, UnknownColumnError } from '../expressions/scope.ts';
import { replaceSyntax } from '../expressions/syntax.ts';
import type { CallSyntax, Syntax } from '../expressions/syntax.ts';
import type { Aggregate, Plan } from '../plans/plan.ts';
import { aggregateNamed } from '../verbs/aggregate.ts';
import { copyOf, equalities, joinPlans } from '../verbs/join.ts';
import { checkRowWise, project } from '../verbs/project.ts';
import { distinct } from '../verbs/rows.ts';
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

const ONE = literal(1, 'integer');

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
  /** The added columns, each with its one-row table if it is the same for every row. */
  readonly #added = new Map<number, Plan | undefined>();
  readonly #wanted = new Set<Plan>();

  constructor(
    public plan: Plan,
    environment: Environment,
  ) {
    this.#fields = plan.output;
    this.#environment = environment;
  }

  async lift(syntax: Syntax): Promise<Syntax> {
    const results = new Map<Syntax, Syntax | undefined>();
    replaceSyntax(syntax, (part) => {
      if (part.kind !== 'call' || part.name !== SUBQUERY) return undefined;
      results.set(part, undefined);
      return part;
    });
    for (const call of results.keys())
      results.set(call, {
        kind: 'resolved',
        text: 'subquery',
        expr: await this.#join(call as CallSyntax),
      });
    return replaceSyntax(syntax, (part) => results.get(part));
  }

  /** How an added column is read above an aggregation. */
  inGroups(field: FieldRef): Expr | undefined {
    const constant = this.#added.get(field.id);
    if (!constant) return this.#added.has(field.id) ? makeCall('first', [field]) : undefined;
    this.#wanted.add(constant);
    return field;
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
      if (!found || outer.includes(found)) throw error;
      return this.#plan(query, [...outer, found]);
    }
  }

  async #join({ args, data }: CallSyntax): Promise<Expr> {
    const { kind, query } = data as Subquery;
    // LIMIT changes nothing about whether there is a row.
    const planned = await this.#plan(
      kind === 'exists' && query.limit > 0 ? { ...query, limit: Infinity } : query,
    );
    if (kind === 'exists') return this.#mark(planned, []);
    if (planned.values.length !== 1)
      throw invalidQuery(
        `This subquery must select one column, but selects ${planned.values.length}.`,
      );
    const value = refTo(planned.values[0]);
    const count = makeCall('count', [ONE]);
    if (kind === 'scalar')
      return this.#summary(planned, makeCall('only row', [makeCall('first', [value]), count]));

    const sought = checkRowWise(
      resolve(await this.lift(args[0]), this.#fields),
      'IN with a subquery',
    );
    const isFound = this.#mark(planned, [explained('IN', () => makeCall('=', [sought, value]))]);
    if (!sought.nullable && !value.nullable) return isFound;
    // Where nothing matches, a null on either side makes the answer unknown. This is null for no rows.
    const hasNull = this.#summary(planned, makeCall('max', [makeCall('isnull', [value])]));
    const isUnknown = makeCall('or', [
      hasNull,
      makeCall('and', [makeCall('isnull', [sought]), makeCall('isnotnull', [hasNull])]),
    ]);
    return makeCall('when', [
      isFound,
      literal(true, 'boolean'),
      isUnknown,
      literal(null, 'boolean'),
      literal(false, 'boolean'),
    ]);
  }

  #mark({ plan, keys, outer }: Planned, conditions: readonly Expr[]): Expr {
    const mark = { ...newField('exists', { type: 'boolean', nullable: false }), hidden: true };
    const condition = conjunction([...conditions, equalities(outer, keys, '<=>') ?? []].flat());
    this.plan = joinPlans(this.plan, plan, 'mark', condition, mark);
    this.#added.set(mark.id, undefined);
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
    this.#added.set(result.id, outer.length === 0 ? summary : undefined);
    return result;
  }
}
