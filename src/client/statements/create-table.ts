import { invalidArgument } from '../../common/arguments.ts';
import type { PercikError } from '../../common/errors.ts';
import { DataFrame } from '../../engine/api/dataframe.ts';
import type { TableSave } from '../../engine/api/session.ts';
import { sameName, unknownColumn } from '../../engine/expressions/scope.ts';
import { newField } from '../../engine/expressions/expr.ts';
import { writtenDialect } from '../../engine/formats/csv/written-parts.ts';
import { encoders } from '../../engine/formats/encoder.ts';
import { describesParts, newEntryId } from '../../engine/formats/folder-entry.ts';
import type { PartsEntry, TableDefinition } from '../../engine/formats/folder-entry.ts';
import { scanOf } from '../../engine/formats/open.ts';
import { openAsSpark } from '../../engine/formats/spark/open.ts';
import { shortName, tablePath } from '../../engine/formats/warehouse.ts';
import { fieldsOf } from '../../engine/physical/write/append.ts';
import { storedField } from '../../engine/physical/write/destination.ts';
import type { WriteRequest } from '../../engine/physical/write/destination.ts';
import { changeEntry, writeTable } from '../../engine/physical/write/write.ts';
import type { ColumnDefinition, CreateTable } from '../../engine/sql/statements/ast.ts';
import { isNested } from '../../engine/types/data-type.ts';
import type { StructField } from '../../engine/types/data-type.ts';
import { normalizePath } from '../../storage/paths.ts';
import type { Context } from './context.ts';
import { checkDatabase } from './databases.ts';
import { checkExternalWritable, defaultOf } from './insert.ts';
import { checkColumnsFit, checkStorage, writingFor, WRITTEN_FORMATS } from './storage.ts';
import type { CheckedStorage } from './storage.ts';
import { asTable, checkDistinct, placeFor } from './stored.ts';

function withoutNotes(fields: readonly StructField[]): ColumnDefinition[] {
  return fields.map((field) => ({ ...storedField(field), notes: {} }));
}

/** A table has the same columns as another, and by default its format and partitions. */
async function likeOther(
  context: Context,
  statement: CreateTable,
  other: string,
): Promise<CreateTable> {
  const { spark, session, reader } = context;
  const id = reader.idOf(other);
  const entry = session.views.has(other.toLowerCase()) ? undefined : await spark.catalog.entry(id);
  if (entry?.kind !== 'table')
    return { ...statement, columns: withoutNotes((await reader.table(other)).schema) };
  const table = await asTable(context, { id, entry });
  const notes = table.definition?.columns ?? [];
  const columns = fieldsOf(table).map((field, i) => ({ ...field, notes: notes[i] ?? {} }));
  const keepsFormat = statement.format === undefined && WRITTEN_FORMATS.includes(table.format);
  const storage = keepsFormat && {
    format: table.format,
    options: { ...table.options, ...statement.options },
  };
  return {
    ...statement,
    ...storage,
    columns,
    partitionBy: table.partitionBy.map(({ name }) => name),
  };
}

function entryOf(statement: CreateTable, storage: CheckedStorage): PartsEntry {
  const { format, reading, location, readsAsSpark } = storage;
  const { columns: all, comment, properties } = statement;
  checkDistinct(all.map(({ name }) => name));
  checkDistinct(statement.partitionBy);
  const partitionBy = statement.partitionBy.map((name) => {
    const column = all.find((each) => sameName(name, each.name));
    if (!column)
      throw unknownColumn(
        name,
        all.map((each) => newField(each.name, { type: each.type, nullable: true })),
      );
    if (!isNested(column.type)) return column;
    throw invalidArgument(
      `PARTITIONED BY cannot use the column "${name}", which is ${column.type}. Choose a simple one.`,
    );
  });
  const columns = all.filter((column) => !partitionBy.includes(column));
  if (!location) checkColumnsFit(format, columns);
  for (const column of all) defaultOf(column, column.notes);
  const notes = [...columns, ...partitionBy].map((column) => column.notes);
  const definition: TableDefinition = {
    comment,
    properties,
    columns: notes,
    reading,
    location,
    readsAsSpark,
  };
  const { quote, ...writing } = storage.writing;
  // A table's own parts are always quoted, so that every value reads back.
  const options =
    quote === undefined || (quote === '' && !location) ? writing : { ...writing, quote };
  return {
    version: 3,
    kind: 'table',
    id: newEntryId(),
    format,
    options,
    columns: columns.map(storedField),
    partitionBy: partitionBy.map(storedField),
    definition,
  };
}

/** An external table with no files yet, which is read as it will be written. */
function expectingOwnParts(entry: PartsEntry): PartsEntry {
  const { format, columns } = entry;
  const definition = entry.definition as TableDefinition;
  if (definition.readsAsSpark) return entry;
  const dialect = format === 'csv' ? writtenDialect(entry) : {};
  const schema = format === 'csv' || format === 'json' ? { schema: columns } : {};
  return {
    ...entry,
    definition: { ...definition, reading: { ...dialect, ...definition.reading, ...schema } },
  };
}

/** Opens an external table's files. What is detected now is kept, so that they read alike in every session. */
async function survey(
  { session, spark, options }: Context,
  storage: CheckedStorage,
  declared?: PartsEntry,
): Promise<{ table: DataFrame; storage: CheckedStorage }> {
  const { format, location = '' } = storage;
  const takesSchema = declared && ['csv', 'json', 'excel'].includes(format);
  const given = { ...storage.reading, ...(takesSchema && { schema: declared.columns }) };
  if (storage.readsAsSpark) {
    const opened = await session.run(
      openAsSpark,
      { sources: [location], format, options: given },
      options,
    );
    return { table: new DataFrame(session, scanOf(opened), opened.warnings), storage };
  }
  const found = await spark.read.inspect(location, { ...given, ...options, format });
  const { format: _, ...inForce } = found.options;
  const reading = { ...inForce, ...given };
  const writing = { ...writingFor(format, reading), ...storage.writing };
  return { table: found.table, storage: { ...storage, reading, writing } };
}

async function externalEntry(
  context: Context,
  statement: CreateTable,
  storage: CheckedStorage,
): Promise<PartsEntry> {
  const declared = statement.columns.length > 0 ? entryOf(statement, storage) : undefined;
  const found = await survey(context, storage, declared).catch((error: PercikError) => {
    if (!declared || !['PATH_NOT_FOUND', 'EMPTY_FILE'].includes(error.code)) throw error;
    return undefined;
  });
  if (!found) return expectingOwnParts(declared as PartsEntry);
  const { table } = found;
  const plan = context.reader.noted(table);
  if (declared) return entryOf(statement, found.storage);
  const inFolders =
    plan.kind === 'scan' ? table.columns.slice(plan.source.folders?.first ?? Infinity) : [];
  return entryOf(
    { ...statement, columns: withoutNotes(table.schema), partitionBy: inFolders },
    found.storage,
  );
}

async function writeRows(
  { options }: Context,
  rows: DataFrame,
  entry: PartsEntry,
  target: Pick<WriteRequest, 'path' | 'kind' | 'mode' | 'definition'>,
): Promise<void> {
  const partitionBy = entry.partitionBy.map(({ name }) => rows.columns.indexOf(name));
  const encoding = {
    format: entry.format,
    options: entry.options,
    schema: rows.schema,
    partitionBy,
  };
  await rows.run(writeTable, { ...encoding, ...target }, options);
}

/** `given` are the rows of `saveAsTable`, which stand in for a query. */
export async function createTable(
  context: Context,
  asked: CreateTable,
  given?: DataFrame,
): Promise<void> {
  const { spark, session, reader, options } = context;
  const place = await placeFor(context, asked.name, 'table', asked.ifExists);
  if (!place) return;
  const { id, path, replaced } = place;
  const rows = given ?? (asked.query && (await reader.query(asked.query)));
  const copied = asked.like === undefined ? asked : await likeOther(context, asked, asked.like);
  const statement = rows ? { ...asked, columns: withoutNotes(rows.schema) } : copied;
  const storage = checkStorage(statement, session.settings, statement.properties);
  const { format, location } = storage;
  if (!location && statement.columns.length === 0)
    throw invalidArgument(
      `The table "${asked.name}" has no columns. List them after its name, or add AS SELECT … or a LOCATION.`,
    );
  if ((rows || !location) && !WRITTEN_FORMATS.includes(format))
    throw invalidArgument(
      `Tables cannot be written in ${format}. Use parquet, csv or json, or give the LOCATION of files.`,
    );
  let entry =
    location && !rows
      ? await externalEntry(context, statement, storage)
      : entryOf(statement, storage);
  if (!location) encoders.get(format).check?.(entry.columns, entry.options);
  const mode = asked.ifExists;
  if (rows && location) {
    checkColumnsFit(format, entry.columns);
    const isEmptyFolder =
      (await spark.fs.exists(location)) && (await spark.fs.ls(location)).length === 0;
    const replaces = mode === 'overwrite' || isEmptyFolder;
    await writeRows(context, rows, entry, {
      path: location,
      kind: 'folder',
      mode: replaces ? 'overwrite' : 'error',
    });
    entry = expectingOwnParts(entry);
  }
  if (rows && !location)
    await writeRows(context, rows, entry, {
      path,
      kind: 'table',
      mode,
      definition: entry.definition,
    });
  else await session.run(changeEntry, { path, from: replaced, to: entry, empties: true }, options);
  await reader.tellHiddenFile(shortName(id, session.names.database));
}

export async function saveAsTable(
  context: Context,
  rows: DataFrame,
  save: TableSave,
): Promise<void> {
  const { spark, reader, options } = context;
  const { name, location, ...request } = save;
  const { format, mode, schema } = request;
  const id = reader.idOf(name);
  const path = tablePath(id);
  await checkDatabase(spark, id.database);
  const entry = mode === 'append' ? await spark.catalog.entry(id) : undefined;
  const own = describesParts(entry) ? entry.definition?.location : undefined;
  if (entry && location !== undefined && normalizePath(location) !== own)
    throw invalidArgument(
      `The table "${name}" is not at ${location}. Leave the option path out, or overwrite the table.`,
    );
  if (describesParts(entry) && own) checkExternalWritable(entry);
  if (entry || (location === undefined && format === 'parquet'))
    return rows.run(writeTable, { ...request, path, kind: 'table' }, options);
  const statement: CreateTable = {
    kind: 'create table',
    name,
    ifExists: mode === 'overwrite' || mode === 'ignore' ? mode : 'error',
    columns: [],
    partitionBy: request.partitionBy.map((position) => schema[position].name),
    format,
    options: request.options,
    location,
    properties: {},
  };
  return createTable(context, statement, rows);
}
