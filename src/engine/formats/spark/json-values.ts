// How Spark turns JSON into values of a given type.
import {
  elementType,
  isArray,
  isDecimal,
  isFloating,
  isIntegral,
  isMap,
  isStruct,
  mapParts,
  structFields,
} from '../../types/data-type.ts';
import type { DataType, StructField } from '../../types/data-type.ts';
import { MICROS_PER_SECOND } from '../../types/values/calendar.ts';
import type { Value } from '../../types/values/value.ts';
import type { Json } from './json-text.ts';
import type { SparkOptions } from './options.ts';
import { textParser } from './values.ts';

/** Gives `undefined` for a value that does not fit. */
type Converter = (value: Json) => Value | undefined;

const NOT_FINITE = /^(NaN|[-+]?Infinity|[-+]INF)$/;

function textOf(value: Json, kinds: readonly string[]): string | undefined {
  if (typeof value === 'string') return kinds.includes('string') ? value : undefined;
  return typeof value === 'object' && value && kinds.includes(value.kind) ? value.text : undefined;
}

function bytesOf(base64: string): Uint8Array | undefined {
  try {
    return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  } catch {
    return undefined;
  }
}

function fromText(kinds: readonly string[], parse: (text: string) => Value | undefined): Converter {
  return (value) => {
    const text = textOf(value, kinds);
    return text === undefined ? undefined : parse(text);
  };
}

function floatingConverter(type: DataType): Converter {
  return (value) => {
    const isNumber = typeof value !== 'string' || NOT_FINITE.test(value);
    const text = isNumber ? textOf(value, ['whole', 'fraction', 'string']) : undefined;
    if (text === undefined) return undefined;
    const number = Number(text.endsWith('INF') ? `${text[0]}Infinity` : text);
    return type === 'float' ? Math.fround(number) : number;
  };
}

function leafConverter(type: DataType, options: SparkOptions): Converter {
  if (type === 'string')
    return (value) => (typeof value === 'object' ? value?.text : String(value));
  if (type === 'boolean') return (value) => (typeof value === 'boolean' ? value : undefined);
  if (type === 'binary') return fromText(['string'], bytesOf);
  if (type === 'void' || type === 'vector') return () => undefined;
  if (isFloating(type)) return floatingConverter(type);
  const parse = textParser(type, options);
  if (isIntegral(type)) return fromText(['whole'], parse);
  if (isDecimal(type)) return fromText(['whole', 'fraction', 'string'], parse);
  const ofText = fromText(['string'], parse);
  if (type !== 'timestamp') return ofText;
  const ofSeconds = fromText(['whole'], (text) => Number(text) * MICROS_PER_SECOND);
  return (value) => ofText(value) ?? ofSeconds(value);
}

/** A member that does not fit is null, and `onMisfit` is told. An array or a map with such an item does not fit. */
export function recordConverter(
  fields: readonly StructField[],
  options: SparkOptions,
  onMisfit: () => void,
): (value: Json) => Value[] | undefined {
  const positions = new Map(fields.map(({ name }, i) => [name, i]));
  const converters = fields.map(({ type }) => converterOf(type, options, onMisfit));
  return (value) => {
    if (typeof value !== 'object' || value?.kind !== 'object') return undefined;
    const members = new Array<Value>(fields.length).fill(null);
    value.keys.forEach((key, i) => {
      const position = positions.get(key);
      if (position === undefined) return;
      const member = converters[position](value.items[i]);
      if (member === undefined) onMisfit();
      else members[position] = member;
    });
    return members;
  };
}

function presentConverter(type: DataType, options: SparkOptions, onMisfit: () => void): Converter {
  if (isStruct(type)) return recordConverter(structFields(type), options, onMisfit);
  if (!isArray(type) && !isMap(type)) return leafConverter(type, options);
  const itemType = isArray(type) ? elementType(type) : mapParts(type).value;
  const convert = converterOf(itemType, options, onMisfit);
  const kind = isArray(type) ? 'array' : 'object';
  return (value) => {
    if (typeof value !== 'object' || value?.kind !== kind) return undefined;
    const items = value.items.map(convert);
    if (!items.every((item) => item !== undefined)) return undefined;
    return value.kind === 'array' ? items : value.keys.map((key, i) => [key, items[i]]);
  };
}

function converterOf(type: DataType, options: SparkOptions, onMisfit: () => void): Converter {
  const convert = presentConverter(type, options, onMisfit);
  return (value) => (value === null ? null : convert(value));
}
