import { literal, newField, refTo } from '../../expressions/expr.ts';
import type { Literal } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { explained, passThrough } from '../../expressions/resolve.ts';
import type { Named } from '../../expressions/resolve.ts';
import type { Syntax } from '../../expressions/syntax.ts';
import type { Plan } from '../plan.ts';
import { formatValue } from '../../types/values/format.ts';
import { aggregate, aggregateNamed } from './aggregate.ts';

export interface Pivot {
  readonly column: Named;
  readonly values: readonly Literal[];
}

/** Aggregates by the keys and the pivot column, and then spreads each group's results over columns. */
export function pivot(
  input: Plan,
  given: readonly Named[],
  { column, values }: Pivot,
  items: readonly Syntax[],
): Plan {
  const cells = aggregate(
    input,
    [...given, { ...column, field: newField(column.field.name, column.field) }],
    items,
  );
  const keys = cells.output.slice(0, given.length).map(passThrough);
  const [label, ...results] = cells.output.slice(given.length);
  const spread = values.flatMap((value) =>
    results.map((result): Named => {
      const isOwn = explained(`the pivot on "${label.name}"`, () =>
        makeCall('<=>', [refTo(label), value]),
      );
      const expr = makeCall('first', [
        makeCall('when', [isOwn, refTo(result)]),
        literal(true, 'boolean'),
      ]);
      const name = formatValue(value.value, value.type, 'cast');
      return { expr, field: newField(results.length > 1 ? `${name}_${result.name}` : name, expr) };
    }),
  );
  return aggregateNamed(cells, keys, [...keys, ...spread]);
}
