// What the clauses of a SELECT share.
import { newField, refTo, sameExpr, someExpr } from '../expressions/expr.ts';
import type { Expr, Field } from '../expressions/expr.ts';
import type { Named } from '../expressions/resolve.ts';
import { lookUp, sameName } from '../expressions/scope.ts';
import type { Syntax } from '../expressions/syntax.ts';
import type { Plan } from '../logical/plan.ts';
import { project } from '../logical/verbs/project.ts';
import { resolveCondition } from '../logical/verbs/rows.ts';
import { invalidQuery } from './plan-query.ts';
import type { Environment } from './plan-query.ts';
import { Scope } from './scope.ts';
import { Subqueries } from './subqueries.ts';

export function hasWindow(expr: Expr): boolean {
  return someExpr(expr, ({ kind }) => kind === 'window');
}

/** In GROUP BY and ORDER BY, a whole number stands for a column of the result. */
export function atPosition<T>(syntax: Syntax, columns: readonly T[]): T | undefined {
  if (syntax.kind !== 'literal' || syntax.type !== 'integer') return undefined;
  const column = columns[(syntax.value as number) - 1];
  if (column) return column;
  throw invalidQuery(
    `There is no column ${syntax.value} in the result. Give a position from 1 to ${columns.length}.`,
  );
}

/** The rows of a SELECT before it groups them, and what its clauses may read. */
export interface Input {
  plan: Plan;
  readonly scope: Scope;
  readonly subqueries: Subqueries;
}

export function conditionOf(syntax: Syntax, scope: Scope): Expr {
  const condition = resolveCondition(scope.bindOuter(syntax), scope.fields);
  return scope.outer?.withoutOuterAggregates(condition) ?? condition;
}

/** Whether a clause holds just the word ALL, and no column has that name. */
export function meansAll(written: readonly Syntax[], fields: readonly Field[]): boolean {
  const [first] = written;
  const isAll = written.length === 1 && first.kind === 'name' && sameName('all', first.name);
  return isAll && !lookUp('all', fields);
}

export function inputOf(plan: Plan, environment: Environment): Input {
  const scope = new Scope(plan.output, environment.outer);
  return { plan, scope, subqueries: new Subqueries(scope, environment) };
}

/** The columns of a result, and after them those that only its later clauses read. */
export class Computed {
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

export function projected(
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
