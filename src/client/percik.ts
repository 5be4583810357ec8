import type { Table as ArrowTable } from 'apache-arrow';
import { checkOptions, checkWhole, invalidArgument } from '../common/arguments.ts';
import type { JobOptions } from '../common/job-options.ts';
import { fromArrowTable, isArrowTable } from '../engine/arrow/from-arrow.ts';
import { DataFrame } from '../engine/dataframe/dataframe.ts';
import type { SchemaLike } from '../engine/parse-type.ts';
import { describeJs } from '../engine/values/from-js.ts';
import { fromColumns, fromRows, range } from '../engine/verbs/create.ts';
import type { RowsLike } from '../engine/verbs/create.ts';
import { Records } from '../ops/records.ts';
import { Registry } from '../ops/registry.ts';
import { Tracking } from '../ops/tracking/tracking.ts';
import { lockFor } from '../ops/workflows/lock.ts';
import { Workflows } from '../ops/workflows/workflows.ts';
import { MOST_DATA_NODES } from '../storage/file-system.ts';
import type { ClusterOptions } from '../workers/driver.ts';
import { cannotStart } from '../workers/pool.ts';
import { workerSpawner } from '../workers/threads.ts';
import type { Spawn } from '../workers/threads.ts';
import workerScript from '../workers/main.ts?script';
import { Catalog } from './catalog.ts';
import { Cluster } from './cluster.ts';
import { RuntimeConfig } from './config.ts';
import { Connection } from './connection.ts';
import { Files } from './files.ts';
import { DataFrameReader } from './reader.ts';
import { StatementRunner } from './statements.ts';

export interface StartOptions {
  /** The stored workspace, so that two apps on one origin stay apart. By default `'default'`. */
  readonly name?: string;
  /** By default one for each core, and at most 8. */
  readonly executors?: number;
  /** By default 3. A workspace that already has more keeps them. */
  readonly dataNodes?: number;
  /** Copies of each block; by default 2. */
  readonly replication?: number;
  /** In bytes; by default 4 MiB. */
  readonly blockSize?: number;
}

const MOST_EXECUTORS = 32;

function withDefaults(options: StartOptions): ClusterOptions {
  checkOptions('Percik.start', options, [
    'name',
    'executors',
    'dataNodes',
    'replication',
    'blockSize',
  ]);
  const cores = globalThis.navigator?.hardwareConcurrency || 2;
  const {
    name = 'default',
    executors = Math.min(cores, 8),
    dataNodes = 3,
    replication = 2,
    blockSize = 4 * 2 ** 20,
  } = options;
  if (typeof name !== 'string' || name === '') {
    throw invalidArgument(
      `A workspace's name cannot be ${describeJs(name)}. Give a word, such as "lab".`,
    );
  }
  return {
    name,
    executors: checkWhole('executors', executors, 1, MOST_EXECUTORS),
    dataNodes: checkWhole('dataNodes', dataNodes, 1, MOST_DATA_NODES),
    replication: checkWhole('replication', replication, 1, MOST_DATA_NODES),
    blockSize: checkWhole('blockSize', blockSize, 16, 2 ** 28),
  };
}

let scriptUrl: string | undefined;

const spawnWorker: Spawn = (role, port) => {
  try {
    scriptUrl ??= URL.createObjectURL(new Blob([workerScript], { type: 'text/javascript' }));
    return workerSpawner(scriptUrl)(role, port);
  } catch (error) {
    throw cannotStart((error as Error).message);
  }
};

/** A running cluster: the counterpart of a SparkSession. */
export class Percik {
  readonly read: DataFrameReader;
  readonly fs: Files;
  readonly catalog: Catalog;
  readonly cluster: Cluster;
  readonly conf: RuntimeConfig;
  readonly tracking: Tracking;
  readonly registry: Registry;
  readonly workflows: Workflows;
  /** False where the browser refuses IndexedDB: files are then in memory, and will not be kept. */
  readonly persistent: boolean;
  readonly #connection: Connection;
  readonly #records: Records;

  private constructor(connection: Connection, name: string, persistent: boolean) {
    this.#connection = connection;
    this.persistent = persistent;
    this.read = new DataFrameReader(connection);
    this.fs = new Files(connection);
    this.catalog = new Catalog(connection, this.fs);
    this.cluster = new Cluster(connection);
    this.conf = new RuntimeConfig(connection);
    const { driver } = connection;
    this.#records = new Records(
      {
        get: (key) => driver.call('getRecord', key),
        list: (prefix) => driver.call('listRecords', prefix),
        commit: (changes) => driver.call('commitRecords', changes),
      },
      name,
    );
    this.tracking = new Tracking(this.#records, this);
    this.registry = new Registry(this.#records, this, this.tracking);
    this.workflows = new Workflows(this.#records, lockFor(this.#records, name, persistent));
  }

  static async start(options: StartOptions = {}): Promise<Percik> {
    const spark = await Percik.startOn(spawnWorker, options);
    if (!spark.persistent) {
      console.warn(
        'Percik: this browser refuses IndexedDB here, so files are held in memory and nothing will be kept.',
      );
    }
    return spark;
  }

  /** @internal */
  static async startOn(spawn: Spawn, options: StartOptions): Promise<Percik> {
    const checked = withDefaults(options);
    const connection = new Connection(spawn);
    try {
      const { persistent } = await connection.driver.call('start', checked);
      connection.hasStarted = true;
      return new Percik(connection, checked.name, persistent);
    } catch (error) {
      await connection.stop();
      throw error;
    }
  }

  /**
   * A table from objects, arrays or an Arrow table. Without a schema, a column of whole numbers is
   * long, other numbers are double and a `Date` is a timestamp.
   */
  createDataFrame(rows: RowsLike | ArrowTable, schema?: SchemaLike | readonly string[]): DataFrame {
    const { shuffleRows } = this.#connection.settings;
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
  sql(text: string, options?: JobOptions): Promise<DataFrame> {
    return new StatementRunner(this, this.#connection, options).run(text);
  }

  /** A temporary view, or a stored table or view. */
  table(name: string, options?: JobOptions): Promise<DataFrame> {
    return new StatementRunner(this, this.#connection, options).table(name);
  }

  /** Ends the workers. Stored files stay. */
  async stop(): Promise<void> {
    await this.workflows.close();
    this.#records.close();
    await this.#connection.stop();
  }
}
