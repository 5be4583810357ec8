import { PercikError } from '../../common/errors.ts';
import { constantColumn } from '../columns/build.ts';
import type { ColumnData } from '../columns/column.ts';
import { castTo } from '../expressions/coerce.ts';
import type { Definition } from '../expressions/definitions.ts';
import { byRowWith } from '../expressions/evaluators.ts';
import { Frame } from '../expressions/frame.ts';
import { sqlType } from '../expressions/print.ts';
import { decimalParts, isDecimal } from '../types/data-type.ts';
import type { DataType } from '../types/data-type.ts';
import { caster } from '../types/values/cast.ts';
import { formatValue } from '../types/values/format.ts';
import { isSpan } from '../types/values/interval.ts';
import type { Value } from '../types/values/value.ts';
import { ANSI_CURE } from './ansi.ts';
import { castNumbers } from './cast-numbers.ts';
import { evaluateForRounding } from './decimal-arithmetic.ts';
import { family, withData } from './define.ts';

/** A cast to or from an interval fails for a value that does not fit, in either mode. */
function alwaysFails(from: DataType, to: DataType): boolean {
  return isSpan(from) || isSpan(to);
}

const castValues = byRowWith(({ args: [{ type: from }], type: to }, { ansi }) => {
  const cast = caster(from, to, ansi);
  if (!ansi) return cast;
  const cure = alwaysFails(from, to) ? 'or use try_cast' : ANSI_CURE;
  return (value: Value) => {
    const result = cast(value);
    if (result !== null) return result;
    throw new PercikError(
      'INVALID_CAST',
      `The ${from} value "${formatValue(value, from, 'cast').slice(0, 60)}" cannot be cast to ` +
        `${to}. Correct or filter out such values, ${cure} to get null for them.`,
    );
  };
});

export function castColumn(column: ColumnData, type: DataType, ansi: boolean): ColumnData {
  if (column.type === type) return column;
  if (column.type === 'void') return constantColumn(type, null, column.length);
  const frame = Frame.of({ length: column.length, columns: [column] }, { ids: [0], ansi });
  const args = [{ kind: 'field', id: 0, type: column.type, nullable: true } as const];
  return (
    castNumbers(column, type) ??
    castValues({ kind: 'call', name: 'cast', args, type, nullable: true }, frame)
  );
}

const castDefinition: Definition = {
  name: 'cast',
  params: ['value any'],
  evaluate({ args: [value], type }, frame) {
    // In ANSI mode a cast that fails quotes its value, which must then have all its places.
    const column =
      isDecimal(type) && !frame.ansi
        ? evaluateForRounding(value, frame, decimalParts(type).scale)
        : frame.evaluate(value);
    return castColumn(column, type, frame.ansi || alwaysFails(value.type, type));
  },
};

/** Gives null for a value that does not fit, in either mode. `data` is the type. */
const tryCast = withData<DataType>({
  name: 'try_cast',
  params: ['value any'],
  returns: ([value], type) => castTo(value, type).type,
  nullable: true,
  format: ([value], type) => `TRY_CAST(${value} AS ${sqlType(type).toUpperCase()})`,
  evaluate: byRowWith(({ args, type }) => caster(args[0].type, type, true)),
});

export const CAST_FUNCTIONS = family(castDefinition, tryCast);
