import type { ArrayType, DataType, Kind } from '../definition.ts';
import { formatNullable, nullableCast, nullableFromJs, nullableToJs } from '../nullable.ts';
import type { Value } from '../values/value.ts';

export function isArray(type: DataType): type is ArrayType {
  return type.startsWith('array<');
}

export function arrayOf(element: DataType): ArrayType {
  return `array<${element}>`;
}

export function elementType(type: ArrayType): DataType {
  return type.slice('array<'.length, -1) as DataType;
}

export const arrayKind: Kind = {
  words: {},
  parseName(text, { parseType }) {
    const match = /^array\s*<([^]*)>$/i.exec(text);
    return match ? arrayOf(parseType(match[1])) : undefined;
  },
  define(type: ArrayType, definitionOf) {
    const element = definitionOf(elementType(type));
    const elementFromJs = nullableFromJs(element);
    const elementToJs = nullableToJs(element);
    return {
      type,
      sqlName: `array<${element.sqlName}>`,
      family: 'nested',
      storage: { layout: 'list' },
      fromJs: (value, where) =>
        Array.isArray(value) ? Array.from(value, (item) => elementFromJs(item, where)) : null,
      toJs: (items: Value[]) => items.map((item) => elementToJs(item)),
      format: (items: Value[], style) =>
        `[${items.map((item) => formatNullable(item, element, style)).join(', ')}]`,
      castTo(target, strict) {
        if (!isArray(target.type)) return undefined;
        const cast = nullableCast(element, definitionOf(elementType(target.type)), strict);
        return cast && ((items: Value[]) => items.map((item) => cast(item)));
      },
    };
  },
};
