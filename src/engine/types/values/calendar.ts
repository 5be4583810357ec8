import { zoneOfCast } from './time-zones.ts';
import type { Zone } from './time-zones.ts';
import {
  addMicros,
  fractionOf,
  FURTHEST_TIMESTAMP,
  MICROS_PER_SECOND,
  secondOf,
} from './timestamps.ts';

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

export interface Civil {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

/** The calendar repeats after 400 years. */
const DAYS_PER_CYCLE = 146_097;
const DAYS_PER_CENTURY = 36_524;
const DAYS_PER_FOUR_YEARS = 1461;

export function civil(days: number): Civil {
  const sinceYearOne = days + DAYS_FROM_YEAR_ONE_TO_1970;
  const cycles = Math.floor(sinceYearOne / DAYS_PER_CYCLE);
  let left = (sinceYearOne - cycles * DAYS_PER_CYCLE) | 0;
  // The last century of a cycle, and the last year of four, are a day longer than the others.
  const centuries = Math.min((left / DAYS_PER_CENTURY) | 0, 3);
  left -= centuries * DAYS_PER_CENTURY;
  const fours = (left / DAYS_PER_FOUR_YEARS) | 0;
  left -= fours * DAYS_PER_FOUR_YEARS;
  const years = Math.min((left / 365) | 0, 3);
  left -= years * 365;
  const year = 400 * cycles + 100 * centuries + 4 * fours + years + 1;
  const isLeap = years === 3 && (fours < 24 || centuries === 3);
  if (isLeap && left === DAYS_BEFORE_MONTH[2]) return { year, month: 2, day: 29 };
  if (isLeap && left > DAYS_BEFORE_MONTH[2]) left--;
  // No month has 32 days, so this is the month or the one before it.
  const guess = (left >> 5) + 1;
  const month = guess + Number(left >= DAYS_BEFORE_MONTH[guess]);
  return { year, month, day: left - DAYS_BEFORE_MONTH[month - 1] + 1 };
}

export function clockOf(timestamp: number): { hour: number; minute: number; second: number } {
  const seconds = secondOf(timestamp) - Math.floor(timestamp / MICROS_PER_DAY) * 86_400;
  return {
    hour: Math.floor(seconds / 3600),
    minute: Math.floor(seconds / 60) % 60,
    second: seconds % 60,
  };
}

/** A day and the microseconds into it, in a zone or else in UTC. Null if no timestamp is that far. */
export function timestampOf(days: number, micros: number, zone?: Zone): number | null {
  const offset = zone?.atLocal(days * 86_400 + secondOf(micros)) ?? 0;
  const timestamp = addMicros(days * MICROS_PER_DAY, micros - offset * MICROS_PER_SECOND);
  return Math.abs(timestamp) <= FURTHEST_TIMESTAMP ? timestamp : null;
}

/** Microseconds since midnight, or null for a time such as 25:00. */
export function microsOfDay(hour: number, minute: number, second: number): number | null {
  if (!(hour <= 23 && minute <= 59 && second <= 59)) return null;
  return ((hour * 60 + minute) * 60 + second) * MICROS_PER_SECOND;
}

export function formatDate(days: number): string {
  const { year, month, day } = civil(days);
  const sign = year < 0 ? '-' : year > 9999 ? '+' : '';
  return `${sign}${pad(Math.abs(year), 4)}-${pad(month)}-${pad(day)}`;
}

export function formatTimestamp(micros: number): string {
  const date = formatDate(Math.floor(micros / MICROS_PER_DAY));
  const { hour, minute, second } = clockOf(micros);
  const fraction = `.${pad(fractionOf(micros), 6)}`.replace(/\.?0*$/, '');
  return `${date} ${pad(hour)}:${pad(minute)}:${pad(second)}${fraction}`;
}

function pad(value: number, width = 2): string {
  return String(value).padStart(width, '0');
}

const DATE = /^([+-]?\d{4,7})(?:-(\d\d?)(?:-(\d\d?)(?:[ T]([^]*))?)?)?$/;
const TIME = /^(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*))?\s*([A-Za-z+-]\S*)?)?)?$/;

/** The minutes and seconds of a time, and then the zone after them. */
export const ZONE_AT_END = /(:\d\d?:\d\d?(?:\.\d*)?)\s*[A-Za-z+-]\S*\s*$/;

function daysOf([, year, month = '1', day = '1']: RegExpExecArray): number | null {
  const days = daysFromCivil(Number(year), Number(month), Number(day));
  return days !== null && days === (days | 0) ? days : null;
}

/** Reads `yyyy[-m[-d[ anything]]]`, as a cast does. */
export function parseDate(text: string): number | null {
  const match = DATE.exec(text);
  return match && daysOf(match);
}

/** Reads `h[:m[:s[.fraction][zone]]]` as a time on the day that `dayIn` gives for its zone. */
function parseTime(text: string, dayIn: (zone?: Zone) => number): number | null {
  const match = TIME.exec(text);
  if (!match) return null;
  const [, hour, minute = 0, second = 0, fraction = '', zoneText] = match;
  const clock = microsOfDay(Number(hour), Number(minute), Number(second));
  const zone = zoneText ? zoneOfCast(zoneText) : undefined;
  if (clock === null || zone === null) return null;
  return timestampOf(dayIn(zone), clock + Number(fraction.slice(0, 6).padEnd(6, '0')), zone);
}

/** Reads an ISO date with an optional time and zone, as a cast does, into UTC. */
export function parseTimestamp(text: string): number | null {
  const match = DATE.exec(text);
  const days = match && daysOf(match);
  return days === null ? null : parseTime(match?.[4] ?? '0', () => days);
}

function today(zone?: Zone): number {
  const now = Date.now() / 1000;
  return Math.floor((now + (zone?.atInstant(now) ?? 0)) / 86_400);
}

/** A cast reads a time with no date, such as `10:30`, as a time of today. */
export function parseTimeOfToday(text: string): number | null {
  return /^(T|\d\d?:)/.test(text) ? parseTime(text.replace(/^T/, ''), today) : null;
}

/** The words that stand for a date or a timestamp, though only in a constant. */
export function parseNamedTime(text: string, type: 'date' | 'timestamp'): number | null {
  const word = text.trim().toLowerCase();
  if (word === 'now') return type === 'date' ? today() : Date.now() * 1000;
  const place = ['yesterday', 'today', 'tomorrow'].indexOf(word);
  if (place < 0) return word === 'epoch' ? 0 : null;
  return (today() + place - 1) * (type === 'date' ? 1 : MICROS_PER_DAY);
}
