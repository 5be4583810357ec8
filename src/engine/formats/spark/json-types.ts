// The schema that Spark infers for JSON.
import { arrayOf, structOf } from '../../types/data-type.ts';
import type { DataType, StructField } from '../../types/data-type.ts';
import { checkColumnCount } from '../limits.ts';
import type { Json } from './json-text.ts';
import type { SparkOptions } from './options.ts';
import { commonType, decimalTypeOf, textParser } from './values.ts';

/** What is known of a value's type. It is built up in place, and crosses threads as it is. */
export type JsonShape = DataType | { item: JsonShape } | Map<string, JsonShape>;

function wholeType(text: string): DataType {
  const isLong = text.length < 19 || BigInt.asIntN(64, BigInt(text)) === BigInt(text);
  return isLong ? 'long' : (decimalTypeOf(text) ?? 'double');
}

/** Gives the function that widens a shape to hold one more value. That may change the shape. */
export function jsonInference(
  options: SparkOptions,
  path: string,
): (shape: JsonShape, value: Json) => JsonShape {
  const { primitivesAsString, prefersDecimal, inferTimestamp } = options;
  const parseTimestamp = textParser('timestamp', options);

  function textType(text: string): DataType {
    if (text === '') return 'void';
    const decimal = prefersDecimal && decimalTypeOf(text);
    if (decimal) return decimal;
    return inferTimestamp && parseTimestamp(text) !== undefined ? 'timestamp' : 'string';
  }

  function leafType(value: Exclude<Json, null>): DataType {
    if (typeof value === 'string') return textType(value);
    if (primitivesAsString) return 'string';
    if (typeof value === 'boolean') return 'boolean';
    if (value.kind === 'whole') return wholeType(value.text);
    return (prefersDecimal && decimalTypeOf(value.text)) || 'double';
  }

  return function widen(shape, value): JsonShape {
    if (value === null || shape === 'string') return shape;
    if (typeof value !== 'object' || !('items' in value))
      return mergeJsonShapes(shape, leafType(value));
    if (value.kind === 'array') {
      const list = shape === 'void' ? { item: shape } : shape;
      if (typeof list === 'string' || list instanceof Map) return 'string';
      return { item: value.items.reduce(widen, list.item) };
    }
    const members = shape === 'void' ? new Map<string, JsonShape>() : shape;
    if (!(members instanceof Map)) return 'string';
    value.keys.forEach((key, i) =>
      members.set(key, widen(members.get(key) ?? 'void', value.items[i])),
    );
    checkColumnCount(path, members.size);
    return members;
  };
}

/** Values of unlike kinds become text. It may change `a`. */
export function mergeJsonShapes(a: JsonShape, b: JsonShape): JsonShape {
  if (a === 'void' || b === 'void') return a === 'void' ? b : a;
  if (typeof a === 'string' || typeof b === 'string')
    return typeof a === 'string' && typeof b === 'string' ? commonType(a, b) : 'string';
  if ('item' in a && 'item' in b) return { item: mergeJsonShapes(a.item, b.item) };
  if (!(a instanceof Map && b instanceof Map)) return 'string';
  for (const [key, shape] of b) a.set(key, mergeJsonShapes(a.get(key) ?? 'void', shape));
  return a;
}

/** Nothing for a shape that Spark leaves out, such as an object that never has a member. */
function typeOf(shape: JsonShape, options: SparkOptions): DataType | undefined {
  if (shape === 'void') return options.dropFieldIfAllNull ? undefined : 'string';
  if (typeof shape === 'string') return shape;
  if (shape instanceof Map) {
    const fields = jsonFields(shape, options);
    return fields.length > 0 ? structOf(fields) : undefined;
  }
  const item = typeOf(shape.item, options);
  return item && arrayOf(item);
}

/** In the order of their names. */
export function jsonFields(members: Map<string, JsonShape>, options: SparkOptions): StructField[] {
  return [...members.keys()].sort().flatMap((name) => {
    const type = name !== '' && typeOf(members.get(name) as JsonShape, options);
    return type ? { name, type } : [];
  });
}
