// Schemas as the JSON and CSV functions take and give them.
import { ArgumentError } from '../../expressions/coerce.ts';
import { Column, literalOf } from '../../expressions/column.ts';
import type { Expr } from '../../expressions/expr.ts';
import { sqlType } from '../../expressions/print.ts';
import type { Syntax } from '../../expressions/syntax.ts';
import {
  arrayOf,
  decimalOf,
  elementType,
  isArray,
  isStruct,
  mapOf,
  MAX_PRECISION,
  structFields,
  structOf,
} from '../../types/data-type.ts';
import type { DataType } from '../../types/data-type.ts';
import { parseSchema, parseType } from '../../types/parse-type.ts';
import type { SchemaLike, TypeLike } from '../../types/parse-type.ts';
import { isRecord } from '../../types/values/rows.ts';
import { constantText } from './options.ts';

/** Text such as `'id int'` or `'array<int>'`, an object from `types`, `df.schema`, or a column such as `schema_of_json`. */
export type SchemaArgument = SchemaLike | TypeLike | Column;

export function schemaSyntax(schema: SchemaArgument): Syntax {
  if (schema instanceof Column) return schema.syntax;
  if (typeof schema === 'string') return literalOf(schema);
  return literalOf(
    Array.isArray(schema) ? structOf(parseSchema(schema)) : parseType(schema as TypeLike),
  );
}

/** From what the `json` of an object in `types` gives. */
function typeOfJson(json: unknown): DataType {
  if (!isRecord(json)) return parseType(String(json));
  if (json.type === 'array') return arrayOf(typeOfJson(json.elementType));
  if (json.type === 'map') return mapOf(typeOfJson(json.keyType), typeOfJson(json.valueType));
  if (!Array.isArray(json.fields) || !json.fields.every(isRecord))
    return parseType(String(json.type));
  return structOf(
    json.fields.map(({ name, type }) => ({ name: String(name), type: typeOfJson(type) })),
  );
}

function parsedSchema(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new ArgumentError('its schema is malformed JSON. Give what json() gives.');
  }
}

/** Reads one type, or a list of columns. */
export function typeOfSchema(schema: Expr): DataType {
  const text = constantText(schema, 'schema');
  if (text.trimStart().startsWith('{')) return typeOfJson(parsedSchema(text));
  return /^\s*\w+\s*([(<]|$)/.test(text) ? parseType(text) : structOf(parseSchema(text));
}

/** The narrowest decimal for digits with perhaps a point, if one is wide enough. */
export function decimalTypeOf(written: string): DataType | undefined {
  const match = /^[+-]?(\d+)(?:\.(\d+))?$/.exec(written);
  if (!match) return undefined;
  const [, whole, fraction = ''] = match;
  const digits = Math.max(String(BigInt(whole + fraction)).length, fraction.length);
  return digits <= MAX_PRECISION ? decimalOf(digits, fraction.length) : undefined;
}

/** An inferred type as Spark writes it. */
export function schemaText(type: DataType): string {
  if (isArray(type)) return `ARRAY<${schemaText(elementType(type))}>`;
  if (!isStruct(type)) return sqlType(type).toUpperCase();
  const members = structFields(type).map(({ name, type: memberType }) => {
    const quoted = /^[a-z_]\w*$/i.test(name) ? name : `\`${name.replaceAll('`', '``')}\``;
    return `${quoted}: ${schemaText(memberType)}`;
  });
  return `STRUCT<${members.join(', ')}>`;
}
