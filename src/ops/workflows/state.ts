// What is stored of DAGs and their runs, and the rules by which a run moves on.
import { keyOf } from '../records.ts';
import type { RecordTransaction } from '../records.ts';
import type { Dag, TriggerRule } from './dag.ts';

export type TaskState =
  'none' | 'running' | 'up_for_retry' | 'success' | 'failed' | 'skipped' | 'upstream_failed';

export interface TaskInstance {
  readonly taskId: string;
  readonly state: TaskState;
  /** The tries begun so far. */
  readonly tryNumber: number;
  /** Those that count against its retries. */
  readonly failures: number;
  /** How often it has been cleared. */
  readonly clears: number;
  /** By the DAG's clock. */
  readonly retryAt?: number;
  readonly startTime?: number;
  readonly endTime?: number;
  readonly error?: string;
  /** What it returned is under `return_value`. */
  readonly xcom: Readonly<Record<string, unknown>>;
}

/** `logicalDate` is by the DAG's clock, and other times by the real one. */
export interface DagRun {
  readonly dagId: string;
  readonly runId: string;
  readonly runType: 'scheduled' | 'manual' | 'triggered';
  readonly state: 'queued' | 'running' | 'success' | 'failed';
  readonly logicalDate: number;
  /** Counts the DAG's runs from 1. */
  readonly number: number;
  readonly conf: Readonly<Record<string, unknown>>;
  readonly startTime?: number;
  readonly endTime?: number;
  readonly tasks: readonly TaskInstance[];
}

export interface LogLine {
  readonly time: number;
  readonly tryNumber: number;
  readonly message: string;
}

export interface Outline {
  readonly id: string;
  readonly description: string;
  readonly schedule?: string;
  /** The schedule in words, with its time zone. */
  readonly scheduleDescription?: string;
  readonly isPaused: boolean;
  readonly tasks: readonly {
    readonly taskId: string;
    readonly upstream: readonly string[];
    readonly kind: 'run' | 'branch' | 'trigger';
  }[];
}

export interface DagRecord extends Outline {
  /** Scheduled runs up to this time have been made or passed over. */
  readonly cursor: number;
  /** Absent in a record that an earlier release stored, until its DAG is registered. */
  readonly hasScheduledRuns?: boolean;
  readonly runs: number;
  /** The ids of its unfinished runs, which go one at a time and in this order. */
  readonly queue: readonly string[];
}

export interface DagInfo extends Outline {
  /** Whether this tab has its code, and so can run it. */
  readonly isRegistered: boolean;
  /** By its own clock. */
  readonly nextRun?: number;
}

/** How the id of a scheduled run starts. */
export const SCHEDULED = 'scheduled__';

export const lockName = (dagId: string): string => `dag/${dagId}`;
export const dagKey = (dagId: string): string => keyOf('dag', dagId);
export const runKey = (dagId: string, runId: string): string => keyOf('dagrun', dagId, runId);
export const logKey = (dagId: string, runId: string, taskId: string): string =>
  keyOf('log', dagId, runId, taskId);

export function isFinished({ state }: Pick<TaskInstance | DagRun, 'state'>): boolean {
  return ['success', 'failed', 'skipped', 'upstream_failed'].includes(state);
}

export function newInstance(taskId: string): TaskInstance {
  return { taskId, state: 'none', tryNumber: 0, failures: 0, clears: 0, xcom: {} };
}

/** Queues a run, unless there is one of that id. */
export async function addRun(
  records: RecordTransaction,
  request: Pick<DagRun, 'dagId' | 'runId' | 'runType' | 'logicalDate' | 'conf'>,
): Promise<DagRun> {
  const { dagId, runId } = request;
  const [dag, earlier] = [
    (await records.get(dagKey(dagId))) as DagRecord,
    await records.get<DagRun>(runKey(dagId, runId)),
  ];
  if (earlier) return earlier;
  const run: DagRun = {
    ...request,
    state: 'queued',
    number: dag.runs + 1,
    tasks: dag.tasks.map(({ taskId }) => newInstance(taskId)),
  };
  records.put(runKey(dagId, runId), run);
  records.put(dagKey(dagId), {
    ...dag,
    runs: run.number,
    queue: [...dag.queue, runId],
  } satisfies DagRecord);
  return run;
}

type Verdict = 'go' | 'wait' | 'skipped' | 'upstream_failed';

/** Airflow's rules. Some decide before every upstream task has finished. */
function verdictOf(rule: TriggerRule, upstream: readonly TaskState[]): Verdict {
  if (rule === 'always' || upstream.length === 0) return 'go';
  const has = (...states: TaskState[]): boolean => upstream.some((state) => states.includes(state));
  const [failed, skipped, succeeded] = [
    has('failed', 'upstream_failed'),
    has('skipped'),
    has('success'),
  ];
  const once = (verdict: Verdict): Verdict =>
    has('none', 'running', 'up_for_retry') ? 'wait' : verdict;
  switch (rule) {
    case 'all_success':
      return failed ? 'upstream_failed' : skipped ? 'skipped' : once('go');
    case 'all_failed':
      return succeeded || skipped ? 'skipped' : once('go');
    case 'all_done':
      return once('go');
    case 'one_success':
      return succeeded ? 'go' : once(failed ? 'upstream_failed' : 'skipped');
    case 'one_failed':
      return failed ? 'go' : once('skipped');
    case 'none_failed':
      return failed ? 'upstream_failed' : once('go');
    case 'none_failed_min_one_success':
      return failed ? 'upstream_failed' : once(succeeded ? 'go' : 'skipped');
    case 'none_skipped':
      return skipped ? 'skipped' : once('go');
  }
}

/** A branch does not skip a task that its chosen ones lead to, such as the join. */
function isPassedOver(
  { tasks }: Dag,
  taskId: string,
  instances: ReadonlyMap<string, TaskInstance>,
): boolean {
  const ancestors = new Set([taskId]);
  for (const id of ancestors) for (const other of tasks[id].upstream ?? []) ancestors.add(other);
  return (tasks[taskId].upstream ?? []).some((id) => {
    const { state, xcom } = instances.get(id) as TaskInstance;
    return (
      tasks[id].branch &&
      state === 'success' &&
      ![xcom.return_value].flat().some((chosen) => ancestors.has(chosen as string))
    );
  });
}

/**
 * The run after all that can be decided now, with the tasks that may start marked as running.
 * `active` are those under way in this tab; any other running task was cut off, and starts again.
 */
export function advanced(dag: Dag, run: DagRun, active: ReadonlySet<string>, now: number): DagRun {
  const instances = new Map(
    Object.keys(dag.tasks).map((id) => [
      id,
      run.tasks.find(({ taskId }) => taskId === id) ?? newInstance(id),
    ]),
  );
  const started = new Set(active);
  for (let isChanging = true; isChanging;) {
    isChanging = false;
    for (const [id, instance] of instances) {
      if (
        isFinished(instance) ||
        started.has(id) ||
        (instance.state === 'up_for_retry' && Number(instance.retryAt) > now)
      )
        continue;
      const { upstream = [], triggerRule = 'all_success' } = dag.tasks[id];
      const verdict = isPassedOver(dag, id, instances)
        ? 'skipped'
        : verdictOf(
            triggerRule,
            upstream.map((other) => (instances.get(other) as TaskInstance).state),
          );
      if (verdict === 'wait') continue;
      isChanging = true;
      if (verdict === 'go') started.add(id);
      const { taskId, failures, clears, tryNumber } = instance;
      instances.set(
        id,
        verdict === 'go'
          ? {
              taskId,
              failures,
              clears,
              state: 'running',
              tryNumber: tryNumber + 1,
              startTime: Date.now(),
              xcom: {},
            }
          : { ...instance, state: verdict },
      );
    }
  }
  const [tasks, startTime] = [[...instances.values()], run.startTime ?? Date.now()];
  if (!tasks.every(isFinished)) return { ...run, tasks, startTime, state: 'running' };
  // As in Airflow, the last tasks decide.
  const leaves = tasks.filter(
    ({ taskId }) => !Object.values(dag.tasks).some(({ upstream }) => upstream?.includes(taskId)),
  );
  return {
    ...run,
    tasks,
    startTime,
    endTime: Date.now(),
    state: leaves.some(({ state }) => state.endsWith('failed')) ? 'failed' : 'success',
  };
}
