// The names of databases and tables, and the folders that hold them.
import { invalidArgument } from '../../common/arguments.ts';
import { nameParts } from '../expressions/scope.ts';
import { CATALOG, DEFAULT_DATABASE } from '../expressions/session-names.ts';
import { describeJs } from '../types/values/from-js.ts';

/** Each stored table or view is a folder here, or in the folder of its database, such as `shop.db`. */
export const WAREHOUSE = '/warehouse';

/** Where the names of global temporary views begin. */
export const GLOBAL_TEMP = 'global_temp';

/** Before a name, it says that a stored file is meant, even if a table or view has that name too. */
export const FILES = 'files';

/** Before a dot, these say that a path follows, as in ``csv.`/data/a.csv` ``. */
export const PATH_PREFIXES = [
  ...['file', 'csv', 'json', 'parquet', 'excel', 'arrow', 'libsvm', 'arff', 'text'],
  ...['orc', 'avro', 'delta', 'xml', 'binaryfile'],
];

export function withoutFilesPrefix(name: string): string {
  return name.toLowerCase().startsWith(`${FILES}.`) ? name.slice(FILES.length + 1) : name;
}

/** A name in lower case, without backticks or the name of the catalogue. */
export function plainName(name: string): string {
  if (typeof name !== 'string')
    throw invalidArgument(
      `A table cannot be named ${describeJs(name)}. Give its name as a string.`,
    );
  const plain = name.includes('`') ? nameParts(name).join('.') : name;
  return plain.toLowerCase().replace(`${CATALOG}.`, '');
}

/** Where a name points. Both parts are in lower case. */
export interface TableId {
  readonly database: string;
  readonly table: string;
}

/** A name without a database is in the one given. */
export function tableIdOf(name: string, database = DEFAULT_DATABASE): TableId {
  const plain = plainName(name);
  const dot = plain.indexOf('.');
  return dot > 0
    ? { database: plain.slice(0, dot), table: plain.slice(dot + 1) }
    : { database, table: plain };
}

/** The shortest name that means this table while `current` is the database in use. */
export function shortName({ database, table }: TableId, current = DEFAULT_DATABASE): string {
  return database === current ? table : `${database}.${table}`;
}

export function isStorableName(name: string): boolean {
  return /^[\p{L}\d_]{1,128}$/u.test(name);
}

function checkedName(name: string, what: string): string {
  if (isStorableName(name)) return name;
  throw invalidArgument(`A ${what} cannot be named "${name}". Use only letters, digits and _.`);
}

export function databasePath(database: string): string {
  if (database === DEFAULT_DATABASE) return WAREHOUSE;
  return `${WAREHOUSE}/${checkedName(database, 'database')}.db`;
}

export function tablePath({ database, table }: TableId): string {
  return `${databasePath(database)}/${checkedName(table, 'stored table or view')}`;
}

const TABLE_FOLDER = new RegExp(`^${WAREHOUSE}/(?:([^/.]+)\\.db/)?([^/.]+)$`);

/** The table or view that a folder would hold. */
export function tableAt(path: string): TableId | undefined {
  const [, database = DEFAULT_DATABASE, table] = TABLE_FOLDER.exec(path) ?? [];
  return table === undefined ? undefined : { database, table };
}
