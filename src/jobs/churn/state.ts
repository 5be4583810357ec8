// Which loop is going on, and how far. It is all in files, so that any tab can run the tasks.
import { PercikError } from '../../index.ts';
import type { ops, Percik } from '../../index.ts';
import { dayAt, HOME } from './days.ts';
import type { Loop } from './days.ts';
import { readJson, writeJson } from './journal.ts';
import type { DriftPlan } from './turn.ts';
import { upgraded } from './upgrade.ts';
import type { FirstState } from './upgrade.ts';

const STATE = `${HOME}/_state.json`;

export interface LoopState extends Loop {
  readonly version: 2;
  /** The simulated time. It goes on from loop to loop, so that no date is scheduled twice. */
  readonly time: number;
}

const storedState = (spark: Percik): Promise<LoopState | FirstState | undefined> =>
  readJson(spark, STATE, 2);

export async function storedTime(spark: Percik): Promise<number | undefined> {
  return (await storedState(spark))?.time;
}

export function writeState(spark: Percik, state: LoopState): Promise<void> {
  return writeJson(spark, STATE, state);
}

const upgrades = new WeakMap<Percik, Promise<LoopState>>();

async function upgrade(spark: Percik, old: FirstState): Promise<LoopState> {
  const state: LoopState = { version: 2, ...(await upgraded(spark, old)), time: old.time };
  await choosePlan(spark, state, old.plan);
  await writeState(spark, state);
  return state;
}

/** Undefined until the job has been run. */
export async function readState(spark: Percik): Promise<LoopState | undefined> {
  const state = await storedState(spark);
  if (state?.version !== 1) return state;
  if (!upgrades.has(spark))
    upgrades.set(
      spark,
      upgrade(spark, state).finally(() => upgrades.delete(spark)),
    );
  return upgrades.get(spark);
}

export async function stateOf(spark: Percik, loopId: string): Promise<LoopState> {
  const state = await readState(spark);
  if (state?.id === loopId) return state;
  throw new PercikError(
    'NOT_FOUND',
    'Another run of the job, or a restored backup, has taken the place of this run.',
  );
}

/** What the simulator does to each batch that it has not drawn yet. */
export async function readPlan(spark: Percik, { folder }: Loop): Promise<DriftPlan> {
  const stored = await readJson<DriftPlan & { version: 1 }>(spark, `${folder}/_plan.json`, 1);
  return { kind: stored?.kind ?? 'random', column: stored?.column ?? '' };
}

export function choosePlan(spark: Percik, { folder }: Loop, plan: DriftPlan): Promise<void> {
  return writeJson(spark, `${folder}/_plan.json`, { version: 1, ...plan });
}

export interface LoopDay {
  readonly loop: Loop;
  readonly day: number;
}

/** The day that a task's run is for. The task is skipped if its date is no day of the loop. */
export async function dayOfRun(
  spark: Percik,
  { logicalDate, skip }: ops.TaskContext,
): Promise<LoopDay> {
  const state = await readState(spark);
  const time = logicalDate.getTime();
  if (!state) return skip('There is no table to watch. Run the churn job first.');
  if (time < state.start) skip('This date is from before the last run of the churn job.');
  if (time > state.time) skip('The simulated clock has not reached this date.');
  return { loop: state, day: dayAt(state, time) };
}
