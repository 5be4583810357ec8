import { conjunction } from '../../expressions/conjuncts.ts';
import { fieldIds, newField, readsOnly, refTo, substitute } from '../../expressions/expr.ts';
import type { Expr, Field } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { passThrough } from '../../expressions/resolve.ts';
import type { Plan } from '../plan.ts';
import { joinPlans } from '../verbs/join.ts';
import { project } from '../verbs/project.ts';
import { distinct } from '../verbs/rows.ts';

/** A plan that may read `parameters`, which no input gives it. For each outer row, `args` are their values. */
export interface Subplan {
  readonly plan: Plan;
  readonly parameters: readonly Field[];
  readonly args: readonly Expr[];
}

/** A plan that reads no parameter. An outer row's own rows of it are those that meet the conditions. */
export interface Unnested {
  readonly plan: Plan;
  readonly conditions: readonly Expr[];
}

/** Here some parameters have a column of the plan that holds their value. */
export interface Bound extends Unnested {
  /** Makes an expression read those columns instead. */
  readonly localize: (expr: Expr) => Expr;
}

/** Here an outer row's own rows are all those that have certain values of `keys`, or none. */
export interface Keyed extends Bound {
  readonly keys: readonly Field[];
}

interface Equality {
  readonly operator: string;
  readonly inner: Expr;
  readonly outer: Expr;
}

export function keepWhere(input: Plan, conditions: readonly Expr[]): Plan {
  const condition = conjunction(conditions);
  return condition ? { kind: 'filter', input, condition, output: input.output } : input;
}

/** How a subquery depends on the rows around it. */
export class Correlation {
  readonly #rows: Plan;
  readonly #parameters: readonly Field[];
  readonly #args: readonly Expr[];

  constructor(rows: Plan, { parameters, args }: Subplan) {
    this.#rows = rows;
    this.#parameters = parameters;
    this.#args = args;
  }

  parametersIn(exprs: readonly Expr[]): Field[] {
    const ids = new Set(fieldIds(exprs));
    return this.#parameters.filter(({ id }) => ids.has(id));
  }

  isReadBy(expr: Expr): boolean {
    return this.parametersIn([expr]).length > 0;
  }

  /** Makes an expression read the outer rows in the place of the parameters. */
  withArguments(expr: Expr): Expr {
    return substitute(expr, this.#parameters, this.#args);
  }

  /** Each combination of values that these parameters take, once. */
  domain(parameters: readonly Field[]): Bound {
    const columns = parameters.map((parameter) => ({
      expr: this.withArguments(refTo(parameter)),
      field: newField(parameter.name, parameter),
    }));
    const values = columns.map(({ field }) => refTo(field));
    return {
      plan: distinct(project(this.#rows, columns)),
      conditions: parameters.map((parameter, i) => makeCall('<=>', [refTo(parameter), values[i]])),
      localize: (expr) => substitute(expr, parameters, values),
    };
  }

  /** Repeats each row for each combination of values that it belongs to. The domain's columns come first. */
  joinDomain({ plan, conditions }: Unnested, exprs: readonly Expr[]): Bound {
    const domain = this.domain(this.parametersIn([...conditions, ...exprs]));
    const condition = conjunction(conditions.map(domain.localize));
    return { ...domain, plan: joinPlans(domain.plan, plan, 'inner', condition) };
  }

  /** Gives columns to the parameters of `exprs`. It needs no domain if each is said to equal a column. */
  bind(unnested: Unnested, exprs: readonly Expr[]): Bound {
    const parameters = this.parametersIn(exprs);
    const equalities = unnested.conditions.flatMap((part) => this.#asEquality(part) ?? []);
    const values = parameters.flatMap(({ id, type }) => {
      const equality = equalities.find(
        ({ inner, outer }) => outer.kind === 'field' && outer.id === id && inner.type === type,
      );
      return equality?.inner ?? [];
    });
    if (values.length < parameters.length) return this.joinDomain(unnested, exprs);
    return { ...unnested, localize: (expr) => substitute(expr, parameters, values) };
  }

  /** Binds `exprs`, and leaves only equalities between the plan and the parameters. */
  keyed(unnested: Unnested, exprs: readonly Expr[]): Keyed {
    const isOuter = (part: Expr): boolean => readsOnly(part, this.#parameters);
    const isMixed = (part: Expr): boolean => !isOuter(part) && !this.#asEquality(part);
    const bound = this.bind(unnested, [...exprs, ...unnested.conditions.filter(isMixed)]);
    const input = keepWhere(bound.plan, bound.conditions.filter(isMixed).map(bound.localize));

    const keys: Field[] = [];
    const computed = [];
    const conditions = bound.conditions.filter(isOuter);
    for (const part of bound.conditions) {
      const equality = this.#asEquality(part);
      if (!equality) continue;
      const { operator, inner, outer } = equality;
      const column = input.output.find(({ id }) => inner.kind === 'field' && id === inner.id);
      const key = column ?? newField('key', inner);
      if (!column) computed.push({ expr: inner, field: key });
      if (!keys.includes(key)) keys.push(key);
      conditions.push(makeCall(operator, [outer, refTo(key)]));
    }
    const plan =
      computed.length > 0 ? project(input, [...input.output.map(passThrough), ...computed]) : input;
    return { plan, conditions, keys, localize: bound.localize };
  }

  #asEquality(condition: Expr): Equality | undefined {
    if (condition.kind !== 'call' || !['=', '<=>'].includes(condition.name)) return undefined;
    if (readsOnly(condition, this.#parameters)) return undefined;
    const inner = condition.args.find((arg) => !this.isReadBy(arg));
    const outer = condition.args.find((arg) => readsOnly(arg, this.#parameters));
    return inner && outer && { operator: condition.name, inner, outer };
  }
}
