// ALTER and DROP.
import { PercikError, unsupported } from '../../common/errors.ts';
import type {
  FolderEntry,
  Notes,
  PartsEntry,
  TableDefinition,
} from '../../engine/formats/folder-entry.ts';
import {
  GLOBAL_TEMP,
  plainName,
  shortName,
  tableIdOf,
  tablePath,
} from '../../engine/formats/warehouse.ts';
import { fieldsOf } from '../../engine/physical/write/append.ts';
import { storedField } from '../../engine/physical/write/destination.ts';
import { changeEntry } from '../../engine/physical/write/write.ts';
import { invalidQuery } from '../../engine/sql/plan-query.ts';
import type {
  Alteration,
  ColumnDefinition,
  Drop,
  WrittenQuery,
} from '../../engine/sql/statements/ast.ts';
import type { Context } from './context.ts';
import { truncate } from './insert.ts';
import { columnNamed, partitionsOf } from './partitions.ts';
import { checkColumnsFit, HEADER_LINES } from './storage.ts';
import { asTable, checkDistinct, findStored, findTable, nameTaken, placeFor } from './stored.ts';
import type { Stored } from './stored.ts';
import { createView } from './views.ts';

async function store(
  { session, options }: Context,
  { id, entry }: Stored,
  to: FolderEntry,
): Promise<void> {
  await session.run(changeEntry, { path: tablePath(id), from: entry, to }, options);
}

function definitionOf(table: PartsEntry): TableDefinition {
  return (
    table.definition ?? { properties: {}, columns: fieldsOf(table).map(() => ({})), reading: {} }
  );
}

async function rename(context: Context, name: string, to: string): Promise<void> {
  const { spark, session } = context;
  const view = session.views.get(plainName(name));
  if (view) {
    const prefix = tableIdOf(name).database === GLOBAL_TEMP ? `${GLOBAL_TEMP}.` : '';
    view.createTempView(prefix + tableIdOf(to).table);
    session.views.delete(plainName(name));
    return;
  }
  const { id, entry } = await findStored(context, name, 'rename');
  const target = tableIdOf(to, id.database);
  await placeFor(context, `${target.database}.${target.table}`, entry.kind, 'error');
  // A move would go into a folder that is in the way.
  if (await spark.fs.exists(tablePath(target))) throw nameTaken('folder', tablePath(target));
  await spark.fs.mv(tablePath(id), tablePath(target));
  session.uncacheTable(shortName(id));
}

async function addColumns(
  context: Context,
  name: string,
  added: readonly ColumnDefinition[],
): Promise<void> {
  const stored = await findTable(context, name, 'add columns to');
  const { table } = stored;
  const defaulted = added.find(({ notes }) => notes.default !== undefined);
  if (defaulted)
    throw unsupported(
      'DEFAULT for a column that is added',
      'Add it without, and give its values in each INSERT.',
    );
  const columns = [...table.columns, ...added.map(storedField)];
  checkDistinct([...columns, ...table.partitionBy].map((column) => column.name));
  checkColumnsFit(table.format, columns);
  const earlier = definitionOf(table);
  const notes = earlier.columns.toSpliced(
    table.columns.length,
    0,
    ...added.map((column) => column.notes),
  );
  const takesSchema = earlier.location && (table.format === 'csv' || table.format === 'json');
  const reading = takesSchema ? { ...earlier.reading, schema: columns } : earlier.reading;
  await store(context, stored, {
    ...table,
    version: 3,
    columns,
    definition: { ...earlier, columns: notes, reading },
  });
}

async function changeNotes(
  context: Context,
  name: string,
  change: (notes: Notes) => Partial<Notes>,
): Promise<void> {
  const stored = await findStored(context, name, 'alter');
  const { entry } = stored;
  if (entry.kind === 'view') {
    const { notes = { properties: {}, columns: [] } } = entry;
    return store(context, stored, { ...entry, version: 3, notes: { ...notes, ...change(notes) } });
  }
  const table = await asTable(context, stored);
  const definition = definitionOf(table);
  return store(context, stored, {
    ...table,
    version: 3,
    definition: { ...definition, ...change(definition) },
  });
}

async function redefine(context: Context, name: string, written: WrittenQuery): Promise<void> {
  const isTemporary = context.session.views.has(plainName(name));
  const entry = isTemporary ? undefined : (await findStored(context, name, 'redefine')).entry;
  const { comment, properties = {} } = (entry?.kind === 'view' && entry.notes) || {};
  return createView(context, {
    ...written,
    kind: 'create view',
    name,
    isTemporary,
    ifExists: 'overwrite',
    comment,
    properties,
  });
}

export async function alter(context: Context, name: string, change: Alteration): Promise<void> {
  switch (change.kind) {
    case 'rename':
      return rename(context, name, change.to);
    case 'add columns':
      return addColumns(context, name, change.columns);
    case 'redefine':
      return redefine(context, name, change);
    case 'comment': {
      const fields = fieldsOf((await findTable(context, name, 'alter a column of')).table);
      const position = fields.indexOf(columnNamed(fields, change.column));
      return changeNotes(context, name, ({ columns }) => ({
        columns: columns.with(position, { ...columns[position], comment: change.comment }),
      }));
    }
    case 'set properties': {
      if (HEADER_LINES in change.properties)
        throw unsupported(
          `a way to change ${HEADER_LINES}`,
          'Drop the table, and give that property in CREATE TABLE.',
        );
      const { comment, ...properties } = change.properties;
      return changeNotes(context, name, (notes) => ({
        comment: comment ?? notes.comment,
        properties: { ...notes.properties, ...properties },
      }));
    }
    case 'unset properties':
      return changeNotes(context, name, ({ comment, properties }) => ({
        comment: change.keys.includes('comment') ? undefined : comment,
        properties: Object.fromEntries(
          Object.entries(properties).filter(([key]) => !change.keys.includes(key)),
        ),
      }));
    case 'drop partition': {
      const found = await partitionsOf(
        context,
        await findTable(context, name, 'alter'),
        change.partition,
      );
      if (found.length > 0) return truncate(context, name, change.partition);
      if (!change.mayBeAbsent)
        throw invalidQuery(`"${name}" has no such partition. SHOW PARTITIONS lists them.`);
    }
  }
}

/** An external table's files stay. */
export async function dropTable(
  { spark, session, reader }: Context,
  { what, name, mayBeAbsent }: Drop,
): Promise<void> {
  if (session.views.delete(plainName(name))) return;
  const id = reader.idOf(name);
  const entry = await spark.catalog.entry(id);
  if (!entry && mayBeAbsent) return;
  if (!entry) {
    const file = await reader.file(name);
    if (!file) throw await reader.unknown(name);
    throw new PercikError(
      'UNKNOWN_TABLE',
      `There is no table or view "${name}" to drop. That name means the file ${file.path}, and goes when the file is deleted.`,
    );
  }
  if (entry.kind !== what)
    throw invalidQuery(`"${name}" is a ${entry.kind}. Use DROP ${entry.kind.toUpperCase()}.`);
  await spark.fs.rm(tablePath(id), { recursive: true });
  session.uncacheTable(shortName(id));
}
