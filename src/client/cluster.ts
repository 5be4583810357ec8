import { invalidArgument } from '../common/arguments.ts';
import { suggest } from '../common/suggest.ts';
import { EVENT_NAMES } from '../workers/events.ts';
import type { ClusterEvents, ExecutorInfo } from '../workers/events.ts';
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

  /** Returns a function that unsubscribes. */
  on<Name extends keyof ClusterEvents>(
    name: Name,
    listener: (event: ClusterEvents[Name]) => void,
  ): () => void {
    if (EVENT_NAMES.includes(name)) return this.#connection.on(name, listener);
    throw invalidArgument(`There is no event "${name}". ${suggest(String(name), EVENT_NAMES)}`);
  }
}
