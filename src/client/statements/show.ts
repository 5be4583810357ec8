import { CATALOG } from '../../engine/expressions/session-names.ts';
import { FILES } from '../../engine/formats/warehouse.ts';
import type { Plan } from '../../engine/logical/plan.ts';
import type { Show, ShowNames } from '../../engine/sql/statements/ast.ts';
import { matcher } from '../name-patterns.ts';
import { answer } from './context.ts';
import type { Cell, Context } from './context.ts';
import { checkDatabase, databaseNames } from './databases.ts';
import { listTables, notesOf } from './listing.ts';
import { partitionsOf } from './partitions.ts';
import { createStatementOf } from './print-create.ts';
import { findStored, findTable } from './stored.ts';

function list(column: string, names: readonly string[]): Plan {
  return answer(
    [column],
    names.map((name) => [name]),
  );
}

async function showTables(context: Context, { what, database, pattern }: ShowNames): Promise<Plan> {
  const tables = await listTables(context, database, pattern);
  const shown = tables.filter(
    ({ tableType }) => what === 'tables' || tableType === 'VIEW' || tableType === 'TEMPORARY',
  );
  const rows = shown.map(({ namespace, name, isTemporary }): Cell[] => [
    namespace[0] ?? '',
    name,
    isTemporary,
  ]);
  const files =
    what === 'tables' && database === undefined ? await context.spark.catalog.shownNames() : [];
  return answer(
    ['namespace', what === 'tables' ? 'tableName' : 'viewName', 'isTemporary'],
    [...rows, ...files.filter(matcher(pattern)).map((name) => [FILES, name, false])],
  );
}

async function showNames(context: Context, statement: ShowNames): Promise<Plan> {
  const { spark, session } = context;
  const { what, database, pattern } = statement;
  const matches = matcher(pattern);
  if (what === 'tables' || what === 'views') return showTables(context, statement);
  if (what === 'catalogs') return list('catalog', [CATALOG].filter(matches));
  if (database !== undefined && database.toLowerCase() !== CATALOG)
    await checkDatabase(spark, database);
  if (what === 'databases') return list('namespace', (await databaseNames(spark)).filter(matches));
  const all = spark.catalog.listFunctions().flatMap(({ name, aliases }) => [name, ...aliases]);
  const isWanted = (name: string): boolean =>
    what === 'functions' || session.names.functions.has(name) === (what === 'user functions');
  return list('function', [...new Set(all)].filter(isWanted).filter(matches).sort());
}

async function showProperties(context: Context, name: string, key?: string): Promise<Plan> {
  const { entry } = await findStored(context, name, 'show the properties of');
  const properties = new Map(Object.entries(notesOf(entry)?.properties ?? {}));
  const keys = key === undefined ? [...properties.keys()].sort() : [key];
  const rows = keys.map((each) => [
    each,
    properties.get(each) ?? `The table ${name} has no property ${each}.`,
  ]);
  return answer(['key', 'value'], rows);
}

export async function show(context: Context, statement: Show): Promise<Plan> {
  switch (statement.kind) {
    case 'show names':
      return showNames(context, statement);
    case 'show namespace':
      return answer(['catalog', 'namespace'], [[CATALOG, context.session.names.database]]);
    case 'show columns':
      return list('col_name', (await context.reader.table(statement.name)).columns);
    case 'show create':
      return list('createtab_stmt', [await createStatementOf(context, statement.name)]);
    case 'show properties':
      return showProperties(context, statement.name, statement.key);
    case 'show partitions': {
      const table = await findTable(context, statement.name, 'list the partitions of');
      return list('partition', await partitionsOf(context, table, statement.partition));
    }
  }
}
