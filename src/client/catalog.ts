import { invalidArgument } from '../common/arguments.ts';
import { PercikError } from '../common/errors.ts';
import type { JobOptions } from '../common/job-options.ts';
import { suggest } from '../common/suggest.ts';
import type { DataFrame } from '../engine/dataframe/dataframe.ts';
import type { Session } from '../engine/dataframe/session.ts';
import { documentedFunctions } from '../engine/expressions/definitions.ts';
import { signatureOf } from '../engine/expressions/params.ts';
import { parseEntry } from '../engine/formats/folder-entry.ts';
import type { FolderEntry } from '../engine/formats/folder-entry.ts';
import { isStorableName, tablePath, WAREHOUSE, withoutDatabase } from '../engine/sql/warehouse.ts';
import { ENTRY_FILE } from '../storage/paths.ts';
import type { Files } from './files.ts';

export interface TableInfo {
  readonly name: string;
  readonly tableType: 'MANAGED' | 'VIEW' | 'TEMPORARY';
  readonly isTemporary: boolean;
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

/** Temporary views, which last as long as the cluster, and stored tables and views. Names ignore case. */
export class Catalog {
  readonly #views: Map<string, DataFrame>;
  readonly #files: Files;

  /** @internal */
  constructor({ views }: Session, files: Files) {
    this.#views = views;
    this.#files = files;
  }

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

  /** @internal */
  async unknown(name: string): Promise<PercikError> {
    const names = (await this.listTables()).map((table) => table.name);
    const cure =
      names.length > 0
        ? suggest(name, names)
        : 'Make one with createOrReplaceTempView or saveAsTable.';
    return new PercikError('UNKNOWN_TABLE', `There is no table or view "${name}". ${cure}`);
  }
}
