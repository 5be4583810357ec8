import { civil, daysFromCivil, MICROS_PER_DAY, MICROS_PER_SECOND } from './calendar.ts';
import { addMicros, fractionOf, secondOf } from './timestamps.ts';

/** The first day of a month, which may be counted past December or before January. */
function monthStart(year: number, month: number): number {
  const years = Math.floor((month - 1) / 12);
  return daysFromCivil(year + years, month - 12 * years, 1) ?? NaN;
}

export function daysInMonth(year: number, month: number): number {
  return monthStart(year, month + 1) - monthStart(year, month);
}

export function addMonths(days: number, months: number): number {
  const { year, month, day } = civil(days);
  return monthStart(year, month + months) + Math.min(day, daysInMonth(year, month + months)) - 1;
}

export function dayOfYear(days: number): number {
  return days - monthStart(civil(days).year, 1) + 1;
}

/** 0 for Monday. 1970 began on a Thursday. */
export function mondayIndex(days: number): number {
  return (((days + 3) % 7) + 7) % 7;
}

/** A week belongs to the year that its Thursday is in. */
export function isoWeek(days: number): number {
  const thursday = days - mondayIndex(days) + 3;
  return Math.floor((thursday - monthStart(civil(thursday).year, 1)) / 7) + 1;
}

export const SECONDS_IN_UNIT = new Map(
  Object.entries({ day: 86_400, dd: 86_400, hour: 3600, minute: 60, second: 1 }),
);
const MONTHS = new Map(
  Object.entries({ year: 12, yyyy: 12, yy: 12, quarter: 3, month: 1, mon: 1, mm: 1 }),
);

/** Null for a unit that is not known. */
export function truncate(micros: number, given: string): number | null {
  const unit = given.toLowerCase();
  if (unit === 'microsecond') return micros;
  if (unit === 'millisecond') return addMicros(micros, -(fractionOf(micros) % 1000));
  const seconds = SECONDS_IN_UNIT.get(unit);
  if (seconds) return Math.floor(secondOf(micros) / seconds) * seconds * MICROS_PER_SECOND;
  const days = Math.floor(micros / MICROS_PER_DAY);
  if (unit === 'week') return (days - mondayIndex(days)) * MICROS_PER_DAY;
  const { year, month } = civil(days);
  const months = MONTHS.get(unit);
  return months ? monthStart(year, month - ((month - 1) % months)) * MICROS_PER_DAY : null;
}
