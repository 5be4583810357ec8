import { checkWhole, invalidArgument } from '../common/arguments.ts';
import { suggest } from '../common/suggest.ts';
import { checkListener, checkNoMore } from '../ops/arguments.ts';
import { EVENT_NAMES } from '../workers/events.ts';
import type { CacheInfo, ClusterEvents, ExecutorInfo } from '../workers/events.ts';
import type { Incident, JobRecord, JobSummary } from '../workers/history.ts';
import type { Connection } from './connection.ts';

export class Cluster {
  readonly #connection: Connection;

  /** @internal */
  constructor(connection: Connection) {
    this.#connection = connection;
  }

  executors(): Promise<ExecutorInfo[]> {
    return this.#connection.driver.call('executors');
  }

  /** Ends an executor's thread. Another takes its place, and its lost work is done again. */
  killExecutor(id: string): Promise<void> {
    return this.#connection.driver.call('killExecutor', id);
  }

  /** Gives its id. It takes tasks of running jobs too. */
  async addExecutor(...extra: never[]): Promise<string> {
    checkNoMore('cluster.addExecutor', extra, 'It adds one; call it again for another.');
    return this.#connection.driver.call('addExecutor');
  }

  /** Like `killExecutor`, but none takes its place. */
  removeExecutor(id: string): Promise<void> {
    return this.#connection.driver.call('removeExecutor', id);
  }

  /** What is kept in the executors' memory between jobs. */
  caches(): Promise<CacheInfo[]> {
    return this.#connection.driver.call('caches');
  }

  /** The last 100 jobs, the latest first. */
  jobs(): Promise<JobSummary[]> {
    return this.#connection.driver.call('jobs');
  }

  /** One of those, with its plans, stages and tasks; or null. */
  async job(id: number): Promise<JobRecord | null> {
    return this.#connection.driver.call('job', checkWhole("A job's id", id, 0));
  }

  /** The last 200 things that happened to executors, data nodes and replicas, in order. */
  incidents(): Promise<Incident[]> {
    return this.#connection.driver.call('incidents');
  }

  slowMotion(): Promise<number> {
    return this.#connection.driver.call('slowMotion');
  }

  /** Delays each task, and each repair of a block, by so many milliseconds. 0 is full speed. */
  setSlowMotion(millis: number): Promise<void> {
    return this.#connection.driver.call('setSlowMotion', millis);
  }

  /** Returns a function that unsubscribes. */
  on<Name extends keyof ClusterEvents>(
    name: Name,
    listener: (event: ClusterEvents[Name]) => void,
  ): () => void {
    if (EVENT_NAMES.includes(name)) return this.#connection.on(name, checkListener(listener));
    throw invalidArgument(`There is no event "${name}". ${suggest(String(name), EVENT_NAMES)}`);
  }
}
