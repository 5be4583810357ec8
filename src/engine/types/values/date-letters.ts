// What each letter of a date pattern writes and reads.
import type { Civil } from './calendar.ts';
import { dayOfYear, mondayIndex } from './date-arithmetic.ts';
import { zoneOfId, zoneOfName } from './time-zones.ts';
import type { Zone } from './time-zones.ts';

export interface Moment extends Civil {
  readonly days: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  readonly micros: number;
}

export type NumberField =
  | Exclude<keyof Moment, 'days'>
  | 'era'
  | 'dayOfYear'
  | 'halfOfDay'
  | 'hourOfHalf'
  | 'weekYear'
  | 'week'
  | 'weekday';

export type Reader = {
  readonly pattern: string;
  /** For a number, the digits that it always has, or 'any' if it takes all that it can. */
  readonly digits?: number | 'any';
} & (
  | { readonly field: NumberField; read(text: string): number }
  | { readonly field: 'zone'; read(text: string): Zone | null }
);

/** One run of a letter in a pattern. */
export interface Token {
  format(moment: Moment): string;
  /** Absent where Spark can only write it. */
  readonly reader?: Reader;
}

export const MONTHS =
  'January February March April May June July August September October November December'.split(
    ' ',
  );
export const WEEKDAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');
const QUARTERS = ['1st quarter', '2nd quarter', '3rd quarter', '4th quarter'];

function padded(value: number, width: number): string {
  return String(value).padStart(width, '0');
}

function twoDigits(
  width: number,
  field: NumberField,
  get: (moment: Moment) => number,
  read: (text: string) => number = Number,
): Token | undefined {
  if (width > 2) return undefined;
  const size =
    width === 1
      ? ({ pattern: '\\d{1,19}', digits: 'any' } as const)
      : { pattern: '\\d\\d', digits: 2 };
  return { format: (moment) => padded(get(moment), width), reader: { ...size, field, read } };
}

/** An hour on a clock that shows `hours` for zero. */
function clockHour(width: number, field: NumberField, hours: number): Token | undefined {
  const read = (text: string): number =>
    Number(text) >= 1 && Number(text) <= hours ? Number(text) % hours : NaN;
  return twoDigits(width, field, ({ hour }) => hour % hours || hours, read);
}

function named(
  field: NumberField,
  names: string[],
  get: (moment: Moment) => number,
  first = 0,
): Token {
  const lowered = names.map((name) => name.toLowerCase());
  return {
    format: (moment) => names[get(moment) - first],
    reader: {
      pattern: names.join('|'),
      field,
      read: (text) => first + lowered.indexOf(text.toLowerCase()),
    },
  };
}

function yearToken(width: number, hasEra: boolean): Token | undefined {
  const get = ({ year }: Moment): number => (hasEra && year < 1 ? 1 - year : year);
  if (width === 2) {
    const read = (text: string): number => 2000 + Number(text);
    return twoDigits(width, 'year', (moment) => Math.abs(get(moment)) % 100, read);
  }
  // From four letters on, a year that needs more digits must have a plus sign.
  const isPadded = width >= 4;
  return {
    format(moment) {
      const year = get(moment);
      const sign = year < 0 ? '-' : isPadded && year >= 10 ** width ? '+' : '';
      return sign + padded(Math.abs(year), width);
    },
    reader: {
      pattern: isPadded
        ? `\\d{${width}}|-\\d{${width},19}|\\+\\d{${width + 1},19}`
        : `-?\\d{${width},19}`,
      digits: 'any',
      field: 'year',
      read: Number,
    },
  };
}

/** By the number of letters. */
const OFFSETS = [
  { utc: '+00', pattern: '[+-]\\d\\d(?:\\d\\d)?' },
  { utc: '+0000', pattern: '[+-]\\d{4}' },
  { utc: '+00:00', pattern: '[+-]\\d\\d:\\d\\d' },
  { utc: '+0000', pattern: '[+-]\\d{4}(?:\\d\\d)?' },
  { utc: '+00:00', pattern: '[+-]\\d\\d:\\d\\d(?::\\d\\d)?' },
];
const FULL_OFFSET = OFFSETS[4].pattern;
const ZONE_ID = `(?:UTC?|GMT)?${FULL_OFFSET}|[A-Z]+(?:/[\\w+-]+)+|[A-Z]+(?:\\d[A-Z]*)?`;

function zoneToken(letter: string, width: number): Token | undefined {
  const zone = (utc: string, pattern: string, read = zoneOfId): Token => ({
    format: () => utc,
    reader: { pattern, field: 'zone', read },
  });
  if (width > OFFSETS.length) return undefined;
  const { utc, pattern } = OFFSETS[width - 1];
  switch (letter) {
    case 'X':
      return zone('Z', `Z|${pattern}`);
    case 'x':
      return zone(utc, pattern);
    case 'Z':
      return width < 4 ? zoneToken('x', 2) : zoneToken(width === 4 ? 'O' : 'X', width);
    case 'O':
      if (width === 4) return zone('GMT', `GMT(?:${FULL_OFFSET})?`);
      return width === 1 ? zone('GMT', 'GMT(?:[+-]\\d\\d?(?::\\d\\d){0,2})?') : undefined;
    case 'V':
      return width === 2 ? zone('UTC', ZONE_ID) : undefined;
    case 'z':
      return width === 4
        ? zone('Coordinated Universal Time', `(?:[A-Z-]+ ){1,4}Time|${ZONE_ID}`, (text) =>
            zoneOfName(text, 'long'),
          )
        : zone('UTC', ZONE_ID, (text) => zoneOfName(text, 'short'));
    default:
      return undefined;
  }
}

/** Nothing for a run that has no meaning. Beside an era, years count back from 1 BC. */
export function tokenOf(letter: string, width: number, hasEra: boolean): Token | undefined {
  const word = (name: string): string => (width === 4 ? name : name.slice(0, 3));
  switch (letter) {
    case 'G': {
      const eras = width === 4 ? ['Before Christ', 'Anno Domini'] : ['BC', 'AD'];
      return width > 4 ? undefined : named('era', eras, ({ year }) => Number(year >= 1));
    }
    case 'y':
      return width > 18 ? undefined : yearToken(width, hasEra);
    case 'M':
    case 'L':
      return width === 3 || width === 4
        ? named('month', MONTHS.map(word), ({ month }) => month, 1)
        : twoDigits(width, 'month', ({ month }) => month);
    case 'd':
      return twoDigits(width, 'day', ({ day }) => day);
    case 'D':
      return {
        format: ({ days }) => padded(dayOfYear(days), width),
        reader: {
          pattern: `\\d{${width},${Math.max(width, 3)}}`,
          digits: width < 3 ? 'any' : width,
          field: 'dayOfYear',
          read: Number,
        },
      };
    case 'H':
      return twoDigits(width, 'hour', ({ hour }) => hour);
    case 'k':
      return clockHour(width, 'hour', 24);
    case 'K':
      return twoDigits(width, 'hourOfHalf', ({ hour }) => hour % 12);
    case 'h':
      return clockHour(width, 'hourOfHalf', 12);
    case 'm':
      return twoDigits(width, 'minute', ({ minute }) => minute);
    case 's':
      return twoDigits(width, 'second', ({ second }) => second);
    case 'S':
      return {
        format: ({ micros }) => padded(micros, 6).padEnd(width, '0').slice(0, width),
        reader: {
          pattern: `\\d{${width}}|\\d{1,${width}}(?!\\d)`,
          digits: width === 1 ? 1 : undefined,
          field: 'micros',
          read: (text) => Number(text.padEnd(6, '0').slice(0, 6)),
        },
      };
    case 'a':
      return named('halfOfDay', ['AM', 'PM'], ({ hour }) => Number(hour >= 12));
    case 'E':
      return { format: ({ days }) => word(WEEKDAYS[mondayIndex(days)]) };
    case 'F':
      return width > 1 ? undefined : { format: ({ day }) => String(((day - 1) % 7) + 1) };
    case 'Q':
    case 'q':
      return {
        format({ month }) {
          const quarter = Math.ceil(month / 3);
          if (width >= 4) return QUARTERS[quarter - 1];
          return width === 3 ? `Q${quarter}` : padded(quarter, width);
        },
      };
    default:
      return zoneToken(letter, width);
  }
}
