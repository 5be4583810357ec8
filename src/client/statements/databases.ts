// A database is a folder of the warehouse. A file in it keeps what was said of it.
import { invalidArgument } from '../../common/arguments.ts';
import { PercikError } from '../../common/errors.ts';
import { suggest } from '../../common/suggest.ts';
import { CATALOG, DEFAULT_DATABASE } from '../../engine/expressions/session-names.ts';
import {
  databasePath,
  FILES,
  GLOBAL_TEMP,
  isStorableName,
  PATH_PREFIXES,
  plainName,
  WAREHOUSE,
} from '../../engine/formats/warehouse.ts';
import { invalidQuery } from '../../engine/sql/plan-query.ts';
import type { CreateDatabase, Drop, Properties } from '../../engine/sql/statements/ast.ts';
import { childOf, nameOf } from '../../storage/paths.ts';
import type { SparkSession } from '../spark-session.ts';
import type { Context } from './context.ts';

const RECORD_FILE = '_database.json';

interface DatabaseRecord {
  readonly version: 1;
  readonly comment?: string;
  readonly properties: Properties;
}

export async function databaseNames({ fs }: SparkSession): Promise<string[]> {
  const folders = (await fs.glob(`${WAREHOUSE}/*.db`)).filter(({ isDirectory }) => isDirectory);
  const names = folders.map(({ path }) => nameOf(path).replace(/\.db$/, ''));
  return [DEFAULT_DATABASE, ...names.filter(isStorableName)].sort();
}

/** Gives its name in lower case. */
export async function checkDatabase(spark: SparkSession, typed: string): Promise<string> {
  const name = plainName(typed);
  if (name === DEFAULT_DATABASE) return name;
  const names = await databaseNames(spark);
  if (names.includes(name)) return name;
  const cure = names.length > 1 ? suggest(name, names) : 'Make it with CREATE DATABASE.';
  throw new PercikError('UNKNOWN_DATABASE', `There is no database "${typed}". ${cure}`);
}

export async function databaseRecord({ fs }: SparkSession, name: string): Promise<DatabaseRecord> {
  if (name === DEFAULT_DATABASE) return { version: 1, comment: 'default database', properties: {} };
  const path = childOf(databasePath(name), RECORD_FILE);
  if (!(await fs.exists(path))) return { version: 1, properties: {} };
  const text = await (await fs.get(path)).text();
  let record: Partial<DatabaseRecord> | null = null;
  try {
    record = JSON.parse(text) as Partial<DatabaseRecord> | null;
  } catch {
    // It is refused below, with every other text that is no record.
  }
  if (record?.version === 1 && record.properties) return record as DatabaseRecord;
  throw Number(record?.version) > 1
    ? new PercikError(
        'UNSUPPORTED_FORMAT_VERSION',
        `${path} was stored by a newer Percik. Reload the page to get that version.`,
      )
    : new PercikError(
        'MALFORMED_FILE',
        `${path} is damaged. Delete it: the database loses only its comment and properties.`,
      );
}

export async function createDatabase({ spark }: Context, statement: CreateDatabase): Promise<void> {
  const { ifExists, comment, properties } = statement;
  const name = plainName(statement.name);
  if ([...PATH_PREFIXES, FILES, GLOBAL_TEMP, CATALOG].includes(name))
    throw invalidArgument(
      `Before a dot, "${name}" has a meaning of its own. Give the database another name.`,
    );
  const record: DatabaseRecord = { version: 1, comment, properties };
  if (!(await databaseNames(spark)).includes(name)) {
    try {
      return await spark.fs.put(
        new Blob([JSON.stringify(record)]),
        childOf(databasePath(name), RECORD_FILE),
      );
    } catch (error) {
      // Another tab may have been first.
      if ((error as PercikError).code !== 'PATH_EXISTS') throw error;
    }
  }
  if (ifExists === 'ignore') return;
  throw new PercikError(
    'DATABASE_EXISTS',
    `There is a database "${name}" already. Write CREATE DATABASE IF NOT EXISTS, or choose another name.`,
  );
}

export async function dropDatabase({ spark, session }: Context, statement: Drop): Promise<void> {
  const name = plainName(statement.name);
  if (statement.mayBeAbsent && !(await databaseNames(spark)).includes(name)) return;
  await checkDatabase(spark, name);
  if (name === DEFAULT_DATABASE)
    throw invalidQuery('The database "default" cannot be dropped. Drop its tables instead.');
  const folder = databasePath(name);
  if (!statement.cascades) {
    const held = (await spark.fs.ls(folder)).map(({ path }) => nameOf(path));
    const table = held.find((each) => each !== RECORD_FILE);
    if (table !== undefined)
      throw invalidQuery(
        `The database "${name}" still holds "${table}". Drop its tables first, or add CASCADE.`,
      );
    if (held.length > 0) await spark.fs.rm(childOf(folder, RECORD_FILE));
  }
  // Without CASCADE, a table that another tab has just made stops this.
  await spark.fs.rm(folder, { recursive: statement.cascades ?? false });
  for (const key of session.cachedTables.keys())
    if (key.startsWith(`${name}.`)) session.uncacheTable(key);
  if (session.names.database === name) session.names.use(DEFAULT_DATABASE);
}
