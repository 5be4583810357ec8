// The loop's files. Its tasks read all that they need from here, so that any tab can run them.
import { PercikError } from '../../index.ts';
import type { DataFrame, JobOptions, Percik } from '../../index.ts';

const FOLDER = '/jobs/churn';
export const [HISTORY, NEWEST, PREPARED, STATE] = [
  'history',
  'newest',
  'prepared',
  '_state.json',
].map((name) => `${FOLDER}/${name}`);

export const DRIFT_PLANS = {
  random: 'Now and then, at random',
  none: 'No drift',
  feature: 'A column drifts',
  relation: "The label's relation changes",
};

/** What the simulator does to the next batch. */
export interface DriftPlan {
  readonly kind: keyof typeof DRIFT_PLANS;
  /** For `feature`; empty for one at random. */
  readonly column: string;
}

export interface LoopState {
  readonly version: 1;
  /** The tracking run that monitoring logs to, which also tells this loop from earlier ones. */
  readonly id: string;
  readonly label: string;
  readonly features: readonly string[];
  /** The commonest first, so that of two the second is the one to watch for. */
  readonly classes: readonly string[];
  readonly batchRows: number;
  readonly seed: number;
  /** The simulated time. It goes on from loop to loop, so that no day is scheduled twice. */
  readonly time: number;
  readonly plan: DriftPlan;
  /** The first model's, once it is trained. */
  readonly quality?: number;
}

export async function readState(spark: Percik): Promise<LoopState> {
  const state = JSON.parse(await (await spark.fs.get(STATE)).text()) as LoopState;
  if (state.version === 1) return state;
  throw new PercikError(
    'UNSUPPORTED_FORMAT_VERSION',
    `${STATE} was saved by a newer Percik. Reload the page to get that version.`,
  );
}

export function writeState(spark: Percik, state: LoopState): Promise<void> {
  return spark.fs.put(new Blob([JSON.stringify(state)]), STATE, { overwrite: true });
}

/** Day 0 is the user's own table. */
export function dayIn(folder: string, day: number): string {
  return `${folder}/day-${String(day).padStart(4, '0')}`;
}

export async function daysIn(spark: Percik, folder: string): Promise<number[]> {
  const entries = (await spark.fs.exists(folder)) ? await spark.fs.ls(folder) : [];
  return entries.map(({ path }) => Number(/\/day-(\d+)$/.exec(path)?.[1])).filter(Number.isInteger);
}

export async function latestDay(spark: Percik): Promise<number> {
  return Math.max(0, ...(await daysIn(spark, NEWEST)), ...(await daysIn(spark, HISTORY)));
}

/** One day's batch, wherever it now is. Day 0 is the reference, which the simulator models and the monitor compares with. */
export async function readDay(spark: Percik, day: number, options: JobOptions): Promise<DataFrame> {
  return spark.read.parquet(
    dayIn((await spark.fs.exists(dayIn(NEWEST, day))) ? NEWEST : HISTORY, day),
    options,
  );
}

/** All the days before one, which must be day 1 or later. */
export function readHistory(spark: Percik, day: number, options: JobOptions): Promise<DataFrame> {
  return spark.read.parquet(
    Array.from({ length: day }, (_, earlier) => dayIn(HISTORY, earlier)),
    options,
  );
}
