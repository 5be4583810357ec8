// INSERT, LOAD DATA and TRUNCATE.
import { invalidArgument } from '../../common/arguments.ts';
import { PercikError } from '../../common/errors.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { castTo } from '../../engine/expressions/coerce.ts';
import { literal, newField, refTo } from '../../engine/expressions/expr.ts';
import type { Expr } from '../../engine/expressions/expr.ts';
import { sqlType } from '../../engine/expressions/print.ts';
import { resolve } from '../../engine/expressions/resolve.ts';
import { sameName } from '../../engine/expressions/scope.ts';
import type { Syntax } from '../../engine/expressions/syntax.ts';
import { writtenDialect } from '../../engine/formats/csv/written-parts.ts';
import type { ColumnNotes, PartsEntry } from '../../engine/formats/folder-entry.ts';
import { tablePath, WAREHOUSE } from '../../engine/formats/warehouse.ts';
import { PER_WRITE_OPTIONS } from '../../engine/formats/write-options.ts';
import { checkRowWise, project } from '../../engine/logical/verbs/project.ts';
import { fieldsOf } from '../../engine/physical/write/append.ts';
import { assigner } from '../../engine/physical/write/assign.ts';
import type { WriteRequest } from '../../engine/physical/write/destination.ts';
import { writeTable } from '../../engine/physical/write/write.ts';
import type { Query } from '../../engine/sql/ast.ts';
import { parseExpression } from '../../engine/sql/parse.ts';
import { invalidQuery } from '../../engine/sql/plan-query.ts';
import type { Insert, Insertion, Load, PartitionSpec } from '../../engine/sql/statements/ast.ts';
import {
  arrayOf,
  elementType,
  isArray,
  isStruct,
  structFields,
  structOf,
} from '../../engine/types/data-type.ts';
import type { DataType, StructField } from '../../engine/types/data-type.ts';
import { isWithin } from '../../storage/paths.ts';
import type { Context } from './context.ts';
import { columnNamed, partitionValues } from './partitions.ts';
import { checkColumnsFit, WRITTEN_FORMATS } from './storage.ts';
import { checkDistinct, findTable } from './stored.ts';
import type { StoredTable } from './stored.ts';

function checkAssignable(from: DataType, { name, type }: StructField): void {
  if (assigner(from, type, name)) return;
  throw new PercikError(
    'TYPE_MISMATCH',
    `The column "${name}" is ${sqlType(type)}, so ${sqlType(from)} values cannot go into it. Write CAST(… AS ${sqlType(type).toUpperCase()}).`,
  );
}

/** What a column gets when an INSERT gives it nothing. */
export function defaultOf(column: StructField, notes?: ColumnNotes): Expr {
  if (notes?.default === undefined) return literal(null, column.type);
  const value = checkRowWise(resolve(parseExpression(notes.default), []), 'DEFAULT');
  checkAssignable(value.type, column);
  return value;
}

/** By position, a struct's members take the names of those that they go into. */
function namedLike(from: DataType, to: DataType): DataType {
  if (isArray(from) && isArray(to)) return arrayOf(namedLike(elementType(from), elementType(to)));
  if (!isStruct(from) || !isStruct(to)) return from;
  const given = structFields(from);
  const wanted = structFields(to);
  if (given.length !== wanted.length) return from;
  return structOf(
    wanted.map(({ name, type }, i) => ({ name, type: namedLike(given[i].type, type) })),
  );
}

/** Refuses an external table whose files would not read back if it were written to. */
export function checkExternalWritable({ format, columns, definition }: PartsEntry): void {
  const { reading = {}, location = '' } = definition ?? {};
  const {
    skipRows,
    skipFooter,
    headerRows = 1,
    decimal,
    sep,
    encoding = 'utf-8',
    multiLine,
  } = reading;
  const isPlain =
    WRITTEN_FORMATS.includes(format) &&
    !skipRows &&
    !skipFooter &&
    headerRows === 1 &&
    decimal !== ',' &&
    sep !== '' &&
    /^utf-?8$/i.test(encoding as string) &&
    !(format === 'json' && /true/i.test(String(multiLine)));
  if (isPlain && !isWithin(WAREHOUSE, location) && !/[*?{]/.test(location))
    return checkColumnsFit(format, columns);
  throw invalidArgument(
    `Rows cannot be written as the files at ${location} are. Copy the table with CREATE TABLE … AS SELECT, and write to the copy.`,
  );
}

/** The table's columns that the rows fill, in the order of the rows' own. */
function filledColumns(
  table: PartsEntry,
  { partition, columns }: Insertion,
  given: readonly string[],
): StructField[] {
  const fields = fieldsOf(table);
  const fixed = table.partitionBy.slice(0, partitionValues(table, partition).length);
  if (columns === undefined) return fields.filter((field) => !fixed.includes(field));
  const names = columns === 'by name' ? given : columns;
  checkDistinct(names);
  const filled = names.map((name) => columnNamed(fields, name));
  const twice = filled.find((field) => fixed.includes(field));
  if (twice)
    throw invalidQuery(
      `PARTITION gives "${twice.name}" its value already. Leave it out of the columns.`,
    );
  return filled;
}

/** For rows that have the table's columns, in its order. */
function appendTo(
  { id, table }: StoredTable,
  { schema }: DataFrame,
  replaces: WriteRequest['replaces'],
): WriteRequest {
  const partitionBy = table.partitionBy.map((_, i) => table.columns.length + i);
  const kept = Object.entries(table.options).filter(([name]) => PER_WRITE_OPTIONS.includes(name));
  const encoding = { format: table.format, options: Object.fromEntries(kept), schema, partitionBy };
  return { ...encoding, path: tablePath(id), kind: 'table', mode: 'append', replaces };
}

async function write(
  context: Context,
  target: StoredTable,
  insertion: Insertion,
  rows: DataFrame,
): Promise<void> {
  const { table } = target;
  const { spark, session, options } = context;
  const location = table.definition?.location;
  if (location) checkExternalWritable(table);
  if (
    location &&
    (await spark.fs.entries()).some(({ path, isDirectory }) => path === location && !isDirectory)
  )
    throw invalidArgument(
      `The table "${insertion.name}" is the one file ${location}, so no part can be added. Give it a folder as its LOCATION.`,
    );
  const filled = filledColumns(table, insertion, rows.columns);
  if (filled.length !== rows.columns.length) {
    throw invalidQuery(
      `The rows have ${rows.columns.length} values each, but ${filled.length} columns of "${insertion.name}" are to be filled: ` +
        `${filled.map(({ name }) => name).join(', ')}. Give a value for each, or list the columns after the table's name.`,
    );
  }
  const fixed = partitionValues(table, insertion.partition);
  const valueOf = (field: StructField, position: number): Expr => {
    const source = rows.plan.output[filled.indexOf(field)];
    const value = fixed[position - table.columns.length];
    if (!source)
      return value === undefined
        ? defaultOf(field, table.definition?.columns[position])
        : literal(value, field.type);
    const type = insertion.columns === 'by name' ? source.type : namedLike(source.type, field.type);
    checkAssignable(type, field);
    return castTo(refTo(source), type);
  };
  const columns = fieldsOf(table).map((field, position) => {
    const expr = valueOf(field, position);
    return { expr, field: newField(field.name, expr) };
  });
  const whole = rows.derive(project(rows.plan, columns));
  const hasFreeColumns = fixed.length < table.partitionBy.length;
  const isDynamic = session.settings.overwritesDynamically && hasFreeColumns;
  const replaced = isDynamic ? 'written' : fixed.length > 0 ? fixed : 'all';
  const request = appendTo(target, whole, insertion.overwrites ? replaced : undefined);
  await whole.run(writeTable, request, options);
}

export async function insertRows(
  context: Context,
  insertion: Insertion,
  rows: DataFrame,
): Promise<void> {
  return write(context, await findTable(context, insertion.name, 'insert into'), insertion, rows);
}

/** In VALUES, the word DEFAULT stands for the default of the column that it goes into. */
function withDefaults(statement: Insert, table: PartsEntry): Query {
  const { query } = statement;
  if (query.body.kind !== 'values' || statement.columns === 'by name') return query;
  const filled = filledColumns(table, statement, []);
  const spelled = (cell: Syntax, position: number): Syntax => {
    const field = filled[position];
    if (!field || cell.kind !== 'name' || !sameName('default', cell.name)) return cell;
    const notes = table.definition?.columns[fieldsOf(table).indexOf(field)];
    return { kind: 'resolved', expr: defaultOf(field, notes), text: cell.name };
  };
  return {
    ...query,
    body: { ...query.body, rows: query.body.rows.map((row) => row.map(spelled)) },
  };
}

export async function insert(context: Context, statement: Insert): Promise<void> {
  const target = await findTable(context, statement.name, 'insert into');
  return write(
    context,
    target,
    statement,
    await context.reader.query(withDefaults(statement, target.table)),
  );
}

/** The file's rows are copied in. Hive would move the file, which here stays where it is. */
export async function load(context: Context, statement: Load): Promise<void> {
  const { spark, reader, options } = context;
  const target = await findTable(context, statement.name, 'load into');
  const { table } = target;
  const { format, columns, partitionBy, definition } = table;
  if (partitionValues(table, statement.partition).length < partitionBy.length)
    throw invalidQuery(
      `"${statement.name}" is partitioned. Say where the rows go, as in PARTITION (${partitionBy[0].name} = …).`,
    );
  const dialect = format === 'csv' && writtenDialect(table);
  const schema = (format === 'csv' || format === 'json') && { schema: columns };
  const { table: rows } = await spark.read.inspect(statement.path, {
    ...dialect,
    ...definition?.reading,
    ...schema,
    ...options,
    format,
  });
  reader.noted(rows);
  return write(
    context,
    target,
    { ...statement, columns: format === 'parquet' ? 'by name' : undefined },
    rows,
  );
}

/** Takes away a table's own rows, or those of one partition. */
export async function truncate(
  context: Context,
  name: string,
  partition: PartitionSpec,
): Promise<void> {
  const target = await findTable(context, name, 'empty');
  const { table } = target;
  const location = table.definition?.location;
  if (location)
    throw invalidQuery(
      `The files of "${name}" are not its own. Delete those at ${location} with spark.fs.rm.`,
    );
  const fixed = partitionValues(table, partition);
  if (fixed.length < partition.length)
    throw invalidQuery('Each column in PARTITION needs a value here, as in year = 2024.');
  const none = context.spark.createDataFrame([], fieldsOf(table));
  const request = appendTo(target, none, fixed.length > 0 ? fixed : 'all');
  await none.run(writeTable, request, context.options);
}
