// Version 1 of the state has no date for day 0, and leaves each day's findings in the tasks' XComs.
import type { ops, Percik } from '../../index.ts';
import { DAY, daysIn, HOME, midnightOf, MONITOR, morningOf, SIMULATE, TRAIN } from './days.ts';
import type { Loop } from './days.ts';
import { writeJournal } from './journal.ts';
import type { Batch, Inspection, Training } from './journal.ts';
import type { DriftPlan } from './turn.ts';

export interface FirstState extends Pick<
  Loop,
  'id' | 'label' | 'features' | 'classes' | 'batchRows' | 'seed'
> {
  readonly version: 1;
  readonly time: number;
  readonly plan: DriftPlan;
}

type OfLoop<T> = T & { readonly loop: string };

function returned<T>({ tasks }: ops.DagRun, taskId: string): T | undefined {
  return tasks.find((task) => task.taskId === taskId && task.state === 'success')?.xcom
    .return_value as T | undefined;
}

/** The earliest first. */
async function runsOf({ workflows }: Percik, dagId: string): Promise<ops.DagRun[]> {
  const isKnown = (await workflows.listDags()).some(({ id }) => id === dagId);
  return isKnown ? (await workflows.listRuns(dagId)).reverse() : [];
}

/** One for each day of this loop. */
function findings<T extends { day: number }>(
  runs: readonly ops.DagRun[],
  taskId: string,
  loop: string,
): T[] {
  const all = runs.flatMap((run) => returned<OfLoop<T>>(run, taskId) ?? []);
  const own = all.filter((found) => found.loop === loop);
  return own.filter(({ day }, i) => own.findIndex((other) => other.day === day) === i);
}

function trainingIn(run: ops.DagRun, loop: string): Training[] {
  const cleaned = returned<OfLoop<Training>>(run, 'clean');
  const trained = returned<Training>(run, 'train');
  if (cleaned?.loop !== loop || !trained) return [];
  const choice = returned<string[]>(run, 'compare');
  const version = returned<number>(run, 'register');
  return [{ ...cleaned, ...trained, version, isPromoted: choice?.includes('promote') }];
}

/** Writes the journals. The loop's other files stay where they are. */
export async function upgraded(spark: Percik, old: FirstState): Promise<Loop> {
  const { id, label, features, classes, batchRows, seed, time } = old;
  const place = { folder: HOME };
  const simulations = await runsOf(spark, SIMULATE);
  const batches = findings<Batch>(simulations, 'generate_batch', id);
  const inspections = findings<Inspection>(await runsOf(spark, MONITOR), 'detect_drift', id);
  const trainings = (await runsOf(spark, TRAIN)).flatMap((run) => trainingIn(run, id));
  await writeJournal(spark, place, 'batches', batches);
  await writeJournal(spark, place, 'inspections', inspections);
  await writeJournal(spark, place, 'trainings', trainings);

  const stored = [
    ...(await daysIn(spark, place, 'history')),
    ...(await daysIn(spark, place, 'newest')),
  ];
  const isBatchDue =
    time === midnightOf(time) &&
    !simulations.some((run) => run.logicalDate === time && returned(run, 'generate_batch'));
  const today = Math.max(0, ...stored) + (isBatchDue ? 1 : 0);
  return {
    id,
    folder: HOME,
    start: morningOf(time) - today * DAY,
    label,
    features,
    classes,
    batchRows,
    seed,
    dropLookAlikes: true,
    dropBlanks: true,
  };
}
