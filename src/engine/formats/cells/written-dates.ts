import { daysFromCivil, MICROS_PER_DAY, microsOfDay } from '../../types/values/calendar.ts';
import { addMicros } from '../../types/values/timestamps.ts';

export type DateOrder = 'day first' | 'month first';

export interface WrittenDate {
  readonly micros: number;
  readonly hasTime: boolean;
  readonly hasShortYear: boolean;
}

/** English, Indonesian in its present and older spellings, and German. */
const MONTHS = new Map(
  [
    'january jan januari januar djanuari',
    'february feb februari februar febr pebruari pebr peb',
    'march mar maret maart mrt märz mär mrz',
    'april apr',
    'may mei mai',
    'june jun juni djuni',
    'july jul juli djuli',
    'august aug agustus augustus agu agus agust agt ags agst',
    'september sep sept',
    'october oct oktober okt',
    'november nov nopember nop',
    'december dec desember des dezember dez',
  ].flatMap((names, index) => names.split(' ').map((name) => [name, index + 1] as const)),
);

const WEEKDAY =
  /^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|senin|selasa|rabu|kamis|jum['’]?at|sabtu|minggu|ahad)\.?,? /i;
const NUMERIC = /^(\d{4}|\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d?)(?!\d)/;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?(\p{L}{3,9})\.?,?[-/ ]?(\d{4}|\d\d)(?!\d)/u;
const NAME_THEN_DAY = /^(\p{L}{3,9})\.?[-/ ](\d\d?)(?:st|nd|rd|th)?,?[-/ ](\d{4}|\d\d)(?!\d)/u;
const TIME =
  /^(?:T|,?\s+)(\d\d?)[:.](\d\d)(?:[:.](\d\d)(?:[.,](\d{1,9}))?)?\s?(?:([ap])\.?m\.?)?\s?(?:Z|(?:UTC|GMT)?(?:([+-])(\d\d)(?::?(\d\d))?)?)$/i;

/** Two-digit years up to this one are in the 2000s, as in POSIX. */
const LAST_SHORT_YEAR = 68;

type Parts = [matched: string, year: string, month: number, day: string];

function dateParts(text: string, order: DateOrder): Parts | undefined {
  const numeric = NUMERIC.exec(text);
  if (numeric) {
    const [matched, first, divider, second, third] = numeric;
    if (first.length === 4)
      return third.length < 4 ? [matched, first, Number(second), third] : undefined;
    // Such as 1.2.10: a version.
    if (third.length === 1 || (divider === '.' && third.length === 2 && matched.length < 8))
      return undefined;
    return order === 'day first'
      ? [matched, third, Number(second), first]
      : [matched, third, Number(first), second];
  }
  const dayFirst = DAY_THEN_NAME.exec(text);
  const match = dayFirst ?? NAME_THEN_DAY.exec(text);
  if (!match) return undefined;
  const [day, name] = dayFirst ? [match[1], match[2]] : [match[2], match[1]];
  return [match[0], match[3], MONTHS.get(name.toLowerCase()) ?? NaN, day];
}

function timeOfDay(text: string): number | null {
  const match = TIME.exec(text);
  if (!match) return null;
  const [, hours, minute, second = 0, fraction = '', half, sign, zoneHours = 0, zoneMinutes = 0] =
    match;
  if (half && Number(hours) > 12) return null;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hours);
  const clock = microsOfDay(hour, Number(minute), Number(second));
  const offset = microsOfDay(Number(zoneHours), Number(zoneMinutes), 0);
  if (clock === null || offset === null) return null;
  return clock + Number(fraction.slice(0, 6).padEnd(6, '0')) - (sign === '-' ? -offset : offset);
}

/** Reads `24/06/2024`, `2024.6.24 9:05 PM`, `24 Juni 2024` or `Jun 24, 2024`. */
export function parseWrittenDate(written: string, order: DateOrder): WrittenDate | undefined {
  const text = written.length > 64 ? '' : written.replace(WEEKDAY, '');
  const parts = dateParts(text, order);
  if (!parts) return undefined;
  const [matched, year, month, day] = parts;
  const hasShortYear = year.length === 2;
  const century = hasShortYear ? (Number(year) <= LAST_SHORT_YEAR ? 2000 : 1900) : 0;
  const days = daysFromCivil(century + Number(year), month, Number(day));
  const hasTime = matched.length < text.length;
  const time = hasTime ? timeOfDay(text.slice(matched.length)) : 0;
  return days === null || time === null
    ? undefined
    : { micros: addMicros(days * MICROS_PER_DAY, time), hasTime, hasShortYear };
}
