import type { Member, Pool } from './pool.ts';

const TICK_MILLIS = 200;
/** How long a stopped job's task may hold its thread. */
const GRACE_TICKS = 3;

export interface Watched {
  /** How long its executor may go without answering. */
  readonly patienceSeconds: number;
  isAbandoned(): boolean;
}

interface Watch {
  /** Each task, with the ticks since its job ended. */
  readonly tasks: Map<Watched, number>;
  /** The ticks since a ping that is still unanswered. */
  silence?: number;
}

/**
 * Pings busy executors, and replaces those that a task has taken over. It counts ticks, not time,
 * so that a laptop's sleep is not taken for silence.
 */
export class Watchdog {
  readonly #pool: Pool;
  readonly #watches = new Map<Member, Watch>();
  #isTicking = false;

  constructor(pool: Pool) {
    this.#pool = pool;
  }

  async watch<T>(member: Member, task: Watched, work: Promise<T>): Promise<T> {
    const watch = this.#watches.get(member) ?? { tasks: new Map<Watched, number>() };
    this.#watches.set(member, watch);
    watch.tasks.set(task, 0);
    if (!this.#isTicking) setTimeout(this.#tick, TICK_MILLIS);
    this.#isTicking = true;
    try {
      return await work;
    } finally {
      watch.tasks.delete(task);
      if (watch.tasks.size === 0) this.#watches.delete(member);
    }
  }

  readonly #tick = (): void => {
    for (const [member, watch] of this.#watches) this.#check(member, watch);
    this.#isTicking = this.#watches.size > 0;
    if (this.#isTicking) setTimeout(this.#tick, TICK_MILLIS);
  };

  #check(member: Member, watch: Watch): void {
    const { tasks } = watch;
    for (const [task, ticks] of tasks) if (task.isAbandoned()) tasks.set(task, ticks + 1);
    if (watch.silence === undefined) {
      watch.silence = 0;
      member.link.call('ping').then(
        () => delete watch.silence,
        () => undefined,
      );
      return;
    }
    if (member.isInPython) watch.silence = 0;
    const seconds = (++watch.silence * TICK_MILLIS) / 1000;
    const patience = Math.max(...[...tasks.keys()].map((task) => task.patienceSeconds));
    if (Math.max(...tasks.values()) >= GRACE_TICKS) {
      this.#pool.replace(member.id, 'stopped');
    } else if (seconds >= patience) {
      member.crash = `the last gave no answer for ${patience} seconds`;
      this.#pool.replace(member.id, 'stuck');
    }
  }
}
