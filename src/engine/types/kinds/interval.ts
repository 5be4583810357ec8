import type { Kind, NumberStorage, SpanType, TypeDefinition } from '../definition.ts';
import { divideHalfUp, powerOfTen } from '../values/decimal.ts';
import {
  fieldsOfSpan,
  fitsBits,
  formatUnits,
  isDayTime,
  isSpan,
  isYearMonth,
  lastFieldSize,
  parseUnits,
  SECOND,
  spanFormatter,
  spanParser,
  spanWith,
  widerSpan,
} from '../values/interval.ts';
import type { Value } from '../values/value.ts';

type Count = number | bigint;

function spanNamed(text: string): SpanType | undefined {
  const name = text.toLowerCase().replace(/\s+/g, ' ');
  const type = isSpan(name) && spanWith(fieldsOfSpan(name).map((field) => field.name));
  return type === name ? type : undefined;
}

/** In casts, a number counts the last field. Users give and get an interval as its text. */
function span(
  type: SpanType,
  bits: number,
  toValue: (count: bigint) => Value,
): Omit<TypeDefinition, 'storage'> {
  const unit = lastFieldSize(type);
  const write = spanFormatter(type);
  const read = spanParser(type);
  const fit = (count: bigint | null): Value =>
    count !== null && fitsBits(bits, count) ? toValue(count) : null;
  const format = (count: Count): string => write(BigInt(count));
  return {
    type,
    sqlName: type,
    family: 'interval',
    fromJs: (value) => (typeof value === 'string' ? fit(read(value.trim())) : null),
    toJs: format,
    format,
    parse: () => (text) => fit(read(text)),
    fromExact: (scale) => (value) => fit(divideHalfUp(value * unit, powerOfTen(scale))),
    castTo(target) {
      if (isSpan(target.type)) {
        if (!widerSpan(type, target.type)) return undefined;
        const size = target.type.endsWith('second') ? 1n : lastFieldSize(target.type);
        return (count: Count) => toValue(BigInt(count) - (BigInt(count) % size));
      }
      if (target.family !== 'integral' && target.family !== 'decimal') return undefined;
      const cast = target.fromExact?.(unit === SECOND ? 6 : 0, true);
      const size = unit === SECOND ? 1n : unit;
      return cast && ((count: Count) => cast(BigInt(count) / size));
    },
  };
}

/** A value is a number of months. */
export const yearMonthKind: Kind<NumberStorage> = {
  words: {},
  parseName: (text) => [spanNamed(text)].find((type) => type && isYearMonth(type)),
  define: (type: SpanType) => ({
    ...span(type, 32, Number),
    storage: { layout: 'number', array: Int32Array, hashedAs: 'int' },
  }),
};

/** A value is a bigint of microseconds. */
export const dayTimeKind: Kind = {
  words: {},
  parseName: (text) => [spanNamed(text)].find((type) => type && isDayTime(type)),
  define: (type: SpanType) => ({ ...span(type, 64, BigInt), storage: { layout: 'long' } }),
};

function calendarText(text: string): string | null {
  const parts = parseUnits(text);
  return parts && formatUnits(parts);
}

/** Months, days and microseconds together. A value is its text, which has only one spelling. */
export const calendarKind: Kind = {
  words: {},
  parseName: (text) => (text.toLowerCase() === 'interval' ? 'interval' : undefined),
  define: () => ({
    type: 'interval',
    sqlName: 'interval',
    family: 'interval',
    storage: { layout: 'bytes' },
    fromJs: (value) => (typeof value === 'string' ? calendarText(value) : null),
    toJs: (text: string) => text,
    format: (text: string) => text,
    parse: () => calendarText,
  }),
};
