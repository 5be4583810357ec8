import { addMicros, fractionOf, MICROS_PER_SECOND } from './timestamps.ts';

export { MICROS_PER_SECOND };
export const MICROS_PER_DAY = 86_400 * MICROS_PER_SECOND;
export const MILLIS_PER_DAY = 86_400_000;

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const DAYS_FROM_YEAR_ONE_TO_1970 = 719_162;

/** Days since 1970 in the proleptic Gregorian calendar, or null for a day such as 30 February. */
export function daysFromCivil(year: number, month: number, day: number): number | null {
  if (!(month >= 1 && month <= 12 && day >= 1)) return null;
  const leapDay = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 1 : 0;
  const before = DAYS_BEFORE_MONTH[month - 1] + (month > 2 ? leapDay : 0);
  if (before + day > DAYS_BEFORE_MONTH[month] + (month >= 2 ? leapDay : 0)) return null;
  const past = year - 1;
  const leapYears = Math.floor(past / 4) - Math.floor(past / 100) + Math.floor(past / 400);
  return past * 365 + leapYears + before + day - 1 - DAYS_FROM_YEAR_ONE_TO_1970;
}

/** Microseconds since midnight, or null for a time such as 25:00. */
export function microsOfDay(hour: number, minute: number, second: number): number | null {
  if (!(hour <= 23 && minute <= 59 && second <= 59)) return null;
  return ((hour * 60 + minute) * 60 + second) * MICROS_PER_SECOND;
}

export function formatDate(days: number): string {
  const date = new Date(days * MILLIS_PER_DAY);
  const year = date.getUTCFullYear();
  const sign = year < 0 ? '-' : year > 9999 ? '+' : '';
  return `${sign}${pad(Math.abs(year), 4)}-${pad(date.getUTCMonth() + 1)}-${pad(date.getUTCDate())}`;
}

export function formatTimestamp(micros: number): string {
  const days = Math.floor(micros / MICROS_PER_DAY);
  const rest = micros - days * MICROS_PER_DAY;
  const seconds = Math.floor(rest / MICROS_PER_SECOND);
  const clock = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  const fraction = `.${pad(fractionOf(micros), 6)}`.replace(/\.?0*$/, '');
  return `${formatDate(days)} ${clock.map((part) => pad(part)).join(':')}${fraction}`;
}

function pad(value: number, width = 2): string {
  return String(value).padStart(width, '0');
}

const DATE = /^([+-]?\d{4,5})(?:-(\d\d?)(?:-(\d\d?)(?:[ T]([^]*))?)?)?$/;
const TIME =
  /^(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*))?\s*(?:Z|(?:UTC|GMT)?(?:([+-])(\d\d?)(?::?(\d\d))?)?))?)?$/;

/** Reads `yyyy[-m[-d[ anything]]]`, as a cast does. */
export function parseDate(text: string): number | null {
  const match = DATE.exec(text);
  return match && daysFromCivil(Number(match[1]), Number(match[2] ?? 1), Number(match[3] ?? 1));
}

/** Reads an ISO date with an optional time and offset, as a cast does, into UTC. */
export function parseTimestamp(text: string): number | null {
  const days = parseDate(text);
  const time = TIME.exec(DATE.exec(text)?.[4] ?? '0');
  if (days === null || !time) return null;
  const [, hour, minute = 0, second = 0, fraction = '', sign, zoneHours = 0, zoneMinutes = 0] =
    time;
  const clock = microsOfDay(Number(hour), Number(minute), Number(second));
  const offset = microsOfDay(Number(zoneHours), Number(zoneMinutes), 0);
  if (clock === null || offset === null) return null;
  const micros = Number(fraction.slice(0, 6).padEnd(6, '0'));
  return addMicros(days * MICROS_PER_DAY, clock + micros - (sign === '-' ? -offset : offset));
}
