import { ops, PercikError } from '../../index.ts';
import type { JobOptions, Percik } from '../../index.ts';
import { MONITOR, monitorDag } from './monitor-dag.ts';
import { SIMULATE, simulateDag } from './simulate-dag.ts';
import { readState, STATE, writeState } from './state.ts';
import type { DriftPlan } from './state.ts';
import { TRAIN, trainDag } from './train-dag.ts';

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
export const DAG_IDS = [SIMULATE, MONITOR, TRAIN];

/** When a day's work is done: the monitor runs at six. */
export function morningOf(time: number): number {
  return Math.floor(time / DAY) * DAY + 6 * HOUR;
}

const clocks = new WeakMap<Percik, Promise<ops.ManualClock>>();

async function register(spark: Percik): Promise<ops.ManualClock> {
  const { time } = await readState(spark);
  const clock = new ops.ManualClock(time);
  for (const dag of [trainDag, monitorDag, simulateDag])
    await spark.workflows.register({ ...dag(spark), clock });
  return clock;
}

/** Registers the three DAGs, once, on a clock at the stored time. Any run that was cut off then goes on. */
export function openLoop(spark: Percik): Promise<ops.ManualClock> {
  const opening = clocks.get(spark) ?? register(spark);
  clocks.set(spark, opening);
  opening.catch(() => clocks.delete(spark));
  return opening;
}

export async function resumeLoop(spark: Percik): Promise<void> {
  if (await spark.fs.exists(STATE)) await openLoop(spark);
}

export function failureIn({ dagId, tasks }: ops.DagRun): PercikError {
  const { taskId, error } = tasks.find(({ state }) => state === 'failed') ?? {};
  return new PercikError(
    'TASK_FAILED',
    `${error ?? 'The run was stopped.'} (The task ${taskId} of ${dagId}; the Workflows page has its log.)`,
  );
}

/** Moves the clock to midnight, when the simulator runs, and then to six. A day that was left half done is finished instead. */
export async function nextDay(
  spark: Percik,
  plan: DriftPlan,
  { signal }: JobOptions = {},
): Promise<void> {
  const [clock, { workflows }] = [await openLoop(spark), spark];
  const paused = (await workflows.listDags()).find(
    ({ id, isPaused }) => id === SIMULATE && isPaused,
  );
  if (paused)
    throw new PercikError(
      'INVALID_ARGUMENT',
      `${SIMULATE} is paused, so no batch would come. Unpause it on the Workflows page.`,
    );
  for (const id of DAG_IDS) await workflows.settle(id, { signal });
  const state = await readState(spark);
  const morning = morningOf(state.time) + (state.time < morningOf(state.time) ? 0 : DAY);
  for (const [id, time] of [
    [SIMULATE, morning - 6 * HOUR],
    [MONITOR, morning],
  ] as const) {
    await writeState(spark, { ...state, plan, time });
    clock.advance(Math.max(0, time - clock.now()));
    await workflows.settle(id, { signal });
    const [run] = await workflows.listRuns(id, { limit: 1 });
    if (run?.state === 'failed' && run.logicalDate === time) throw failureIn(run);
  }
}
