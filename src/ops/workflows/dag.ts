import { checkFlag, checkOptions, checkWhole } from '../../common/arguments.ts';
import { PercikError } from '../../common/errors.ts';
import { suggest } from '../../common/suggest.ts';
import { isRecord } from '../../engine/types/values/from-js.ts';
import { checkName } from '../records.ts';
import { isTime } from './clock.ts';
import type { Clock } from './clock.ts';

const TRIGGER_RULES: readonly TriggerRule[] = [
  'all_success',
  'all_failed',
  'all_done',
  'one_success',
  'one_failed',
  'none_failed',
  'none_failed_min_one_success',
  'none_skipped',
  'always',
];
export type TriggerRule =
  | 'all_success'
  | 'all_failed'
  | 'all_done'
  | 'one_success'
  | 'one_failed'
  | 'none_failed'
  | 'none_failed_min_one_success'
  | 'none_skipped'
  | 'always';

export interface TaskContext {
  readonly dagId: string;
  readonly runId: string;
  readonly taskId: string;
  /** The time that the run is for. */
  readonly logicalDate: Date;
  /** From 1. */
  readonly tryNumber: number;
  /** What the run was triggered with. */
  readonly conf: Readonly<Record<string, unknown>>;
  /** Aborted on a time-out or a stop. Pass it to the task's jobs. */
  readonly signal: AbortSignal;
  log(message: string): void;
  /** What an earlier task returned, or with a key what it pushed. */
  xcomPull<T = unknown>(taskId: string, key?: string): T;
  xcomPush(key: string, value: unknown): void;
  /** Ends the task as skipped. */
  skip(reason?: string): never;
}

/** It has one of `run`, `branch` and `trigger`. */
export interface Task {
  readonly upstream?: readonly string[];
  /** What it returns must survive JSON. */
  readonly run?: (context: TaskContext) => unknown;
  /** Returns the ids of the tasks just downstream that are to run. The others are skipped. */
  readonly branch?: (
    context: TaskContext,
  ) => string | readonly string[] | Promise<string | readonly string[]>;
  /** The id of a DAG to start. */
  readonly trigger?: string;
  /** With `trigger`: whether to wait for that run, and fail if it does. */
  readonly waitForCompletion?: boolean;
  /** With `trigger`: the other run gets this run's logical date, and repeating the task starts no second one. */
  readonly sameLogicalDate?: boolean;
  readonly triggerRule?: TriggerRule;
  readonly retries?: number;
  /** In milliseconds, as `timeout` is. */
  readonly retryDelay?: number;
  readonly timeout?: number;
}

export interface Dag {
  readonly id: string;
  readonly description?: string;
  /** Cron text, or a nickname such as `@daily`. Without it, the DAG runs only when triggered. */
  readonly schedule?: string;
  /** That of the schedule; by default UTC. */
  readonly timezone?: string;
  /** The earliest time of a scheduled run. By default they come after it was first registered. */
  readonly startDate?: Date | number;
  /** The latest time of a scheduled run. */
  readonly endDate?: Date | number;
  /** Whether every missed run is made up, and not only the latest. */
  readonly catchup?: boolean;
  /** For its schedule, retries and time-outs; by default the real one. */
  readonly clock?: Clock;
  readonly tasks: Readonly<Record<string, Task>>;
}

export function invalidDag(id: string, problem: string): PercikError {
  return new PercikError('INVALID_DAG', `The DAG "${id}" is refused: ${problem}`);
}

/** A ring among things that each lead to others, from a member round to itself; or nothing. */
export function findCycle(
  names: readonly string[],
  next: (name: string) => readonly string[],
): string[] | undefined {
  const cleared = new Set<string>();
  function visit(name: string, path: readonly string[]): string[] | undefined {
    if (path.includes(name)) return [...path.slice(path.indexOf(name)), name];
    if (cleared.has(name)) return undefined;
    for (const other of next(name)) {
      const cycle = visit(other, [...path, name]);
      if (cycle) return cycle;
    }
    cleared.add(name);
    return undefined;
  }
  return names.map((name) => visit(name, [])).find(Boolean);
}

function checkTask({ id, tasks }: Dag, name: string, task: Task): void {
  checkName("A task's id", name);
  checkOptions(`The task "${name}"`, task, [
    'run',
    'branch',
    'trigger',
    'upstream',
    'triggerRule',
    'retries',
    'retryDelay',
    'timeout',
    'waitForCompletion',
    'sameLogicalDate',
  ]);
  const {
    run,
    branch,
    trigger,
    upstream = [],
    triggerRule = 'all_success',
    retries = 0,
    retryDelay = 0,
    timeout = 1,
  } = task;
  const given = [run, branch, trigger].filter((kind) => kind !== undefined && kind !== null);
  if (given.length !== 1 || typeof given[0] !== (trigger ? 'string' : 'function'))
    throw invalidDag(
      id,
      `the task "${name}" needs just one of a run function, a branch function and a DAG to trigger.`,
    );
  checkFlag('waitForCompletion', task.waitForCompletion ?? false);
  if (task.waitForCompletion && !trigger)
    throw invalidDag(
      id,
      `the task "${name}" triggers no DAG, so it has none to wait for. Leave out waitForCompletion.`,
    );
  checkFlag('sameLogicalDate', task.sameLogicalDate ?? false);
  if (task.sameLogicalDate && !trigger)
    throw invalidDag(
      id,
      `the task "${name}" triggers no DAG, so it has none to give its date to. Leave out sameLogicalDate.`,
    );
  if (!Array.isArray(upstream))
    throw invalidDag(id, `the upstream of "${name}" must be an array of task ids.`);
  const unknown = (upstream as string[]).find((other) => !Object.hasOwn(tasks, other));
  if (unknown !== undefined)
    throw invalidDag(
      id,
      `"${name}" follows "${unknown}", which is not among its tasks. ${suggest(String(unknown), Object.keys(tasks))}`,
    );
  if (!TRIGGER_RULES.includes(triggerRule))
    throw invalidDag(
      id,
      `there is no trigger rule "${triggerRule}". ${suggest(String(triggerRule), TRIGGER_RULES)}`,
    );
  checkWhole('retries', retries, 0);
  checkWhole('retryDelay', retryDelay, 0);
  checkWhole('timeout', timeout, 1);
}

function checkTiming(dag: Dag): void {
  const { id, startDate, endDate, timezone, catchup, clock } = dag;
  for (const [name, time] of Object.entries({ startDate, endDate }))
    if (time !== undefined && time !== null && !isTime(time))
      throw invalidDag(id, `its ${name} must be a Date, such as new Date('2026-01-31').`);
  if (Number(endDate ?? Infinity) < Number(startDate ?? -Infinity))
    throw invalidDag(id, 'its endDate is before its startDate, so it would never run.');
  checkFlag('catchup', catchup ?? false);
  if (clock && (typeof clock.now !== 'function' || typeof clock.at !== 'function'))
    throw invalidDag(id, 'its clock needs the methods now and at, as an ops.ManualClock has.');
  try {
    new Intl.DateTimeFormat('en', { timeZone: timezone });
  } catch {
    throw invalidDag(
      id,
      `its timezone "${timezone}" cannot be used. Name one such as "Asia/Jakarta".`,
    );
  }
}

export function checkDag(dag: Dag): void {
  checkOptions('workflows.register', dag, [
    'id',
    'tasks',
    'description',
    'schedule',
    'timezone',
    'startDate',
    'endDate',
    'catchup',
    'clock',
  ]);
  const { id, tasks } = dag;
  checkName("A DAG's id", id);
  if (!isRecord(tasks) || Object.keys(tasks).length === 0)
    throw invalidDag(id, 'it has no tasks. Write them as tasks: { name: { run() { … } } }.');
  if (typeof (dag.description ?? '') !== 'string')
    throw invalidDag(id, 'its description must be text.');
  checkTiming(dag);
  for (const [name, task] of Object.entries(tasks)) checkTask(dag, name, task);
  const cycle = findCycle(Object.keys(tasks), (name) => tasks[name].upstream ?? []);
  if (cycle)
    throw invalidDag(
      id,
      `its tasks form a cycle, ${cycle.reverse().join(' → ')}. Remove one of those dependencies.`,
    );
}
