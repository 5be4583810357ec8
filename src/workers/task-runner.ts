import { abortedError, PercikError } from '../common/errors.ts';
import type { Part } from '../engine/runtime/dataset.ts';
import type { Settings } from '../engine/runtime/settings.ts';
import { Additions } from './additions.ts';
import { epochMillis, NO_METRICS } from './events.ts';
import type { TaskEvent } from './events.ts';
import type { TaskResult } from './executor.ts';
import type { Member } from './pool.ts';
import { inspect } from './recipe.ts';
import type { Inspection, Recipe } from './recipe.ts';
import type { Scheduler } from './scheduler.ts';

export interface Task {
  readonly part: Part<unknown>;
  /** Absent where only what the task leaves on its executor is wanted. */
  readonly deliver?: (value: unknown) => void;
  /** Whether it may run away from its input, and fetch a copy. */
  canMove: boolean;
  failures: number;
  /** Executors that died or hung while they ran it. Those that someone killed do not count. */
  crashes: number;
}

export interface Stage {
  readonly jobId: number;
  readonly stageId: number;
  readonly name: string;
}

/** The large arguments that each executor has been sent for a stage. */
export type Sent = Map<string, Set<string>>;

interface Ready extends Pick<Inspection, 'shared'> {
  readonly task: Task;
  readonly recipe: Recipe;
}

const MOST_TRIES = 4;

let lastTaskId = 0;

export function newTask(part: Part<unknown>, deliver?: Task['deliver']): Task {
  return { part, deliver, canMove: false, failures: 0, crashes: 0 };
}

/** Runs one job's tasks on the executors that they are given, and clears up after the last. */
export class TaskRunner {
  /** The kept partitions that the job has read or made. */
  readonly touched = new Set<string>();
  readonly additions = new Additions();
  hasEnded = false;
  readonly #settings: Settings;
  readonly #scheduler: Scheduler;
  readonly #memos = new Set<string>();
  #running = 0;

  constructor(settings: Settings, scheduler: Scheduler) {
    this.#settings = settings;
    this.#scheduler = scheduler;
    scheduler.holdings.claim(this.touched);
  }

  inspect(part: Part<unknown>, stageId = 0): Inspection {
    const inspection = inspect(part, stageId, this.#scheduler.holdings);
    for (const key of inspection.keys) this.touched.add(key);
    for (const key of inspection.memos) this.#memos.add(key);
    return inspection;
  }

  /**
   * A copy pays only where later tasks build on what this one keeps, as they do after a fit's first.
   * They then run where it ran, so several fits on one small table spread over the executors.
   */
  isWorthMoving(task: Task, { keys, memos, shuffled }: Inspection): boolean {
    if (!task.deliver || memos.length > 0 || shuffled.size > 0) return false;
    const { holdings } = this.#scheduler;
    const held = keys.filter((key) => holdings.holderOf(key));
    return held.length < keys.length && holdings.areCheapToCopy(held);
  }

  /**
   * Runs a task, and as many of its followers as the executor has time for. Gives the milliseconds that
   * each took there, or nothing if the task or its input was lost. Throws the cause of its last failure.
   */
  async run(
    stage: Stage,
    task: Task,
    followers: readonly Task[],
    member: Member,
    sent: Sent,
  ): Promise<number[]> {
    const bundle = this.#bundle(stage, [task, ...followers], member);
    if (bundle.length === 0) return [];
    const refusals: Promise<PercikError | void>[] = [];
    for (const [key, value] of bundle.flatMap(({ shared }) => [...shared])) {
      const known = sent.get(member.id) ?? new Set();
      if (!known.has(key))
        refusals.push(member.link.call('share', key, value).catch((error: PercikError) => error));
      sent.set(member.id, known.add(key));
    }
    let results: TaskResult[];
    try {
      results = await this.#attempt(stage, bundle, member);
    } catch (error) {
      if (this.hasEnded) throw error;
      // An argument that could not be delivered looks like a loss, but no further try would mend it.
      for (const refusal of await Promise.all(refusals))
        if (refusal && refusal.code !== 'EXECUTOR_LOST') throw refusal;
      if ((error as PercikError).code !== 'EXECUTOR_LOST') {
        if (++task.failures >= MOST_TRIES) throw error;
        return this.run(stage, task, [], member, sent);
      }
      if (member.crash && ++task.crashes >= MOST_TRIES) throw keepsCrashing(stage, member.crash);
      return [];
    }
    results.forEach(({ value }, i) => bundle[i].task.deliver?.(value));
    return results.map(({ millis }) => millis);
  }

  end(): void {
    this.hasEnded = true;
    this.#clearUp();
  }

  /** The tasks up to the first that cannot run on this executor now. In slow motion each goes alone. */
  #bundle({ stageId }: Stage, tasks: readonly Task[], member: Member): Ready[] {
    const bundle: Ready[] = [];
    for (const task of this.#scheduler.delayMillis > 0 ? tasks.slice(0, 1) : tasks) {
      const { recipe, home, shared } = this.inspect(task.part, stageId);
      if (!recipe || (home && home !== member.id && !task.canMove)) break;
      bundle.push({ task, recipe, shared });
    }
    return bundle;
  }

  /** Followers are announced when the answer comes, since only that tells which of them ran. */
  async #attempt(stage: Stage, bundle: readonly Ready[], member: Member): Promise<TaskResult[]> {
    const { emit, holdings, pool } = this.#scheduler;
    const announce = ({ task }: Ready): TaskEvent => {
      const { partition } = task.part;
      const event = { ...stage, taskId: ++lastTaskId, partition, executorId: member.id };
      emit('taskStart', event);
      return event;
    };
    const started = epochMillis();
    const first = announce(bundle[0]);
    this.#running++;
    try {
      const results = await this.#send(stage, bundle, member);
      const spans = spansOf(results, started, epochMillis());
      for (const [i, { sizes, kept, metrics, additions }] of results.entries()) {
        member.sizes = sizes;
        this.additions.note(additions);
        if (pool.members.has(member.id)) holdings.record(member.id, stage.stageId, kept);
        const event = i === 0 ? first : announce(bundle[i]);
        emit('taskEnd', { ...event, status: 'succeeded', metrics, ...spans[i] });
      }
      return results;
    } catch (error) {
      const isLost = (error as PercikError).code === 'EXECUTOR_LOST';
      const status = this.hasEnded ? 'aborted' : isLost ? 'lost' : 'failed';
      const duration = epochMillis() - started;
      // A failure brings no sizes, but the task may have started Python.
      if (status === 'failed') pool.measure(member.id);
      emit('taskEnd', { ...first, status, metrics: NO_METRICS, started, duration });
      throw error;
    } finally {
      this.#running--;
      this.#clearUp();
    }
  }

  async #send({ stageId }: Stage, bundle: readonly Ready[], member: Member): Promise<TaskResult[]> {
    const [{ task }] = bundle;
    const { delayMillis, watchdog, pool } = this.#scheduler;
    if (delayMillis > 0) await new Promise((resolve) => setTimeout(resolve, delayMillis));
    if (this.hasEnded) throw abortedError();
    const watched = {
      // Doubling lets a task that is only slow get through in the end.
      patienceSeconds: this.#settings.executorTimeout * 2 ** task.crashes,
      isAbandoned: () => this.hasEnded,
    };
    const order = {
      stageId,
      wantsValue: task.deliver !== undefined,
      budget: this.#settings.memoryBytes / pool.members.size,
    };
    const recipes = bundle.map(({ recipe }) => recipe);
    return watchdog.watch(member, watched, member.link.call('run', recipes, order));
  }

  /** What a job kept is dropped once it has ended and its running tasks are done. */
  #clearUp(): void {
    if (!this.hasEnded || this.#running > 0) return;
    const { holdings, pool } = this.#scheduler;
    holdings.release(this.touched);
    if (this.#memos.size > 0) for (const id of pool.members.keys()) pool.drop(id, [...this.#memos]);
  }
}

/** Followers ran last, and took what their executor measured. The first task has all the time before them. */
function spansOf(
  results: readonly TaskResult[],
  sent: number,
  answered: number,
): { started: number; duration: number }[] {
  let end = answered;
  const followers = results
    .slice(1)
    .reverse()
    .map(({ millis }) => ({ started: (end -= millis), duration: millis }));
  return [{ started: sent, duration: Math.max(0, end - sent) }, ...followers.reverse()];
}

function keepsCrashing({ name }: Stage, cause: string): PercikError {
  return new PercikError(
    'EXECUTOR_LOST',
    `A task of "${name}" brought down ${MOST_TRIES} executors in turn (${cause}). It may need more memory than there is, ` +
      `or never end. Try fewer rows or columns, look for an endless loop, or raise percik.executor.timeoutSeconds.`,
  );
}
