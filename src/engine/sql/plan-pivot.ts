import { castTo } from '../expressions/coerce.ts';
import { isAggregate } from '../expressions/definitions.ts';
import { fieldIds, literal, newField, refTo, replaceExpr } from '../expressions/expr.ts';
import type { Expr } from '../expressions/expr.ts';
import { makeCall } from '../expressions/make-call.ts';
import { printSyntax } from '../expressions/print.ts';
import { explained, passThrough, resolve, resolveNamed } from '../expressions/resolve.ts';
import { callOf } from '../expressions/syntax.ts';
import { keepWhere } from '../logical/decorrelate/correlation.ts';
import type { Plan } from '../logical/plan.ts';
import { pivot } from '../logical/verbs/pivot.ts';
import { otherColumns, unpivot } from '../logical/verbs/unpivot.ts';
import type { PivotedRelation, UnpivotedRelation } from './ast.ts';
import { evaluated, resolveConstant } from './constants.ts';
import { invalidQuery } from './plan-query.ts';
import type { Environment } from './plan-query.ts';
import { refuseSubqueries } from './subqueries.ts';

function readsColumnOutsideAggregate(expr: Expr): boolean {
  const rest = replaceExpr(expr, (part) =>
    isAggregate(part) ? literal(null, part.type) : undefined,
  );
  return fieldIds([rest]).length > 0;
}

/** It groups by every column that it does not otherwise read. */
export function planPivot(
  input: Plan,
  { aggregates, columns, values }: PivotedRelation,
  environment: Environment,
): Plan {
  const results = aggregates.flatMap((item) => {
    const named = resolveNamed(refuseSubqueries(item, 'PIVOT'), input.output);
    if (!named.some(({ expr }) => readsColumnOutsideAggregate(expr))) return named;
    throw invalidQuery(`PIVOT computes aggregates, but got ${printSyntax(item)}. Use sum or max.`);
  });
  const written = columns.length > 1 ? callOf('struct', ...columns) : columns[0];
  const expr = resolve(written, input.output);
  const read = new Set(fieldIds([expr, ...results.map((result) => result.expr)]));
  const keys = input.output.filter(({ id, hidden }) => !hidden && !read.has(id));
  const constants = values.map((value) => {
    const constant = resolveConstant(value, 'the IN of PIVOT', environment);
    const what = `the pivot value ${printSyntax(value)}`;
    return evaluated(
      explained(what, () => castTo(constant, expr.type)),
      environment,
    );
  });
  const column = { expr, field: newField(printSyntax(written), expr) };
  const aliases = values.map((value) => (value.kind === 'alias' ? value.name : undefined));
  return pivot(input, keys.map(passThrough), { column, values: constants, aliases }, results);
}

export function planUnpivot(
  input: Plan,
  { groups: written, labelName, valueNames, keepsNulls }: UnpivotedRelation,
): Plan {
  const groups = written.map(({ columns, label }) => {
    const named = columns.flatMap((column) => resolveNamed(column, input.output));
    return {
      label: label ?? named.map(({ field }) => field.name).join('_'),
      values: named.map(({ expr }) => expr),
    };
  });
  const melted = groups.flatMap(({ values }) => values);
  const kept = otherColumns(input, melted).map(passThrough);
  const rows = unpivot(input, kept, groups, labelName, valueNames);
  if (keepsNulls) return rows;
  const hasValue = rows.output
    .slice(-valueNames.length)
    .map((field) => makeCall('isnotnull', [refTo(field)]))
    .reduce((left, right) => makeCall('or', [left, right]));
  return keepWhere(rows, [hasValue]);
}
