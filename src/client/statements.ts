import { checkOptions } from '../common/arguments.ts';
import { PercikError } from '../common/errors.ts';
import type { JobOptions } from '../common/job-options.ts';
import { DataFrame } from '../engine/api/dataframe.ts';
import { explanation } from '../engine/api/session.ts';
import type { Session } from '../engine/api/session.ts';
import { sqlType } from '../engine/expressions/print.ts';
import type { FolderEntry } from '../engine/formats/folder-entry.ts';
import { postOrder } from '../engine/logical/walk.ts';
import type { Plan } from '../engine/logical/plan.ts';
import type { Query } from '../engine/sql/ast.ts';
import { parseQuery } from '../engine/sql/parse.ts';
import { queryOf } from '../engine/sql/parse-query.ts';
import type { Create, Insert, Statement } from '../engine/sql/statements/ast.ts';
import { parseStatement } from '../engine/sql/statements/parse-statement.ts';
import { Column } from '../engine/expressions/column.ts';
import { literal } from '../engine/expressions/expr.ts';
import { sameName } from '../engine/expressions/scope.ts';
import { invalidQuery, planQuery } from '../engine/sql/plan-query.ts';
import type { Environment } from '../engine/sql/plan-query.ts';
import { openTable } from '../engine/physical/stored-table.ts';
import { FILES, tablePath, withoutDatabase } from '../engine/formats/warehouse.ts';
import { fromColumns } from '../engine/logical/verbs/create.ts';
import { ENTRY_FILE } from '../storage/paths.ts';
import type { SparkSession } from './spark-session.ts';

type Source = Parameters<Environment['open']>[0];

/** A name or file that a view's query reads, and what that was when the query was planned. */
interface Dependency {
  readonly source: Source;
  /** A temporary view's frame, or as text a catalogue entry or the state of a file. */
  readonly state: DataFrame | string | undefined;
}

interface Definition {
  readonly query: Query;
  readonly columns: readonly string[];
  readonly dependencies: readonly Dependency[];
}

/** The temporary views that SQL made. As in Spark, they follow what their queries name. */
const definitions = new WeakMap<DataFrame, Definition>();

interface Scope {
  /** The stored views being expanded, which cannot see temporary ones. */
  readonly within: readonly string[];
  /** For a temporary view: where to note what it reads. */
  readonly dependencies?: Dependency[];
  /** Names that meant stored tables when a view was made, whatever has come to hide them. */
  readonly stored?: readonly string[];
}

function usesView(dependencies: readonly Dependency[], name: string): boolean {
  return dependencies.some(
    ({ source, state }) =>
      state instanceof DataFrame &&
      (nameOf(source) === name || usesView(definitions.get(state)?.dependencies ?? [], name)),
  );
}

function nameOf(source: Source): string {
  return source.kind === 'file' ? source.path : source.name.toLowerCase();
}

function readsPath(plan: Plan, path: string): boolean {
  return postOrder(plan).some((node) => node.kind === 'scan' && node.source.label === path);
}

/** Runs one SQL statement. */
export class StatementRunner {
  readonly #warnings = new Set<string>();

  constructor(
    private readonly spark: SparkSession,
    private readonly session: Session,
    private readonly options: JobOptions = {},
  ) {
    checkOptions('A query', options, ['signal', 'onProgress']);
  }

  async run(text: string): Promise<DataFrame> {
    return this.#frame(await this.#execute(parseStatement(text)));
  }

  async table(name: string): Promise<DataFrame> {
    const own = withoutDatabase(name);
    return (
      (await this.#temporaryView(name.toLowerCase())) ??
      this.#frame(
        await this.#open({ kind: 'table', name: own }, { within: [], stored: [own.toLowerCase()] }),
      )
    );
  }

  #frame(plan: Plan): DataFrame {
    return new DataFrame(this.session, plan, [...this.#warnings]);
  }

  async #execute(statement: Statement): Promise<Plan> {
    switch (statement.kind) {
      case 'query':
        return this.#plan(statement);
      case 'create':
        await this.#create(statement);
        await this.#tellHiddenFile(statement.name.toLowerCase());
        return this.#rows([], []);
      case 'create empty': {
        const { schema, ifExists, name } = statement;
        const empty = this.spark.createDataFrame([], schema);
        await empty.write.mode(ifExists).saveAsTable(name, this.options);
        return this.#rows([], []);
      }
      case 'insert':
        await this.#insert(statement);
        return this.#rows([], []);
      case 'drop':
        await this.#drop(statement);
        return this.#rows([], []);
      case 'explain':
        return this.#rows(
          [[explanation(await this.#plan(statement.query), this.session, statement.extended)]],
          ['plan'],
        );
      case 'describe': {
        const { output } = await this.#plan(statement.query);
        return this.#rows(
          output.map(({ name, type }) => [name, sqlType(type), null]),
          ['col_name', 'data_type', 'comment'],
        );
      }
      case 'show': {
        const tables = (await this.spark.catalog.listTables()).filter(
          ({ tableType }) => statement.what === 'tables' || tableType !== 'MANAGED',
        );
        const rows = tables.map(({ name, isTemporary }) => [
          isTemporary ? '' : 'default',
          name,
          isTemporary,
        ]);
        const files = statement.what === 'tables' ? await this.spark.catalog.shownNames() : [];
        return this.#rows(
          [...rows, ...files.map((name) => [FILES, name, false])],
          ['namespace', statement.what === 'tables' ? 'tableName' : 'viewName', 'isTemporary'],
        );
      }
    }
  }

  #rows(rows: readonly (string | boolean | null)[][], names: readonly string[]): Plan {
    const schema = names.map(
      (name) => ({ name, type: name === 'isTemporary' ? 'boolean' : 'string' }) as const,
    );
    return fromColumns(
      schema,
      names.map((_, i) => rows.map((row) => row[i])),
      rows.length,
    );
  }

  #plan(query: Query, scope: Scope = { within: [] }): Promise<Plan> {
    const opened = new Map<string, Promise<Plan>>();
    const open: Environment['open'] = (source) => {
      const key = JSON.stringify(source);
      if (!opened.has(key)) opened.set(key, this.#open(source, scope));
      return opened.get(key) as Promise<Plan>;
    };
    return planQuery(query, { settings: this.session.settings, named: new Map(), open });
  }

  /** Its query is planned again only if what it names has changed, so that a cache of it lasts. */
  async #temporaryView(name: string): Promise<DataFrame | undefined> {
    const view = this.session.views.get(name);
    const definition = view && definitions.get(view);
    if (!definition) return view;
    for (const { source, state } of definition.dependencies) {
      const current =
        state instanceof DataFrame
          ? await this.#temporaryView(nameOf(source))
          : await this.#storedState(source);
      if (current === state) continue;
      const fresh = await this.#define(definition.query, definition);
      if (this.session.cached.has(view.plan)) fresh.cache();
      view.unpersist();
      if (this.session.views.get(name) === view) fresh.createOrReplaceTempView(name);
      return fresh;
    }
    return view;
  }

  async #storedState(source: Source): Promise<string | undefined> {
    const { catalog, fs } = this.spark;
    if (source.kind !== 'file')
      return JSON.stringify(
        (await catalog.entry(source.name)) ?? (await catalog.file(source.name)),
      );
    const options = (await fs.exists(source.path)) && (await catalog.readOptions(source.path));
    return JSON.stringify([await fs.checksum(source.path), options]);
  }

  /** A view of the file itself hides nothing that its maker would miss. */
  async #tellHiddenFile(name: string): Promise<void> {
    const file = (await this.spark.catalog.shownFiles()).find((each) => each.name === name);
    const view = this.session.views.get(name);
    if (!file?.clash || (view && readsPath(view.plan, file.path))) return;
    this.#warnings.add(
      `"${name}" means ${file.clash.holder}, and not the file ${file.path}. For the file, write ${file.sqlName}.`,
    );
  }

  async #define(query: Query, earlier?: Definition): Promise<DataFrame> {
    const dependencies: Dependency[] = [];
    const stored = earlier?.dependencies
      .filter(({ state }) => typeof state === 'string')
      .map(({ source }) => nameOf(source));
    let frame = this.#frame(await this.#plan(query, { within: [], dependencies, stored }));
    const columns = earlier?.columns ?? frame.columns;
    // A star keeps to the columns that it stood for at first.
    if (JSON.stringify(columns) !== JSON.stringify(frame.columns))
      frame = frame.select(columns.map((column) => frame.col(column)));
    definitions.set(frame, { query, columns, dependencies });
    return frame;
  }

  async #open(source: Source, { within, dependencies, stored }: Scope): Promise<Plan> {
    const { spark, options } = this;
    const noted = ({ plan, warnings }: DataFrame): Plan => {
      for (const warning of warnings) this.#warnings.add(warning);
      return plan;
    };
    const { signal } = options;
    const name = nameOf(source);
    const mayBeTemporary = source.kind !== 'file' && within.length === 0 && !stored?.includes(name);
    const view = mayBeTemporary ? await this.#temporaryView(name) : undefined;
    if (source.kind === 'file') {
      const format = source.format === 'file' ? undefined : source.format;
      const table = await spark.read.load(source.path, { signal, format });
      dependencies?.push({ source, state: await this.#storedState(source) });
      return noted(table);
    }
    dependencies?.push({ source, state: view ?? (await this.#storedState(source)) });
    if (view) {
      await this.#tellHiddenFile(name);
      return noted(view);
    }
    if (within.includes(name))
      throw invalidQuery(
        `The view "${name}" is defined by itself. Give it another name or another query.`,
      );
    const entry = await spark.catalog.entry(name, { signal });
    if (!entry && within.length > 0 && this.session.views.has(name))
      throw invalidQuery(
        `A stored view cannot use the temporary view "${name}". Save that as a table, or use CREATE TEMP VIEW.`,
      );
    if (!entry) {
      const file = await spark.catalog.file(name);
      if (!file) throw await spark.catalog.unknown(source.name);
      return noted((await spark.catalog.inspect(file, { signal })).table);
    }
    await this.#tellHiddenFile(name);
    if (entry.kind === 'view')
      return this.#plan(parseQuery(entry.sql), {
        within: [...within, name],
        dependencies,
      });
    return this.session.run(openTable, name, { signal });
  }

  async #insert({ name, overwrites, columns, query }: Insert): Promise<void> {
    const target = await this.table(name);
    const names = columns ?? target.columns;
    const given = this.#frame(await this.#plan(query)).toDF(...names);
    const assigned = target.schema.map((field) => {
      const isGiven = names.some((each) => sameName(each, field.name));
      const value = isGiven ? given.col(field.name) : new Column(literal(null, 'void'));
      return value.cast(field.type).alias(field.name);
    });
    const writer = given.select(assigned).write.mode(overwrites ? 'overwrite' : 'append');
    await writer.saveAsTable(name, this.options);
  }

  async #create(statement: Create): Promise<void> {
    const { what, name, ifExists, partitionBy, columns } = statement;
    const input = { kind: 'derived', query: statement.query } as const;
    const from = { kind: 'aliased', input, alias: name, columns } as const;
    const query = columns
      ? queryOf({ kind: 'select', distinct: false, items: [{ kind: 'star' }], from })
      : statement.query;
    const quoted = columns?.map((column) => `\`${column.replaceAll('`', '``')}\``);
    const text = quoted
      ? `SELECT * FROM (${statement.text.replace(/;\s*$/, '')}\n) AS v(${quoted.join(', ')})`
      : statement.text;
    const { spark, session, options } = this;
    const existing =
      what === 'temporary view'
        ? session.views.has(name.toLowerCase()) && what
        : (await spark.catalog.entry(name))?.kind;
    if (existing && ifExists === 'ignore') return;
    if (existing && (ifExists === 'error' || existing !== what)) {
      throw new PercikError(
        'TABLE_EXISTS',
        `There is a ${existing} "${name}" already. Drop it first, or choose another name.`,
      );
    }
    if (what === 'temporary view') {
      const view = await this.#define(query);
      // A view that replaces one which it reads keeps to that older one.
      if (usesView(definitions.get(view)?.dependencies ?? [], name.toLowerCase()))
        definitions.delete(view);
      return view.createOrReplaceTempView(name);
    }
    const within = what === 'view' ? [name.toLowerCase()] : [];
    const frame = this.#frame(await this.#plan(query, { within }));
    if (what === 'table')
      return frame.write.mode(ifExists).partitionBy(partitionBy).saveAsTable(name, options);
    const entry: FolderEntry = { version: 1, kind: 'view', sql: text };
    await spark.fs.put(new Blob([JSON.stringify(entry)]), `${tablePath(name)}/${ENTRY_FILE}`, {
      overwrite: ifExists === 'overwrite',
    });
  }

  async #drop({ what, name, mayBeAbsent }: Extract<Statement, { kind: 'drop' }>): Promise<void> {
    const { catalog, fs } = this.spark;
    if (catalog.dropTempView(name)) return;
    const entry = await catalog.entry(name);
    if (!entry && !mayBeAbsent) {
      const file = await catalog.file(name);
      if (!file) throw await catalog.unknown(name);
      throw new PercikError(
        'UNKNOWN_TABLE',
        `There is no table or view "${name}" to drop. That name means the file ${file.path}, and goes when the file is deleted.`,
      );
    }
    if (entry && entry.kind !== what)
      throw invalidQuery(`"${name}" is a ${entry.kind}. Use DROP ${entry.kind.toUpperCase()}.`);
    if (entry) await fs.rm(tablePath(name), { recursive: true });
  }
}
