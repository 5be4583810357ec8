import { unsupported } from '../../common/errors.ts';
import { inputsFirst } from '../../common/graph.ts';
import { conjuncts } from '../expressions/conjuncts.ts';
import { isPositional } from '../expressions/definitions.ts';
import { literal, newField, refTo, replaceExpr, sameExpr } from '../expressions/expr.ts';
import type { Expr } from '../expressions/expr.ts';
import { makeCall } from '../expressions/make-call.ts';
import { printSyntax } from '../expressions/print.ts';
import { explained, passThrough } from '../expressions/resolve.ts';
import { replaceSyntax, someSyntax, syntaxChildren } from '../expressions/syntax.ts';
import type { CallSyntax, Syntax } from '../expressions/syntax.ts';
import { keepWhere } from '../logical/decorrelate/correlation.ts';
import type { Subplan } from '../logical/decorrelate/correlation.ts';
import { attachPredicate, keepMatched, keepUnmatched } from '../logical/decorrelate/predicate.ts';
import type { Predicate } from '../logical/decorrelate/predicate.ts';
import { attachScalar } from '../logical/decorrelate/scalar.ts';
import type { Attached } from '../logical/decorrelate/scalar.ts';
import { exprsOf } from '../logical/plan.ts';
import type { Plan } from '../logical/plan.ts';
import { checkRowWise, project } from '../logical/verbs/project.ts';
import { postOrder } from '../logical/walk.ts';
import { SUBQUERY } from './ast.ts';
import type { Subquery } from './ast.ts';
import { invalidQuery, planQuery } from './plan-query.ts';
import type { Environment } from './plan-query.ts';
import { callSubquery, hasSubquery, isSubquery } from './planned-subquery.ts';
import type { SubqueryCall } from './planned-subquery.ts';
import { OuterReferences } from './scope.ts';
import type { Scope } from './scope.ts';

export function isRandom(plan: Plan): boolean {
  return postOrder(plan).some((node) => exprsOf(node).some(isPositional));
}

export function refuseSubqueries(syntax: Syntax, place: string): Syntax {
  if (!someSyntax(syntax, (part) => part.kind === 'call' && part.name === SUBQUERY)) return syntax;
  throw unsupported(`subqueries in ${place}`, 'Compute the value in a SELECT.');
}

/**
 * Each subquery of an expression, and whether it stands under a NOT with only AND and OR between.
 * Spark gives false for an unknown IN and NOT IN alike, so there an unknown counts as a match.
 */
function findSubqueries(root: Syntax): Map<CallSyntax, boolean> {
  const found = new Map<CallSyntax, boolean>();
  const underNot = new Set<Syntax>();
  // Each part comes before those within it here, and after them in the result.
  const parts = inputsFirst(root, syntaxChildren);
  for (const part of parts.toReversed()) {
    if (part.kind !== 'call') continue;
    const { name, args } = part;
    const isUnderNot = underNot.has(part);
    const negates =
      name === 'not' ||
      (name === '=' && args.some((arg) => arg.kind === 'literal' && arg.value === false));
    const connects = name === 'and' || name === 'or';
    if (negates ? !isUnderNot : connects && isUnderNot) for (const arg of args) underNot.add(arg);
  }
  for (const part of parts)
    if (part.kind === 'call' && part.name === SUBQUERY) found.set(part, underNot.has(part));
  return found;
}

/** The values that IN seeks: one, or the members of a tuple. */
function soughtBy({ args }: CallSyntax, columns: number): readonly Syntax[] {
  const [value] = args;
  return columns > 1 && value?.kind === 'call' && value.name === 'struct' ? value.args : args;
}

function isNull(syntax: Syntax): boolean {
  return syntax.kind === 'cast'
    ? isNull(syntax.input)
    : syntax.kind === 'literal' && syntax.value === null;
}

/** The subqueries in the expressions over one FROM. Each is planned first, and later joined where it is read. */
export class Subqueries {
  readonly #scope: Scope;
  readonly #environment: Environment;
  readonly #plans: Subplan[] = [];
  readonly #indexByText = new Map<string, number>();

  constructor(scope: Scope, environment: Environment) {
    this.#scope = scope;
    this.#environment = environment;
  }

  async plan(syntax: Syntax): Promise<Syntax> {
    const planned = new Map<Syntax, Syntax>();
    const withPlanned = (part: Syntax): Syntax => replaceSyntax(part, (each) => planned.get(each));
    for (const [call, isNegated] of findSubqueries(syntax))
      planned.set(
        call,
        await this.#planCall({ ...call, args: call.args.map(withPlanned) }, isNegated),
      );
    return withPlanned(syntax);
  }

  /** Joins in the subqueries that the expressions hold. Returns those as they read above the joins. */
  attach(rows: Plan, exprs: readonly Expr[]): { plan: Plan; exprs: Expr[] } {
    let plan = rows;
    const done: { call: SubqueryCall; result: Expr }[] = [];
    const resultOf = (part: Expr): Expr | undefined => {
      if (!isSubquery(part)) return undefined;
      const known = done.find(({ call }) => sameExpr(call, part));
      if (known) return known.result;
      const attached = this.#attachCall(plan, part);
      plan = attached.plan;
      done.push({ call: part, result: attached.result });
      return attached.result;
    };
    const replaced = exprs.map((expr) => replaceExpr(expr, resultOf));
    return { plan, exprs: replaced };
  }

  /** Tests the parts with no subquery first, so that the others meet as few rows as can be. */
  filter(rows: Plan, condition: Expr): Plan {
    if (!hasSubquery(condition)) return keepWhere(rows, [condition]);
    const parts = conjuncts(condition);
    let plan = keepWhere(
      rows,
      parts.filter((part) => !hasSubquery(part)),
    );
    for (const part of parts.filter(hasSubquery)) plan = this.#filterBy(plan, part, true);
    return plan;
  }

  #filterBy(rows: Plan, condition: Expr, wanted: boolean): Plan {
    if (condition.kind === 'call' && condition.name === 'not')
      return this.#filterBy(rows, condition.args[0], !wanted);
    if (isSubquery(condition) && condition.data.kind !== 'scalar') {
      const { plan, predicate } = this.#apply(rows, condition);
      return wanted ? keepMatched(plan, predicate) : keepUnmatched(plan, predicate);
    }
    const { plan, exprs } = this.attach(rows, [wanted ? condition : makeCall('not', [condition])]);
    return keepWhere(plan, exprs);
  }

  async #planCall(call: CallSyntax, isNegated: boolean): Promise<Syntax> {
    const { kind } = call.data as Subquery;
    const index = await this.#planOnce(call.data as Subquery);
    const { plan, parameters, args } = this.#plans[index];
    const columns = plan.output.length;
    const sought = soughtBy(call, columns);
    const wanted = Math.max(1, sought.length);
    if (kind !== 'exists' && columns !== wanted) {
      const count = wanted === 1 ? 'one column' : `${wanted} columns`;
      throw invalidQuery(`This subquery must select ${count}, but selects ${columns}.`);
    }
    const isScalar = kind === 'scalar';
    const use = {
      kind,
      index,
      sought: sought.length,
      countsUnknown: isNegated && kind === 'in',
      type: isScalar ? plan.output[0].type : 'boolean',
      nullable: isScalar,
    } as const;
    const values = args.map((expr, i): Syntax => ({
      kind: 'resolved',
      expr,
      text: parameters[i].name,
    }));
    const planned = callSubquery(use, [...sought, ...values]);
    // As in Spark outside ANSI mode, a constant null is null in any subquery, even an empty one.
    if (this.#environment.settings.ansi || sought.length !== 1 || !isNull(sought[0]))
      return planned;
    return { kind: 'resolved', expr: literal(null, 'boolean'), text: printSyntax(planned) };
  }

  /** The same text gives the same plan, so that GROUP BY can repeat a subquery of the select list. */
  async #planOnce({ query, text }: Subquery): Promise<number> {
    const known = this.#indexByText.get(text);
    if (known !== undefined) return known;
    const outer = new OuterReferences(this.#scope);
    const plan = await planQuery(query, { ...this.#environment, outer });
    const index = this.#plans.push(outer.subplan(plan)) - 1;
    if (!isRandom(plan)) this.#indexByText.set(text, index);
    return index;
  }

  /** The subquery of a call with its arguments, and the rows over which those are computed. */
  #apply(rows: Plan, call: SubqueryCall): { plan: Plan; predicate: Predicate } {
    const { index, countsUnknown } = call.data;
    const subplan = this.#plans[index];
    const attached = this.attach(rows, call.args);
    let { plan } = attached;
    const values = attached.exprs.map((expr) => {
      checkRowWise(expr, 'IN with a subquery');
      if (!isPositional(expr)) return expr;
      // A join would draw a random value anew for each pair of rows.
      const field = newField('sought', expr);
      plan = project(plan, [...plan.output.map(passThrough), { expr, field }]);
      return refTo(field);
    });
    const sought = values.slice(0, values.length - subplan.args.length);
    for (const [i, value] of sought.entries())
      explained('IN', () => makeCall('=', [value, refTo(subplan.plan.output[i])]));
    const args = values.slice(sought.length);
    return { plan, predicate: { ...subplan, args, sought, countsUnknown } };
  }

  #attachCall(rows: Plan, call: SubqueryCall): Attached {
    const { plan, predicate } = this.#apply(rows, call);
    const isScalar = call.data.kind === 'scalar';
    return isScalar ? attachScalar(plan, predicate) : attachPredicate(plan, predicate);
  }
}
