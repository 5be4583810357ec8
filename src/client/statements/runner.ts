// The way into all that needs the catalogue's SQL. It loads on first use.
import { checkOptions } from '../../common/arguments.ts';
import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { explanation } from '../../engine/api/session.ts';
import type { TableSave, TableWrites } from '../../engine/api/session.ts';
import type { Table } from '../../engine/api/table.ts';
import { plainName, shortName } from '../../engine/formats/warehouse.ts';
import type { Plan } from '../../engine/logical/plan.ts';
import type { Drop, Statement } from '../../engine/sql/statements/ast.ts';
import type { SqlArguments } from '../../engine/sql/statements/parameters.ts';
import { parseStatement } from '../../engine/sql/statements/parse-statement.ts';
import type { ColumnInfo, DatabaseInfo, TableInfo } from '../catalog.ts';
import type { Connection } from '../connection.ts';
import type { SparkSession } from '../spark-session.ts';
import { alter, dropTable } from './alter.ts';
import { answer } from './context.ts';
import type { Context } from './context.ts';
import { createTable, saveAsTable } from './create-table.ts';
import { checkDatabase, createDatabase, dropDatabase } from './databases.ts';
import { describe } from './describe.ts';
import { createFunction, dropFunction } from './functions.ts';
import { insert, insertRows, load, truncate } from './insert.ts';
import { getDatabase, getTable, listColumns, listDatabases, listTables } from './listing.ts';
import { show } from './show.ts';
import { TableReader } from './table-reader.ts';
import { createFileView, createView } from './views.ts';

/** Runs one statement, or one call of the catalogue. */
export class StatementRunner implements Context, TableWrites {
  readonly reader: TableReader;

  constructor(
    readonly spark: SparkSession,
    readonly session: Connection,
    readonly options: JobOptions = {},
  ) {
    checkOptions('A query', options, ['signal', 'onProgress']);
    this.reader = new TableReader(spark, session, options);
  }

  async run(text: string, args?: SqlArguments): Promise<DataFrame> {
    const result = await this.execute(parseStatement(text, this.session.names, args));
    return this.reader.frame(result ?? answer([], []));
  }

  /** Gives nothing for a statement that only changes something. */
  async execute(statement: Statement): Promise<Plan | void> {
    const { spark, session, reader } = this;
    switch (statement.kind) {
      case 'query':
        return (await reader.query(statement)).plan;
      case 'create table':
        return createTable(this, statement);
      case 'create view':
        return createView(this, statement);
      case 'create file view':
        return createFileView(this, statement);
      case 'create database':
        return createDatabase(this, statement);
      case 'create function':
        return createFunction(this, statement);
      case 'insert':
        return insert(this, statement);
      case 'load':
        return load(this, statement);
      case 'truncate':
        return truncate(this, statement.name, statement.partition);
      case 'alter':
        return alter(this, statement.name, statement.change);
      case 'drop':
        return this.#drop(statement);
      case 'use':
        return session.names.use(await checkDatabase(spark, statement.name));
      case 'cache': {
        if (statement.view) await createView(this, statement.view);
        const table = (await reader.cacheHolder(statement.name, true))?.cache();
        if (!statement.isLazy) await table?.count(this.options);
        return;
      }
      case 'uncache':
        if (statement.mayBeAbsent && !(await this.#isKnown(statement.name))) return;
        (await reader.cacheHolder(statement.name, false))?.unpersist();
        if (session.views.has(plainName(statement.name))) return;
        return session.uncacheTable(shortName(reader.idOf(statement.name)));
      case 'clear cache':
        return spark.catalog.clearCache();
      case 'refresh':
        if (statement.name !== undefined) await reader.table(statement.name);
        return;
      case 'explain': {
        const { plan } = await reader.query(statement.query);
        return answer(['plan'], [[explanation(plan, session, statement.isExtended)]]);
      }
      case 'set':
        return this.#set(statement.key, statement.value);
      case 'reset':
        return this.#reset(statement.key);
      case 'show names':
      case 'show columns':
      case 'show create':
      case 'show partitions':
      case 'show properties':
      case 'show namespace':
        return show(this, statement);
      default:
        return describe(this, statement);
    }
  }

  saveAsTable(rows: Table, save: TableSave): Promise<void> {
    return saveAsTable(this, this.reader.frame(rows.plan), save);
  }

  insertInto(rows: Table, name: string, overwrites: boolean): Promise<void> {
    return insertRows(this, { name, overwrites, partition: [] }, this.reader.frame(rows.plan));
  }

  async isCached(name: string): Promise<boolean> {
    const holder = await this.reader.cacheHolder(name, false);
    return holder !== undefined && this.session.cached.has(holder.plan);
  }

  listTables(database?: string, pattern?: string): Promise<TableInfo[]> {
    return listTables(this, database, pattern);
  }

  getTable(name: string): Promise<TableInfo> {
    return getTable(this, name);
  }

  listColumns(name: string): Promise<ColumnInfo[]> {
    return listColumns(this, name);
  }

  listDatabases(pattern?: string): Promise<DatabaseInfo[]> {
    return listDatabases(this, pattern);
  }

  getDatabase(name: string): Promise<DatabaseInfo> {
    return getDatabase(this, name);
  }

  async #isKnown(name: string): Promise<boolean> {
    return (
      (await this.spark.catalog.tableExists(name)) || (await this.reader.file(name)) !== undefined
    );
  }

  async #drop(statement: Drop): Promise<void> {
    if (statement.what === 'database') return dropDatabase(this, statement);
    return statement.what === 'function'
      ? dropFunction(this, statement)
      : dropTable(this, statement);
  }

  /** Percik's own settings are left unless they are named, since a program written for Spark knows nothing of them. */
  #reset(key: string | undefined): void {
    const { conf } = this.spark;
    const keys = key
      ? [key]
      : Object.keys(conf.getAll).filter((each) => !each.startsWith('percik.'));
    for (const each of keys) conf.unset(each);
  }

  #set(key: string | undefined, value: string | undefined): Plan {
    const { conf } = this.spark;
    if (key !== undefined && value !== undefined) conf.set(key, value);
    const keys = key === undefined ? Object.keys(conf.getAll).sort() : [key];
    return answer(
      ['key', 'value'],
      keys.map((each) => [each, conf.textOf(each) ?? '<undefined>']),
    );
  }
}
