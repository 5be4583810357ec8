import { invalidArgument } from '../../../common/arguments.ts';
import {
  civil,
  clockOf,
  daysFromCivil,
  MICROS_PER_DAY,
  microsOfDay,
  timestampOf,
} from './calendar.ts';
import { mondayIndex } from './date-arithmetic.ts';
import { tokenOf } from './date-letters.ts';
import type { NumberField, Reader, Token } from './date-letters.ts';
import { checkLegacyReading, firstSundayOf, legacyTokenOf } from './legacy-patterns.ts';
import type { Zone } from './time-zones.ts';
import { fractionOf } from './timestamps.ts';

/** A token, text to match as it is, or a bracket of an optional part. */
type Piece = Token | { readonly text: string } | '[' | ']';

function refuse(pattern: string, why: string): never {
  throw invalidArgument(
    `The date pattern "${pattern}" ${why}. Use y, M, d, H, h, m, s, S and a, as in ` +
      `"yyyy-MM-dd HH:mm:ss", and put other letters in single quotes.`,
  );
}

function legacyHint(run: string): string {
  return legacyTokenOf(run[0], run.length)
    ? ' unless spark.sql.legacy.timeParserPolicy is LEGACY'
    : '';
}

function piecesOf(pattern: string, isLegacy: boolean): Piece[] {
  const hasEra = pattern.replace(/'[^']*'/g, '').includes('G');
  let depth = 0;
  const pieces = Array.from(
    pattern.matchAll(/([A-Za-z])\1*|'((?:[^']|'')*)'|[^]/g),
    ([run, letter, quoted]): Piece => {
      if (letter)
        return (
          (isLegacy ? legacyTokenOf : tokenOf)(letter, run.length, hasEra) ??
          refuse(pattern, `has "${run}", which means nothing${isLegacy ? '' : legacyHint(run)}`)
        );
      if (run === "'") refuse(pattern, 'has a quote that is not closed');
      if (isLegacy || (run !== '[' && run !== ']'))
        return { text: quoted === undefined ? run : quoted.replaceAll("''", "'") || "'" };
      if ((depth += run === '[' ? 1 : -1) < 0) refuse(pattern, 'has a stray "]"');
      return run;
    },
  );
  return [...pieces, ...new Array<Piece>(depth).fill(']')];
}

/** Writes microseconds in one of Spark's date patterns. */
export function dateFormatter(pattern: string, isLegacy = false): (micros: number) => string {
  const pieces = piecesOf(pattern, isLegacy).filter((piece) => typeof piece !== 'string');
  return (timestamp) => {
    const days = Math.floor(timestamp / MICROS_PER_DAY);
    const { year, month, day } = civil(days);
    const { hour, minute, second } = clockOf(timestamp);
    const moment = { days, year, month, day, hour, minute, second, micros: fractionOf(timestamp) };
    return pieces.map((piece) => ('text' in piece ? piece.text : piece.format(moment))).join('');
  };
}

type Fields = Partial<Record<NumberField, number>>;

function calendarDayOf({
  era,
  year: written = 1970,
  month,
  day,
  dayOfYear,
}: Fields): number | null {
  const year = era === 0 ? 1 - written : written;
  if (dayOfYear === undefined) return daysFromCivil(year, month ?? 1, day ?? 1);
  const days = (daysFromCivil(year, 1, 1) as number) + dayOfYear - 1;
  const date = civil(days);
  const agrees =
    date.year === year && date.month === (month ?? date.month) && date.day === (day ?? date.day);
  return agrees ? days : null;
}

/** Only a legacy pattern reads weeks and weekdays. A week's year outranks a month and a day. */
function dayOf(fields: Fields): number | null {
  const { weekYear, week = 1, weekday } = fields;
  if (weekYear !== undefined)
    return firstSundayOf(weekYear) + 7 * (week - 1) + ((weekday ?? 0) % 7);
  const days = calendarDayOf(fields);
  if (days === null || weekday === undefined) return days;
  const ahead = (weekday + 6 - mondayIndex(days)) % 7;
  const hasDay = (fields.day ?? fields.dayOfYear) !== undefined;
  return hasDay && ahead > 0 ? null : days + ahead;
}

/** NaN where the fields disagree, as in "13 AM". */
function hourOf({ hour, halfOfDay, hourOfHalf }: Fields): number {
  if (hour === undefined)
    return (hourOfHalf ?? 0) > 11 ? NaN : 12 * (halfOfDay ?? 0) + (hourOfHalf ?? 0);
  const half = Math.floor(hour / 12);
  return half === (halfOfDay ?? half) && hour % 12 === (hourOfHalf ?? hour % 12) ? hour : NaN;
}

function readMatch(
  match: RegExpExecArray,
  readers: readonly Reader[],
  obeysZone = true,
): number | null {
  const fields: Fields = {};
  let zone: Zone | null | undefined;
  for (let i = 0; i < readers.length; i++) {
    const reader = readers[i];
    const text = match[i + 1];
    if (text === undefined) continue;
    if (reader.field === 'zone') {
      zone = reader.read(text);
      continue;
    }
    const value = reader.read(text);
    if (value !== (fields[reader.field] ?? value)) return null;
    fields[reader.field] = value;
  }
  const days = dayOf(fields);
  const clock = microsOfDay(hourOf(fields), fields.minute ?? 0, fields.second ?? 0);
  if (days === null || clock === null || zone === null) return null;
  return timestampOf(days, clock + (fields.micros ?? 0), obeysZone ? zone : undefined);
}

/** As in Java, a number of any width leaves only the digits of the fixed ones that follow it. */
function leavingDigitsFor(following: readonly Piece[]): string {
  let reserved = 0;
  for (const piece of following) {
    const digits = typeof piece === 'object' && 'reader' in piece && piece.reader?.digits;
    if (typeof digits !== 'number') break;
    reserved += digits;
  }
  return `(?=\\d{${reserved}}(?!\\d))`;
}

function escaped(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}

/** Reads text in one of Spark's date patterns as microseconds, or null where it does not match. */
export function dateParser(pattern: string, obeysZone = true): (text: string) => number | null {
  const readers: Reader[] = [];
  const source = piecesOf(pattern, false).map((piece, i, pieces) => {
    if (typeof piece === 'string') return piece === '[' ? '(?:' : ')?';
    if ('text' in piece) return escaped(piece.text);
    const reader =
      piece.reader ??
      refuse(pattern, 'has a weekday or quarter, which can be written but not read');
    readers.push(reader);
    return `(${reader.pattern})${reader.digits === 'any' ? leavingDigitsFor(pieces.slice(i + 1)) : ''}`;
  });
  const matcher = new RegExp(`^${source.join('')}$`, 'i');
  return (text) => {
    const match = matcher.exec(text);
    return match && readMatch(match, readers, obeysZone);
  };
}

function isNumber(piece: Piece | undefined): boolean {
  return typeof piece === 'object' && 'reader' in piece && piece.reader?.pattern === '\\d+';
}

/** As Spark 2 read: a number has any count of digits, and whatever follows the pattern is ignored. */
export function legacyDateParser(pattern: string): (text: string) => number | null {
  checkLegacyReading(pattern);
  const readers: Reader[] = [];
  const source = piecesOf(pattern, true).map((piece, i, pieces) => {
    if (typeof piece === 'string' || 'text' in piece)
      return escaped(typeof piece === 'string' ? piece : piece.text);
    const reader = piece.reader ?? refuse(pattern, 'has a letter that cannot be read');
    readers.push(reader);
    const isCounted = isNumber(piece) && isNumber(pieces[i + 1]);
    const whole = isNumber(piece) ? '\\d+(?!\\d)' : reader.pattern;
    return `[ \\t]*(${isCounted ? `\\d{${reader.digits}}` : whole})`;
  });
  const matcher = new RegExp(`^${source.join('')}`, 'i');
  return (text) => {
    const match = matcher.exec(text);
    return match && readMatch(match, readers);
  };
}
