import { PercikError } from '../../common/errors.ts';
import { constantColumn } from '../columns/build.ts';
import { allocate, numberColumn } from '../columns/column.ts';
import type { ColumnData } from '../columns/column.ts';
import { longsFromNumbers, longsToNumbers } from '../columns/longs.ts';
import { castTo } from '../expressions/coerce.ts';
import { byRowWith } from '../expressions/evaluators.ts';
import { Frame } from '../expressions/frame.ts';
import { sqlType } from '../expressions/print.ts';
import type { DataType } from '../types/data-type.ts';
import { MICROS_PER_DAY } from '../types/values/calendar.ts';
import { caster } from '../types/values/cast.ts';
import { formatValue } from '../types/values/format.ts';
import type { Value } from '../types/values/value.ts';
import { ANSI_CURE } from './ansi.ts';
import type { Definition } from '../expressions/definitions.ts';
import { family } from './define.ts';

/** The casts that cannot fail and need no look at single values. */
function castBuffers(column: ColumnData, to: DataType): ColumnData | undefined {
  const { type: from, validity, length } = column;
  if (from === 'void') return constantColumn(to, null, length);
  if (column.layout === 'long' && to === 'double') {
    return numberColumn(to, longsToNumbers(column.values), validity);
  }
  if (column.layout !== 'number') return undefined;
  const { values } = column;
  if (from === 'timestamp' && to === 'date') {
    const days = new Int32Array(length);
    for (let row = 0; row < length; row++) days[row] = Math.floor(values[row] / MICROS_PER_DAY);
    return numberColumn(to, days, validity);
  }
  if (from === 'date' || from === 'timestamp') return undefined;
  const isWhole = from === 'integer' || from === 'boolean';
  if (isWhole && to === 'long') return longsFromNumbers(values, validity);
  if (to !== 'double' && to !== 'float' && !(isWhole && to === 'integer')) return undefined;
  const widened = allocate(to, length);
  widened.set(values);
  return numberColumn(to, widened, validity);
}

const castValues = byRowWith(({ args: [{ type: from }], type: to }, { ansi }) => {
  const cast = caster(from, to, ansi);
  if (!ansi) return cast;
  return (value: Value) => {
    const result = cast(value);
    if (result !== null) return result;
    throw new PercikError(
      'INVALID_CAST',
      `The ${from} value "${formatValue(value, from, 'cast').slice(0, 60)}" cannot be cast to ` +
        `${to}. Correct or filter out such values, ${ANSI_CURE} to get null for them.`,
    );
  };
});

export function castColumn(column: ColumnData, type: DataType, ansi: boolean): ColumnData {
  if (column.type === type) return column;
  const frame = Frame.of({ length: column.length, columns: [column] }, { ids: [0], ansi });
  const args = [{ kind: 'field', id: 0, type: column.type, nullable: true } as const];
  return (
    castBuffers(column, type) ??
    castValues({ kind: 'call', name: 'cast', args, type, nullable: true }, frame)
  );
}

const castDefinition: Definition = {
  name: 'cast',
  params: ['value any'],
  evaluate: ({ args, type }, frame) => castColumn(frame.evaluate(args[0]), type, frame.ansi),
};

/** Gives null for a value that does not fit, in either mode. `data` is the type. */
const tryCast: Definition = {
  name: 'try_cast',
  params: ['value any'],
  returns: ([value], type) => castTo(value, type as DataType).type,
  nullable: true,
  format: ([value], type) => `TRY_CAST(${value} AS ${sqlType(type as DataType).toUpperCase()})`,
  evaluate: byRowWith(({ args, type }) => caster(args[0].type, type, true)),
};

export const CAST_FUNCTIONS = family(castDefinition, tryCast);
