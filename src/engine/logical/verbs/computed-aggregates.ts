import { PercikError } from '../../../common/errors.ts';
import { definitionOf, isAggregate } from '../../expressions/definitions.ts';
import { refTo, replaceExpr, sameExpr, someExpr } from '../../expressions/expr.ts';
import type { Expr, Field } from '../../expressions/expr.ts';
import { printSyntax } from '../../expressions/print.ts';
import { resolve } from '../../expressions/resolve.ts';
import { unknownColumn } from '../../expressions/scope.ts';
import { replaceSyntax } from '../../expressions/syntax.ts';
import type { Syntax } from '../../expressions/syntax.ts';
import { idsOf, isRowPicker } from '../plan.ts';
import type { Aggregate, Plan } from '../plan.ts';

function resolvedOrNone(syntax: Syntax, fields: readonly Field[]): Expr | undefined {
  try {
    return resolve(syntax, fields);
  } catch (error) {
    if (error instanceof PercikError) return undefined;
    throw error;
  }
}

/** The call, if it is an aggregate, or is defined by aggregates as `avg` is. */
function aggregateCall(syntax: Syntax, fields: readonly Field[]): Expr | undefined {
  if (syntax.kind !== 'call') return undefined;
  const { aggregate, rewrite } = definitionOf(syntax.name);
  const expr = (aggregate ?? rewrite) && resolvedOrNone(syntax, fields);
  return expr && someExpr(expr, isAggregate) ? expr : undefined;
}

/** The expression as it reads above the aggregation, if that computes all that it needs. */
function above({ keys, aggregates, output }: Aggregate, expr: Expr): Expr | undefined {
  const result = replaceExpr(expr, (part) => {
    const position = aggregates.findIndex((call) => sameExpr(call, part));
    return position < 0 ? undefined : refTo(output[keys.length + position]);
  });
  return someExpr(result, isAggregate) || !readsOnly(result, output) ? undefined : result;
}

function readsOnly(expr: Expr, fields: readonly Field[]): boolean {
  const ids = idsOf(fields);
  return !someExpr(expr, (part) => part.kind === 'field' && !ids.includes(part.id));
}

/** As in Spark, a filter or a sort after `agg` may repeat one of its aggregates. */
export function withComputedAggregates(table: Plan, syntax: Syntax): Syntax {
  let plan = table;
  while (isRowPicker(plan)) plan = plan.input;
  if (plan.kind !== 'project' || plan.input.kind !== 'aggregate') return syntax;
  const aggregation = plan.input;
  const asWritten = resolvedOrNone(syntax, table.output);
  if (asWritten && !someExpr(asWritten, isAggregate)) return syntax;
  return replaceSyntax(syntax, (part) => {
    const call = aggregateCall(part, aggregation.input.output);
    const expr = call && above(aggregation, call);
    if (!expr) return undefined;
    const text = printSyntax(part);
    // This has `reachingBack` bring the results up.
    if (!readsOnly(expr, table.output)) throw unknownColumn(text, table.output);
    return { kind: 'resolved', expr, text };
  });
}
