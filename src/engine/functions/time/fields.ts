// The names of days and months, and the fields of an interval.
import { ArgumentError } from '../../expressions/coerce.ts';
import type { Definition } from '../../expressions/definitions.ts';
import { byRowWith } from '../../expressions/evaluators.ts';
import { literal } from '../../expressions/expr.ts';
import type { Expr } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import type { DataType } from '../../types/data-type.ts';
import { DAY, fieldsOfSpan, HOUR, isSpan, MINUTE } from '../../types/values/interval.ts';
import type { CalendarParts } from '../../types/values/interval.ts';
import { constantOf, define, family } from '../define.ts';
import { partsOf } from './moving.ts';
import type { IntervalValue } from './moving.ts';

export const dayname = define({
  name: 'dayname',
  doc: "The weekday in three letters, such as 'Mon'.",
  params: ['col date'],
  rewrite: ([date]) => makeCall('date_format', [date, literal('E', 'string')]),
});

export const monthname = define({
  name: 'monthname',
  doc: "The month in three letters, such as 'Jan'.",
  params: ['col date'],
  rewrite: ([date]) => makeCall('date_format', [date, literal('MMM', 'string')]),
});

interface Field {
  readonly type: DataType;
  readonly of: (parts: CalendarParts) => number | bigint;
}

const FIELDS: Readonly<Record<string, Field>> = {
  year: { type: 'integer', of: ({ months }) => Number(months / 12n) },
  month: { type: 'byte', of: ({ months }) => Number(months % 12n) },
  day: { type: 'integer', of: ({ days, micros }) => Number(days + micros / DAY) },
  hour: { type: 'byte', of: ({ micros }) => Number((micros % DAY) / HOUR) },
  minute: { type: 'byte', of: ({ micros }) => Number((micros % HOUR) / MINUTE) },
  second: { type: 'decimal(8,6)', of: ({ micros }) => micros % MINUTE },
};

function fieldOf([field, { type }]: readonly Expr[]): Field {
  const name = constantOf<string>(field, 'field');
  const names = isSpan(type) ? fieldsOfSpan(type).map((each) => each.name) : Object.keys(FIELDS);
  if (names.includes(name)) return FIELDS[name];
  throw new ArgumentError(`an ${type} has no ${name}. Use one of ${names.join(', ')}.`);
}

/** `date_part` of an interval. */
const intervalField: Definition = {
  name: 'interval field',
  params: ['field string', 'source any'],
  returns: (args) => fieldOf(args).type,
  evaluate: byRowWith(({ args }) => {
    const { of } = fieldOf(args);
    return (_: string, value: IntervalValue) => of(partsOf(args[1].type, value));
  }),
};

export const TIME_FIELD_FUNCTIONS = family(dayname, monthname, intervalField);
