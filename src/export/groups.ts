import { isPositional } from '../engine/expressions/definitions.ts';
import {
  fieldIds,
  newField,
  readsOnly,
  refTo,
  replaceExpr,
  substitute,
} from '../engine/expressions/expr.ts';
import type { Expr, Field } from '../engine/expressions/expr.ts';
import { hasFreeVariable } from '../engine/expressions/lambda.ts';
import { printExpr } from '../engine/expressions/print.ts';
import type { Aggregate, Project } from '../engine/logical/plan.ts';
import { distinctNames } from './column-names.ts';
import { reference } from './expressions.ts';
import { F, method, text } from './python/code.ts';
import type { Relation } from './relation.ts';

/** `exprs` are the keys, and then what is computed for each group. */
function groupBy(
  input: Relation,
  keyCount: number,
  exprs: readonly Expr[],
  fields: readonly Field[],
): Relation {
  const names = distinctNames(fields, input.spell);
  if (keyCount > 0 && keyCount === exprs.length) return input.select(exprs, fields).via('distinct');
  const columns = exprs.map((expr, i) =>
    expr.kind === 'field' && input.nameOf(expr.id) === names[i]
      ? reference(names[i])
      : method(input.write.column(expr), 'alias', text(names[i])),
  );
  const groups =
    keyCount > 0 ? method(input.code, 'groupBy', ...columns.slice(0, keyCount)) : input.code;
  const code =
    exprs.length > 0
      ? method(groups, 'agg', ...columns.slice(keyCount))
      : method(method(groups, 'agg', F('count', text('*'))), 'select');
  return input.with(code, fields, names);
}

export function grouped(input: Relation, { keys, aggregates, output }: Aggregate): Relation {
  return groupBy(input, keys.length, [...keys, ...aggregates], output);
}

/** An aggregation and the projection above it, with as much as can be inside `agg`. */
export function groupedAs(input: Relation, plan: Aggregate, { exprs, output }: Project): Relation {
  const [keyFields, results] = [
    plan.output.slice(0, plan.keys.length),
    plan.output.slice(plan.keys.length),
  ];
  const [measures, fields]: [Expr[], Field[]] = [[], []];
  const rest = exprs.map((expr, i) =>
    replaceExpr(expr, (part) => {
      if (fieldIds([part]).length === 0 || !readsOnly(part, results) || isPositional(part))
        return undefined;
      if (part.kind === 'lambda' || hasFreeVariable(part)) return undefined;
      const field = newField(part === expr ? output[i].name : printExpr(part, results), part);
      measures.push(substitute(part, results, plan.aggregates));
      return refTo(fields[fields.push(field) - 1]);
    }),
  );
  return groupBy(
    input,
    keyFields.length,
    [...plan.keys, ...measures],
    [...keyFields, ...fields],
  ).select(rest, output);
}
