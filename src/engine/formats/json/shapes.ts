import {
  arrayOf,
  elementType,
  isArray,
  isNumeric,
  isMap,
  isStruct,
  mapParts,
  isTemporal,
  structFields,
  structOf,
} from '../../types/data-type.ts';
import type { DataType } from '../../types/data-type.ts';
import { parseDate, parseTimestamp } from '../../types/values/calendar.ts';
import { caster } from '../../types/values/cast.ts';
import { entryOf, isRecord } from '../../types/values/from-js.ts';
import type { Value } from '../../types/values/value.ts';
import { MARKER } from '../cells/convert.ts';
import { checkColumnCount, LIMITS, tooLarge } from '../limits.ts';

/** Opens a string that stands for a number, which `JSON.parse` would round or make look whole. */
const NUMBER_MARK = '\ue000\0';

const TOKEN =
  /"[^"\\]*(?:\\.[^"\\]*)*"|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?|NaN|-?Infinity|,\s*(?=[}\]]|$)/g;

/** It also takes what JSON forbids but programs write: NaN, Infinity, and a comma after the last item. */
export function parseJson(line: string): unknown {
  if (!/\d{16}|\d\.0+(?!\d)|\d[eE]|NaN|Infinity|,\s*([}\]]|$)/.test(line)) return JSON.parse(line);
  const marked = (token: string): string => {
    if (token[0] === '"' || /^-?\d{1,15}$/.test(token)) return token;
    return token[0] === ',' ? '' : JSON.stringify(NUMBER_MARK + token);
  };
  return JSON.parse(line.replace(TOKEN, marked));
}

export function numberText(value: unknown): string | undefined {
  return typeof value === 'number'
    ? String(value)
    : typeof value === 'string' && value.startsWith(NUMBER_MARK)
      ? value.slice(NUMBER_MARK.length)
      : undefined;
}

/** What is known of a value's type. It is built up in place, and crosses threads as it is. */
export type Shape = DataType | 'marker' | { item: Shape } | Map<string, Shape>;

/** A `marker` is text such as "n/a": null among numbers, dates or booleans, and otherwise text. */
function leafType(value: unknown): Shape {
  const number = numberText(value);
  if (number !== undefined)
    return /[^-\d]/.test(number)
      ? 'double'
      : number.length < 19 || BigInt.asIntN(64, BigInt(number)) === BigInt(number)
        ? 'long'
        : 'string';
  if (typeof value !== 'string') return value === null ? 'void' : 'boolean';
  if (MARKER.test(value)) return 'marker';
  if (!/^\d{4}-\d\d-\d\d($|[T ]\d\d:\d\d)/.test(value) || parseTimestamp(value) === null)
    return 'string';
  return value.length === 10 ? 'date' : 'timestamp';
}

export function shapeOf(value: unknown, path: string, depth = 0): Shape {
  if (typeof value !== 'object' || value === null) return leafType(value);
  if (depth > LIMITS.jsonDepth)
    throw tooLarge(path, `values nested more than ${LIMITS.jsonDepth} deep`, 'Flatten them first.');
  if (Array.isArray(value))
    return {
      item: value.reduce(
        (shape: Shape, item) => mergeShapes(shape, shapeOf(item, path, depth + 1), path),
        'void',
      ),
    };
  return new Map(Object.entries(value).map(([key, item]) => [key, shapeOf(item, path, depth + 1)]));
}

/** Values of unlike kinds become text. It may change `a`. */
export function mergeShapes(a: Shape, b: Shape, path: string): Shape {
  if (a === b || a === 'void' || b === 'void') return a === 'void' ? b : a;
  if (a === 'marker' || b === 'marker') return a === 'marker' ? b : a;
  if (a instanceof Map && b instanceof Map) {
    for (const [key, shape] of b) a.set(key, mergeShapes(a.get(key) ?? 'void', shape, path));
    checkColumnCount(path, a.size);
    return a;
  }
  if (typeof a === 'string' && typeof b === 'string')
    return [a, b].every(isNumeric) ? 'double' : [a, b].every(isTemporal) ? 'timestamp' : 'string';
  return typeof a === 'object' && typeof b === 'object' && 'item' in a && 'item' in b
    ? { item: mergeShapes(a.item, b.item, path) }
    : 'string';
}

export function typeOfShape(shape: Shape): DataType {
  if (typeof shape === 'string') return shape === 'void' || shape === 'marker' ? 'string' : shape;
  if ('item' in shape) return arrayOf(typeOfShape(shape.item));
  return shape.size === 0
    ? 'string'
    : structOf([...shape].map(([name, member]) => ({ name, type: typeOfShape(member) })));
}

export function jsonText(value: unknown): string {
  return JSON.stringify(value).replace(/"\ue000\\u0000([^"]*)"/g, '$1');
}

/** Gives null for a value that does not fit the type. */
export function jsonConverter(type: DataType): (value: unknown) => Value {
  if (isArray(type)) {
    const convert = jsonConverter(elementType(type));
    return (value) => (Array.isArray(value) ? value.map((item) => convert(item)) : null);
  }
  if (isMap(type)) {
    const convertKey = caster('string', mapParts(type).key, true);
    const convert = jsonConverter(mapParts(type).value);
    return (value) => {
      if (!isRecord(value)) return null;
      const entries = Object.entries(value).map(([key, item]) => [convertKey(key), convert(item)]);
      return entries.some(([key]) => key === null) ? null : entries;
    };
  }
  if (isStruct(type)) {
    const members = structFields(type).map(
      (member) => [member.name, jsonConverter(member.type)] as const,
    );
    return (value) =>
      isRecord(value) ? members.map(([name, convert]) => convert(entryOf(value, name))) : null;
  }
  const cast = type === 'date' ? parseDate : caster('string', type, true);
  return (value) => {
    if (value == null) return null;
    if (typeof value === 'number' && type === 'double') return value;
    return cast(numberText(value) ?? (typeof value === 'string' ? value : jsonText(value)));
  };
}
