// How the clauses of a SELECT may use the names of its result's columns.
import { PercikError } from '../../common/errors.ts';
import { isAggregate, roleOf } from '../expressions/definitions.ts';
import { sameExpr, someExpr } from '../expressions/expr.ts';
import type { Expr, Field } from '../expressions/expr.ts';
import { explained, memberAt } from '../expressions/resolve.ts';
import type { Named } from '../expressions/resolve.ts';
import { lookUp } from '../expressions/scope.ts';
import { replaceSyntax } from '../expressions/syntax.ts';
import type { Syntax } from '../expressions/syntax.ts';
import type { Scope } from './scope.ts';

export const hasAggregate = (expr: Expr): boolean => someExpr(expr, isAggregate);

function orUndefined<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof PercikError) return undefined;
    throw error;
  }
}

function resultColumn(name: string, columns: readonly Named[]): Syntax | undefined {
  const found = lookUp(
    name,
    columns.map(({ field }) => field),
  );
  const column = columns.find(({ field }) => field === found?.field);
  if (!found || !column) return undefined;
  const expr = explained(name, () => memberAt(column.expr, found.path));
  return { kind: 'resolved', expr, text: name };
}

/** For the select list and GROUP BY: a name is the result's only if the input lacks it. */
export function inputFirst(
  syntax: Syntax,
  columns: readonly Named[],
  fields: readonly Field[],
): Syntax {
  return replaceSyntax(syntax, (part) =>
    part.kind === 'name' && !lookUp(part.name, fields)
      ? resultColumn(part.name, columns)
      : undefined,
  );
}

/**
 * For ORDER BY and HAVING: a name is the result's, except within an aggregate, and within what
 * spells out one of `keys`.
 */
export function resultFirst(
  syntax: Syntax,
  columns: readonly Named[],
  scope: Scope,
  keys: readonly Expr[] = [],
): Syntax {
  const inInput = (part: Syntax): Expr | undefined => orUndefined(() => scope.resolve(part));
  const aggregates = (part: Syntax): boolean => {
    const expr = inInput(part);
    return expr !== undefined && (hasAggregate(expr) || roleOf(expr) === 'grouping');
  };
  return replaceSyntax(syntax, (part) => {
    const expr = keys.length > 0 ? inInput(part) : undefined;
    if (expr && keys.some((key) => sameExpr(key, expr))) return part;
    if (part.kind === 'name') {
      // The input's column serves where the result has two of the name, or for `t.x` no member `x`.
      const column = (): Syntax | undefined => resultColumn(part.name, columns);
      return inInput(part) ? orUndefined(column) : column();
    }
    return part.kind === 'call' && aggregates(part) && !part.args.some(aggregates)
      ? part
      : undefined;
  });
}
