import { PercikError } from '../../common/errors.ts';
import { suggest } from '../../common/suggest.ts';
import type { DataType, StructField } from './data-type.ts';
import { KINDS, TYPE_WORDS } from './kinds.ts';
import { splitFields } from './kinds/struct.ts';

/** Columns as `'id int, name string'`, or as an array like `df.schema`. */
export type SchemaLike = string | readonly { readonly name: string; readonly type: string }[];

/** Reads a type as `printSchema` or Spark SQL spells it. */
export function parseType(spelling: string): DataType {
  const text = String(spelling).trim();
  const simple = TYPE_WORDS.get(text.toLowerCase());
  if (simple) return simple;

  for (const { parseName } of Object.values(KINDS)) {
    const type = parseName?.(text, { parseType, parseSchema });
    if (type) return type;
  }
  throw new PercikError(
    'INVALID_ARGUMENT',
    `There is no type "${text}". ${suggest(text, [...TYPE_WORDS.keys()])}`,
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
