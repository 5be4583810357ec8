import { PercikError } from '../common/errors.ts';
import type { JobOptions } from '../common/job-options.ts';
import { DataFrame } from '../engine/dataframe/dataframe.ts';
import { explanation } from '../engine/dataframe/session.ts';
import type { Session } from '../engine/dataframe/session.ts';
import { sqlType } from '../engine/expressions/print.ts';
import type { Plan } from '../engine/plans/plan.ts';
import type { Create, Query, Statement } from '../engine/sql/ast.ts';
import { parseStatement } from '../engine/sql/parse.ts';
import { invalidQuery, planQuery } from '../engine/sql/plan-query.ts';
import type { Environment } from '../engine/sql/plan-query.ts';
import { ENTRY_FILE, tablePath } from '../engine/sql/warehouse.ts';
import type { CatalogEntry } from '../engine/sql/warehouse.ts';
import { fromColumns } from '../engine/verbs/create.ts';
import type { SparkSession } from './spark-session.ts';

/** Runs one SQL statement. */
export class StatementRunner {
  readonly #warnings = new Set<string>();

  constructor(
    private readonly spark: SparkSession,
    private readonly session: Session,
    private readonly options: JobOptions = {},
  ) {}

  async run(text: string): Promise<DataFrame> {
    return this.#frame(await this.#execute(parseStatement(text)));
  }

  async table(name: string): Promise<DataFrame> {
    return (
      this.session.views.get(name.toLowerCase()) ??
      this.#frame(await this.#open({ kind: 'table', name }, []))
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
        return this.#rows(rows, [
          'namespace',
          statement.what === 'tables' ? 'tableName' : 'viewName',
          'isTemporary',
        ]);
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

  /** `within` names the stored views being expanded, which cannot see temporary ones. */
  #plan(query: Query, within: readonly string[] = []): Promise<Plan> {
    const opened = new Map<string, Promise<Plan>>();
    const open: Environment['open'] = (source) => {
      const key = JSON.stringify(source);
      if (!opened.has(key)) opened.set(key, this.#open(source, within));
      return opened.get(key) as Promise<Plan>;
    };
    return planQuery(query, { settings: this.session.settings, named: new Map(), open });
  }

  async #open(
    source: Parameters<Environment['open']>[0],
    within: readonly string[],
  ): Promise<Plan> {
    const { spark, options } = this;
    const noted = ({ plan, warnings }: DataFrame): Plan => {
      for (const warning of warnings) this.#warnings.add(warning);
      return plan;
    };
    const { signal } = options;
    if (source.kind === 'file')
      return noted(
        await spark.read.load(source.path, {
          signal,
          format: source.format === 'file' ? undefined : source.format,
        }),
      );
    const name = source.name.toLowerCase();
    const view = this.session.views.get(name);
    if (view && within.length === 0) return noted(view);
    if (within.includes(name))
      throw invalidQuery(
        `The view "${name}" is defined by itself. Give it another name or another query.`,
      );
    const entry = await spark.catalog.entry(name, { signal });
    if (!entry && view)
      throw invalidQuery(
        `A stored view cannot use the temporary view "${name}". Save that as a table, or use CREATE TEMP VIEW.`,
      );
    if (!entry) throw await spark.catalog.unknown(source.name);
    if (entry.kind === 'view')
      return this.#plan(parseStatement(entry.sql) as Query, [...within, name]);
    return noted(await spark.read.parquet(tablePath(name), { signal }));
  }

  async #create({ what, name, ifExists, query, text, partitionBy }: Create): Promise<void> {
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
    const frame = this.#frame(await this.#plan(query, what === 'view' ? [name.toLowerCase()] : []));
    if (what === 'temporary view') return frame.createOrReplaceTempView(name);
    if (what === 'table')
      return frame.write.mode(ifExists).partitionBy(partitionBy).saveAsTable(name, options);
    const entry: CatalogEntry = { version: 1, kind: 'view', sql: text };
    await spark.fs.put(new Blob([JSON.stringify(entry)]), `${tablePath(name)}/${ENTRY_FILE}`, {
      overwrite: ifExists === 'overwrite',
    });
  }

  async #drop({ what, name, mayBeAbsent }: Extract<Statement, { kind: 'drop' }>): Promise<void> {
    const { catalog, fs } = this.spark;
    if (catalog.dropTempView(name)) return;
    const entry = await catalog.entry(name);
    if (!entry && !mayBeAbsent) throw await catalog.unknown(name);
    if (entry && entry.kind !== what)
      throw invalidQuery(`"${name}" is a ${entry.kind}. Use DROP ${entry.kind.toUpperCase()}.`);
    if (entry) await fs.rm(tablePath(name), { recursive: true });
  }
}
