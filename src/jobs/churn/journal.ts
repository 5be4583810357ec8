// What each DAG found on each day. It is kept in files, since clearing a task erases its XComs.
// Each file is written by one DAG, whose runs go one at a time.
import { PercikError } from '../../index.ts';
import type { JobOptions, Percik } from '../../index.ts';
import type { Loop } from './days.ts';
import type { Score } from './model.ts';
import type { DriftPlan, Drift } from './turn.ts';

export interface Batch {
  readonly day: number;
  /** What the simulator did. */
  readonly description: string;
  readonly plan?: DriftPlan;
}

export interface Inspection extends Drift {
  readonly day: number;
  /** Null if no champion could score the batch. */
  readonly champion: { readonly version: number; readonly quality: number } | null;
  readonly hasFallen: boolean;
}

export interface Training extends Score {
  readonly day: number;
  /** Its run in tracking. */
  readonly runId: string;
  readonly trainRows: number;
  readonly testRows: number;
  /** Absent until it is registered. */
  readonly version?: number;
  /** Whether the DAG has ever made it champion. Absent until it is compared. */
  readonly isPromoted?: boolean;
}

interface Journals {
  readonly batches: Batch;
  readonly inspections: Inspection;
  readonly trainings: Training;
}

type Place = Pick<Loop, 'folder'>;

/** Undefined if the file is not there. */
export async function readJson<T extends { version: number }>(
  spark: Percik,
  path: string,
  newest: number,
): Promise<T | undefined> {
  if (!(await spark.fs.exists(path))) return undefined;
  const stored = JSON.parse(await (await spark.fs.get(path)).text()) as T;
  if (stored.version <= newest) return stored;
  throw new PercikError(
    'UNSUPPORTED_FORMAT_VERSION',
    `${path} was saved by a newer Percik. Reload the page to get that version.`,
  );
}

export function writeJson<T extends { version: number }>(
  spark: Percik,
  path: string,
  value: T,
  options?: JobOptions,
): Promise<void> {
  return spark.fs.put(new Blob([JSON.stringify(value)]), path, { ...options, overwrite: true });
}

export async function readJournal<Name extends keyof Journals>(
  spark: Percik,
  { folder }: Place,
  name: Name,
): Promise<Journals[Name][]> {
  type Stored = { version: 1; entries: Journals[Name][] };
  return (await readJson<Stored>(spark, `${folder}/_${name}.json`, 1))?.entries ?? [];
}

export function writeJournal<Name extends keyof Journals>(
  spark: Percik,
  { folder }: Place,
  name: Name,
  entries: readonly Journals[Name][],
  options?: JobOptions,
): Promise<void> {
  return writeJson(spark, `${folder}/_${name}.json`, { version: 1, entries }, options);
}

/** Adds an entry, or updates the one of the same day, or for a training of the same run. */
export async function record<Name extends keyof Journals>(
  spark: Percik,
  loop: Place,
  name: Name,
  entry: Journals[Name],
  options: JobOptions,
): Promise<void> {
  const keyOf = (each: Journals[keyof Journals]): unknown =>
    'runId' in each ? each.runId : each.day;
  const entries = await readJournal(spark, loop, name);
  const place = entries.findIndex((other) => keyOf(other) === keyOf(entry));
  const changed = place < 0 ? [...entries, entry] : entries.with(place, entry);
  await writeJournal(spark, loop, name, changed, options);
}
