// A new loop is built beside the one before it, and takes its place only once it has a model.
import { PercikError } from '../../index.ts';
import type { DataFrame, JobOptions, Percik } from '../../index.ts';
import type { RunOptions } from '../job.ts';
import { within } from '../tracked.ts';
import { makeChampion } from './champion.ts';
import { DAG_IDS, dayIn, HOME, morningOf, TRAIN } from './days.ts';
import type { Loop } from './days.ts';
import { readJournal } from './journal.ts';
import type { Training } from './journal.ts';
import { failureIn, openLoop } from './loop.ts';
import { readState, storedTime, writeState } from './state.ts';
import { EXPERIMENT } from './train-dag.ts';

const MINUTE = 60_000;

/** A loop's folder, or what a loop of version 1 kept beside the state. */
const LOOP_FILES =
  /\/(run-[\da-f]{8}|history|newest|prepared|reports|_(plan|batches|inspections|trainings)\.json)$/;

/** A time after every run that there has been, and after that day's schedules. */
async function freeTime(spark: Percik, ownRunId?: string): Promise<number> {
  const runs = await Promise.all(DAG_IDS.map((id) => spark.workflows.listRuns(id)));
  const others = runs.flat().filter(({ runId }) => runId !== ownRunId);
  const now = (await storedTime(spark)) ?? morningOf(Date.now()) - MINUTE;
  const latest = Math.max(now, ...others.map(({ logicalDate }) => logicalDate));
  return Math.max(morningOf(latest), latest + MINUTE);
}

async function trainFirst(
  { workflows }: Percik,
  loop: Loop,
  { signal, onProgress }: JobOptions,
): Promise<string> {
  const { runId } = await workflows.trigger(TRAIN, {
    conf: { firstOf: loop },
    logicalDate: loop.start,
  });
  const report = async (): Promise<void> => {
    const { tasks } = await workflows.getRun(TRAIN, runId);
    const fraction = tasks.filter(({ endTime }) => endTime).length / tasks.length;
    onProgress?.({ fraction, message: '' });
  };
  const unsubscribe = workflows.onChange(() => void report().catch(() => undefined));
  const run = await workflows.wait(TRAIN, runId, { signal }).finally(async () => {
    unsubscribe();
    await workflows.stopRun(TRAIN, runId);
  });
  if (run.state === 'failed') throw failureIn(run);
  return runId;
}

/** Writing the state is the one step by which the new loop replaces the old. */
async function takeOver(
  spark: Percik,
  loop: Loop,
  firstRunId: string,
  { signal }: JobOptions,
): Promise<void> {
  // Days of the old loop may have passed meanwhile.
  const start = await freeTime(spark, firstRunId);
  signal?.throwIfAborted();
  await writeState(spark, { version: 2, ...loop, start, time: start });
}

/** Ends what other loops still have under way, and removes their files. */
async function removeOtherLoops({ fs, workflows }: Percik, { folder }: Loop): Promise<void> {
  for (const id of DAG_IDS)
    for (const { runId, endTime } of await workflows.listRuns(id))
      if (!endTime) await workflows.stopRun(id, runId);
  const paths = (await fs.ls(HOME)).map(({ path }) => path);
  const others = paths.filter((path) => path !== folder && LOOP_FILES.test(path));
  await Promise.allSettled(others.map((path) => fs.rm(path, { recursive: true })));
}

/** Stores the rows as day 0, and trains the first champion on them. */
export async function startLoop(
  rows: DataFrame,
  goal: Omit<Loop, 'id' | 'folder' | 'start'>,
  { spark, path, signal }: RunOptions,
  step: (message: string) => JobOptions,
): Promise<{ id: string; first: Training }> {
  await openLoop(spark);
  const monitoring = await spark.tracking.startRun({
    experiment: EXPERIMENT,
    runName: 'Monitoring',
    active: false,
  });
  const id = monitoring.runId;
  const folder = `${HOME}/run-${id.slice(0, 8)}`;
  const loop = { ...goal, id, folder, start: await freeTime(spark) };
  const first = await within(monitoring, async () => {
    const { classes, ...params } = goal;
    await monitoring.logParams({ ...params, features: goal.features.join(', ') });
    if (path) await monitoring.logInput(path);
    await rows.write.parquet(dayIn(loop, 'newest', 0), step('Storing the table'));
    const runId = await trainFirst(spark, loop, step('Training the first model'));
    const [trained] = await readJournal(spark, loop, 'trainings');
    if (!trained?.isPromoted)
      throw new PercikError(
        'TASK_FAILED',
        'Another tab ran this job at the same time, and ended first. Click "Run the job" to take its place.',
      );
    await takeOver(spark, loop, runId, { signal });
    return trained;
  }).catch(async (error: unknown) => {
    if ((await readState(spark))?.id !== id)
      await spark.fs.rm(folder, { recursive: true }).catch(() => undefined);
    throw error;
  });
  await removeOtherLoops(spark, loop);
  await makeChampion(spark, Number(first.version));
  return { id, first };
}
