// A workbook stores dates, times and padded codes as numbers. Only a cell's format tells them apart.
import type { Extras } from '../../runtime/extras/extras.ts';
import { MILLIS_PER_DAY } from '../../types/values/calendar.ts';
import { clockText } from '../../types/values/clock.ts';

/** Gives the text of a number that stands for something else, or nothing if it is just a number. */
export type NumberFormat = (value: number) => string | undefined;

/** The formats that a workbook names by number alone, East Asian and Thai ones among them. */
const BUILT_IN = {
  'yyyy-mm-dd': [
    14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58, 71, 72,
    73, 74, 77, 81,
  ],
  'h:mm:ss': [18, 19, 20, 21, 32, 33, 45, 47, 75, 76, 78, 80],
  '[h]:mm:ss': [46, 79],
};

export function builtInPattern(id: number): string {
  return Object.entries(BUILT_IN).find(([, ids]) => ids.includes(id))?.[0] ?? 'General';
}

const EPOCH_1900 = Date.UTC(1899, 11, 30);
const EPOCH_1904 = Date.UTC(1904, 0, 1);
const YEAR_1 = Date.parse('0001-01-01');
const YEAR_10000 = Date.UTC(10_000, 0, 1);
/** Excel counts a 29 February 1900, so the days before this one are off by one. */
const FALSE_LEAP_DAY = 60;
/** Under a format that shows only the time, more days than this are a date rather than a duration. */
const LONGEST_DURATION = 10_000;

const durationText = (days: number): string =>
  clockText(BigInt(Math.round(days * MILLIS_PER_DAY)), 3);

function dateText(serial: number, is1904: boolean): string | undefined {
  if (!is1904 && serial >= 0 && serial < 1) return durationText(serial);
  const days = !is1904 && serial > 0 && serial < FALSE_LEAP_DAY ? serial + 1 : serial;
  const millis = (is1904 ? EPOCH_1904 : EPOCH_1900) + Math.round(days * MILLIS_PER_DAY);
  if (millis < YEAR_1 || millis > YEAR_10000) return undefined;
  return new Date(Math.min(millis, YEAR_10000 - 1))
    .toISOString()
    .replace(/(T00:00:00)?\.000Z$|Z$/, '');
}

export function numberFormatOf(
  pattern: string,
  is1904: boolean,
  { format, getFormatDateInfo, isDateFormat, isValidFormat }: Extras['excel'],
): NumberFormat | undefined {
  const bare = pattern.replace(/"[^"]*"|[\\_*]./g, '');
  if (/\[(h+|m+|s+)\]/i.test(bare)) return durationText;
  if (!isValidFormat(pattern)) {
    // A format in a writer's own dialect still shows a date by its letters.
    const showsDate = /yy|dd|mmm/i.test(bare.replace(/\[.*?\]/g, ''));
    return showsDate ? (value) => dateText(value, is1904) : undefined;
  }
  if (isDateFormat(pattern)) {
    const { year, month, day } = getFormatDateInfo(pattern);
    const showsDate = year || month || day || /ddd/i.test(bare);
    return (value) =>
      showsDate || value > LONGEST_DURATION ? dateText(value, is1904) : durationText(value);
  }
  // Postal codes and the like, as 00000 or 000-0000.
  if (!/^00[0-]*(;@)?$/.test(bare)) return undefined;
  return (value) => (Number.isInteger(value) && value >= 0 ? format(pattern, value) : undefined);
}
