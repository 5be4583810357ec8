import { invalidArgument } from '../common/arguments.ts';
import { suggest } from '../common/suggest.ts';
import { Dispatcher } from './dispatcher.ts';
import type { Emit, ExecutorInfo } from './events.ts';
import { History } from './history.ts';
import { Holdings } from './holdings.ts';
import { MOST_EXECUTORS, Pool } from './pool.ts';
import type { SharedServices } from './pool.ts';
import { clearOldSpills } from './spill-area.ts';
import type { Spawn } from './threads.ts';
import { Watchdog } from './watchdog.ts';

/** By then a thread that was ended has let go of its spill file. */
const ENDING_MILLIS = 3000;

/** The executors and what is known of them, which all of a driver's clients and jobs share. */
export class Scheduler {
  readonly pool: Pool;
  readonly dispatcher: Dispatcher;
  readonly holdings: Holdings;
  readonly watchdog: Watchdog;
  readonly history = new History();
  readonly listeners = new Set<Emit>();
  /** Slow motion: how long each task waits on its executor before it begins. */
  delayMillis = 0;

  constructor(spawn: Spawn, services: SharedServices) {
    this.holdings = new Holdings((holder, keys) => this.pool.drop(holder, keys));
    this.pool = new Pool({
      spawn,
      services,
      emit: this.emit,
      onChange: (lostId) => {
        if (lostId) this.holdings.forget(lostId);
        if (lostId) setTimeout(() => void clearOldSpills(), ENDING_MILLIS);
        this.dispatcher.dispatch();
      },
    });
    this.dispatcher = new Dispatcher(this.pool);
    this.watchdog = new Watchdog(this.pool);
  }

  readonly emit: Emit = (name, event) => {
    this.history.on[name](event);
    for (const listener of this.listeners) listener(name, event);
  };

  executors(): ExecutorInfo[] {
    return [...this.pool.members.values()].map(({ id, running, sizes }) => ({
      id,
      runningTasks: running,
      heldPartitions: this.holdings.countHeldBy(id),
      ...sizes,
    }));
  }

  addExecutor(): Promise<string> {
    if (this.pool.members.size < MOST_EXECUTORS) return this.pool.add();
    throw invalidArgument(
      `There are ${MOST_EXECUTORS} executors, which is the most. Remove one first.`,
    );
  }

  killExecutor(id: string): void {
    this.pool.replace(this.#live(id), 'killed');
  }

  removeExecutor(id: string): void {
    if (this.#live(id) && this.pool.members.size === 1)
      throw invalidArgument(`${id} is the last executor, and jobs need one. Add another first.`);
    this.pool.remove(id, 'removed');
  }

  #live(id: string): string {
    const ids = [...this.pool.members.keys()];
    if (ids.includes(id)) return id;
    throw invalidArgument(`There is no live executor "${id}". ${suggest(String(id), ids)}`);
  }
}
