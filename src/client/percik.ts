import { checkOptions, checkWhole, invalidArgument } from '../common/arguments.ts';
import { PercikError } from '../common/errors.ts';
import { describeJs } from '../engine/types/values/from-js.ts';
import { MOST_DATA_NODES } from '../storage/roster.ts';
import { clusterStopped } from '../workers/driver.ts';
import type { ClusterOptions } from '../workers/driver.ts';
import { MOST_EXECUTORS } from '../workers/pool.ts';
import { cannotStart } from '../workers/threads.ts';
import type { Spawn } from '../workers/threads.ts';
import { Connection } from './connection.ts';
import { checkEnvironment } from './environment.ts';
import { fetchExtra } from './extra-scripts.ts';
import { SparkSession } from './spark-session.ts';
import { loadSpawner } from './worker-script.ts';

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

function driverLost(cause: string): PercikError {
  return new PercikError(
    'CLUSTER_STOPPED',
    `The cluster's driver failed (${cause}). Stored files are safe. Reload the page, or call Percik.start() again.`,
  );
}

/** A running cluster: the counterpart of a SparkSession. */
export class Percik extends SparkSession {
  #end!: () => Promise<void>;

  static async start(options: StartOptions = {}): Promise<Percik> {
    const spark = await Percik.startSmall(options);
    await spark.loadLate().catch(async (error: PercikError) => {
      await spark.stop();
      throw error;
    });
    return spark;
  }

  /** @internal For the app, which calls `loadLate` only where a user can name a rarer function. */
  static async startSmall(options: StartOptions = {}): Promise<Percik> {
    checkEnvironment();
    const spark = await Percik.startOn(await loadSpawner(), options);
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
    const { port1, port2 } = new MessageChannel();
    const connection = new Connection('page', port1, fetchExtra);
    const thread = spawn('driver', port2);
    let explain = cannotStart;
    const close = (reason: PercikError): void => {
      connection.close(reason);
      thread.terminate();
    };
    void thread.died.then((cause) => close(explain(cause)));
    connection.on(
      'storage',
      ({ kind, message }) => kind === 'warning' && console.warn(`Percik: ${message}`),
    );
    try {
      const { persistent } = await connection.driver.call('start', checked);
      explain = driverLost;
      const spark = new Percik(connection, checked.name, persistent);
      spark.#end = async () => {
        await connection.driver.call('stop').catch(() => undefined);
        close(clusterStopped());
      };
      return spark;
    } catch (error) {
      close(clusterStopped());
      throw error;
    }
  }

  /** Ends the workers. Stored files stay. */
  override async stop(): Promise<void> {
    await super.stop();
    await this.#end();
  }
}
