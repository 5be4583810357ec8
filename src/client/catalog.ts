import { invalidArgument } from '../common/arguments.ts';
import { PercikError } from '../common/errors.ts';
import type { JobOptions } from '../common/job-options.ts';
import { suggest } from '../common/suggest.ts';
import type { DataFrame } from '../engine/api/dataframe.ts';
import type { Session } from '../engine/api/session.ts';
import { documentedFunctions } from '../engine/expressions/definitions.ts';
import { signatureOf } from '../engine/expressions/params.ts';
import { parseEntry } from '../engine/formats/folder-entry.ts';
import type { FolderEntry } from '../engine/formats/folder-entry.ts';
import { isReserved } from '../engine/sql/tokens.ts';
import {
  FILES,
  isStorableName,
  tablePath,
  WAREHOUSE,
  withoutDatabase,
  withoutFilesPrefix,
} from '../engine/formats/warehouse.ts';
import { ENTRY_FILE } from '../storage/paths.ts';
import { plainNameOf } from './file-names.ts';
import type { FileTable, FileTables, Samples } from './file-tables.ts';
import type { Files } from './files.ts';
import { checkLoadOptions } from './reader.ts';
import type { Inspection, LoadOptions } from './reader.ts';

export interface TableInfo {
  readonly name: string;
  readonly tableType: 'MANAGED' | 'VIEW' | 'TEMPORARY';
  readonly isTemporary: boolean;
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

/** Spark's calls take a database or a pattern next, which must not pass for obeyed. */
function checkNoMore(call: string, more: readonly unknown[]): void {
  const [database = 'default', pattern] = more;
  if (String(database).toLowerCase() === 'default' && pattern === undefined) return;
  throw invalidArgument(
    `${call} takes no pattern, and the only database is "default". Leave that argument out.`,
  );
}

/** Completion reads the newest few of the small files unasked, and a larger one if the query names it. */
const GLANCE = { files: 8, smallBytes: 2 ** 20, namedBytes: 16 * 2 ** 20 };

/**
 * What a name means: a temporary view, which lasts as long as the cluster; or else a stored table
 * or view; or else a stored file. Names ignore case.
 */
export class Catalog {
  readonly #views: Map<string, DataFrame>;
  readonly #files: Files;
  readonly #fileTables: FileTables;

  /** @internal */
  constructor({ views }: Session, files: Files, fileTables: FileTables) {
    this.#fileTables = fileTables;
    this.#views = views;
    this.#files = files;
  }

  /** Tables and views. For files, see `listFiles`. */
  listTables(): Promise<TableInfo[]>;
  async listTables(...more: unknown[]): Promise<TableInfo[]> {
    checkNoMore('listTables', more);
    const folders = (await this.#files.exists(WAREHOUSE)) ? await this.#files.ls(WAREHOUSE) : [];
    const stored = folders.map(async ({ path }): Promise<TableInfo[]> => {
      const name = path.slice(WAREHOUSE.length + 1);
      const entry = await this.entry(name);
      return entry
        ? [{ name, tableType: entry.kind === 'view' ? 'VIEW' : 'MANAGED', isTemporary: false }]
        : [];
    });
    const temporary = [...this.#views.keys()]
      .sort()
      .map((name): TableInfo => ({ name, tableType: 'TEMPORARY', isTemporary: true }));
    return [...(await Promise.all(stored)).flat(), ...temporary];
  }

  tableExists(name: string): Promise<boolean>;
  async tableExists(name: string, ...more: unknown[]): Promise<boolean> {
    checkNoMore('tableExists', more);
    const own = withoutDatabase(name);
    return this.#views.has(name.toLowerCase()) || (await this.entry(own)) !== undefined;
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
      holders.set(name, `a saved ${kind}`);
    for (const name of this.#views.keys()) holders.set(name, 'a temporary view');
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
  dropTempView(name: string): boolean {
    return this.#views.delete(String(name).toLowerCase());
  }

  listFunctions(): FunctionInfo[];
  listFunctions(...more: unknown[]): FunctionInfo[] {
    checkNoMore('listFunctions', more);
    return documentedFunctions().map(({ name, aliases = [], params, doc = '' }) => ({
      name,
      aliases,
      signature: signatureOf(name, params),
      description: doc,
    }));
  }

  /** @internal */
  async entry(name: string, options?: JobOptions): Promise<FolderEntry | undefined> {
    const path = isStorableName(name) && `${tablePath(name)}/${ENTRY_FILE}`;
    if (!path || !(await this.#files.exists(path))) return undefined;
    const entry = parseEntry(await (await this.#files.get(path, options)).text(), tablePath(name));
    return entry.kind === 'folder' ? undefined : entry;
  }

  /**
   * @internal For the app and its notebooks, where files are the usual tables: SHOW TABLES lists
   * them, a query tells when a table hides one, and samples are stored as they are named.
   */
  showFiles(samples: Samples): void {
    this.#fileTables.samples = samples;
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
    const small = files.filter(({ size }) => size <= GLANCE.smallBytes).slice(-GLANCE.files);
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

  /** @internal */
  async unknown(name: string): Promise<PercikError> {
    const files = await this.#fileTables.list();
    const wanted = withoutFilesPrefix(name).toLowerCase();
    const renamed = files.findLast(({ formerName }) => formerName === wanted);
    const names = [...(await this.listTables()), ...files].map((table) => table.name);
    let cure = 'Make one with createOrReplaceTempView or saveAsTable.';
    if (renamed) cure = `Its file has been renamed to ${renamed.path}. Use "${renamed.name}".`;
    else if (names.length > 0) cure = suggest(name, [...new Set(names)]);
    else if (this.#fileTables.samples) cure = 'Drop a file on the Data page, and it becomes one.';
    return new PercikError('UNKNOWN_TABLE', `There is no table or view "${name}". ${cure}`);
  }
}
