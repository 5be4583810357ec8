import {
  decimalParts,
  elementType,
  isArray,
  isDecimal,
  isIntegral,
  isStruct,
  structFields,
} from '../data-type.ts';
import type { DataType, StructType, ArrayType } from '../data-type.ts';
import {
  MICROS_PER_DAY,
  MICROS_PER_SECOND,
  parseDate,
  parseTimeOfToday,
  parseTimestamp,
} from './calendar.ts';
import {
  decimalToNumber,
  formatJavaDecimal,
  parseDecimal,
  powerOfTen,
  rescale,
  withinPrecision,
} from './decimal.ts';
import { formatValue } from './format.ts';
import { FURTHEST_TIMESTAMP, secondOf, timestampFromUnits } from './timestamps.ts';
import { encodeText } from './utf8.ts';
import type { Value } from './value.ts';

type Cast<From = never> = (value: From) => Value;

/**
 * Casts single values as Spark does, with null for one that does not fit. `strict` gives null also
 * where Spark 3 would wrap, clamp or drop a fraction written in text.
 */
export function caster(from: DataType, to: DataType, strict: boolean): Cast<Value> {
  const cast = presentCaster(from, to, strict) as Cast<Value>;
  return (value) => (value === null ? null : cast(value));
}

function presentCaster(from: DataType, to: DataType, strict: boolean): Cast {
  if (from === to) return (value) => value;
  if (to === 'string' && isDecimal(from) && !strict) {
    const { scale } = decimalParts(from);
    return (value: bigint) => formatJavaDecimal(value, scale);
  }
  if (to === 'string') return (value) => formatValue(value, from, 'cast');
  if (from === 'string') return fromText(to, strict);
  if (isArray(from)) {
    const element = caster(elementType(from), elementType(to as ArrayType), strict);
    return (items: Value[]) => items.map((item) => element(item));
  }
  if (isStruct(from)) {
    const targets = structFields(to as StructType);
    const members = structFields(from).map(({ type }, i) => caster(type, targets[i].type, strict));
    return (items: Value[]) => items.map((item, i) => members[i](item));
  }
  if (from === 'date') return (days: number) => (to === 'timestamp' ? days * MICROS_PER_DAY : null);
  if (from === 'timestamp') {
    if (to === 'date') return (micros: number) => Math.floor(micros / MICROS_PER_DAY);
    const cast = fromDouble(to, true);
    return (micros: number) => cast(isIntegral(to) ? secondOf(micros) : micros / MICROS_PER_SECOND);
  }
  if (from === 'boolean' && to === 'timestamp') return Number;
  if (from === 'float' || from === 'double') return fromDouble(to, strict);
  const cast = fromExact(isDecimal(from) ? decimalParts(from).scale : 0, to, strict);
  return (value: bigint | number | boolean) => cast(BigInt(value));
}

function fromExact(scale: number, to: DataType, strict: boolean): Cast<bigint> {
  if (isDecimal(to)) {
    const target = decimalParts(to);
    return (value) => withinPrecision(rescale(value, scale, target.scale), target.precision);
  }
  if (isIntegral(to)) return (value) => toWhole(value / powerOfTen(scale), to, strict);
  if (to === 'timestamp')
    return (value) => toTimestamp(timestampFromUnits(value, powerOfTen(scale)), strict);
  const cast = fromDouble(to, strict);
  return (value) => cast(decimalToNumber(value, scale));
}

function toWhole(value: bigint, to: 'integer' | 'long', strict: boolean): Value {
  const wrapped = BigInt.asIntN(to === 'long' ? 64 : 32, value);
  if (strict && wrapped !== value) return null;
  return to === 'long' ? wrapped : Number(wrapped);
}

function toTimestamp(micros: number, strict: boolean): Value {
  if (Math.abs(micros) <= FURTHEST_TIMESTAMP) return micros;
  return strict ? null : Math.sign(micros) * FURTHEST_TIMESTAMP;
}

function fromDouble(to: DataType, strict: boolean): Cast<number> {
  if (isDecimal(to)) {
    const { precision, scale } = decimalParts(to);
    return (value) => withinPrecision(parseDecimal(String(value), scale), precision);
  }
  switch (to) {
    case 'boolean':
      return (value) => value !== 0;
    case 'float':
      return Math.fround;
    case 'timestamp':
      return (value) =>
        Number.isFinite(value) ? toTimestamp(Math.trunc(value * MICROS_PER_SECOND), strict) : null;
    case 'integer':
      return (value) => {
        if (value > -(2 ** 31) - 1 && value < 2 ** 31) return value | 0;
        return strict ? null : Math.max(-(2 ** 31), Math.min(2 ** 31 - 1, value)) | 0;
      };
    case 'long':
      return (value) => {
        if (value >= -(2 ** 63) && value < 2 ** 63) return BigInt(Math.trunc(value));
        if (strict) return null;
        return value > 0 ? 2n ** 63n - 1n : value < 0 ? -(2n ** 63n) : 0n;
      };
    default:
      return (value) => value;
  }
}

/** Java trims every character up to the space. */
function trimmed(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && text[start] <= ' ') start++;
  while (start < end && text[end - 1] <= ' ') end--;
  return text.slice(start, end);
}

function parseDouble(text: string): number | null {
  const plain = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)[df]?$/i.exec(text);
  if (plain) return Number(plain[1]);
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  return /^nan$/i.test(text) || /^[+-]NaN$/.test(text) ? NaN : parseHexDouble(text);
}

/** Such as `0x1.8p3`, which Java also takes. */
function parseHexDouble(text: string): number | null {
  const match = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)[df]?$/i.exec(text);
  if (!match) return null;
  const [, sign, whole, fraction = '', exponent] = match;
  return parseInt(sign + whole + fraction, 16) * 2 ** (Number(exponent) - 4 * fraction.length);
}

function fromText(to: DataType, strict: boolean): Cast<string> {
  if (to === 'binary') return encodeText;
  const parse = textParser(to, strict);
  return (text) => parse(trimmed(text));
}

function textParser(to: DataType, strict: boolean): Cast<string> {
  if (isDecimal(to)) {
    const { precision, scale } = decimalParts(to);
    return (text) => withinPrecision(parseDecimal(text, scale), precision);
  }
  if (isIntegral(to)) {
    const pattern = strict ? /^([+-]?)(\d+)$/ : /^([+-]?)(?=[\d.])(\d*)(?:\.\d*)?$/;
    return (text) => {
      const match = pattern.exec(text);
      return match && toWhole(BigInt(`${match[1]}0${match[2]}`), to, true);
    };
  }
  if (to === 'date') return parseDate;
  if (to === 'timestamp') return (text) => parseTimestamp(text) ?? parseTimeOfToday(text);
  if (to === 'boolean') {
    return (text) =>
      /^(t|true|y|yes|1)$/i.test(text) || (/^(f|false|n|no|0)$/i.test(text) ? false : null);
  }
  const round = to === 'float' ? Math.fround : Number;
  return (text) => {
    const value = parseDouble(text);
    return value === null ? null : round(value);
  };
}
