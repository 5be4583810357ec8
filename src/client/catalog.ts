import { PercikError } from '../common/errors.ts';
import { refuseMissingMembers } from '../common/missing-members.ts';
import type { JobOptions } from '../common/job-options.ts';
import type { DataFrame } from '../engine/api/dataframe.ts';
import { definitionOf, documentedFunctions } from '../engine/expressions/definitions.ts';
import { signatureOf } from '../engine/expressions/params.ts';
import { parseEntry } from '../engine/formats/folder-entry.ts';
import type { FolderEntry } from '../engine/formats/folder-entry.ts';
import { CATALOG, DEFAULT_DATABASE } from '../engine/expressions/session-names.ts';
import {
  databasePath,
  FILES,
  GLOBAL_TEMP,
  isStorableName,
  plainName,
  shortName,
  tableIdOf,
  tablePath,
  withoutFilesPrefix,
} from '../engine/formats/warehouse.ts';
import type { TableId } from '../engine/formats/warehouse.ts';
import type { Statement } from '../engine/sql/statements/ast.ts';
import { isReserved } from '../engine/sql/tokens.ts';
import { parseSchema } from '../engine/types/parse-type.ts';
import { ENTRY_FILE } from '../storage/paths.ts';
import type { Connection } from './connection.ts';
import { plainNameOf } from './file-names.ts';
import type { FileTable, FileTables, Samples } from './file-tables.ts';
import type { Files } from './files.ts';
import { matcher } from './name-patterns.ts';
import { checkLoadOptions } from './reader.ts';
import type { Inspection, LoadOptions } from './reader.ts';
import type { StatementRunner } from './statements/runner.ts';

export interface DatabaseInfo {
  readonly name: string;
  readonly catalog: string;
  readonly description: string;
  readonly locationUri: string;
}

export interface TableInfo {
  readonly name: string;
  readonly catalog: string | null;
  /** Its database. A temporary view has none, unless it is global. */
  readonly namespace: readonly string[];
  readonly description: string | null;
  readonly tableType: 'MANAGED' | 'EXTERNAL' | 'VIEW' | 'TEMPORARY';
  readonly isTemporary: boolean;
}

export interface ColumnInfo {
  readonly name: string;
  readonly description: string | null;
  /** As SQL writes it. */
  readonly dataType: string;
  readonly nullable: boolean;
  readonly isPartition: boolean;
  readonly isBucket: boolean;
  readonly isCluster: boolean;
}

export interface CreateTableOptions extends Omit<LoadOptions, 'format'>, JobOptions {
  /** Where its files are. With it, the table is external. */
  readonly path?: string;
  /** The format. By default parquet. */
  readonly source?: string;
  readonly description?: string;
}

/** A stored file, or folder of parts, that SQL can name. */
export interface FileInfo {
  /** It lasts until the file is renamed or deleted. */
  readonly name: string;
  /** What to write after `FROM`: the name, or `files.name` while a table or view has it too. */
  readonly sqlName: string;
  readonly path: string;
  /** If something else has the name that the file would have: that name, and what has it. */
  readonly clash?: { readonly name: string; readonly holder: string };
}

export interface FunctionInfo {
  readonly name: string;
  readonly aliases: readonly string[];
  /** As in `round(col, scale?)`. */
  readonly signature: string;
  readonly description: string;
}

function inDatabase(tableName: string, dbName: string | undefined): string {
  return dbName == null ? tableName : `${plainName(dbName)}.${plainName(tableName)}`;
}

/** Completion reads the newest few of the small files unasked, and a larger one if the query names it. */
const GLANCE = { files: 8, smallBytes: 2 ** 20, namedBytes: 16 * 2 ** 20 };

/**
 * What a name means: a temporary view, which lasts as long as the cluster; or else a stored table
 * or view; or else a stored file. Names ignore case.
 */
export class Catalog {
  static {
    refuseMissingMembers(this, 'Catalog', [
      {
        names: ['listCatalogs', 'setCurrentCatalog'],
        instead: 'There is one catalogue, with databases in it.',
      },
      { names: ['createExternalTable'], instead: 'Give createTable a path.' },
      { names: ['registerFunction'], instead: 'Use spark.udf.register.' },
      {
        names: [
          'analyzeTable',
          'createDatabase',
          'dropDatabase',
          'dropTable',
          'dropView',
          'getCreateTableString',
          'getTableProperties',
          'listPartitions',
          'listViews',
          'truncateTable',
        ],
        instead: 'Run the statement with spark.sql.',
      },
    ]);
  }

  readonly #connection: Connection;
  readonly #files: Files;
  readonly #fileTables: FileTables;

  /** @internal */
  constructor(connection: Connection, files: Files, fileTables: FileTables) {
    this.#connection = connection;
    this.#files = files;
    this.#fileTables = fileTables;
  }

  #runner(options?: JobOptions): Promise<StatementRunner> {
    return this.#connection.statements(options);
  }

  async #execute(statement: Statement, options?: JobOptions): Promise<void> {
    await (await this.#runner(options)).execute(statement);
  }

  currentCatalog(): string {
    return CATALOG;
  }

  /** The database in which a table is sought if its name gives none. */
  currentDatabase(): string {
    return this.#connection.names.database;
  }

  setCurrentDatabase(dbName: string): Promise<void> {
    return this.#execute({ kind: 'use', name: dbName });
  }

  /** In a pattern, `*` is any text and `|` parts choices. */
  async listDatabases(pattern?: string): Promise<DatabaseInfo[]> {
    return (await this.#runner()).listDatabases(pattern);
  }

  async getDatabase(dbName: string): Promise<DatabaseInfo> {
    return (await this.#runner()).getDatabase(dbName);
  }

  async databaseExists(dbName: string): Promise<boolean> {
    const name = plainName(dbName);
    return (
      name === DEFAULT_DATABASE || (isStorableName(name) && this.#files.exists(databasePath(name)))
    );
  }

  /** The tables and views of a database, and the temporary views. For files, see `listFiles`. */
  async listTables(dbName?: string, pattern?: string): Promise<TableInfo[]> {
    return (await this.#runner()).listTables(dbName, pattern);
  }

  async getTable(tableName: string): Promise<TableInfo> {
    return (await this.#runner()).getTable(tableName);
  }

  async tableExists(tableName: string, dbName?: string): Promise<boolean> {
    const name = inDatabase(tableName, dbName);
    if (this.#connection.views.has(plainName(name))) return true;
    return (await this.entry(tableIdOf(name, this.currentDatabase()))) !== undefined;
  }

  async listColumns(tableName: string, dbName?: string): Promise<ColumnInfo[]> {
    return (await this.#runner()).listColumns(inDatabase(tableName, dbName));
  }

  /** Makes an empty table from a `schema`, or an external one from the files at `path`, and opens it. */
  async createTable(tableName: string, options: CreateTableOptions = {}): Promise<DataFrame> {
    const { path, source, schema, description, signal, onProgress, ...reading } = options;
    const runner = await this.#runner({ signal, onProgress });
    await runner.execute({
      kind: 'create table',
      name: tableName,
      ifExists: 'error',
      columns: parseSchema(schema ?? []).map((field) => ({ ...field, notes: {} })),
      partitionBy: [],
      format: source,
      options: reading,
      location: path,
      comment: description,
      properties: {},
    });
    return runner.reader.table(
      inDatabase(tableName, tableName.includes('.') ? undefined : this.currentDatabase()),
    );
  }

  /** Keeps its rows on the executors, from the first query that reads them. */
  cacheTable(tableName: string): Promise<void> {
    return this.#execute({ kind: 'cache', name: tableName, isLazy: true });
  }

  uncacheTable(tableName: string): Promise<void> {
    return this.#execute({ kind: 'uncache', name: tableName, mayBeAbsent: false });
  }

  async isCached(tableName: string): Promise<boolean> {
    return (await this.#runner()).isCached(tableName);
  }

  /** Drops the cache of every table, view and DataFrame. */
  clearCache(): void {
    this.#connection.clearCaches();
  }

  /** A table is always read as it now is, so this only checks the name. */
  refreshTable(tableName: string): Promise<void> {
    return this.#execute({ kind: 'refresh', name: tableName });
  }

  /** Partitions are always found from the folders, so this only checks the name. */
  recoverPartitions(tableName: string): Promise<void> {
    return this.refreshTable(tableName);
  }

  /** The stored data files and folders of parts, by name. Not in Spark. */
  async listFiles(): Promise<FileInfo[]> {
    const files = await this.#fileTables.list();
    const tableHolders = await this.#tableHolders();
    const fileHolders = new Map(files.map(({ name, path }) => [name, path]));
    const infos = files.map(({ name, path }): FileInfo => {
      const isHidden = tableHolders.has(name);
      const wanted = isHidden ? name : plainNameOf(path);
      const holder = tableHolders.get(wanted) ?? fileHolders.get(wanted) ?? path;
      const written = isReserved(name) ? `\`${name}\`` : name;
      return {
        name,
        sqlName: isHidden ? `${FILES}.${name}` : written,
        path,
        ...(holder !== path && { clash: { name: wanted, holder } }),
      };
    });
    return infos.sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  /** What has each name that comes before a file's. A damaged table must not keep files from being listed. */
  async #tableHolders(): Promise<Map<string, string>> {
    const holders = new Map<string, string>();
    for (const [name, kind] of await this.#fileTables.savedTables())
      holders.set(shortName(tableIdOf(name), this.currentDatabase()), `a saved ${kind}`);
    for (const name of this.#connection.views.keys()) holders.set(name, 'a temporary view');
    return holders;
  }

  /** The options that are kept with a stored file or folder. Not in Spark. */
  async readOptions(path: string): Promise<LoadOptions> {
    return this.#files.readOptions(path);
  }

  /** Keeps options with a stored file or folder, for every later read of it. `{}` forgets them. Not in Spark. */
  async setReadOptions(path: string, options: LoadOptions): Promise<void> {
    checkLoadOptions('setReadOptions', options);
    // They must come back from a backup as they are.
    const given = Object.entries(options).filter(([, value]) => value != null);
    const plain = JSON.parse(JSON.stringify(Object.fromEntries(given))) as Record<string, unknown>;
    await this.#files.setReadOptions(path, plain);
  }

  /** Returns whether there was one. */
  dropTempView(viewName: string): boolean {
    return this.#connection.views.delete(String(viewName).toLowerCase());
  }

  /** Returns whether there was one. */
  dropGlobalTempView(viewName: string): boolean {
    return this.dropTempView(`${GLOBAL_TEMP}.${viewName}`);
  }

  /** The session's own functions, and then those that are built in. Each serves every database. */
  listFunctions(_dbName?: string, pattern?: string): FunctionInfo[] {
    const own = [...this.#connection.names.functions].map(([name, { signature, description }]) => ({
      name,
      aliases: [],
      signature,
      description,
    }));
    const builtIn = documentedFunctions().map(({ name, aliases = [], params, doc = '' }) => ({
      name,
      aliases,
      signature: signatureOf(name, params),
      description: doc,
    }));
    const matches = matcher(pattern);
    return [...own, ...builtIn].filter(({ name }) => matches(name));
  }

  #findFunction(typed: string): FunctionInfo | undefined {
    const wanted = String(typed).toLowerCase();
    return this.listFunctions().find(
      ({ name, aliases }) => name === wanted || aliases.includes(wanted),
    );
  }

  functionExists(functionName: string): boolean {
    return this.#findFunction(functionName) !== undefined;
  }

  getFunction(functionName: string): FunctionInfo {
    const found = this.#findFunction(functionName);
    if (found) return found;
    // It words the error for a name that no definition has.
    const { name } = definitionOf(String(functionName).toLowerCase());
    throw new PercikError(
      'INVALID_QUERY',
      `"${name}" is an operator, which has no description. See the page on SQL.`,
    );
  }

  /** @internal */
  async entry(id: TableId, options?: JobOptions): Promise<FolderEntry | undefined> {
    if (!isStorableName(id.database) || !isStorableName(id.table)) return undefined;
    const path = `${tablePath(id)}/${ENTRY_FILE}`;
    if (!(await this.#files.exists(path))) return undefined;
    const entry = parseEntry(await (await this.#files.get(path, options)).text(), tablePath(id));
    return entry.kind === 'folder' ? undefined : entry;
  }

  /**
   * @internal For the app and its notebooks, where files are the usual tables: SHOW TABLES lists
   * them, a query tells when a table hides one, and samples are stored as they are named.
   */
  showFiles(samples: Samples): void {
    this.#fileTables.samples = samples;
  }

  /** @internal Those that `showFiles` was given, whether they are stored yet or not. */
  get samplePaths(): readonly string[] {
    return this.#fileTables.samples?.paths ?? [];
  }

  /** @internal The names of the files and samples that SHOW TABLES lists. */
  async shownNames(): Promise<string[]> {
    if (!this.#fileTables.samples) return [];
    const files = await this.#fileTables.list();
    const samples = this.#fileTables.waitingSamples(files).keys();
    return [...files.map(({ name }) => name), ...samples].sort();
  }

  /** @internal The files of which a query tells when they are hidden. */
  async shownFiles(): Promise<FileInfo[]> {
    return this.#fileTables.samples ? this.listFiles() : [];
  }

  /** @internal */
  file(name: string): Promise<FileTable | undefined> {
    return this.#fileTables.find(withoutFilesPrefix(name).toLowerCase());
  }

  /** @internal Like `read.inspect`, but a file that has a name is read once for as long as it is unchanged. */
  async inspect(file: FileTable, options?: JobOptions): Promise<Inspection> {
    return this.#fileTables.open(file, options);
  }

  /**
   * @internal For completion: each name that a query can use, with its columns. Those of a file
   * cost a reading of it, so they are left out unless it is open already or that is cheap.
   * With `glances`, the newest small files are read unasked.
   */
  async columnsByName(
    open: (name: string) => Promise<DataFrame>,
    text: string,
    glances: boolean,
  ): Promise<Record<string, string[]>> {
    const files = await this.#fileTables.list();
    const words = new Set(text.toLowerCase().split(/[^\p{L}\d_]+/u));
    const small = files
      .filter(({ size }) => size > 0 && size <= GLANCE.smallBytes)
      .slice(-GLANCE.files);
    const isCheap = (file: FileTable): boolean =>
      (glances && small.includes(file)) ||
      this.#fileTables.known(file) !== undefined ||
      (words.has(file.name) && file.size <= GLANCE.namedBytes);
    const tables = (await this.#tableHolders()).keys();
    const read = new Set([...tables, ...files.filter(isCheap).map(({ name }) => name)]);
    const samples = this.#fileTables.waitingSamples(files).keys();
    const names = new Set([...read, ...files.map(({ name }) => name), ...samples]);
    const columns = [...names].sort().map(async (name): Promise<[string, string[]]> => {
      const table = read.has(name) ? await open(name).catch(() => undefined) : undefined;
      return [name, table?.columns ?? []];
    });
    return Object.fromEntries(await Promise.all(columns));
  }

  /** @internal For advice on a name that means nothing. */
  async knownNames(): Promise<{ names: string[]; files: FileTable[]; hasSamples: boolean }> {
    const files = await this.#fileTables.list();
    const names = new Set([
      ...(await this.#tableHolders()).keys(),
      ...files.map(({ name }) => name),
    ]);
    return { names: [...names], files, hasSamples: this.#fileTables.samples !== undefined };
  }
}
