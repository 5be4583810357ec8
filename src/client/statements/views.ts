import { invalidArgument } from '../../common/arguments.ts';
import type { ViewEntry } from '../../engine/formats/folder-entry.ts';
import { plainName, shortName } from '../../engine/formats/warehouse.ts';
import { changeEntry } from '../../engine/physical/write/write.ts';
import { invalidQuery } from '../../engine/sql/plan-query.ts';
import type { CreateFileView, CreateView } from '../../engine/sql/statements/ast.ts';
import type { Context } from './context.ts';
import { checkStorage } from './storage.ts';
import { checkDistinct, nameTaken, placeFor } from './stored.ts';

/** False if the view that has the name is to be left. */
function mayDefine({ session }: Context, { name, ifExists }: CreateView | CreateFileView): boolean {
  if (ifExists === 'overwrite' || !session.views.has(plainName(name))) return true;
  if (ifExists === 'ignore') return false;
  throw nameTaken('temporary view', name);
}

async function createTemporaryView(
  context: Context,
  statement: CreateView,
  names?: readonly string[],
): Promise<void> {
  const { session, reader } = context;
  if (!mayDefine(context, statement)) return;
  const name = plainName(statement.name);
  session.views.set(name, await reader.temporaryView(name, statement.query, names));
  await reader.tellHiddenFile(name);
}

export async function createView(context: Context, statement: CreateView): Promise<void> {
  const { session, reader, options } = context;
  const { name, ifExists, text, columns, comment, properties } = statement;
  const names = columns?.map((column) => column.name);
  checkDistinct(names ?? []);
  if (statement.isTemporary) return createTemporaryView(context, statement, names);
  if (statement.transient)
    throw invalidQuery(`A stored view cannot use ${statement.transient}. Use CREATE TEMP VIEW.`);
  const place = await placeFor(context, name, 'view', ifExists);
  if (!place) return;
  const { id, path, replaced } = place;
  const { database } = session.names;
  const bare: ViewEntry = { version: 3, kind: 'view', sql: text, database };
  const { columns: output } = await reader.storedView(id, bare);
  const notes = {
    comment,
    properties,
    columns: (columns ?? []).map((column) => ({ comment: column.comment })),
  };
  const entry = { ...bare, output, names, notes };
  if (names) await reader.storedView(id, entry);
  await session.run(changeEntry, { path, from: replaced, to: entry }, options);
  await reader.tellHiddenFile(shortName(id, database));
}

export async function createFileView(context: Context, statement: CreateFileView): Promise<void> {
  const { spark, session, reader, options } = context;
  if (!mayDefine(context, statement)) return;
  const { format, reading, location } = checkStorage(statement, session.settings);
  if (!location)
    throw invalidArgument("A view of files needs their path. Add OPTIONS (path '/data/…').");
  const schema = statement.columns.length > 0 && {
    schema: statement.columns.map(({ name, type }) => ({ name, type })),
  };
  const view = await spark.read.load(location, { ...reading, ...schema, ...options, format });
  reader.noted(view);
  view.createOrReplaceTempView(statement.name);
}
