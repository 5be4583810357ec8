// Adding and counting a unit of time that is given by its name.
import { ArgumentError } from '../../expressions/coerce.ts';
import { byRowWith } from '../../expressions/evaluators.ts';
import type { Expr } from '../../expressions/expr.ts';
import { civil, MICROS_PER_DAY } from '../../types/values/calendar.ts';
import { DAY, INTERVAL_UNITS } from '../../types/values/interval.ts';
import type { CalendarParts } from '../../types/values/interval.ts';
import { timestampToLong } from '../../types/values/timestamps.ts';
import { constantOf, define, family } from '../define.ts';
import { moved } from './moving.ts';

const NOTHING: CalendarParts = { months: 0n, days: 0n, micros: 0n };

function unitOf(arg: Expr): CalendarParts {
  const name = String(constantOf(arg, 'unit')).toLowerCase();
  if (name === 'quarter') return { ...NOTHING, months: 3n };
  const unit = INTERVAL_UNITS.get(name === 'dayofyear' ? 'day' : name);
  if (unit) return { ...NOTHING, [unit.part]: unit.size };
  const choices = ['quarter', ...INTERVAL_UNITS.keys()].join(', ');
  throw new ArgumentError(`there is no unit "${name}". Use one of ${choices}.`);
}

function checkUnit(args: Expr[]): Expr[] {
  unitOf(args[0]);
  return args;
}

export const timestamp_add = define({
  name: 'timestamp_add',
  doc: "The time so many of a unit, such as 'hour', later. In SQL, `timestampadd(HOUR, 2, t)`.",
  params: ['unit =string plain', 'quantity long', 'ts timestamp'],
  coerce: checkUnit,
  returns: 'timestamp',
  format: (args) => `timestampadd(${args.join(', ')})`,
  evaluate: byRowWith(({ args }) => {
    const unit = unitOf(args[0]);
    return (_: string, quantity: bigint, time: number) => moved(time, unit, quantity);
  }),
});

/** A month is whole once the end has reached the start's day of the month and time of day. */
function wholeMonths(start: number, end: number): bigint {
  const startDay = Math.floor(start / MICROS_PER_DAY);
  const lastDay = startDay + Math.trunc((end - start) / MICROS_PER_DAY);
  const from = civil(startDay);
  const to = civil(lastDay);
  const months = 12 * (to.year - from.year) + to.month - from.month;
  const fallsShort = months * (to.day - from.day) < 0;
  return BigInt(fallsShort ? months - Math.sign(months) : months);
}

export const timestamp_diff = define({
  name: 'timestamp_diff',
  doc: "The whole units, such as 'hour', from `start` to `end`. In SQL, `timestampdiff(HOUR, a, b)`.",
  params: ['unit =string plain', 'start timestamp', 'end timestamp'],
  coerce: checkUnit,
  returns: 'long',
  format: (args) => `timestampdiff(${args.join(', ')})`,
  evaluate: byRowWith(({ args }) => {
    const { months, days, micros } = unitOf(args[0]);
    if (months > 0n)
      return (_: string, start: number, end: number) => wholeMonths(start, end) / months;
    const size = days * DAY + micros;
    return (_: string, start: number, end: number) =>
      (timestampToLong(end) - timestampToLong(start)) / size;
  }),
});

export const TIME_UNIT_FUNCTIONS = family(timestamp_add, timestamp_diff);
