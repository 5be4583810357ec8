// A loop's days: which one a logical date stands for, and where its rows are kept.
import { PercikError } from '../../index.ts';
import type { DataFrame, JobOptions, Percik } from '../../index.ts';
import type { Goal } from './model.ts';

export const SIMULATE = 'churn_simulate';
export const MONITOR = 'churn_monitor';
export const TRAIN = 'churn_train';
export const DAG_IDS = [SIMULATE, MONITOR, TRAIN];

export const HOME = '/jobs/churn';

const HOUR = 3_600_000;
export const DAY = 24 * HOUR;

/** One run of the job, and all the days that follow it. */
export interface Loop extends Goal {
  /** The tracking run that monitoring logs to, which also tells this loop from others. */
  readonly id: string;
  readonly folder: string;
  /** The simulated time of day 0. Runs from before it belong to an earlier loop. */
  readonly start: number;
  readonly batchRows: number;
}

/** When the simulator runs. */
export function midnightOf(time: number): number {
  return Math.floor(time / DAY) * DAY;
}

/** When the monitor runs. */
export function morningOf(time: number): number {
  return midnightOf(time) + 6 * HOUR;
}

export function dayAt({ start }: Loop, time: number): number {
  return (midnightOf(time) - midnightOf(start)) / DAY;
}

/** Day 0 is the user's own table. */
export function dayIn(
  { folder }: Pick<Loop, 'folder'>,
  part: 'history' | 'newest' | 'prepared' | 'reports',
  day: number,
): string {
  return `${folder}/${part}/day-${String(day).padStart(4, '0')}`;
}

export async function daysIn(
  { fs }: Percik,
  { folder }: Pick<Loop, 'folder'>,
  part: 'history' | 'newest',
): Promise<number[]> {
  const entries = (await fs.exists(`${folder}/${part}`)) ? await fs.ls(`${folder}/${part}`) : [];
  return entries.map(({ path }) => Number(/\/day-(\d+)$/.exec(path)?.[1])).filter(Number.isInteger);
}

/** A batch only ever moves from the newest to the history, so it is looked for in that order. */
export async function findDay(spark: Percik, loop: Loop, day: number): Promise<string | undefined> {
  for (const part of ['newest', 'history'] as const)
    if (await spark.fs.exists(dayIn(loop, part, day))) return dayIn(loop, part, day);
  return undefined;
}

/** Day 0 is the reference, which the simulator models and the monitor compares with. */
export async function readDay(
  spark: Percik,
  loop: Loop,
  day: number,
  options: JobOptions,
): Promise<DataFrame> {
  const path = await findDay(spark, loop, day);
  if (path) return spark.read.parquet(path, options);
  throw new PercikError(
    'NOT_FOUND',
    day === 0
      ? `The copy of your table is missing from ${loop.folder}. Click "Run the job" to start again from day 0.`
      : `The batch of day ${day} is missing from ${loop.folder}. On the Workflows page, choose that day's run of ${SIMULATE} and click "Clear and run again".`,
  );
}

/** All the days before one that are still there. Day 0 has no history. */
export async function readHistory(
  spark: Percik,
  loop: Loop,
  day: number,
  options: JobOptions,
): Promise<DataFrame | undefined> {
  const earlier = (await daysIn(spark, loop, 'history')).filter((other) => other < day);
  const paths = earlier.sort((a, b) => a - b).map((other) => dayIn(loop, 'history', other));
  return paths.length > 0 ? spark.read.parquet(paths, options) : undefined;
}
