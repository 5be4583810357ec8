import type { Table as ArrowTable } from 'apache-arrow';
import { invalidArgument } from '../common/arguments.ts';
import { randomId } from '../common/ids.ts';
import { checkJobOptions } from '../common/job-options.ts';
import type { JobOptions } from '../common/job-options.ts';
import { refuseMissingMembers } from '../common/missing-members.ts';
import { MISSING_FROM_SESSION } from '../engine/api/missing.ts';
import { fromArrowTable, isArrowTable } from '../engine/formats/arrow/from-arrow.ts';
import { DataFrame } from '../engine/api/dataframe.ts';
import { RDD, tableOfRdd } from '../engine/api/rdd.ts';
import type { SchemaLike, TypeLike } from '../engine/types/parse-type.ts';
import {
  fromColumns,
  fromRows,
  fromSingles,
  isSingleType,
  range,
} from '../engine/logical/verbs/create.ts';
import type { RowsLike } from '../engine/logical/verbs/create.ts';
import { DEFAULT_DATABASE, SessionNames } from '../engine/expressions/session-names.ts';
import { Records } from '../ops/records.ts';
import { Registry } from '../ops/registry.ts';
import { Tracking } from '../ops/tracking/tracking.ts';
import { lockFor } from '../ops/workflows/lock.ts';
import { Workflows } from '../ops/workflows/workflows.ts';
import { install } from '../workers/install.ts';
import { moved } from '../workers/link.ts';
import { Catalog } from './catalog.ts';
import { Cluster } from './cluster.ts';
import { RuntimeConfig } from './config.ts';
import type { Connection, ExecutorPython } from './connection.ts';
import { notFetched } from './not-fetched.ts';
import { FileTables } from './file-tables.ts';
import { Files } from './files.ts';
import { DataFrameReader } from './reader.ts';
import { SparkContext } from './spark-context.ts';
import { UDFRegistration } from './udf-registration.ts';

/** @internal All that another thread needs to use the same cluster. */
export interface Pass {
  readonly id: string;
  readonly workspace: string;
  readonly persistent: boolean;
  /** If the page has called `catalog.showFiles`, the paths of its samples. */
  readonly samples?: readonly string[];
  readonly port: MessagePort;
}

export interface SqlOptions extends JobOptions {
  /** The values of the parameters: an object for `:name`, or an array for `?`. */
  readonly args?: Readonly<Record<string, unknown>> | readonly unknown[];
}

/** What any client of a cluster can do, whether it started that or was let in. */
export class SparkSession {
  static {
    refuseMissingMembers(this, 'SparkSession', MISSING_FROM_SESSION);
  }

  readonly sparkContext: SparkContext;
  readonly fs: Files;
  readonly catalog: Catalog;
  readonly cluster: Cluster;
  readonly conf: RuntimeConfig;
  readonly udf: UDFRegistration;
  /** The release of Spark whose answers Percik gives. */
  readonly version: string = '4.3.0';
  readonly tracking: Tracking;
  readonly registry: Registry;
  readonly workflows: Workflows;
  /** False where the browser refuses IndexedDB: files are then in memory, and will not be kept. */
  readonly persistent: boolean;
  readonly #connection: Connection;
  readonly #fileTables: FileTables;
  readonly #records: Records;
  readonly #workspace: string;

  /** @internal */
  constructor(connection: Connection, workspace: string, persistent: boolean) {
    install();
    this.#connection = connection;
    this.#workspace = workspace;
    this.persistent = persistent;
    const { driver } = connection;
    this.#records = new Records(
      {
        get: (key) => driver.call('getRecord', key),
        list: (prefix) => driver.call('listRecords', prefix),
        commit: (changes) => driver.call('commitRecords', changes),
      },
      workspace,
    );
    this.sparkContext = new SparkContext(connection);
    this.fs = new Files(connection, () => this.#records.announce(['']));
    this.#fileTables = new FileTables(connection, this.fs, this.read);
    this.catalog = new Catalog(connection, this.fs, this.#fileTables);
    this.cluster = new Cluster(connection);
    this.conf = new RuntimeConfig(connection);
    this.udf = new UDFRegistration(connection.names);
    connection.statements = async (options) => {
      const [{ StatementRunner }] = await Promise.all([
        import('./statements/runner.ts').catch(() => Promise.reject(notFetched('late'))),
        this.loadLate(),
      ]);
      return new StatementRunner(this, connection, options);
    };
    this.tracking = new Tracking(this.#records, this);
    this.registry = new Registry(this.#records, this, this.tracking);
    this.workflows = new Workflows(this.#records, lockFor(this.#records, workspace, persistent));
  }

  /** A new reader, with no format or option set. */
  get read(): DataFrameReader {
    return new DataFrameReader(this.#connection, {
      prepare: (path) => this.#fileTables.storeIfSample(path),
      table: (name, options) => this.table(name, options),
    });
  }

  /**
   * A table from objects, arrays or an Arrow table. Without a schema, a column of whole numbers is
   * long, other numbers are double and a `Date` is a timestamp.
   */
  createDataFrame(rows: RowsLike | ArrowTable, schema?: SchemaLike | readonly string[]): DataFrame;
  /** A table of the one column `value`. */
  createDataFrame(values: readonly unknown[], type: TypeLike): DataFrame;
  /** A table of an RDD's items. Without types in the schema, use `rdd.toDF`, which looks for them. */
  createDataFrame<T>(rdd: RDD<T>, schema: SchemaLike): DataFrame;
  createDataFrame(given: unknown, schema?: SchemaLike | TypeLike | readonly string[]): DataFrame {
    const { shuffleRows } = this.#connection.settings;
    if (given instanceof RDD) return tableOfRdd(given, schema);
    if (isSingleType(schema))
      return new DataFrame(this.#connection, fromSingles(given as unknown[], schema, shuffleRows));
    const rows = given as RowsLike | ArrowTable;
    if (!isArrowTable(rows))
      return new DataFrame(this.#connection, fromRows(rows, schema, shuffleRows));
    if (schema)
      throw invalidArgument(
        'An Arrow table has a schema of its own. Leave this one out, and cast afterwards.',
      );
    const table = fromArrowTable(rows);
    return new DataFrame(
      this.#connection,
      fromColumns(table.schema, table.columns, rows.numRows, shuffleRows),
    );
  }

  /** One long column, `id`, from `start` up to but not including `end`. */
  range(end: number): DataFrame;
  range(start: number, end: number, step?: number, numPartitions?: number): DataFrame;
  range(first: number, second?: number, step = 1, numPartitions?: number): DataFrame {
    const { shuffleRows } = this.#connection.settings;
    const partitions = (rows: number): number =>
      numPartitions ?? Math.max(1, Math.ceil(rows / shuffleRows));
    return new DataFrame(
      this.#connection,
      range(second === undefined ? [0, first, step] : [first, second, step], partitions),
    );
  }

  /** Runs one statement in Spark's dialect. A query is checked and planned, but stays lazy. */
  async sql(text: string, options?: SqlOptions): Promise<DataFrame> {
    const { args, ...jobOptions } = checkJobOptions('spark.sql', options, ['args']);
    return (await this.#connection.statements(jobOptions)).run(text, args ?? undefined);
  }

  /** A temporary view, a stored table or view, or a stored file by its name in `catalog.listFiles`. */
  async table(name: string, options?: JobOptions): Promise<DataFrame> {
    return (await this.#connection.statements(options)).reader.table(name);
  }

  /** @internal Makes the rarer functions and stages known to this thread. */
  async loadLate(): Promise<void> {
    await import('../workers/late.ts').catch(() => Promise.reject(notFetched('late')));
  }

  /** @internal For completion: each name that a query can use, with its columns. `text` is the query so far. */
  columnsByName(text = '', { glances = true } = {}): Promise<Record<string, string[]>> {
    return this.catalog.columnsByName((name) => this.table(name), text, glances);
  }

  /** @internal */
  async openSparkModel(
    source: string | Blob,
    name: string,
    options?: JobOptions,
  ): Promise<unknown> {
    return (await import('../export/spark-ml/read.ts')).readSparkModel(this, source, name, options);
  }

  /** @internal Lets another thread in, under a name for its jobs, until it is dismissed. */
  admit(name: string): { pass: Pass; dismiss(): void } {
    const [{ driver }, { port1, port2 }, id] = [
      this.#connection,
      new MessageChannel(),
      randomId(2),
    ];
    driver.send('admit', id, name, moved(port1));
    return {
      pass: {
        id,
        workspace: this.#workspace,
        persistent: this.persistent,
        samples: this.#fileTables.samples?.paths,
        port: port2,
      },
      dismiss: () => driver.send('dismiss', id),
    };
  }

  /** @internal */
  supplyPython(python: ExecutorPython): void {
    this.#connection.python = python;
  }

  /** @internal Forgets the temporary views, the caches, the functions and the current database. */
  clearState(): void {
    const { names, views } = this.#connection;
    this.#connection.clearCaches();
    views.clear();
    names.functions.clear();
    names.database = DEFAULT_DATABASE;
  }

  /** Ends what this client keeps running. */
  async stop(): Promise<void> {
    if (SessionNames.latest === this.#connection.names) SessionNames.latest = new SessionNames();
    await this.workflows.close();
    this.#records.close();
  }
}
