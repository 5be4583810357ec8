// Dates and timestamps moved by intervals, and the interval between two of them.
import { PercikError } from '../../../common/errors.ts';
import { numberColumn } from '../../columns/column.ts';
import type { ColumnData, NarrowArray, NumberColumn } from '../../columns/column.ts';
import { asDoubles } from '../../columns/longs.ts';
import { intersectValidity } from '../../columns/validity.ts';
import { wholeColumn, wholeNumbersOf } from '../../columns/wholes.ts';
import { combineExactly } from '../../compute/arithmetic.ts';
import { unify } from '../../expressions/coerce.ts';
import type { Definition } from '../../expressions/definitions.ts';
import { byRowWith, evaluateSides } from '../../expressions/evaluators.ts';
import type { DataType } from '../../types/data-type.ts';
import type { DayTimeType } from '../../types/definition.ts';
import { MICROS_PER_DAY } from '../../types/values/calendar.ts';
import { addMonths } from '../../types/values/date-arithmetic.ts';
import { DAY, isDayTime, isYearMonth } from '../../types/values/interval.ts';
import type { CalendarParts } from '../../types/values/interval.ts';
import {
  addMicros,
  FURTHEST_TIMESTAMP,
  timestampFromUnits,
  timestampToLong,
} from '../../types/values/timestamps.ts';
import { daysOf, midnightsOf } from '../cast-numbers.ts';
import { mapDays } from '../date-loops.ts';
import { family, infix, memoized } from '../define.ts';
import { calendarParts } from './calendar-intervals.ts';
import { spanValue } from './spans.ts';
import type { Count } from './spans.ts';

/** The days in this many months surely fit in 32 bits. */
const MOST_QUICK_MONTHS = 1_000_000;

export type IntervalValue = Count | string;

/** An interval of any of the three kinds as a calendar interval. */
export function partsOf(type: DataType, value: IntervalValue): CalendarParts {
  if (typeof value === 'string') return calendarParts(value);
  const count = BigInt(value);
  return isYearMonth(type)
    ? { months: count, days: 0n, micros: 0n }
    : { months: 0n, days: 0n, micros: count };
}

export function checkedTimestamp(timestamp: number): number {
  if (Math.abs(timestamp) <= FURTHEST_TIMESTAMP) return timestamp;
  throw new PercikError(
    'ARITHMETIC_OVERFLOW',
    'A time is over 290,000 years away. Check the numbers that it is made from.',
  );
}

/** A timestamp with an interval added so many times, the months first. */
export function moved(timestamp: number, parts: CalendarParts, times: bigint): number {
  const day = Math.floor(timestamp / MICROS_PER_DAY);
  const days = parts.months === 0n ? 0 : addMonths(day, Number(parts.months * times)) - day;
  const rest = timestampFromUnits((parts.days * DAY + parts.micros) * times, 1_000_000n);
  return checkedTimestamp(addMicros(addMicros(timestamp, days * MICROS_PER_DAY), rest));
}

function microsOf({ type, values }: NumberColumn): Float64Array {
  return type === 'date' ? midnightsOf(values) : asDoubles(values);
}

export function areExact(timestamps: Float64Array): boolean {
  for (let row = 0; row < timestamps.length; row++) {
    if (!(Math.abs(timestamps[row]) <= Number.MAX_SAFE_INTEGER)) return false;
  }
  return true;
}

/** The microseconds that an interval comes to from each start, where a typed loop can tell. */
function shiftsFrom(
  starts: Float64Array,
  intervals: ColumnData,
  operator: '+' | '-',
): NarrowArray | undefined {
  if (isDayTime(intervals.type)) return wholeNumbersOf(intervals);
  if (intervals.layout !== 'number' || intervals.length !== 1) return undefined;
  const sign = operator === '+' ? 1 : -1;
  const months = sign * intervals.values[0];
  if (Math.abs(months) > MOST_QUICK_MONTHS) return undefined;
  return midnightsOf(mapDays(daysOf(starts), (day) => sign * (addMonths(day, months) - day)));
}

function moving(operator: '+' | '-'): Definition {
  const sign = operator === '+' ? 1n : -1n;
  const general = byRowWith(({ type, args }) => {
    const parts = memoized((value: IntervalValue) => partsOf(args[1].type, value));
    if (type === 'timestamp')
      return (time: number, value: IntervalValue) => moved(time, parts(value), sign);
    return (day: number, value: IntervalValue) =>
      Math.floor(moved(day * MICROS_PER_DAY, parts(value), sign) / MICROS_PER_DAY);
  });
  return {
    name: `time ${operator}`,
    params: ['time any', 'interval any'],
    format: ([time, interval]) => `${time} ${operator} ${interval}`,
    evaluate(call, frame) {
      const [times, intervals] = evaluateSides(call, frame);
      const starts = microsOf(times as NumberColumn);
      const shifts = areExact(starts) && shiftsFrom(starts, intervals, operator);
      const ends = shifts && combineExactly(operator, starts, shifts, frame.length);
      if (!ends) return general(call, frame);
      const validity = intersectValidity([times, intervals]);
      return call.type === 'date'
        ? numberColumn('date', daysOf(ends), validity)
        : numberColumn('timestamp', ends, validity);
    },
  };
}

const subtractRows = byRowWith(({ type, args }) => {
  const toMicros = args[0].type === 'date' ? (day: number) => BigInt(day) * DAY : timestampToLong;
  return (end: number, start: number) => spanValue(type, toMicros(end) - toMicros(start));
});

const between: Definition = {
  name: 'time between',
  params: ['end any', 'start any'],
  coerce: unify,
  returns: ([{ type }]) => (type === 'date' ? 'interval day' : 'interval day to second'),
  format: infix('-'),
  evaluate(call, frame) {
    const sides = evaluateSides<NumberColumn>(call, frame);
    const [ends, starts] = sides.map(microsOf);
    const spans =
      areExact(ends) && areExact(starts) && combineExactly('-', ends, starts, frame.length);
    if (!spans) return subtractRows(call, frame);
    return wholeColumn(call.type as DayTimeType, spans, intersectValidity(sides));
  },
};

export const MOVING_FUNCTIONS = family(moving('+'), moving('-'), between);
