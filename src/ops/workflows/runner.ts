import { abortedError } from '../../common/errors.ts';
import { fences } from '../../common/lock.ts';
import type { Records } from '../records.ts';
import { REAL_CLOCK } from './clock.ts';
import type { Clock } from './clock.ts';
import type { Dag } from './dag.ts';
import type { Lock, Turn } from './lock.ts';
import type { Schedule } from './schedule.ts';
import { addRun, advanced, dagKey, isFinished, lockName, runKey, SCHEDULED } from './state.ts';
import type { DagRecord, DagRun, TaskInstance } from './state.ts';
import { tryTask } from './try-task.ts';
import type { Trigger } from './try-task.ts';

export interface RunnerContext {
  readonly records: Records;
  readonly lock: Lock;
  readonly trigger: Trigger;
}

/** After storage has failed. */
const RECOVERY_MILLIS = 5000;
/** Catch-up makes this many runs at a time. */
const MOST_DUE = 100;

/** One registered DAG in one tab. Any tab may queue its runs; the one that holds its lock works them. */
export class Runner {
  readonly dag: Dag;
  readonly clock: Clock;
  readonly #schedule: Schedule | undefined;
  readonly #context: RunnerContext;
  readonly #closing = new AbortController();
  readonly #unwatch: () => void;
  #cancelAlarm: (() => void) | undefined;
  #recovery: ReturnType<typeof setTimeout> | undefined;
  #working: Promise<void> | undefined;
  #hasNews = false;
  #wake: (() => void) | undefined;

  constructor(dag: Dag, schedule: Schedule | undefined, context: RunnerContext) {
    this.dag = dag;
    this.clock = dag.clock ?? REAL_CLOCK;
    this.#schedule = schedule;
    this.#context = context;
    this.#unwatch = context.records.watch([dagKey(dag.id), runKey(dag.id, '')], this.#look);
    this.#look();
  }

  /** The logical date of the next scheduled run, which may be due already. */
  nextRun(record: DagRecord): number | undefined {
    return record.isPaused ? undefined : this.#schedule?.next(record, this.clock.now());
  }

  /** Queues the scheduled runs that are due, sets the alarm for the next, and gives the DAG's record. */
  async tick(): Promise<DagRecord | undefined> {
    const dagId = this.dag.id;
    const record = await this.#context.records.transact(async (records) => {
      for (let made = 0; ; made++) {
        const before = await records.get<DagRecord>(dagKey(dagId));
        if (!before || made === MOST_DUE || this.#closing.signal.aborted) return before;
        if (Number(this.nextRun(before)) <= this.clock.now()) await this.clock.refresh?.();
        const logicalDate = this.nextRun(before);
        if (logicalDate === undefined || logicalDate > this.clock.now()) return before;
        records.put(dagKey(dagId), { ...before, cursor: logicalDate, hasScheduledRuns: true });
        await addRun(records, {
          dagId,
          runId: SCHEDULED + new Date(logicalDate).toISOString(),
          runType: 'scheduled',
          logicalDate,
          conf: {},
        });
      }
    });
    const next = record && this.nextRun(record);
    this.#cancelAlarm?.();
    if (next !== undefined && !this.#closing.signal.aborted)
      this.#cancelAlarm = this.clock.at(next, this.#look);
    return record;
  }

  /** Its running tasks are stopped and left as they are stored, for whoever registers it next. */
  async close(): Promise<void> {
    this.#closing.abort(abortedError());
    this.#unwatch();
    this.#cancelAlarm?.();
    clearTimeout(this.#recovery);
    this.#wake?.();
    await this.#working;
  }

  readonly #look = (): void => {
    this.#hasNews = true;
    this.#wake?.();
    if (this.#closing.signal.aborted) return;
    this.tick().then((record) => {
      if (record?.queue.length && !this.#closing.signal.aborted) this.#working ??= this.#work();
    }, this.#recover);
  };

  readonly #recover = (): void => {
    clearTimeout(this.#recovery);
    if (!this.#closing.signal.aborted) this.#recovery = setTimeout(this.#look, RECOVERY_MILLIS);
  };

  async #work(): Promise<void> {
    const { records, lock } = this.#context;
    const drain = async (turn: Turn): Promise<void> => {
      for (;;) {
        turn.signal.throwIfAborted();
        const runId = (await records.get<DagRecord>(dagKey(this.dag.id)))?.queue[0];
        if (runId === undefined) return;
        await this.#execute(turn, runId);
      }
    };
    const next = await lock(lockName(this.dag.id), this.#closing.signal, drain).then(
      () => this.#look,
      () => this.#recover,
    );
    this.#working = undefined;
    next();
  }

  /** Stores all that can be decided now. A run that has ended leaves the queue in the same transaction. */
  #advance(turn: Turn, runId: string, active: ReadonlySet<string>): Promise<DagRun | undefined> {
    const { id } = this.dag;
    return turn.records.transact(async (records) => {
      const before = await records.get<DagRun>(runKey(id, runId));
      const run =
        before && !isFinished(before)
          ? advanced(this.dag, before, active, this.clock.now())
          : before;
      if (JSON.stringify(run) !== JSON.stringify(before)) records.put(runKey(id, runId), run);
      if (run && !isFinished(run)) return run;
      const record = await records.get<DagRecord>(dagKey(id));
      if (record)
        records.put(dagKey(id), {
          ...record,
          queue: record.queue.filter((other) => other !== runId),
        });
      return undefined;
    });
  }

  /** Unless it has been cleared or stopped meanwhile. */
  #store(turn: Turn, runId: string, outcome: TaskInstance): Promise<void> {
    const key = runKey(this.dag.id, runId);
    return turn.records.transact(async (records) => {
      const run = await records.get<DagRun>(key);
      const place = run?.tasks.findIndex((task) => isSameTry(task, outcome)) ?? -1;
      if (place >= 0) records.put(key, { ...run, tasks: run?.tasks.with(place, outcome) });
    });
  }

  async #execute(turn: Turn, runId: string): Promise<void> {
    const { signal, records, fence } = turn;
    const active = new Map<string, { instance: TaskInstance; controller: AbortController }>();
    let failure: unknown;
    const start = async (run: DagRun, instance: TaskInstance): Promise<void> => {
      const controller = new AbortController();
      if (fence) fences.set(controller.signal, fence);
      active.set(instance.taskId, { instance, controller });
      const outcome = await tryTask({
        records,
        trigger: this.#context.trigger,
        dag: this.dag,
        clock: this.clock,
        run,
        instance,
        controller,
      });
      if (!signal.aborted)
        await this.#store(turn, runId, outcome).catch((error: unknown) => (failure = error));
      active.delete(instance.taskId);
      this.#hasNews = true;
      this.#wake?.();
    };
    const wake = (): void => this.#wake?.();
    signal.addEventListener('abort', wake);
    try {
      while (!signal.aborted) {
        if (failure) throw failure as Error;
        this.#hasNews = false;
        const [before, now] = [new Set(active.keys()), this.clock.now()];
        const run = await this.#advance(turn, runId, before);
        if (!run || signal.aborted) return;
        for (const task of run.tasks) {
          const going = active.get(task.taskId);
          if (going && task.clears !== going.instance.clears)
            going.controller.abort(abortedError());
          if (task.state === 'running' && !before.has(task.taskId)) void start(run, task);
        }
        const retries = run.tasks.filter(
          ({ state, retryAt }) => state === 'up_for_retry' && Number(retryAt) > now,
        );
        const cancels = retries.map(({ retryAt }) => this.clock.at(Number(retryAt), this.#look));
        if (!this.#hasNews && !signal.aborted)
          await new Promise<void>((resolve) => (this.#wake = resolve));
        for (const cancel of cancels) cancel();
      }
    } finally {
      signal.removeEventListener('abort', wake);
      for (const { controller } of active.values()) controller.abort(abortedError());
    }
  }
}

function isSameTry(stored: TaskInstance, tried: TaskInstance): boolean {
  return (
    stored.state === 'running' &&
    stored.taskId === tried.taskId &&
    stored.tryNumber === tried.tryNumber
  );
}
