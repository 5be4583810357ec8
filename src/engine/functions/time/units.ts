// Adding and counting a unit of time that is given by its name.
import { longColumn, numberColumn } from '../../columns/column.ts';
import type { NumberColumn } from '../../columns/column.ts';
import { asDoubles } from '../../columns/longs.ts';
import { intersectValidity } from '../../columns/validity.ts';
import { wholeNumbersOf } from '../../columns/wholes.ts';
import { combineExactly } from '../../compute/arithmetic.ts';
import { ArgumentError } from '../../expressions/coerce.ts';
import type { Evaluator } from '../../expressions/definitions.ts';
import { byRowWith } from '../../expressions/evaluators.ts';
import type { Expr } from '../../expressions/expr.ts';
import { civil, MICROS_PER_DAY } from '../../types/values/calendar.ts';
import { DAY, INTERVAL_UNITS } from '../../types/values/interval.ts';
import type { CalendarParts } from '../../types/values/interval.ts';
import { timestampToLong } from '../../types/values/timestamps.ts';
import { constantOf, define, family } from '../define.ts';
import { areExact, moved } from './moving.ts';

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

/** The microseconds of a unit that has no months, as a constant for whole arrays. */
function fixedSize(arg: Expr): Float64Array | undefined {
  const { months, days, micros } = unitOf(arg);
  return months === 0n ? Float64Array.of(Number(days * DAY + micros)) : undefined;
}

const addRows = byRowWith(({ args }) => {
  const unit = unitOf(args[0]);
  return (_: string, quantity: bigint, time: number) => moved(time, unit, quantity);
});

const addUnits: Evaluator = (call, frame) => {
  const size = fixedSize(call.args[0]);
  if (!size) return addRows(call, frame);
  const [quantities, times] = frame.evaluateAll(call.args.slice(1));
  const starts = asDoubles((times as NumberColumn).values);
  const counts = areExact(starts) && wholeNumbersOf(quantities);
  const shifts = counts && combineExactly('*', counts, size, frame.length);
  const ends = shifts && combineExactly('+', starts, shifts, frame.length);
  if (!ends) return addRows(call, frame);
  return numberColumn('timestamp', ends, intersectValidity([quantities, times]));
};

export const timestamp_add = define({
  name: 'timestamp_add',
  doc: "The time so many of a unit, such as 'hour', later. In SQL, `timestampadd(HOUR, 2, t)`.",
  params: ['unit =string plain', 'quantity long', 'ts timestamp'],
  coerce: checkUnit,
  returns: 'timestamp',
  format: (args) => `timestampadd(${args.join(', ')})`,
  evaluate: addUnits,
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

const countRows = byRowWith(({ args }) => {
  const { months, days, micros } = unitOf(args[0]);
  if (months > 0n)
    return (_: string, start: number, end: number) => wholeMonths(start, end) / months;
  const size = days * DAY + micros;
  return (_: string, start: number, end: number) =>
    (timestampToLong(end) - timestampToLong(start)) / size;
});

const countUnits: Evaluator = (call, frame) => {
  const size = fixedSize(call.args[0]);
  if (!size) return countRows(call, frame);
  const times = frame.evaluateAll(call.args.slice(1)) as NumberColumn[];
  const [starts, ends] = times.map(({ values }) => asDoubles(values));
  const spans =
    areExact(starts) && areExact(ends) && combineExactly('-', ends, starts, frame.length);
  const counts = spans && combineExactly('/', spans, size, frame.length);
  return counts ? longColumn(counts, intersectValidity(times)) : countRows(call, frame);
};

export const timestamp_diff = define({
  name: 'timestamp_diff',
  doc: "The whole units, such as 'hour', from `start` to `end`. In SQL, `timestampdiff(HOUR, a, b)`.",
  params: ['unit =string plain', 'start timestamp', 'end timestamp'],
  coerce: checkUnit,
  returns: 'long',
  format: (args) => `timestampdiff(${args.join(', ')})`,
  evaluate: countUnits,
});

export const TIME_UNIT_FUNCTIONS = family(timestamp_add, timestamp_diff);
