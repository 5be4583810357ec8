// Finds the stored table or view that a statement is about, and checks that it may be made or changed.
import { PercikError } from '../../common/errors.ts';
import { sameName } from '../../engine/expressions/scope.ts';
import { describesParts, newEntryId } from '../../engine/formats/folder-entry.ts';
import type { FolderEntry, PartsEntry } from '../../engine/formats/folder-entry.ts';
import { partitionValuesBelow } from '../../engine/formats/partition-paths.ts';
import { plainName, shortName, tablePath } from '../../engine/formats/warehouse.ts';
import type { TableId } from '../../engine/formats/warehouse.ts';
import { invalidQuery } from '../../engine/sql/plan-query.ts';
import type { IfExists } from '../../engine/sql/statements/ast.ts';
import type { Context } from './context.ts';
import { checkDatabase } from './databases.ts';

export interface Stored {
  readonly id: TableId;
  readonly entry: FolderEntry;
}

export interface StoredTable extends Stored {
  /** The entry; or for the first version, which says nothing of the columns, what the files say. */
  readonly table: PartsEntry;
}

/** `verb` says what was wanted, as in "insert into". */
export async function findStored(context: Context, name: string, verb: string): Promise<Stored> {
  const { spark, session, reader, options } = context;
  const id = reader.idOf(name);
  const isTemporary = session.views.has(plainName(name));
  const entry = isTemporary ? undefined : await spark.catalog.entry(id, { signal: options.signal });
  if (entry) return { id, entry };
  const file = isTemporary ? undefined : await reader.file(name);
  if (!isTemporary && !file) throw await reader.unknown(name);
  const what = file ? `the file ${file.path}` : 'a temporary view';
  throw invalidQuery(
    `Cannot ${verb} "${name}", which is ${what}. Make a table of it with CREATE TABLE … AS SELECT.`,
  );
}

export async function asTable(
  { spark, reader }: Context,
  { id, entry }: Stored,
): Promise<PartsEntry> {
  if (describesParts(entry)) return entry;
  const { schema } = await reader.table(`${id.database}.${id.table}`);
  const folder = tablePath(id);
  const files = await spark.fs.blockMap(folder);
  const names = [
    ...new Set(files.flatMap(({ path }) => [...partitionValuesBelow(folder, path).keys()])),
  ];
  const fields = schema.map(({ name, type }) => ({ name, type }));
  const partitionBy = names.flatMap(
    (name) => fields.find((field) => sameName(name, field.name)) ?? [],
  );
  const columns = fields.filter((field) => !partitionBy.includes(field));
  return {
    version: 2,
    kind: 'table',
    id: newEntryId(),
    format: 'parquet',
    options: {},
    columns,
    partitionBy,
  };
}

export async function findTable(
  context: Context,
  name: string,
  verb: string,
): Promise<StoredTable> {
  const stored = await findStored(context, name, verb);
  if (stored.entry.kind !== 'view') return { ...stored, table: await asTable(context, stored) };
  throw invalidQuery(
    `Cannot ${verb} "${name}", which is a view and holds no rows. Name one of its tables.`,
  );
}

export function nameTaken(what: string, name: string): PercikError {
  return new PercikError(
    'TABLE_EXISTS',
    `There is a ${what} "${name}" already. Drop it first, or choose another name.`,
  );
}

/** Where a new table or view goes, and the entry that it replaces. Nothing if what is there is to be left. */
export async function placeFor(
  { spark, reader }: Context,
  name: string,
  kind: FolderEntry['kind'],
  ifExists: IfExists,
): Promise<{ id: TableId; path: string; replaced?: FolderEntry } | undefined> {
  const id = reader.idOf(name);
  const path = tablePath(id);
  await checkDatabase(spark, id.database);
  const replaced = await spark.catalog.entry(id);
  if (replaced && ifExists === 'ignore') return undefined;
  if (replaced && (ifExists === 'error' || replaced.kind !== kind))
    throw nameTaken(replaced.kind, shortName(id));
  return { id, path, replaced };
}

export function checkDistinct(names: readonly string[]): void {
  const repeated = names.find((name, i) => names.findIndex((other) => sameName(name, other)) < i);
  if (repeated === undefined) return;
  throw new PercikError(
    'AMBIGUOUS_COLUMN',
    `More than one column is named "${repeated}". Rename or drop one.`,
  );
}
