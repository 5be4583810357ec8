import { invalidArgument } from '../../common/arguments.ts';
import { daysFromCivil, MICROS_PER_DAY, MICROS_PER_SECOND, microsOfDay } from './calendar.ts';
import { addMicros, fractionOf } from './timestamps.ts';

const MONTHS =
  'January February March April May June July August September October November December'.split(
    ' ',
  );
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

interface Parsed {
  year: number;
  month: number;
  day: number;
  dayOfYear?: number;
  hour: number;
  isAfternoon?: boolean;
  minute: number;
  second: number;
  micros: number;
  offset: number;
}

/** One run of a letter in a pattern. */
interface Token {
  format(date: Date, micros: number): string;
  /** Absent where Spark can only write it. */
  readonly parse?: { readonly pattern: string; read(parsed: Parsed, text: string): void };
}

function padded(value: number, width: number): string {
  return String(value).padStart(width, '0');
}

function numeric(
  width: number,
  most: number,
  get: (date: Date) => number,
  set: (parsed: Parsed, value: number) => void,
): Token {
  return {
    format: (date) => padded(get(date), width),
    parse: {
      pattern: `\\d{${width},${Math.max(width, most)}}`,
      read: (parsed, text) => set(parsed, Number(text)),
    },
  };
}

function inRange(value: number, least: number, most: number): number {
  return value >= least && value <= most ? value : NaN;
}

function dayOfYear(date: Date): number {
  return (
    Math.floor((date.getTime() * 1000) / MICROS_PER_DAY) -
    (daysFromCivil(date.getUTCFullYear(), 1, 1) ?? 0) +
    1
  );
}

function zone(utc: string): Token {
  const read = (parsed: Parsed, text: string): void => {
    const [hours = 0, minutes = 0] = (text.match(/\d\d/g) ?? []).map(Number);
    parsed.offset = (text.includes('-') ? -1 : 1) * (microsOfDay(hours, minutes, 0) ?? NaN);
  };
  return { format: () => utc, parse: { pattern: 'Z|UTC|GMT|[+-]\\d\\d(?::?\\d\\d)?', read } };
}

function tokenOf(letter: string, width: number): Token | undefined {
  const word = (name: string): string => (width === 4 ? name : name.slice(0, 3));
  const short = (
    get: (date: Date) => number,
    set: (parsed: Parsed, value: number) => void,
  ): Token | undefined => (width <= 2 ? numeric(width, 2, get, set) : undefined);
  switch (letter) {
    case 'y':
      if (width === 2)
        return numeric(
          2,
          2,
          (date) => date.getUTCFullYear() % 100,
          (p, year) => (p.year = 2000 + year),
        );
      return numeric(
        width,
        4,
        (date) => date.getUTCFullYear(),
        (p, year) => (p.year = year),
      );
    case 'M':
    case 'L': {
      if (width <= 2 || width > 4)
        return short(
          (date) => date.getUTCMonth() + 1,
          (p, month) => (p.month = month),
        );
      const names = MONTHS.map((name) => word(name).toLowerCase());
      const read = (parsed: Parsed, text: string): number =>
        (parsed.month = names.indexOf(text.toLowerCase()) + 1);
      return {
        format: (date) => word(MONTHS[date.getUTCMonth()]),
        parse: { pattern: names.join('|'), read },
      };
    }
    case 'd':
      return short(
        (date) => date.getUTCDate(),
        (p, day) => (p.day = day),
      );
    case 'D':
      return numeric(width, 3, dayOfYear, (p, day) => (p.dayOfYear = day));
    case 'H':
      return short(
        (date) => date.getUTCHours(),
        (p, hour) => (p.hour = hour),
      );
    case 'h':
      return short(
        (date) => date.getUTCHours() % 12 || 12,
        (p, hour) => (p.hour = inRange(hour, 1, 12) % 12),
      );
    case 'K':
      return short(
        (date) => date.getUTCHours() % 12,
        (p, hour) => (p.hour = inRange(hour, 0, 11)),
      );
    case 'k':
      return short(
        (date) => date.getUTCHours() || 24,
        (p, hour) => (p.hour = inRange(hour, 1, 24) % 24),
      );
    case 'm':
      return short(
        (date) => date.getUTCMinutes(),
        (p, minute) => (p.minute = minute),
      );
    case 's':
      return short(
        (date) => date.getUTCSeconds(),
        (p, second) => (p.second = second),
      );
    case 'S':
      return {
        format: (_, micros) => padded(micros, 6).padEnd(width, '0').slice(0, width),
        parse: {
          pattern: `\\d{1,${width}}`,
          read: (p, text) => (p.micros = Number(text.padEnd(6, '0').slice(0, 6))),
        },
      };
    case 'a':
      return {
        format: (date) => (date.getUTCHours() < 12 ? 'AM' : 'PM'),
        parse: { pattern: '[AP]M', read: (p, text) => (p.isAfternoon = /p/i.test(text)) },
      };
    case 'E':
      return { format: (date) => word(WEEKDAYS[date.getUTCDay()]) };
    case 'Q':
    case 'q':
      return {
        format: (date) =>
          (width === 3 ? 'Q' : '') +
          padded(Math.floor(date.getUTCMonth() / 3) + 1, width === 2 ? 2 : 1),
      };
    case 'X':
      return zone('Z');
    case 'x':
      return zone(['+00', '+0000', '+00:00'][Math.min(width, 3) - 1]);
    case 'Z':
      return zone('+0000');
    case 'z':
      return zone('UTC');
    default:
      return undefined;
  }
}

/** A token, text to match as it is, or a bracket of an optional part. */
type Piece = Token | { readonly text: string } | '[' | ']';

function refuse(pattern: string, why: string): never {
  throw invalidArgument(
    `The date pattern "${pattern}" ${why}. Use y, M, d, H, h, m, s, S and a, as in ` +
      `"yyyy-MM-dd HH:mm:ss", and put other letters in single quotes.`,
  );
}

function piecesOf(pattern: string): Piece[] {
  let depth = 0;
  const pieces = Array.from(
    pattern.matchAll(/([A-Za-z])\1*|'((?:[^']|'')*)'|[^]/g),
    ([run, letter, quoted]): Piece => {
      if (letter)
        return tokenOf(letter, run.length) ?? refuse(pattern, `has "${run}", which means nothing`);
      if (run === "'") refuse(pattern, 'has a quote that is not closed');
      if (run !== '[' && run !== ']')
        return { text: quoted === undefined ? run : quoted.replaceAll("''", "'") || "'" };
      if ((depth += run === '[' ? 1 : -1) < 0) refuse(pattern, 'has a stray "]"');
      return run;
    },
  );
  return [...pieces, ...new Array<Piece>(depth).fill(']')];
}

/** Writes microseconds in one of Spark's date patterns. */
export function dateFormatter(pattern: string): (micros: number) => string {
  const pieces = piecesOf(pattern).filter((piece) => typeof piece !== 'string');
  return (micros) => {
    const seconds = Math.floor(micros / MICROS_PER_SECOND);
    const [date, fraction] = [new Date(seconds * 1000), fractionOf(micros)];
    return pieces
      .map((piece) => ('text' in piece ? piece.text : piece.format(date, fraction)))
      .join('');
  };
}

/** Reads text in one of Spark's date patterns as microseconds, or null where it does not match. */
export function dateParser(pattern: string): (text: string) => number | null {
  const readers: NonNullable<Token['parse']>[] = [];
  const source = piecesOf(pattern).map((piece) => {
    if (typeof piece === 'string') return piece === '[' ? '(?:' : ')?';
    if ('text' in piece) return piece.text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
    const reader =
      piece.parse ?? refuse(pattern, 'has a weekday or quarter, which can be written but not read');
    readers.push(reader);
    return `(${reader.pattern})`;
  });
  const matcher = new RegExp(`^${source.join('')}$`, 'i');
  return (text) => {
    const match = matcher.exec(text);
    if (!match) return null;
    const parsed: Parsed = {
      year: 1970,
      month: 1,
      day: 1,
      hour: 0,
      minute: 0,
      second: 0,
      micros: 0,
      offset: 0,
    };
    readers.forEach(({ read }, i) => match[i + 1] !== undefined && read(parsed, match[i + 1]));
    const {
      year,
      month,
      day,
      dayOfYear: ordinal,
      hour,
      isAfternoon,
      minute,
      second,
      micros,
      offset,
    } = parsed;
    const days =
      ordinal === undefined ? daysFromCivil(year, month, day) : ordinalDay(year, ordinal);
    const clock = microsOfDay(isAfternoon && hour < 12 ? hour + 12 : hour, minute, second);
    return days === null || clock === null || offset !== offset
      ? null
      : addMicros(days * MICROS_PER_DAY, clock + micros - offset);
  };
}

function ordinalDay(year: number, ordinal: number): number | null {
  const [first, next] = [year, year + 1].map((each) => daysFromCivil(each, 1, 1) as number);
  return ordinal >= 1 && first + ordinal <= next ? first + ordinal - 1 : null;
}
