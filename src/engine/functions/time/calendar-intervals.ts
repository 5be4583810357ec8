// The calendar interval, which holds months, days and microseconds side by side.
import { internalError } from '../../../common/errors.ts';
import type { Definition } from '../../expressions/definitions.ts';
import { byRow, byRowWith } from '../../expressions/evaluators.ts';
import {
  DAY,
  fitsCalendar,
  formatUnits,
  HOUR,
  MINUTE,
  parseUnits,
} from '../../types/values/interval.ts';
import type { CalendarParts } from '../../types/values/interval.ts';
import { divisionByZero } from '../ansi.ts';
import { define, family, infix } from '../define.ts';
import type { ColumnFunction } from '../define.ts';
import { intervalOverflow } from './spans.ts';

export function calendarParts(value: string): CalendarParts {
  const parts = parseUnits(value);
  if (!parts) throw internalError(`"${value}" is no calendar interval`);
  return parts;
}

function calendarValue(parts: CalendarParts, fails: boolean): string | null {
  if (fitsCalendar(parts)) return formatUnits(parts);
  if (fails) throw intervalOverflow();
  return null;
}

const PARTS = [
  'years? integer=0',
  'months? integer=0',
  'weeks? integer=0',
  'days? integer=0',
  'hours? integer=0',
  'mins? integer=0',
  'secs? decimal(38,6)',
] as const;

/** Spark's name for the column shows the seconds that were left out. */
export function withSeconds(name: string, count: number): (args: string[]) => string {
  return (args) => `${name}(${[...args, '0.000000'].slice(0, count).join(', ')})`;
}

function maker(name: string, doc: string, mayFail: boolean): ColumnFunction<typeof PARTS> {
  return define({
    name,
    doc,
    params: PARTS,
    returns: 'interval',
    nullable: true,
    format: withSeconds(name, PARTS.length),
    evaluate: byRowWith((_, { ansi }) => (...given: (number | bigint)[]) => {
      const [years, months, weeks, days, hours, minutes, micros = 0n] = given.map(BigInt);
      const parts = {
        months: 12n * years + months,
        days: 7n * weeks + days,
        micros: hours * HOUR + minutes * MINUTE + micros,
      };
      return calendarValue(parts, mayFail && ansi);
    }),
  });
}

export const make_interval = maker(
  'make_interval',
  'A calendar interval, to add to a date or a timestamp.',
  true,
);

export const try_make_interval = maker(
  'try_make_interval',
  'Like `make_interval`, with null for one that is too long in either mode.',
  false,
);

function summing(operator: '+' | '-'): Definition {
  const sign = operator === '+' ? 1n : -1n;
  return {
    name: `calendar ${operator}`,
    params: ['left interval', 'right interval'],
    format: infix(operator),
    evaluate: byRow((left: string, right: string) => {
      const a = calendarParts(left);
      const b = calendarParts(right);
      const months = a.months + sign * b.months;
      const days = a.days + sign * b.days;
      return calendarValue({ months, days, micros: a.micros + sign * b.micros }, true);
    }),
  };
}

/** Part of a month is dropped, and part of a day goes to the microseconds. */
function scaled(value: string, scale: (part: number) => number): string | null {
  const parts = calendarParts(value);
  const months = scale(Number(parts.months));
  const days = scale(Number(parts.days));
  const micros = scale(Number(parts.micros)) + Number(DAY) * (days - Math.trunc(days));
  if (!Number.isFinite(months + days + micros)) throw intervalOverflow();
  const wholes = {
    months: BigInt(Math.trunc(months)),
    days: BigInt(Math.trunc(days)),
    micros: BigInt(Math.round(micros)),
  };
  return calendarValue(wholes, true);
}

const product: Definition = {
  name: 'calendar *',
  params: ['interval interval', 'factor double'],
  format: infix('*'),
  evaluate: byRow((value: string, factor: number) => scaled(value, (part) => part * factor)),
};

const quotient: Definition = {
  name: 'calendar /',
  params: ['interval interval', 'divisor double'],
  nullable: true,
  format: infix('/'),
  evaluate: byRowWith((_, { ansi }) => (value: string, divisor: number) => {
    if (divisor !== 0) return scaled(value, (part) => part / divisor);
    if (ansi) throw divisionByZero();
    return null;
  }),
};

export const CALENDAR_INTERVAL_FUNCTIONS = family(
  make_interval,
  try_make_interval,
  summing('+'),
  summing('-'),
  product,
  quotient,
);
