import { remembering } from '../../../common/remembering.ts';
import type { ArrayType, DataType, Kind, MapType, StructType } from '../definition.ts';
import { formatNullable, nullableCast, nullableFromJs, nullableToJs } from '../nullable.ts';
import { isRecord } from '../values/rows.ts';
import type { Value } from '../values/value.ts';
import { elementType, isArray } from './array.ts';
import { splitAtCommas, structOf } from './struct.ts';

/** A map's value is the array of these, in the order in which they were added. No key is null. */
export type MapEntry = [key: Value, value: Value];

export function isMap(type: DataType): type is MapType {
  return type.startsWith('map<');
}

export function mapOf(key: DataType, value: DataType): MapType {
  return `map<${key},${value}>`;
}

export const mapParts = remembering(
  (type: MapType): { readonly key: DataType; readonly value: DataType } => {
    const [key, value] = splitAtCommas(type.slice('map<'.length, -1)) as DataType[];
    return { key, value };
  },
);

/** A map's column is a list of these structs. */
export function entryType(type: MapType): StructType {
  const { key, value } = mapParts(type);
  return structOf([
    { name: 'key', type: key },
    { name: 'value', type: value },
  ]);
}

/** The type of the `elements` of a list column. */
export function listElementType(type: ArrayType | MapType): DataType {
  return isArray(type) ? elementType(type) : entryType(type);
}

function entriesOfJs(value: unknown): [unknown, unknown][] | undefined {
  if (value instanceof Map) return [...value];
  return isRecord(value) ? Object.entries(value) : undefined;
}

export const mapKind: Kind = {
  words: {},
  parseName(text, { parseType }) {
    const parts = splitAtCommas(/^map\s*<([^]*)>$/i.exec(text)?.[1] ?? '');
    return parts.length === 2 ? mapOf(parseType(parts[0]), parseType(parts[1])) : undefined;
  },
  define(type: MapType, definitionOf) {
    const keys = definitionOf(mapParts(type).key);
    const values = definitionOf(mapParts(type).value);
    const keyFromJs = nullableFromJs(keys);
    const valueFromJs = nullableFromJs(values);
    const valueToJs = nullableToJs(values);
    return {
      type,
      sqlName: `map<${keys.sqlName},${values.sqlName}>`,
      family: 'nested',
      storage: { layout: 'list' },
      fromJs(given, where) {
        const entries = entriesOfJs(given);
        if (!entries || entries.some(([key]) => key == null)) return null;
        return entries.map(([key, value]) => [keyFromJs(key, where), valueFromJs(value, where)]);
      },
      toJs: (entries: MapEntry[]) =>
        new Map(entries.map(([key, value]) => [keys.toJs(key as never), valueToJs(value)])),
      format(entries: MapEntry[], style) {
        const texts = entries.map(
          ([key, value]) =>
            `${formatNullable(key, keys, style)} -> ${formatNullable(value, values, style)}`,
        );
        return `{${texts.join(', ')}}`;
      },
      castTo(target, strict) {
        if (!isMap(target.type)) return undefined;
        const wanted = mapParts(target.type);
        const castKey = nullableCast(keys, definitionOf(wanted.key), strict);
        const castValue = nullableCast(values, definitionOf(wanted.value), strict);
        if (!castKey || !castValue) return undefined;
        return (entries: MapEntry[]) => {
          const cast = entries.map(([key, value]) => [castKey(key), castValue(value)]);
          return cast.some(([key]) => key === null) ? null : cast;
        };
      },
    };
  },
};
