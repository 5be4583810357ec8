import { checkWhole, invalidArgument } from '../../../common/arguments.ts';
import { PercikError } from '../../../common/errors.ts';
import { columnOf } from '../../columns/build.ts';
import type { Batch } from '../../columns/column.ts';
import { newField } from '../../expressions/expr.ts';
import { partOf } from '../../expressions/nulls.ts';
import type { Nulls } from '../../expressions/nulls.ts';
import { parseSchema, parseType } from '../../types/parse-type.ts';
import type { DeclaredField, SchemaLike, TypeLike } from '../../types/parse-type.ts';
import { isArray, isMap, isStruct, listElementType, structFields } from '../../types/data-type.ts';
import type { DataType } from '../../types/data-type.ts';
import type { Plan } from '../plan.ts';
import {
  describeJs,
  entryOf,
  fromJs,
  inferType,
  isRecord,
  keysOf,
} from '../../types/values/from-js.ts';
import type { Value } from '../../types/values/value.ts';

/** Rows keyed by column, or with a schema as arrays. */
export type RowsLike = readonly (object | readonly unknown[])[];

/** A table from whole columns of the engine's values. */
export function fromColumns(
  schema: readonly DeclaredField[],
  columns: readonly (readonly Value[])[],
  length: number,
  partitionRows = Infinity,
): Plan {
  const partitions: Batch[] = [];
  do {
    const start = partitions.length && partitions.length * partitionRows;
    const end = Math.min(length, start + partitionRows);
    const data = schema.map(({ type }, i) => columnOf(type, columns[i].slice(start, end)));
    partitions.push({ length: end - start, columns: data });
  } while (partitions.length * partitionRows < length);
  const output = schema.map(({ name, type, nullable = true, parts, metadata }) =>
    newField(name, { type, nullable, parts }, metadata),
  );
  return { kind: 'values', partitions, output };
}

export function fromBatches(names: readonly string[], partitions: readonly Batch[]): Plan {
  const output = partitions[0].columns.map(({ type }, i) =>
    newField(names[i], { type, nullable: true }),
  );
  return { kind: 'values', partitions, output };
}

/** Whether a schema is one type, as `'int'` is, so that each row is a single value. */
export function isSingleType(schema: unknown): schema is TypeLike {
  if (typeof schema === 'string') return /^\s*(?!struct\b)\w+\s*([(<].*)?$/is.test(schema);
  return (
    typeof schema === 'object' && schema !== null && 'typeName' in schema && !('fields' in schema)
  );
}

/** A table of the one column `value`. */
export function fromSingles(
  values: readonly unknown[],
  type: TypeLike,
  partitionRows: number,
): Plan {
  const rows = Array.isArray(values) ? values.map((value: unknown) => [value]) : values;
  return fromRows(rows as RowsLike, [{ name: 'value', type: parseType(type) }], partitionRows);
}

/** As in PySpark, the places of an array that have no name are `_1`, `_2` and so on. */
function namesFor(rows: RowsLike, given: readonly string[] | undefined): readonly string[] {
  if (!Array.isArray(rows[0])) return given ?? keysOf(rows);
  const places = rows[0].map((_, i) => `_${i + 1}`);
  return [...(given ?? []), ...places.slice(given?.length)];
}

function breaksRule(value: Value, type: DataType, nulls: Nulls): boolean {
  if (value === null) return !nulls.nullable;
  if (!nulls.parts) return false;
  const items = value as Value[];
  if (isStruct(type))
    return structFields(type).some((member, i) =>
      breaksRule(items[i], member.type, partOf(nulls, i)),
    );
  if (!isArray(type) && !isMap(type)) return false;
  return items.some((item) => breaksRule(item, listElementType(type), partOf(nulls, 0)));
}

function checkNulls(
  { name, type, nullable = true, parts }: DeclaredField,
  values: readonly Value[],
): void {
  const row = values.findIndex((value) => breaksRule(value, type, { nullable, parts }));
  if (row < 0) return;
  throw new PercikError(
    'TYPE_MISMATCH',
    `Row ${row + 1} has a null in the column "${name}", where the schema allows none. Give a value, or make that nullable.`,
  );
}

export function fromRows(
  rows: RowsLike,
  schema: SchemaLike | readonly string[] | undefined,
  partitionRows: number,
): Plan {
  const stray = Array.isArray(rows)
    ? rows.findIndex((row) => !isRecord(row) && !Array.isArray(row))
    : 0;
  if (stray >= 0 || (rows.length === 0 && !schema)) {
    throw invalidArgument(
      `createDataFrame cannot make a table of ${describeJs(rows?.[stray] ?? rows)}. Give an array of ` +
        `objects such as [{ id: 1 }], and for an empty one a schema such as "id integer".`,
    );
  }
  const onlyNames = Array.isArray(schema) && schema.every((name) => typeof name === 'string');
  const declared = schema && !onlyNames ? parseSchema(schema as SchemaLike) : undefined;
  const names = declared?.map(({ name }) => name) ?? namesFor(rows, schema as string[] | undefined);
  const uneven = rows.find((row) => Array.isArray(row) && row.length !== names.length);
  if (uneven) {
    throw invalidArgument(
      `The row ${describeJs(uneven)} does not have ${names.length} values. Give one for each column.`,
    );
  }
  const fields: DeclaredField[] = [];
  const columns = names.map((name, i) => {
    const where = `The column "${name}"`;
    const cells = rows.map((row) => (Array.isArray(row) ? row[i] : entryOf(row, name)));
    fields.push(declared?.[i] ?? { name, type: inferType(cells, where) });
    const values = cells.map(fromJs(fields[i].type, where));
    checkNulls(fields[i], values);
    return values;
  });
  return fromColumns(fields, columns, rows.length, partitionRows);
}

export function range(
  [start, end, step]: readonly [number, number, number],
  partitionsFor: (rows: number) => number,
): Plan {
  for (const [name, value] of Object.entries({ start, end, step })) {
    checkWhole(`range's ${name}`, value, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER - 1);
  }
  if (step === 0) throw invalidArgument("range's step cannot be 0. Give 1, or leave it out.");
  const count = Math.max(0, Math.ceil((end - start) / step));
  const partitions = checkWhole('The number of partitions', partitionsFor(count), 1, 2 ** 20);
  const output = [newField('id', { type: 'long', nullable: false })];
  return { kind: 'range', start, step, count, partitions, output };
}
