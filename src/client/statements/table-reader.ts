import { PercikError } from '../../common/errors.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { suggest } from '../../common/suggest.ts';
import { DataFrame } from '../../engine/api/dataframe.ts';
import { describesParts } from '../../engine/formats/folder-entry.ts';
import type { FolderEntry, ViewEntry } from '../../engine/formats/folder-entry.ts';
import { DEFAULT_DATABASE } from '../../engine/expressions/session-names.ts';
import {
  FILES,
  GLOBAL_TEMP,
  plainName,
  shortName,
  tableIdOf,
  tablePath,
} from '../../engine/formats/warehouse.ts';
import type { TableId } from '../../engine/formats/warehouse.ts';
import type { Plan } from '../../engine/logical/plan.ts';
import { postOrder } from '../../engine/logical/walk.ts';
import { openTable } from '../../engine/physical/stored-table.ts';
import type { Settings } from '../../engine/runtime/settings.ts';
import type { Query } from '../../engine/sql/ast.ts';
import { parseQuery } from '../../engine/sql/parse.ts';
import { invalidQuery, planQuery } from '../../engine/sql/plan-query.ts';
import type { Environment } from '../../engine/sql/plan-query.ts';
import { isWithin, ROOT } from '../../storage/paths.ts';
import type { Connection } from '../connection.ts';
import type { FileTable } from '../file-tables.ts';
import type { SparkSession } from '../spark-session.ts';
import { checkDatabase } from './databases.ts';

type Source = Parameters<Environment['open']>[0];

/** A name or file that a view's query reads, and what that was when the query was planned. */
interface Dependency {
  readonly source: Source;
  readonly database: string;
  /** A temporary view's frame, or as text a catalogue entry or the state of a file. */
  readonly state: DataFrame | string | undefined;
}

/** The columns that a view's query gave at first, and the view's own names for them. */
type Shape = Pick<ViewEntry, 'output' | 'names'>;

/** A temporary view's query, or the name of a table that is cached. */
interface Recipe extends Shape {
  readonly of: Query | Source;
  readonly database: string;
}

interface Definition extends Recipe {
  readonly dependencies: readonly Dependency[];
}

/** The temporary views that SQL made, and cached tables. As in Spark, they follow what they name. */
const definitions = new WeakMap<DataFrame, Definition>();

interface OpenedTable {
  readonly stamp: string;
  readonly settings: Settings;
  readonly plan: Plan;
}

/** Those of each session, by path. */
const openedTables = new WeakMap<Connection, Map<string, OpenedTable>>();

interface Scope {
  /** Where names without one are looked up. */
  readonly database: string;
  /** The stored views being expanded, which cannot see temporary ones. */
  readonly within?: readonly string[];
  /** For a temporary view: where to note what it reads. */
  readonly dependencies?: Dependency[];
  /** Names that meant stored tables when a view was made, whatever has come to hide them. */
  readonly stored?: readonly string[];
  /** Whether this reading is the one that fills a table's cache. */
  readonly fillsCache?: boolean;
}

function usesView(dependencies: readonly Dependency[], name: string): boolean {
  return dependencies.some(
    ({ source, state }) =>
      state instanceof DataFrame &&
      (nameOf(source) === name || usesView(definitions.get(state)?.dependencies ?? [], name)),
  );
}

function nameOf(source: Source): string {
  return source.kind === 'file' ? source.path : plainName(source.name);
}

function readsPath(plan: Plan, path: string): boolean {
  return postOrder(plan).some((node) => node.kind === 'scan' && node.source.label === path);
}

/** A star keeps to the columns that it stood for at first. */
function shaped(frame: DataFrame, { output, names }: Shape): DataFrame {
  const hasChanged = output && JSON.stringify(output) !== JSON.stringify(frame.columns);
  const kept = hasChanged ? frame.select(output.map((column) => frame.col(column))) : frame;
  if (!names) return kept;
  if (names.length === kept.columns.length) return kept.toDF(names);
  throw invalidQuery(
    `The view's query has ${kept.columns.length} columns, but ${names.length} names are given. Give one for each.`,
  );
}

/** Finds what the names in one statement mean, and plans its queries. */
export class TableReader {
  readonly #warnings = new Set<string>();

  constructor(
    private readonly spark: SparkSession,
    private readonly session: Connection,
    private readonly options: JobOptions,
  ) {}

  /** With the warnings of all that has been read. */
  frame(plan: Plan): DataFrame {
    return new DataFrame(this.session, plan, [...this.#warnings]);
  }

  /** Keeps a table's warnings for the statement's result. */
  noted({ plan, warnings }: DataFrame): Plan {
    for (const warning of warnings) this.#warnings.add(warning);
    return plan;
  }

  idOf(name: string): TableId {
    return tableIdOf(name, this.session.names.database);
  }

  async query(query: Query): Promise<DataFrame> {
    return this.frame(await this.#plan(query, { database: this.session.names.database }));
  }

  async table(name: string): Promise<DataFrame> {
    const { database } = this.session.names;
    const view = await this.#current(this.session.views, plainName(name));
    return view ?? this.frame(await this.#open({ kind: 'table', name }, { database }));
  }

  /** The frame of a temporary view that is being made. */
  async temporaryView(name: string, query: Query, names?: readonly string[]): Promise<DataFrame> {
    const view = await this.#define({ of: query, names, database: this.session.names.database });
    // A view that replaces one which it reads keeps to that older one.
    if (usesView(definitions.get(view)?.dependencies ?? [], name)) definitions.delete(view);
    return view;
  }

  /** What a stored view gives. It is read from its text alone, as it will be in a later visit. */
  async storedView(id: TableId, entry: ViewEntry, around?: Scope): Promise<DataFrame> {
    const { within = [], dependencies } = around ?? {};
    const { database = DEFAULT_DATABASE } = entry;
    const scope = { database, within: [...within, shortName(id)], dependencies };
    return shaped(this.frame(await this.#plan(parseQuery(entry.sql), scope)), entry);
  }

  /** The frame whose cache is that of a name. A stored table or file has none until it is `made`. */
  async cacheHolder(name: string, made: boolean): Promise<DataFrame | undefined> {
    const { views, cachedTables, names } = this.session;
    const key = shortName(this.idOf(name));
    const holder =
      (await this.#current(views, plainName(name))) ?? (await this.#current(cachedTables, key));
    if (holder) return holder;
    const fresh = await this.#define({ of: { kind: 'table', name }, database: names.database });
    if (made) cachedTables.set(key, fresh);
    return made ? fresh : undefined;
  }

  /** A view of the file itself hides nothing that its maker would miss. */
  async tellHiddenFile(name: string): Promise<void> {
    const file = (await this.spark.catalog.shownFiles()).find((each) => each.name === name);
    const view = this.session.views.get(name);
    if (!file?.clash || (view && readsPath(view.plan, file.path))) return;
    this.#warnings.add(
      `"${name}" means ${file.clash.holder}, and not the file ${file.path}. For the file, write ${file.sqlName}.`,
    );
  }

  /** The stored file that a name means if no table has it. */
  file(name: string): Promise<FileTable | undefined> {
    return this.spark.catalog.file(shortName(tableIdOf(name)));
  }

  async unknown(name: string): Promise<PercikError> {
    const { database, table } = this.idOf(name);
    if (database !== FILES && database !== GLOBAL_TEMP) await checkDatabase(this.spark, database);
    const { names, files, hasSamples } = await this.spark.catalog.knownNames();
    const renamed = files.findLast(({ formerName }) => formerName === table);
    const elsewhere = names.find((other) => other.endsWith(`.${table}`));
    let cure = 'Make one with createOrReplaceTempView or saveAsTable.';
    if (renamed) cure = `Its file has been renamed to ${renamed.path}. Use "${renamed.name}".`;
    else if (elsewhere) cure = `Did you mean "${elsewhere}"?`;
    else if (names.length > 0) cure = suggest(name, names);
    else if (hasSamples) cure = 'Drop a file on the Data page, and it becomes one.';
    return new PercikError('UNKNOWN_TABLE', `There is no table or view "${name}". ${cure}`);
  }

  #plan(query: Query, scope: Scope): Promise<Plan> {
    const opened = new Map<string, Promise<Plan>>();
    const open: Environment['open'] = (source) => {
      const key = JSON.stringify(source);
      if (!opened.has(key)) opened.set(key, this.#open(source, scope));
      return opened.get(key) as Promise<Plan>;
    };
    return planQuery(query, { settings: this.session.settings, named: new Map(), open });
  }

  /** A frame is planned again only if what it names has changed, so that a cache of it lasts. */
  async #current(frames: Map<string, DataFrame>, name: string): Promise<DataFrame | undefined> {
    const frame = frames.get(name);
    const definition = frame && definitions.get(frame);
    if (!definition) return frame;
    for (const { source, database, state } of definition.dependencies) {
      const current =
        state instanceof DataFrame
          ? await this.#current(this.session.views, nameOf(source))
          : await this.#storedState(source, database);
      if (current === state) continue;
      const fresh = await this.#define(definition, definition.dependencies);
      if (this.session.cached.has(frame.plan) && fresh.plan !== frame.plan) {
        fresh.cache();
        frame.unpersist();
      }
      if (frames.get(name) === frame) frames.set(name, fresh);
      return fresh;
    }
    return frame;
  }

  async #storedState(source: Source, database: string): Promise<string | undefined> {
    const { catalog, fs } = this.spark;
    if (source.kind === 'file') {
      const options = (await fs.exists(source.path)) && (await catalog.readOptions(source.path));
      return JSON.stringify([await fs.checksum(source.path), options]);
    }
    const entry = await catalog.entry(tableIdOf(source.name, database));
    if (!entry) return JSON.stringify(await this.file(source.name));
    // The first files of an external table may be typed otherwise than their absence.
    const location = describesParts(entry) ? entry.definition?.location : undefined;
    return JSON.stringify([entry, location && (await this.#filesWithin(location))]);
  }

  /** The ids of the files at a path, which change with their bytes. */
  async #filesWithin(path: string): Promise<(string | undefined)[]> {
    const folder = path.replace(/\/[^/]*[*?[{].*/s, '') || ROOT;
    const entries = await this.spark.fs.entries();
    return entries.filter((entry) => isWithin(entry.path, folder)).map(({ fileId }) => fileId);
  }

  /** To open text is to parse it, so such a table is opened once for as long as it is unchanged. */
  async #openTable(id: TableId, entry: FolderEntry): Promise<Plan> {
    const { session, options } = this;
    const open = (): Promise<Plan> => session.run(openTable, id, { signal: options.signal });
    if (!describesParts(entry) || entry.format === 'parquet') return open();
    const files = await this.#filesWithin(entry.definition?.location ?? tablePath(id));
    const stamp = JSON.stringify([entry, files]);
    const opened = openedTables.get(session) ?? new Map<string, OpenedTable>();
    openedTables.set(session, opened);
    const { settings } = session;
    const known = opened.get(tablePath(id));
    const plan = known?.stamp === stamp && known.settings === settings ? known.plan : await open();
    opened.set(tablePath(id), { stamp, settings, plan });
    return plan;
  }

  async #define(recipe: Recipe, earlier: readonly Dependency[] = []): Promise<DataFrame> {
    const { of, database } = recipe;
    const dependencies: Dependency[] = [];
    const stored = earlier
      .filter(({ state }) => typeof state === 'string')
      .map(({ source }) => nameOf(source));
    const scope = { database, dependencies, stored };
    const plan =
      of.kind === 'query'
        ? await this.#plan(of, scope)
        : await this.#open(of, { ...scope, fillsCache: true });
    const frame = shaped(this.frame(plan), recipe);
    const output =
      of.kind === 'query' ? (recipe.output ?? plan.output.map(({ name }) => name)) : undefined;
    definitions.set(frame, { ...recipe, output, dependencies });
    return frame;
  }

  async #open(source: Source, scope: Scope): Promise<Plan> {
    const { database, within = [], dependencies, stored } = scope;
    const { signal } = this.options;
    if (source.kind === 'file') {
      const format = source.format === 'file' ? undefined : source.format;
      const table = await this.spark.read.load(source.path, { signal, format });
      dependencies?.push({ source, database, state: await this.#storedState(source, database) });
      return this.noted(table);
    }
    const name = nameOf(source);
    const mayBeTemporary = within.length === 0 && !stored?.includes(name);
    const view = mayBeTemporary ? await this.#current(this.session.views, name) : undefined;
    dependencies?.push({
      source,
      database,
      state: view ?? (await this.#storedState(source, database)),
    });
    if (!view) return this.#openStored(source.name, scope);
    await this.tellHiddenFile(name);
    return this.noted(view);
  }

  async #openStored(typed: string, scope: Scope): Promise<Plan> {
    const { database, within = [], dependencies, fillsCache } = scope;
    const { catalog } = this.spark;
    const { signal } = this.options;
    const name = plainName(typed);
    const id = tableIdOf(name, database);
    if (within.includes(shortName(id)))
      throw invalidQuery(
        `The view "${name}" is defined by itself. Give it another name or another query.`,
      );
    // A stored view is checked against itself as it is expanded, which a cache would cut short.
    const mayBeCached = !fillsCache && within.length === 0;
    const cached = mayBeCached && (await this.#current(this.session.cachedTables, shortName(id)));
    if (cached) {
      dependencies?.push(...(definitions.get(cached)?.dependencies ?? []));
      return this.noted(cached);
    }
    const entry = await catalog.entry(id, { signal });
    if (!entry && within.length > 0 && this.session.views.has(name)) {
      throw invalidQuery(
        `A stored view cannot use the temporary view "${name}". Save that as a table, or use CREATE TEMP VIEW.`,
      );
    }
    if (!entry) {
      const file = await this.file(name);
      if (!file) throw await this.unknown(typed);
      return this.noted((await catalog.inspect(file, { signal })).table);
    }
    await this.tellHiddenFile(shortName(id, database));
    if (entry.kind === 'view') return (await this.storedView(id, entry, scope)).plan;
    return this.#openTable(id, entry);
  }
}
