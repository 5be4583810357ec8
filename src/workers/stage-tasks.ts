import type { PercikError } from '../common/errors.ts';
import type { Dispatcher, Request } from './dispatcher.ts';
import { BUNDLE_MILLIS } from './executor.ts';
import type { Member } from './pool.ts';
import type { Inspection } from './recipe.ts';
import type { Sent, Stage, Task, TaskRunner } from './task-runner.ts';

const MOST_FOLLOWERS = 32;

interface Listener {
  onTaskDone(): void;
  /** Gets the tasks that must be run again. */
  onEnd(lost: Task[]): void;
  onFailure(error: PercikError): void;
}

/**
 * Sees one stage's tasks through. A message costs as much as a small task does, so once the tasks
 * have proved quick, each takes some followers along to its executor.
 */
export class StageTasks {
  readonly #requests = new Map<Task, Request>();
  /** The tasks that have not been sent, by their home. */
  readonly #waiting = new Map<string | undefined, Set<Task>>();
  readonly #lost: Task[] = [];
  #left = 0;
  #hasFailed = false;
  #lastTaskMillis = Infinity;

  constructor(
    private readonly stage: Stage,
    private readonly sent: Sent,
    private readonly runner: TaskRunner,
    private readonly dispatcher: Dispatcher,
    private readonly listener: Listener,
  ) {}

  start(tasks: readonly Task[], inspections: readonly Inspection[]): void {
    this.#left = tasks.length;
    for (const [i, task] of tasks.entries()) {
      const { home } = inspections[i];
      const waiting = this.#waiting.get(home) ?? new Set();
      this.#waiting.set(home, waiting.add(task));
      this.#requests.set(task, {
        home,
        canMove: task.canMove,
        isWithdrawn: () => this.#hasFailed || !waiting.has(task),
        fail: this.fail,
        run: (member) => this.#run(task, waiting, member).catch(this.fail),
      });
    }
    this.dispatcher.submit([...this.#requests.values()]);
  }

  readonly fail = (error: PercikError): void => {
    this.#hasFailed = true;
    this.listener.onFailure(error);
  };

  async #run(task: Task, waiting: Set<Task>, member: Member): Promise<void> {
    waiting.delete(task);
    const followers = waiting === this.#waiting.get(member.id) ? this.#takeFollowers(waiting) : [];
    const times = await this.runner.run(this.stage, task, followers, member, this.sent);
    const leftOver = followers.slice(Math.max(0, times.length - 1));
    if (times.length === 0) this.#lost.push(task);
    for (const millis of times) {
      this.#lastTaskMillis = millis;
      this.listener.onTaskDone();
    }
    this.#left -= Math.max(1, times.length);
    if (this.#left === 0) this.listener.onEnd(this.#lost);
    for (const follower of leftOver) waiting.add(follower);
    if (leftOver.length > 0)
      this.dispatcher.submit(leftOver.flatMap((follower) => this.#requests.get(follower) ?? []));
  }

  #takeFollowers(waiting: Set<Task>): Task[] {
    const most = Math.min(Math.floor(BUNDLE_MILLIS / this.#lastTaskMillis) - 1, MOST_FOLLOWERS);
    const followers: Task[] = [];
    for (const task of waiting) {
      if (followers.length >= most) break;
      waiting.delete(task);
      followers.push(task);
    }
    return followers;
  }
}
