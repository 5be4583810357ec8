// Date functions a whole column at a time. The dates of a table fall on few days, so the calendar is
// worked out once for each day and then looked up.
import { numberColumn } from '../columns/column.ts';
import type { NumberColumn } from '../columns/column.ts';
import { asDoubles } from '../columns/longs.ts';
import { unfilled } from '../columns/scratch.ts';
import type { Evaluator } from '../expressions/definitions.ts';
import { byColumn } from '../expressions/evaluators.ts';
import { civil, MICROS_PER_DAY, MICROS_PER_SECOND } from '../types/values/calendar.ts';
import { daysInMonth } from '../types/values/date-arithmetic.ts';
import { secondOf } from '../types/values/timestamps.ts';
import { daysOf } from './cast-numbers.ts';

const SECONDS_PER_DAY = 86_400;

/** `compute` must not fail, since it also sees null rows and days that no row has. */
export function mapDays(days: Int32Array, compute: (day: number) => number): Int32Array {
  const results = unfilled(Int32Array, days.length);
  let least = days[0] | 0;
  let most = least;
  for (let row = 1; row < days.length; row++) {
    if (days[row] < least) least = days[row];
    if (days[row] > most) most = days[row];
  }
  if (most - least >= days.length) {
    for (let row = 0; row < days.length; row++) results[row] = compute(days[row]);
    return results;
  }
  const table = unfilled(Int32Array, most - least + 1);
  for (let i = 0; i < table.length; i++) table[i] = compute(least + i);
  for (let row = 0; row < days.length; row++) results[row] = table[days[row] - least];
  return results;
}

/** A function of a date that gives an integer or a date. */
export function byDay(compute: (day: number) => number): Evaluator {
  return byColumn<NumberColumn>(([{ values, validity }], { type }) =>
    numberColumn(type as 'integer' | 'date', mapDays(values as Int32Array, compute), validity),
  );
}

/** How many units of so many seconds the clock shows, of `count` before it starts again. */
export function byClock(seconds: number, count: number): Evaluator {
  return byColumn<NumberColumn>(([{ values, validity }]) => {
    const times = asDoubles(values);
    const parts = unfilled(Int32Array, times.length);
    for (let row = 0; row < times.length; row++) {
      const ofDay =
        secondOf(times[row]) - Math.floor(times[row] / MICROS_PER_DAY) * SECONDS_PER_DAY;
      const units = Math.floor(ofDay / seconds);
      parts[row] = units - Math.floor(units / count) * count;
    }
    return numberColumn('integer', parts, validity);
  });
}

/** Each timestamp rounded down to a multiple of so many seconds. */
export function floorToSeconds(times: Float64Array, seconds: number): Float64Array {
  const floors = unfilled(Float64Array, times.length);
  for (let row = 0; row < times.length; row++) {
    floors[row] = Math.floor(secondOf(times[row]) / seconds) * seconds * MICROS_PER_SECOND;
  }
  return floors;
}

interface PlacesInMonths {
  readonly days: Int32Array;
  /** Months since the year 0. */
  readonly months: Int32Array;
  /** The day of the month, which is negative if it is the last. */
  readonly monthDays: Int32Array;
}

function placesInMonths(times: Float64Array): PlacesInMonths {
  const days = daysOf(times);
  const months = mapDays(days, (count) => {
    const { year, month } = civil(count);
    return 12 * year + month;
  });
  const monthDays = mapDays(days, (count) => {
    const { year, month, day } = civil(count);
    return day === daysInMonth(year, month) ? -day : day;
  });
  return { days, months, monthDays };
}

/** A part month counts as days out of 31, unless both are on the same day of a month or on its last. */
export function monthsBetween(
  ends: Float64Array,
  starts: Float64Array,
  roundsOff: (row: number) => boolean,
): Float64Array {
  const end = placesInMonths(ends);
  const start = placesInMonths(starts);
  const results = unfilled(Float64Array, ends.length);
  for (let row = 0; row < results.length; row++) {
    const months = end.months[row] - start.months[row];
    const days = Math.abs(end.monthDays[row]) - Math.abs(start.monthDays[row]);
    if (days === 0 || (end.monthDays[row] < 0 && start.monthDays[row] < 0)) {
      results[row] = months;
      continue;
    }
    const endSecond = Math.floor((ends[row] - end.days[row] * MICROS_PER_DAY) / MICROS_PER_SECOND);
    const startSecond = Math.floor(
      (starts[row] - start.days[row] * MICROS_PER_DAY) / MICROS_PER_SECOND,
    );
    const exact =
      months + (days * SECONDS_PER_DAY + endSecond - startSecond) / (31 * SECONDS_PER_DAY);
    results[row] = roundsOff(row) ? Math.round(exact * 1e8) / 1e8 : exact;
  }
  return results;
}
