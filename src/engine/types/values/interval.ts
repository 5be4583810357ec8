// Intervals as text. A year-month interval counts months, and a day-time interval microseconds.
import type { DayTimeType, SpanType, YearMonthType } from '../definition.ts';
import { formatDecimal } from './decimal.ts';

export interface IntervalField {
  readonly name: string;
  /** In months or microseconds. */
  readonly size: bigint;
  /** What stands before it in text, when it follows another field. */
  readonly separator: string;
}

export const SECOND = 1_000_000n;
export const MINUTE = 60n * SECOND;
export const HOUR = 60n * MINUTE;
export const DAY = 24n * HOUR;

export const YEAR_MONTH_FIELDS: readonly IntervalField[] = [
  { name: 'year', size: 12n, separator: '' },
  { name: 'month', size: 1n, separator: '-' },
];

export const DAY_TIME_FIELDS: readonly IntervalField[] = [
  { name: 'day', size: DAY, separator: '' },
  { name: 'hour', size: HOUR, separator: ' ' },
  { name: 'minute', size: MINUTE, separator: ':' },
  { name: 'second', size: SECOND, separator: ':' },
];

export function isYearMonth(type: string): type is YearMonthType {
  return /^interval (year|month)/.test(type);
}

export function isDayTime(type: string): type is DayTimeType {
  return /^interval (day|hour|minute|second)/.test(type);
}

export function isSpan(type: string): type is SpanType {
  return type.startsWith('interval ');
}

function fieldsBetween(names: readonly string[]): IntervalField[] {
  const all = isYearMonth(`interval ${names[0]}`) ? YEAR_MONTH_FIELDS : DAY_TIME_FIELDS;
  const places = names.map((name) => all.findIndex((field) => field.name === name));
  return places.includes(-1) ? [] : all.slice(Math.min(...places), Math.max(...places) + 1);
}

/** The fields that a type shows, from its first to its last. */
export function fieldsOfSpan(type: SpanType): IntervalField[] {
  return fieldsBetween(type.slice('interval '.length).split(' to '));
}

export function lastFieldSize(type: SpanType): bigint {
  return fieldsOfSpan(type).reverse()[0].size;
}

/** The narrowest type that has all these fields. Nothing if they are of both kinds. */
export function spanWith(names: readonly string[]): SpanType | undefined {
  const [first, ...others] = fieldsBetween(names).map(({ name }) => name);
  if (!first) return undefined;
  return `interval ${first}${others.length > 0 ? ` to ${others.at(-1)}` : ''}` as SpanType;
}

export function widerSpan(a: SpanType, b: SpanType): SpanType | undefined {
  return spanWith([a, b].flatMap(fieldsOfSpan).map(({ name }) => name));
}

function secondsText(micros: bigint): string {
  return formatDecimal(micros, 6).replace(/\.?0+$/, '');
}

/** As SQL writes it: `INTERVAL '1 02:03' DAY TO MINUTE`. */
export function spanFormatter(type: SpanType): (count: bigint) => string {
  const fields = fieldsOfSpan(type);
  const suffix = type.slice('interval '.length).toUpperCase();
  return (count) => {
    let rest = count < 0n ? -count : count;
    let text = count < 0n ? '-' : '';
    for (const [place, { name, size, separator }] of fields.entries()) {
      const whole = rest / size;
      if (place > 0) text += separator;
      if (size >= SECOND && size < DAY && whole < 10n) text += '0';
      text += name === 'second' ? secondsText(rest) : whole;
      rest %= size;
    }
    return `INTERVAL '${text}' ${suffix}`;
  };
}

/** Digits past the sixth place are dropped. */
function microsOfFraction(digits = ''): bigint {
  return BigInt(digits.slice(0, 6).padEnd(6, '0'));
}

/** Reads `-1 02:03`, alone or as SQL writes it. The count may be too large for the type. */
export function spanParser(type: SpanType): (text: string) => bigint | null {
  const fields = fieldsOfSpan(type);
  const numbers = fields.map(({ separator }, i) => (i > 0 ? `${separator}(\\d\\d?)` : '(\\d+)'));
  const fraction = type.endsWith('second') ? '(?:\\.(\\d{1,9}))?' : '';
  const bare = new RegExp(`^([+-])?${numbers.join('')}${fraction}$`);
  const suffix = type.slice('interval '.length).replaceAll(' ', '\\s+');
  const quoted = new RegExp(`^interval\\s+([+-])?'(.*)'\\s+${suffix}$`, 'i');
  return (text) => {
    const [, outerSign, inner = text] = quoted.exec(text) ?? [];
    const match = bare.exec(inner);
    if (!match) return null;
    const [, sign, ...digits] = match;
    const parts = fields.map(({ size }, i) => BigInt(digits[i]) * size);
    if (parts.some((part, i) => i > 0 && part >= fields[i - 1].size)) return null;
    const count = parts.reduce((sum, part) => sum + part, microsOfFraction(digits[parts.length]));
    return (sign === '-') === (outerSign === '-') ? count : -count;
  };
}

/** A calendar interval, whose three parts never turn into one another. */
export interface CalendarParts {
  readonly months: bigint;
  readonly days: bigint;
  readonly micros: bigint;
}

interface Unit {
  readonly part: keyof CalendarParts;
  readonly size: bigint;
  /** The field of an interval that counts it. */
  readonly field: string;
}

export const INTERVAL_UNITS: ReadonlyMap<string, Unit> = new Map<string, Unit>([
  ['year', { part: 'months', size: 12n, field: 'year' }],
  ['month', { part: 'months', size: 1n, field: 'month' }],
  ['week', { part: 'days', size: 7n, field: 'day' }],
  ['day', { part: 'days', size: 1n, field: 'day' }],
  ['hour', { part: 'micros', size: HOUR, field: 'hour' }],
  ['minute', { part: 'micros', size: MINUTE, field: 'minute' }],
  ['second', { part: 'micros', size: SECOND, field: 'second' }],
  ['millisecond', { part: 'micros', size: 1000n, field: 'second' }],
  ['microsecond', { part: 'micros', size: 1n, field: 'second' }],
]);

export function fitsBits(bits: number, count: bigint): boolean {
  return BigInt.asIntN(bits, count) === count;
}

export function fitsCalendar({ months, days, micros }: CalendarParts): boolean {
  return fitsBits(32, months) && fitsBits(32, days) && fitsBits(64, micros);
}

const COUNT_AND_UNIT = /([+-]?)\s*(?=\.?\d)(\d*)(?:\.(\d{0,9}))?\s+([a-z]+?)s?(?:\s+|$)/gy;

/** Reads `1 day 2.5 seconds`. `fields` are those that the text names. */
export function parseUnits(written: string): (CalendarParts & { fields: string[] }) | null {
  const text = written
    .trim()
    .toLowerCase()
    .replace(/^interval\s+/, '');
  const parts = { months: 0n, days: 0n, micros: 0n };
  const fields: string[] = [];
  let length = 0;
  for (const [found, sign, whole, fraction, name] of text.matchAll(COUNT_AND_UNIT)) {
    const unit = INTERVAL_UNITS.get(name);
    if (!unit || (fraction && name !== 'second')) return null;
    const count = BigInt(whole) * unit.size + microsOfFraction(fraction);
    parts[unit.part] += sign === '-' ? -count : count;
    fields.push(unit.field);
    length += found.length;
  }
  return length > 0 && length === text.length && fitsCalendar(parts) ? { ...parts, fields } : null;
}

/** `1 years 2 days 3.5 seconds`. */
export function formatUnits({ months, days, micros }: CalendarParts): string {
  const counts = {
    years: months / 12n,
    months: months % 12n,
    days,
    hours: micros / HOUR,
    minutes: (micros % HOUR) / MINUTE,
    seconds: secondsText(micros % MINUTE),
  };
  const shown = Object.entries(counts).filter(([, count]) => Number(count) !== 0);
  return shown.map(([unit, count]) => `${count} ${unit}`).join(' ') || '0 seconds';
}
