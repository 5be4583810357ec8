import { PercikError, unsupported } from '../../common/errors.ts';
import { suggest } from '../../common/suggest.ts';
import type { DataType, StructField } from './data-type.ts';
import { KINDS, TYPE_WORDS } from './kinds.ts';
import { splitFields } from './kinds/struct.ts';

/** A type's name, such as `'array<int>'`, or an object from `types`. */
export type TypeLike = string | { typeName(): string; toString(): string };

/** Columns as `'id int, name string'`, as an array like `df.schema`, or as a `types.StructType`. */
export type SchemaLike =
  string | Iterable<{ readonly name: string; readonly type: string; readonly nullable?: boolean }>;

interface DeclaredPart {
  readonly nullable: boolean;
  readonly parts?: readonly DeclaredPart[];
}

/** A column as a schema declares it. Left out, `nullable` is true. */
export interface DeclaredField extends StructField {
  readonly nullable?: boolean;
  /** Which of a nested value's parts may be null. */
  readonly parts?: readonly DeclaredPart[];
  readonly metadata?: Readonly<Record<string, unknown>>;
}

const NOT_NULL = /\s+not\s+null\s*$/i;

/** Reads a type as `printSchema` or Spark SQL spells it. */
export function parseType(spelling: TypeLike): DataType {
  if (typeof spelling === 'function')
    throw new PercikError(
      'INVALID_ARGUMENT',
      'A class is not a type. Make an object of it, as in new types.StringType().',
    );
  const text = String(spelling).trim();
  const simple = TYPE_WORDS.get(text.toLowerCase());
  if (simple) return simple;

  for (const { parseName } of Object.values(KINDS)) {
    const type = parseName?.(text, { parseType, parseSchema });
    if (type) return type;
  }
  if (/^timestamp\w*\s*\(/i.test(text))
    throw unsupported('timestamps with a precision', 'Use timestamp, which holds microseconds.');
  if (/^time\b/i.test(text)) throw unsupported('the type TIME', 'Use a timestamp, or an interval.');
  throw new PercikError(
    'INVALID_ARGUMENT',
    `There is no type "${text}". ${suggest(text, [...TYPE_WORDS.keys()])}`,
  );
}

function declared({ name, type, nullable, parts, metadata }: DeclaredField): DeclaredField {
  const spelling = typeof type === 'string' ? type.replace(NOT_NULL, '') : type;
  return {
    name,
    type: parseType(spelling),
    ...((nullable === false || spelling !== type) && { nullable: false }),
    ...(parts && { parts }),
    ...(metadata && Object.keys(metadata).length > 0 && { metadata }),
  };
}

export function parseSchema(schema: SchemaLike): DeclaredField[] {
  if (typeof schema === 'string' && /^\s*struct\s*</i.test(schema))
    return parseSchema(schema.replace(/^\s*struct\s*<|>\s*$/gi, ''));
  if (typeof schema !== 'string' && !(Symbol.iterator in Object(schema)))
    throw new PercikError(
      'INVALID_ARGUMENT',
      `${String(schema)} is no schema. Give a types.StructType, or text such as "id integer, name string".`,
    );
  const fields = typeof schema === 'string' ? splitFields(schema) : Array.from(schema);
  return fields.map((field) => {
    if (typeof field?.name === 'string') return declared(field as DeclaredField);
    throw new PercikError(
      'INVALID_ARGUMENT',
      `The schema ${JSON.stringify(schema)} has an entry without both a name and a type. ` +
        `Write it as "id integer, name string".`,
    );
  });
}
