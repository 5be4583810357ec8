// Date patterns as Java's SimpleDateFormat has them, which Spark used before version 3.
import { unsupported } from '../../../common/errors.ts';
import { civil, daysFromCivil } from './calendar.ts';
import { mondayIndex } from './date-arithmetic.ts';
import { MONTHS, tokenOf, WEEKDAYS } from './date-letters.ts';
import type { Moment, NumberField, Reader, Token } from './date-letters.ts';
import { zoneOfName } from './time-zones.ts';
import type { Zone } from './time-zones.ts';

/** Weeks start on Sunday, and the first is the one with 1 January in it. */
function sundayOf(days: number): number {
  return days - ((mondayIndex(days) + 1) % 7);
}

export function firstSundayOf(year: number): number {
  return sundayOf(daysFromCivil(year, 1, 1) ?? NaN);
}

function weekYearOf({ days }: Moment): number {
  return civil(sundayOf(days) + 6).year;
}

const NUMBERS: Readonly<Record<string, (moment: Moment) => number>> = {
  y: ({ year }) => (year < 1 ? 1 - year : year),
  Y: weekYearOf,
  w: (moment) => (sundayOf(moment.days) - firstSundayOf(weekYearOf(moment))) / 7 + 1,
  W: ({ days, day }) => (sundayOf(days) - sundayOf(days - day + 1)) / 7 + 1,
  F: ({ day }) => Math.ceil(day / 7),
  u: ({ days }) => mondayIndex(days) + 1,
  S: ({ micros }) => Math.floor(micros / 1000),
};

/** A year of two digits is the one from 80 years ago to 20 years ahead. */
function yearOf(text: string, width: number): number {
  if (width > 2 || text.length !== 2) return Number(text) || NaN;
  const earliest = new Date().getUTCFullYear() - 80;
  return earliest + ((Number(text) + 100 - (earliest % 100)) % 100);
}

function nameReader(field: NumberField, names: readonly string[]): Reader {
  const starts = names.map((name) => name.slice(0, 3).toLowerCase());
  return {
    pattern: [...names, ...starts].join('|'),
    field,
    read: (text) => starts.indexOf(text.slice(0, 3).toLowerCase()) + 1,
  };
}

/** A name such as PDT stands for its own season's offset, whatever the date. */
function namedOffset(text: string): Zone | null {
  const zone = zoneOfName(text, text.includes(' ') ? 'long' : 'short');
  if (!zone) return null;
  const seasons = [0, 6].map((month) => zone.atInstant(Date.UTC(2020, month) / 1000));
  const isSummer = /DT$|^[CEW]EST$|Daylight|Summer/i.test(text);
  const offset = isSummer ? Math.max(...seasons) : Math.min(...seasons);
  return { atLocal: () => offset, atInstant: () => offset };
}

function zoneReader(): Reader {
  return {
    pattern: 'GMT[+-]\\d\\d?:\\d\\d|[+-]\\d{4}|(?:[A-Z]+ ){1,4}Time|[A-Z]{3,4}',
    field: 'zone',
    read: namedOffset,
  };
}

function numberReader(letter: string, width: number): Reader | undefined {
  const number = (field: NumberField, read: (text: string) => number = Number): Reader => ({
    pattern: '\\d+',
    digits: width,
    field,
    read,
  });
  if (letter === 'y' || letter === 'Y')
    return number(letter === 'y' ? 'year' : 'weekYear', (text) => yearOf(text, width));
  if (letter === 'S')
    return number('micros', (text) => (Number(text) < 1000 ? 1000 * Number(text) : NaN));
  if (letter === 'u') return number('weekday');
  if (letter === 'w') return number('week');
  const current = 'MLdDHkKhms'.includes(letter) && tokenOf(letter, 1, false)?.reader;
  return current && current.field !== 'zone' ? number(current.field, current.read) : undefined;
}

/** A number takes all the digits that there are, unless another number follows at once. */
export function legacyTokenOf(letter: string, width: number): Token | undefined {
  const current = (size: number): Token | undefined => tokenOf(letter, size, true);
  const named = (size: number, reader: Reader): Token | undefined => {
    const token = current(size);
    return token && { ...token, reader };
  };
  if ('ML'.includes(letter) && width >= 3)
    return named(Math.min(width, 4), nameReader('month', MONTHS));
  if (letter === 'E') return named(Math.min(width, 4), nameReader('weekday', WEEKDAYS));
  if (letter === 'z') return named(Math.min(width, 4), zoneReader());
  if (letter === 'Z') return named(1, zoneReader());
  if (letter === 'X') return width <= 3 ? current(width) : undefined;
  if (letter === 'G' || letter === 'a') return current(1);
  const reader = numberReader(letter, width);
  if (!reader && !Object.hasOwn(NUMBERS, letter)) return undefined;
  const numberOf = NUMBERS[letter] ?? current(1)?.format;
  const isShortYear = 'yY'.includes(letter) && width === 2;
  return {
    format: (moment) =>
      String(numberOf(moment))
        .padStart(width, '0')
        .slice(isShortYear ? -2 : 0),
    reader,
  };
}

/** Refuses the runs of letters that can be written and that Percik cannot read. */
export function checkLegacyReading(pattern: string): void {
  const letters = pattern.replace(/'[^']*'/g, '');
  if (!/[WF]/.test(letters) && (!letters.includes('w') || letters.includes('Y'))) return;
  throw unsupported(
    `a way to read weeks in the legacy pattern "${pattern}"`,
    'Use w together with Y, or read a month and a day.',
  );
}
