import { invalidArgument } from '../../../common/arguments.ts';
import { literalOf } from '../../expressions/column.ts';
import { castTo } from '../../expressions/coerce.ts';
import { newField, refTo } from '../../expressions/expr.ts';
import type { Field } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { passThrough } from '../../expressions/resolve.ts';
import type { Plan } from '../plan.ts';
import { isFloating, isNumeric } from '../../types/data-type.ts';
import type { DataType } from '../../types/data-type.ts';
import { describeJs } from '../../types/values/from-js.ts';
import { project } from './project.ts';

function kindOf(type: DataType): string {
  return isNumeric(type) ? 'number' : type;
}

/** Each pair applies to the columns of its own kind: numbers, text or booleans. */
export function replaceValues(
  input: Plan,
  pairs: readonly (readonly [unknown, unknown])[],
  fields: readonly Field[],
): Plan {
  const swaps = pairs.map((pair) => {
    const [from, to] = pair.map((value) => literalOf(value ?? null));
    if (
      pair[1] !== undefined &&
      from.value !== null &&
      (to.value === null || kindOf(from.type) === kindOf(to.type))
    )
      return { from, to };
    throw invalidArgument(
      `replace cannot put ${describeJs(pair[1])} in place of ${describeJs(pair[0])}. Give a value of the same kind, or null; to replace nulls, use fillna.`,
    );
  });
  const chosen = new Set(fields);
  const columns = input.output.map((field) => {
    const own = chosen.has(field)
      ? swaps.filter(({ from }) => kindOf(from.type) === kindOf(field.type))
      : [];
    if (own.length === 0) return passThrough(field);
    const expr = makeCall('when', [
      ...own.flatMap(({ from, to }) => [
        makeCall('=', [refTo(field), from]),
        castTo(to, field.type),
      ]),
      refTo(field),
    ]);
    // Spark casts the new number from a double, and so says that an exact column may be null.
    const nullable = expr.nullable || (isNumeric(field.type) && !isFloating(field.type));
    return { expr, field: newField(field.name, { type: expr.type, nullable }) };
  });
  return project(input, columns);
}
