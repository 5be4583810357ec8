import { literal, newField, refTo, replaceExpr, substitute } from '../../expressions/expr.ts';
import { isAggregate } from '../../expressions/definitions.ts';
import type { Expr, Literal } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { explained, passThrough } from '../../expressions/resolve.ts';
import type { Named } from '../../expressions/resolve.ts';
import { isNumeric } from '../../types/data-type.ts';
import { formatValue } from '../../types/values/format.ts';
import type { Plan } from '../plan.ts';
import { aggregateNamed, group, orValueOfNoRows } from './aggregate.ts';
import { project } from './project.ts';

export interface Pivot {
  readonly column: Named;
  readonly values: readonly Literal[];
  /** For each value, a name for its columns in the place of its own text. */
  readonly aliases?: readonly (string | undefined)[];
}

function skippingNulls(expr: Expr): Expr {
  return replaceExpr(expr, (part) =>
    isAggregate(part) && (part.name === 'first' || part.name === 'last')
      ? makeCall(part.name, [part.args[0], literal(true, 'boolean')])
      : undefined,
  );
}

/**
 * Aggregates by the keys and the pivot column, and then spreads each group's results over columns.
 * As in Spark, a cell with no rows is null if all results are numbers or booleans. Otherwise it has
 * the aggregates of no rows, such as a count of 0, and `first` and `last` skip nulls.
 */
export function pivot(
  input: Plan,
  given: readonly Named[],
  { column, values, aliases }: Pivot,
  results: readonly Named[],
): Plan {
  const label = newField(column.field.name, column.field);
  const cellKeys = [...given, { ...column, field: label }];
  const isNumerical = results.every(({ expr: { type } }) => isNumeric(type) || type === 'boolean');
  const exprs = results.map(({ expr }) => (isNumerical ? expr : skippingNulls(expr)));
  const grouped = isNumerical ? undefined : group(input, cellKeys, exprs);
  const cells = grouped?.plan ?? aggregateNamed(input, cellKeys, [...cellKeys, ...results]);
  const keys = cells.output.slice(0, given.length).map(passThrough);
  const measures = cells.output.slice(cellKeys.length);

  const picks: Named[] = [];
  const spread = values.flatMap((value, position) => {
    const isOwn = explained(`the pivot on "${label.name}"`, () =>
      makeCall('<=>', [refTo(label), value]),
    );
    const own = measures.map((measure): Named => {
      const cell = makeCall('when', [isOwn, refTo(measure)]);
      const expr = makeCall('first', [cell, literal(true, 'boolean')]);
      return { expr, field: newField(measure.name, expr) };
    });
    picks.push(...own);
    const filled = own.map(({ field }, i) => orValueOfNoRows({ ...measures[i], id: field.id }));
    const name = aliases?.[position] ?? formatValue(value.value, value.type, 'cast');
    return results.map(({ field }, i): Named => {
      const expr = grouped
        ? substitute(grouped.exprs[i], [label, ...measures], [value, ...filled])
        : refTo(own[i].field);
      return { expr, field: newField(results.length > 1 ? `${name}_${field.name}` : name, expr) };
    });
  });
  if (grouped)
    return project(aggregateNamed(cells, keys, [...keys, ...picks]), [...keys, ...spread]);
  const named = picks.map(({ expr }, i) => ({ expr, field: spread[i].field }));
  return aggregateNamed(cells, keys, [...keys, ...named]);
}
