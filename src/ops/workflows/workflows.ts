import { checkFlag, checkOptions, checkWhole, invalidArgument } from '../../common/arguments.ts';
import { abortedError, PercikError } from '../../common/errors.ts';
import { randomId } from '../../common/ids.ts';
import { checkListener, checkRecord } from '../arguments.ts';
import { checkName, keyOf, notFound } from '../records.ts';
import type { Records, RecordTransaction } from '../records.ts';
import { isTime } from './clock.ts';
import { checkDag, findCycle, invalidDag } from './dag.ts';
import type { Dag } from './dag.ts';
import { leaseKey } from './lock.ts';
import type { Lock } from './lock.ts';
import { Runner } from './runner.ts';
import { parseSchedule } from './schedule.ts';
import {
  addRun,
  dagKey,
  isFinished,
  lockName,
  logKey,
  newInstance,
  runKey,
  SCHEDULED,
} from './state.ts';
import type { DagInfo, DagRecord, DagRun, LogLine, TaskInstance } from './state.ts';
import { asJson } from './try-task.ts';
import type { RunRequest, Trigger } from './try-task.ts';

export interface Waiting {
  readonly signal?: AbortSignal;
}

function outlineOf({
  id,
  description = '',
  schedule,
  tasks,
}: Dag): Pick<DagRecord, 'id' | 'description' | 'schedule' | 'tasks'> {
  const outlines = Object.entries(tasks).map(
    ([taskId, { upstream = [], run, branch }]) =>
      ({
        taskId,
        upstream: [...upstream],
        kind: run ? 'run' : branch ? 'branch' : 'trigger',
      }) as const,
  );
  return { id, description, schedule, tasks: outlines };
}

function checkTaskId(tasks: readonly { readonly taskId: string }[], taskId: string): void {
  const known = tasks.map((task) => task.taskId);
  if (!known.includes(taskId)) throw notFound('task', taskId, known);
}

/** DAGs of tasks, in Airflow's words. Their code lives in this tab; only the state of their runs is stored. */
export class Workflows {
  readonly #records: Records;
  readonly #lock: Lock;
  readonly #runners = new Map<string, Runner>();
  readonly #closing = new AbortController();

  /** @internal */
  constructor(records: Records, lock: Lock) {
    this.#records = records;
    this.#lock = lock;
  }

  /** Makes a DAG known to this tab, in place of any with its id. Its unfinished runs then go on, and its schedule fires. */
  async register(dag: Dag): Promise<void> {
    checkDag(dag);
    const awaited = (id: string): string[] =>
      Object.values((id === dag.id ? dag : this.#runners.get(id)?.dag)?.tasks ?? {}).flatMap(
        ({ trigger, waitForCompletion }) => (trigger && waitForCompletion ? trigger : []),
      );
    const cycle = findCycle([dag.id], awaited);
    if (cycle)
      throw invalidDag(
        dag.id,
        `it would wait for itself, by ${cycle.join(' → ')}. Trigger one of those without waiting.`,
      );
    const schedule = await parseSchedule(dag);
    const fresh = {
      isPaused: false,
      cursor: (dag.clock ?? Date).now(),
      hasScheduledRuns: await this.#hasScheduledRuns(dag.id),
      runs: 0,
      queue: [],
    };
    await this.#records.transact(async (records) => {
      records.put(dagKey(dag.id), {
        ...fresh,
        ...(await records.get<DagRecord>(dagKey(dag.id))),
        ...outlineOf(dag),
        scheduleDescription: schedule?.description,
      } satisfies DagRecord);
    });
    if (this.#closing.signal.aborted) return;
    void this.#runners.get(dag.id)?.close();
    this.#runners.set(
      dag.id,
      new Runner(dag, schedule, {
        records: this.#records,
        lock: this.#lock,
        trigger: this.#triggerFromTask,
      }),
    );
  }

  /** Every DAG that this workspace has known. */
  async listDags(): Promise<DagInfo[]> {
    return (await this.#records.list<DagRecord>(dagKey(''))).map((record) => {
      const { cursor, hasScheduledRuns, runs, queue, ...outline } = record;
      const runner = this.#runners.get(record.id);
      return { ...outline, isRegistered: runner !== undefined, nextRun: runner?.nextRun(record) };
    });
  }

  /** Queues a run now, even of a paused DAG. With the `runId` of an earlier run, it gives that one. */
  async trigger(
    dagId: string,
    options: {
      readonly conf?: DagRun['conf'];
      readonly runId?: string;
      /** The time that the run is for; by default now, by the DAG's clock. */
      readonly logicalDate?: Date | number;
    } = {},
  ): Promise<DagRun> {
    checkOptions('workflows.trigger', options, ['conf', 'runId', 'logicalDate']);
    const { conf = {}, runId = `manual__${randomId(1)}`, logicalDate } = options;
    checkRecord("A run's conf", conf);
    if (logicalDate !== undefined && !isTime(logicalDate))
      throw invalidArgument("A run's logicalDate must be a Date, such as new Date('2026-01-31').");
    const request = {
      dagId,
      runId: checkName("A run's id", runId),
      conf: asJson("The run's conf", conf),
      logicalDate: logicalDate === undefined ? undefined : Number(logicalDate),
    };
    return this.#queue(request, 'manual');
  }

  /** Resolves to the run once it has succeeded or failed, in whichever tab. */
  async wait(dagId: string, runId: string, options: Waiting = {}): Promise<DagRun> {
    checkOptions('workflows.wait', options, ['signal']);
    return this.#until(dagId, options, async () => {
      const run = await this.getRun(dagId, runId);
      return isFinished(run) ? run : undefined;
    });
  }

  /** Resolves once every run that is due by now has ended. */
  async settle(dagId: string, options: Waiting = {}): Promise<void> {
    checkOptions('workflows.settle', options, ['signal']);
    const { schedule, clock } = this.#runner(dagId).dag;
    if (schedule === '@continuous' && !clock)
      throw invalidArgument(
        `The DAG "${dagId}" always has another run due, so it never settles. Use workflows.wait for one run.`,
      );
    await this.#until(
      dagId,
      options,
      async () => !(await this.#runner(dagId).tick())?.queue.length || undefined,
    );
  }

  async getRun(dagId: string, runId: string): Promise<DagRun> {
    const run = await this.#records.get<DagRun>(runKey(String(dagId), String(runId)));
    if (run) return run;
    throw notFound(
      `run of ${dagId} named`,
      runId,
      (await this.listRuns(dagId, { limit: 5 })).map((each) => each.runId),
    );
  }

  /** The newest first. */
  async listRuns(dagId: string, options: { readonly limit?: number } = {}): Promise<DagRun[]> {
    checkOptions('workflows.listRuns', options, ['limit']);
    const { limit = Number.MAX_SAFE_INTEGER } = options;
    await this.#record(dagId);
    const runs = await this.#records.list<DagRun>(runKey(dagId, ''));
    return runs.sort((a, b) => b.number - a.number).slice(0, checkWhole('limit', limit, 1));
  }

  /** A task's last 500 lines, over all its tries. */
  async getLog(dagId: string, runId: string, taskId: string): Promise<LogLine[]> {
    const lines = await this.#records.get<LogLine[]>(
      logKey(String(dagId), String(runId), String(taskId)),
    );
    if (!lines) checkTaskId((await this.getRun(dagId, runId)).tasks, taskId);
    return lines ?? [];
  }

  /** Stops its schedule. Runs that are under way go on. */
  pause(dagId: string): Promise<void> {
    return this.#setPaused(dagId, true);
  }

  /** What was missed meanwhile is treated as after a closed tab. */
  unpause(dagId: string): Promise<void> {
    return this.#setPaused(dagId, false);
  }

  /** Runs a task again, and unless told otherwise all that follow it. One that is running is stopped first. */
  async clear(
    dagId: string,
    runId: string,
    taskId: string,
    options: { readonly downstream?: boolean } = {},
  ): Promise<void> {
    checkOptions('workflows.clear', options, ['downstream']);
    const { downstream = true } = options;
    checkFlag('downstream', downstream);
    const { tasks } = await this.#record(dagId);
    checkTaskId(tasks, taskId);
    const cleared = new Set([taskId]);
    for (const id of downstream ? cleared : [])
      for (const task of tasks) if (task.upstream.includes(id)) cleared.add(task.taskId);
    await this.#clear(dagId, runId, cleared);
  }

  /** Ends an unfinished run as failed, and stops its tasks. */
  stopRun(dagId: string, runId: string): Promise<void> {
    const stop = (task: TaskInstance): TaskInstance =>
      isFinished(task)
        ? task
        : task.state === 'none'
          ? { ...task, state: 'upstream_failed' }
          : { ...task, state: 'failed', error: 'The run was stopped.', endTime: Date.now() };
    return this.#changeRun(dagId, runId, (run) =>
      isFinished(run) ? {} : { state: 'failed', endTime: Date.now(), tasks: run.tasks.map(stop) },
    );
  }

  /** Forgets a DAG, with its runs and logs. */
  async deleteDag(dagId: string): Promise<void> {
    await this.#record(dagId);
    await this.#runners.get(dagId)?.close();
    this.#runners.delete(dagId);
    await this.#records.transact((records) => {
      records.put(dagKey(dagId), undefined);
      records.put(leaseKey(lockName(dagId)), undefined);
      for (const kind of ['dagrun', 'log']) records.clear(keyOf(kind, dagId, ''));
    });
  }

  /** Calls the listener after any DAG, run or log changes, in any tab. Returns a function that unsubscribes. */
  onChange(listener: () => void): () => void {
    return this.#records.watch(['dag', 'log/'], checkListener(listener));
  }

  /** @internal */
  async close(): Promise<void> {
    this.#closing.abort();
    await Promise.all([...this.#runners.values()].map((runner) => runner.close()));
  }

  readonly #triggerFromTask: Trigger = async (request, { retriesFailed, waiting }) => {
    const { dagId, runId } = request;
    // After a reload, the DAG that triggers may be registered, and resume, before the one that it starts.
    const earlier = await this.#records.get<DagRun>(runKey(dagId, runId));
    const run = earlier ?? (await this.#queue(request, 'triggered'));
    if (retriesFailed && run.state === 'failed') {
      const failed = run.tasks.filter(({ state }) => state.endsWith('failed'));
      await this.#clear(dagId, runId, new Set(failed.map(({ taskId }) => taskId)));
    }
    return waiting ? this.wait(dagId, runId, { signal: waiting }) : run;
  };

  async #queue(request: RunRequest, runType: DagRun['runType']): Promise<DagRun> {
    await this.#record(request.dagId);
    const clock = this.#runners.get(request.dagId)?.clock;
    await clock?.refresh?.();
    const logicalDate = request.logicalDate ?? (clock ?? Date).now();
    return this.#records.transact((records) =>
      addRun(records, { ...request, runType, logicalDate }),
    );
  }

  async #clear(dagId: string, runId: string, cleared: ReadonlySet<string>): Promise<void> {
    const reset = (task: TaskInstance): TaskInstance =>
      cleared.has(task.taskId)
        ? { ...newInstance(task.taskId), tryNumber: task.tryNumber, clears: task.clears + 1 }
        : task;
    await this.#changeRun(dagId, runId, async (run, records) => {
      const record = (await records.get(dagKey(dagId))) as DagRecord;
      records.put(dagKey(dagId), { ...record, queue: [...new Set([...record.queue, runId])] });
      return {
        state: isFinished(run) ? 'queued' : run.state,
        endTime: undefined,
        tasks: run.tasks.map(reset),
      };
    });
  }

  async #hasScheduledRuns(dagId: string): Promise<boolean> {
    const record = await this.#records.get<DagRecord>(dagKey(dagId));
    return (
      record?.hasScheduledRuns ?? (await this.#records.list(runKey(dagId, SCHEDULED))).length > 0
    );
  }

  #runner(dagId: string): Runner {
    const runner = this.#runners.get(dagId);
    if (runner) return runner;
    throw new PercikError(
      'NOT_FOUND',
      `The DAG "${dagId}" is not registered in this tab. Call workflows.register first.`,
    );
  }

  async #record(dagId: string): Promise<DagRecord> {
    const record = await this.#records.get<DagRecord>(dagKey(String(dagId)));
    if (record) return record;
    throw notFound(
      'DAG',
      dagId,
      (await this.listDags()).map(({ id }) => id),
    );
  }

  async #setPaused(dagId: string, isPaused: boolean): Promise<void> {
    await this.#record(dagId);
    await this.#records.transact(async (records) =>
      records.put(dagKey(dagId), { ...(await records.get<DagRecord>(dagKey(dagId))), isPaused }),
    );
  }

  async #changeRun(
    dagId: string,
    runId: string,
    changes: (
      run: DagRun,
      records: RecordTransaction,
    ) => Partial<DagRun> | Promise<Partial<DagRun>>,
  ): Promise<void> {
    await this.getRun(dagId, runId);
    await this.#records.transact(async (records) => {
      const run = await records.get<DagRun>(runKey(dagId, runId));
      if (run) records.put(runKey(dagId, runId), { ...run, ...(await changes(run, records)) });
    });
  }

  /** Asks again after every change to the DAG, until there is an answer. */
  async #until<T>(
    dagId: string,
    { signal }: Waiting,
    ask: () => Promise<T | undefined>,
  ): Promise<T> {
    const signals = [this.#closing.signal, ...(signal ? [signal] : [])];
    let wake = (): void => {};
    const notice = (): void => wake();
    const unwatch = this.#records.watch([dagKey(String(dagId)), runKey(String(dagId), '')], notice);
    for (const each of signals) each.addEventListener('abort', notice);
    try {
      while (!signals.some(({ aborted }) => aborted)) {
        const news = new Promise<void>((resolve) => (wake = resolve));
        const answer = await ask();
        if (answer !== undefined) return answer;
        await news;
      }
      throw abortedError();
    } finally {
      unwatch();
      for (const each of signals) each.removeEventListener('abort', notice);
    }
  }
}
