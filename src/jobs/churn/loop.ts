import { PercikError } from '../../index.ts';
import type { JobOptions, ops, Percik } from '../../index.ts';
import { StoredClock } from './clock.ts';
import { DAG_IDS, DAY, dayAt, midnightOf, MONITOR, morningOf, SIMULATE } from './days.ts';
import { readJournal } from './journal.ts';
import { monitorDag } from './monitor-dag.ts';
import { simulateDag } from './simulate-dag.ts';
import { readState, stateOf, writeState } from './state.ts';
import type { LoopState } from './state.ts';
import { trainDag } from './train-dag.ts';

const clocks = new WeakMap<Percik, StoredClock>();
const openings = new WeakMap<Percik, Promise<StoredClock>>();

async function register(spark: Percik): Promise<StoredClock> {
  const clock = clocks.get(spark) ?? new StoredClock(spark);
  clocks.set(spark, clock);
  // An old state is upgraded before any task can run.
  await readState(spark);
  await clock.refresh();
  // A restored backup may lack DAGs that this tab has registered before.
  const known = await spark.workflows.listDags();
  for (const dag of [trainDag(spark), monitorDag(spark), simulateDag(spark)])
    if (!known.some(({ id, isRegistered }) => id === dag.id && isRegistered))
      await spark.workflows.register({ ...dag, clock });
  return clock;
}

/** Sees that the three DAGs are registered, on the stored time. Any run that was cut off then goes on. */
export function openLoop(spark: Percik): Promise<StoredClock> {
  const opening = openings.get(spark) ?? register(spark).finally(() => openings.delete(spark));
  openings.set(spark, opening);
  return opening;
}

export function failureIn({ dagId, tasks }: ops.DagRun): PercikError {
  const { taskId, error } = tasks.find(({ state }) => state === 'failed') ?? tasks[0];
  return new PercikError(
    'TASK_FAILED',
    `${error ?? 'The run was stopped.'} (The task ${taskId} of ${dagId}; the Workflows page has its log.)`,
  );
}

async function isPaused({ workflows }: Percik, dagId: string): Promise<boolean> {
  return (await workflows.listDags()).some(({ id, isPaused }) => id === dagId && isPaused);
}

/** Moves the clock on to a time, and waits for what that makes due. */
async function passUntil(
  spark: Percik,
  loopId: string,
  time: number,
  options: JobOptions,
): Promise<void> {
  const clock = await openLoop(spark);
  const state = await stateOf(spark, loopId);
  if (time > state.time) await writeState(spark, { ...state, time });
  await clock.refresh();
  for (const id of DAG_IDS) await spark.workflows.settle(id, options);
}

/** Has a DAG do its work for a time, also where its schedule alone would not. */
async function runAt(
  spark: Percik,
  loop: LoopState,
  { dagId, time, journal }: { dagId: string; time: number; journal: 'batches' | 'inspections' },
  options: JobOptions,
): Promise<void> {
  const { workflows } = spark;
  const runId = `scheduled__${new Date(time).toISOString()}`;
  const earlier = (await workflows.listRuns(dagId)).find((run) => run.runId === runId);
  await passUntil(spark, loop.id, time, options);
  if (await isPaused(spark, dagId)) return;
  // An earlier run for this time may have failed, been stopped, or come before the clock did.
  const entries = await readJournal(spark, loop, journal);
  if (earlier && !entries.some(({ day }) => day === dayAt(loop, time)))
    await workflows.clear(dagId, runId, earlier.tasks[0].taskId);
  // There is no run yet if the schedule had already gone past this time.
  await workflows.trigger(dagId, { runId, logicalDate: time });
  const run = await workflows.wait(dagId, runId, options);
  if (run.state === 'failed') throw failureIn(run);
}

/** Moves the clock to midnight, when the simulator runs, and then to six. A day that was left half done is finished instead. */
export async function nextDay(
  spark: Percik,
  loopId: string,
  { signal }: JobOptions = {},
): Promise<void> {
  if (await isPaused(spark, SIMULATE))
    throw new PercikError(
      'INVALID_ARGUMENT',
      `${SIMULATE} is paused, so no batch would come. Click "Unpause" on the Workflows page.`,
    );
  await passUntil(spark, loopId, 0, { signal });
  const state = await stateOf(spark, loopId);
  const isHalfDone = state.time < morningOf(state.time);
  const morning = morningOf(state.time) + (isHalfDone ? 0 : DAY);
  const midnight = midnightOf(morning);
  await runAt(spark, state, { dagId: SIMULATE, time: midnight, journal: 'batches' }, { signal });
  await runAt(spark, state, { dagId: MONITOR, time: morning, journal: 'inspections' }, { signal });
}
