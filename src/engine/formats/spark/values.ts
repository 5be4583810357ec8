// How Spark's readers turn text into values, and which type they infer for a text.
import {
  decimalOf,
  decimalParts,
  definitionOfType,
  isDecimal,
  isFloating,
  isIntegral,
  isNumeric,
  isTemporal,
  MAX_PRECISION,
} from '../../types/data-type.ts';
import type { DataType } from '../../types/data-type.ts';
import {
  MICROS_PER_DAY,
  parseDate,
  parseTimeOfToday,
  parseTimestamp,
} from '../../types/values/calendar.ts';
import { caster } from '../../types/values/cast.ts';
import { dateParser, legacyDateParser } from '../../types/values/date-patterns.ts';
import type { Value } from '../../types/values/value.ts';
import type { SparkOptions } from './options.ts';

export type Spelling = Pick<
  SparkOptions,
  | 'nanValue'
  | 'positiveInf'
  | 'negativeInf'
  | 'dateFormat'
  | 'timestampFormat'
  | 'preferDate'
  | 'isLegacy'
>;

/** Gives `undefined` for a text that does not fit. */
export type TextParser = (text: string) => Value | undefined;

const WHOLE = /^[-+]?\d+$/;
const DECIMAL = /^[-+]?(?=\.?\d)(\d*)\.?(\d*)(?:e([-+]?\d+))?$/i;
/** Java takes blanks around a number, and a letter for its type after it. */
const JAVA_DOUBLE =
  /^[\0- ]*(?:([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)[dDfF]?|([-+]?(?:NaN|Infinity)))[\0- ]*$/;

function floatingParser(type: DataType, spelling: Spelling): TextParser {
  const { nanValue = 'NaN', positiveInf = 'Inf', negativeInf = '-Inf' } = spelling;
  const words = new Map([
    [positiveInf, Infinity],
    [negativeInf, -Infinity],
    [nanValue, NaN],
  ]);
  return (text) => {
    if (words.has(text)) return words.get(text);
    const match = JAVA_DOUBLE.exec(text);
    if (!match) return undefined;
    const value = Number(match[1] ?? match[2]);
    return type === 'float' ? Math.fround(value) : value;
  };
}

function temporalParser(type: 'date' | 'timestamp', spelling: Spelling): TextParser {
  const pattern = type === 'date' ? spelling.dateFormat : spelling.timestampFormat;
  if (!pattern && type === 'date') return (text) => parseDate(text.trim()) ?? undefined;
  if (!pattern)
    return (text) => parseTimestamp(text.trim()) ?? parseTimeOfToday(text.trim()) ?? undefined;
  const parse = spelling.isLegacy ? legacyDateParser(pattern) : dateParser(pattern);
  return (text) => {
    const micros = parse(text) ?? undefined;
    return micros !== undefined && type === 'date' ? Math.floor(micros / MICROS_PER_DAY) : micros;
  };
}

export function textParser(type: DataType, spelling: Spelling): TextParser {
  if (isFloating(type)) return floatingParser(type, spelling);
  if (isTemporal(type)) return temporalParser(type, spelling);
  if (type === 'boolean')
    return (text) => (/^(true|false)$/i.test(text) ? /^t/i.test(text) : undefined);
  const cast = caster('string', type, true);
  const castIf = (fits: boolean, text: string): Value | undefined =>
    fits ? (cast(text) ?? undefined) : undefined;
  if (isIntegral(type)) return (text) => castIf(WHOLE.test(text), text);
  if (!isDecimal(type)) return (text) => castIf(true, text);
  return (grouped) => {
    const text = grouped.replaceAll(',', '');
    return castIf(DECIMAL.test(text), text);
  };
}

/** The narrowest decimal that holds a number as it is written, if there is one. */
export function decimalTypeOf(text: string): DataType | undefined {
  const match = DECIMAL.exec(text);
  if (!match) return undefined;
  const [, whole, fraction, exponent = 0] = match;
  const scale = fraction.length - Number(exponent);
  const precision = Math.max(1, scale, (whole + fraction).replace(/^0+/, '').length);
  return scale >= 0 && precision <= MAX_PRECISION ? decimalOf(precision, scale) : undefined;
}

function digitsOf(type: DataType): { precision: number; scale: number } {
  if (isDecimal(type)) return decimalParts(type);
  return { precision: definitionOfType(type).range?.digits ?? 0, scale: 0 };
}

/** The type that holds two inferred types that are not nested. `void` is that of no value. */
export function commonType(a: DataType, b: DataType): DataType {
  if (a === b || a === 'void' || b === 'void') return a === 'void' ? b : a;
  if (isTemporal(a) && isTemporal(b)) return 'timestamp';
  if (!isNumeric(a) || !isNumeric(b)) return 'string';
  if (a === 'double' || b === 'double') return 'double';
  if (isIntegral(a) && isIntegral(b)) return 'long';
  const parts = [a, b].map(digitsOf);
  const scale = Math.max(...parts.map((part) => part.scale));
  const precision = scale + Math.max(...parts.map((part) => part.precision - part.scale));
  return precision > MAX_PRECISION ? 'double' : decimalOf(precision, scale);
}

/** Dates and timestamps share a column only in their usual formats. */
export function commonCsvType(a: DataType, b: DataType, spelling: Spelling): DataType {
  const isMixed = a !== b && isTemporal(a) && isTemporal(b);
  const { dateFormat = 'yyyy-MM-dd', timestampFormat } = spelling;
  const isUsual = timestampFormat === undefined && /^yyyy(-MM?(-dd?)?)?$/.test(dateFormat);
  return isMixed && !isUsual ? 'string' : commonType(a, b);
}

const TRIED_IN_TURN = ['integer', 'long', 'decimal', 'double', 'date', 'timestamp', 'boolean'];

/** The type of a CSV column after one more cell. Only the types from its own on are tried. */
export function csvInference(spelling: Spelling): (soFar: DataType, text: string) => DataType {
  const { dateFormat = 'yyyy-MM-dd', preferDate = true } = spelling;
  const trials = TRIED_IN_TURN.map((kind): ((text: string) => DataType | undefined) => {
    if (kind === 'decimal')
      return (text) => [decimalTypeOf(text)].find((type) => type?.endsWith(',0)'));
    if (kind === 'date' && !preferDate) return () => undefined;
    // The legacy parser would take the start of a timestamp for a date.
    const dates = { dateFormat, isLegacy: spelling.isLegacy && spelling.dateFormat !== undefined };
    const parse = textParser(kind as DataType, kind === 'date' ? dates : spelling);
    return (text) => (parse(text) === undefined ? undefined : (kind as DataType));
  });
  return (soFar, text) => {
    if (soFar === 'string') return soFar;
    const first = Math.max(0, TRIED_IN_TURN.indexOf(isDecimal(soFar) ? 'decimal' : soFar));
    for (let i = first; i < trials.length; i++) {
      const type = trials[i](text);
      if (type) return commonCsvType(soFar, type, spelling);
    }
    return 'string';
  };
}
