import { abortedError } from '../../common/errors.ts';
import type { Records } from '../records.ts';
import { REAL_CLOCK } from './clock.ts';
import type { Clock } from './clock.ts';
import type { Dag } from './dag.ts';
import type { Lock } from './lock.ts';
import type { Schedule } from './schedule.ts';
import { addRun, advanced, dagKey, isFinished, runKey } from './state.ts';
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

  nextRun({ cursor, isPaused }: DagRecord): number | undefined {
    return isPaused
      ? undefined
      : this.#schedule?.next(Math.max(cursor, Number(this.dag.startDate ?? -Infinity)));
  }

  /** Queues the scheduled runs that are due, sets the alarm for the next, and gives the DAG's record. */
  async tick(): Promise<DagRecord | undefined> {
    const { id: dagId, startDate = -Infinity } = this.dag;
    const record = await this.#context.records.transact(async (records) => {
      const before = await records.get<DagRecord>(dagKey(dagId));
      const times =
        before && !before.isPaused
          ? this.#schedule?.due(Math.max(before.cursor, Number(startDate)), this.clock.now())
          : [];
      if (!times?.length || this.#closing.signal.aborted) return before;
      records.put(dagKey(dagId), { ...before, cursor: times.at(-1) });
      for (const logicalDate of times)
        await addRun(records, {
          dagId,
          runId: `scheduled__${new Date(logicalDate).toISOString()}`,
          runType: 'scheduled',
          logicalDate,
          conf: {},
        });
      return records.get<DagRecord>(dagKey(dagId));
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
    const [{ records, lock }, { signal }] = [this.#context, this.#closing];
    const drain = async (): Promise<void> => {
      while (!signal.aborted) {
        const runId = (await records.get<DagRecord>(dagKey(this.dag.id)))?.queue[0];
        if (runId === undefined) return;
        await this.#execute(runId);
      }
    };
    const next = await lock(`dag/${this.dag.id}`, signal, drain).then(
      () => this.#look,
      () => this.#recover,
    );
    this.#working = undefined;
    next();
  }

  /** Stores all that can be decided now. A run that has ended leaves the queue in the same transaction. */
  #advance(runId: string, active: ReadonlySet<string>): Promise<DagRun | undefined> {
    const { id } = this.dag;
    return this.#context.records.transact(async (records) => {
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
  #store(runId: string, outcome: TaskInstance): Promise<void> {
    const key = runKey(this.dag.id, runId);
    return this.#context.records.transact(async (records) => {
      const run = await records.get<DagRun>(key);
      const place = run?.tasks.findIndex((task) => isSameTry(task, outcome)) ?? -1;
      if (place >= 0) records.put(key, { ...run, tasks: run?.tasks.with(place, outcome) });
    });
  }

  async #execute(runId: string): Promise<void> {
    const [{ signal }, active] = [
      this.#closing,
      new Map<string, { instance: TaskInstance; controller: AbortController }>(),
    ];
    let failure: unknown;
    const start = async (run: DagRun, instance: TaskInstance): Promise<void> => {
      const controller = new AbortController();
      active.set(instance.taskId, { instance, controller });
      const outcome = await tryTask({
        ...this.#context,
        dag: this.dag,
        clock: this.clock,
        run,
        instance,
        controller,
      });
      if (!signal.aborted)
        await this.#store(runId, outcome).catch((error: unknown) => (failure = error));
      active.delete(instance.taskId);
      this.#hasNews = true;
      this.#wake?.();
    };
    try {
      while (!signal.aborted) {
        if (failure) throw failure as Error;
        this.#hasNews = false;
        const [before, now] = [new Set(active.keys()), this.clock.now()];
        const run = await this.#advance(runId, before);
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
