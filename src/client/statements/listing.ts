// What the catalogue holds, as `spark.catalog` and SHOW tell it.
import { sqlType } from '../../engine/expressions/print.ts';
import { describesParts } from '../../engine/formats/folder-entry.ts';
import type { FolderEntry, Notes } from '../../engine/formats/folder-entry.ts';
import { CATALOG } from '../../engine/expressions/session-names.ts';
import { databasePath, GLOBAL_TEMP, plainName, tableIdOf } from '../../engine/formats/warehouse.ts';
import type { TableId } from '../../engine/formats/warehouse.ts';
import { nameOf } from '../../storage/paths.ts';
import type { ColumnInfo, DatabaseInfo, TableInfo } from '../catalog.ts';
import { matcher } from '../name-patterns.ts';
import type { Context } from './context.ts';
import { checkDatabase, databaseNames, databaseRecord } from './databases.ts';
import { asTable } from './stored.ts';
import type { Stored } from './stored.ts';

export function notesOf(entry: FolderEntry | undefined): Notes | undefined {
  if (entry?.kind === 'view') return entry.notes;
  return describesParts(entry) ? entry.definition : undefined;
}

export function storedInfo({ database, table }: TableId, entry: FolderEntry): TableInfo {
  const isExternal = describesParts(entry) && entry.definition?.location !== undefined;
  return {
    name: table,
    catalog: CATALOG,
    namespace: [database],
    description: notesOf(entry)?.comment ?? null,
    tableType: entry.kind === 'view' ? 'VIEW' : isExternal ? 'EXTERNAL' : 'MANAGED',
    isTemporary: false,
  };
}

function temporaryInfo(key: string): TableInfo {
  const { database, table } = tableIdOf(key);
  const isGlobal = database === GLOBAL_TEMP;
  return {
    name: isGlobal ? table : key,
    catalog: null,
    namespace: isGlobal ? [GLOBAL_TEMP] : [],
    description: null,
    tableType: 'TEMPORARY',
    isTemporary: true,
  };
}

/** The stored table or view that a name means. Nothing if it means a temporary view, a file or nothing. */
export async function storedAs(
  { spark, session, reader }: Context,
  name: string,
): Promise<Stored | undefined> {
  const id = reader.idOf(name);
  const entry = session.views.has(plainName(name)) ? undefined : await spark.catalog.entry(id);
  return entry && { id, entry };
}

export async function getTable(context: Context, name: string): Promise<TableInfo> {
  if (context.session.views.has(plainName(name))) return temporaryInfo(plainName(name));
  const stored = await storedAs(context, name);
  if (!stored) throw await context.reader.unknown(name);
  return storedInfo(stored.id, stored.entry);
}

async function storedIn({ spark }: Context, typed: string): Promise<TableInfo[]> {
  const database = await checkDatabase(spark, typed);
  const folders = await spark.fs.glob(`${databasePath(database)}/*`);
  const infos = folders.map(async ({ path }) => {
    const id = { database, table: nameOf(path) };
    const entry = await spark.catalog.entry(id);
    return entry ? [storedInfo(id, entry)] : [];
  });
  return (await Promise.all(infos)).flat();
}

/** Those of one database, and then the temporary views. */
export async function listTables(
  context: Context,
  database?: string,
  pattern?: string,
): Promise<TableInfo[]> {
  const { session } = context;
  const isGlobal = plainName(database ?? '') === GLOBAL_TEMP;
  const temporary = [...session.views.keys()].sort().map(temporaryInfo);
  const first = isGlobal
    ? temporary.filter(({ namespace }) => namespace.length > 0)
    : await storedIn(context, database ?? session.names.database);
  const matches = matcher(pattern);
  return [...first, ...temporary.filter(({ namespace }) => namespace.length === 0)].filter(
    ({ name }) => matches(name),
  );
}

export async function getDatabase({ spark }: Context, typed: string): Promise<DatabaseInfo> {
  const name = await checkDatabase(spark, typed);
  const { comment = '' } = await databaseRecord(spark, name);
  return { name, catalog: CATALOG, description: comment, locationUri: databasePath(name) };
}

export async function listDatabases(context: Context, pattern?: string): Promise<DatabaseInfo[]> {
  const names = (await databaseNames(context.spark)).filter(matcher(pattern));
  return Promise.all(names.map((name) => getDatabase(context, name)));
}

export async function listColumns(context: Context, name: string): Promise<ColumnInfo[]> {
  const { output } = (await context.reader.table(name)).plan;
  const stored = await storedAs(context, name);
  const folders =
    stored?.entry.kind === 'table' ? (await asTable(context, stored)).partitionBy : [];
  const notes = notesOf(stored?.entry)?.columns;
  return output.map((field, i) => ({
    name: field.name,
    description: notes?.[i]?.comment ?? null,
    dataType: sqlType(field.type),
    nullable: field.nullable,
    isPartition: folders.some((folder) => folder.name === field.name),
    isBucket: false,
    isCluster: false,
  }));
}
