import { PercikError } from '../../common/errors.ts';
import { suggest } from '../../common/suggest.ts';
import { arrayOf, decimalOf, MAX_PRECISION, splitFields, structOf } from './data-type.ts';
import type { DataType, StructField } from './data-type.ts';

/** Columns as `'id int, name string'`, or as an array like `df.schema`. */
export type SchemaLike = string | readonly { readonly name: string; readonly type: string }[];

const SPELLINGS = new Map<string, DataType>([
  ['integer', 'integer'],
  ['int', 'integer'],
  ['smallint', 'integer'],
  ['short', 'integer'],
  ['tinyint', 'integer'],
  ['long', 'long'],
  ['bigint', 'long'],
  ['float', 'float'],
  ['real', 'float'],
  ['double', 'double'],
  ['decimal', 'decimal(10,0)'],
  ['string', 'string'],
  ['binary', 'binary'],
  ['boolean', 'boolean'],
  ['date', 'date'],
  ['timestamp', 'timestamp'],
  ['vector', 'vector'],
  ['void', 'void'],
]);

/** Reads a type as `printSchema` or Spark SQL spells it. */
export function parseType(spelling: string): DataType {
  const text = String(spelling).trim();
  const simple = SPELLINGS.get(text.toLowerCase());
  if (simple) return simple;

  const decimal = /^(?:decimal|numeric)\s*\(\s*(\d+)\s*(?:,\s*(\d+)\s*)?\)$/i.exec(text);
  if (decimal) return checkedDecimal(Number(decimal[1]), Number(decimal[2] ?? 0));

  if (/^(var)?char\s*\(\s*\d+\s*\)$/i.test(text)) return 'string';

  const nested = /^(array|struct)\s*<([^]*)>$/i.exec(text);
  if (nested?.[1].toLowerCase() === 'array') return arrayOf(parseType(nested[2]));
  if (nested) return structOf(parseSchema(nested[2]));

  throw new PercikError(
    'INVALID_ARGUMENT',
    `There is no type "${text}". ${suggest(text, [...SPELLINGS.keys()])}`,
  );
}

export function parseSchema(schema: SchemaLike): StructField[] {
  const fields = typeof schema === 'string' ? splitFields(schema) : Array.from(schema);
  return fields.map((field) => {
    if (typeof field?.name === 'string') return { name: field.name, type: parseType(field.type) };
    throw new PercikError(
      'INVALID_ARGUMENT',
      `The schema ${JSON.stringify(schema)} has an entry without both a name and a type. ` +
        `Write it as "id integer, name string".`,
    );
  });
}

function checkedDecimal(precision: number, scale: number): DataType {
  if (precision >= 1 && precision <= MAX_PRECISION && scale <= precision) {
    return decimalOf(precision, scale);
  }
  throw new PercikError(
    'INVALID_ARGUMENT',
    `There is no type decimal(${precision},${scale}). ` +
      `Give from 1 to ${MAX_PRECISION} digits, and no more places than digits.`,
  );
}
