import type {
  DataFrame,
  ExportedFiles,
  JobOptions,
  LoadOptions,
  Percik,
  PySparkRequest,
} from '../index.ts';

/** A table that can be stored as JSON and shown as it is. */
export interface SmallTable {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (string | number | boolean | null)[])[];
}

export interface RunOptions extends JobOptions {
  readonly spark: Percik;
  /** A folder of its own, for results too large to return. */
  readonly folder: string;
  /** Where the table is stored, if it is. */
  readonly path?: string;
  /** Is given the finding as soon as it is known, by a job that has much left to do by then. */
  onFinding?(finding: readonly [string, string]): void;
  /** Is given the run's tables and models, from which Spark can do the same. */
  share?(work: PySparkRequest): void;
}

/** What a run's entry in tracking gets from its result. */
export interface Logged {
  readonly metrics: Readonly<Record<string, number>>;
  /** Metrics by step, as pairs of step and value. */
  readonly series?: Readonly<Record<string, readonly (readonly [number, number])[]>>;
  /** A saved model, and where it does not take the job's table, rows that it does take. */
  readonly model?: { readonly path: string; readonly example?: readonly object[] };
}

/** A guess that may well be wrong. It is marked in the form and in the result. */
export interface Doubt {
  /** The setting's name, or a path within one, such as `columns.label`. */
  readonly setting: string;
  /** What was guessed. The mark stays while the setting has this value. */
  readonly value: unknown;
  /** A sentence that names the guess and says why it is unsure. */
  readonly why: string;
}

export interface Surveyed<Survey, Settings> {
  readonly survey: Survey;
  readonly settings: Settings;
  /** They do not depend on `wanted`, which after a reload holds the guesses too. */
  readonly doubts?: readonly Doubt[];
}

/** A step that removed over a tenth of the rows. It is told beside the finding. */
export interface RowLoss<Settings = object> {
  /** How many rows went, and by which column. */
  readonly sentence: string;
  /** A button's words, and the settings with which the job runs again. */
  readonly undo?: { readonly label: string; readonly settings: Partial<Settings> };
}

export function isLargeLoss(removed: number, rows: number): boolean {
  return removed > rows / 10;
}

/** What the app needs of a job. `Settings` and `Result` must survive JSON. */
export interface Job<Survey, Settings, Result> {
  readonly id: string;
  readonly title: string;
  readonly summary: string;
  /** The bundled file that suits it. */
  readonly sample: string;
  /** What it does, a sentence for each step. */
  readonly steps: readonly string[];
  /** The settings that stay when another table is chosen. */
  readonly portable?: readonly string[];
  /** How it wants a file read, where the user has not said. */
  readOptions?(path: string): LoadOptions;
  /** Looks at a table, and at what the user has chosen so far, of which it keeps what fits. */
  survey(
    table: DataFrame,
    wanted: Partial<Settings>,
    options?: JobOptions,
  ): Promise<Surveyed<Survey, Settings>>;
  /** What the user must still choose, since it cannot be guessed. Until then the job cannot run. */
  question?(survey: Survey, settings: Settings): string | undefined;
  run(table: DataFrame, survey: Survey, settings: Settings, options: RunOptions): Promise<Result>;
  /** For a job that is more than one script, and so does not `share`. */
  forSpark?(table: DataFrame, settings: Settings, options: RunOptions): Promise<ExportedFiles>;
  /** Absent for a job that logs runs of its own. */
  logged?(result: Result): Logged;
}

/** Caches a table until the run ends. */
export type Keep = (table: DataFrame) => DataFrame;

/** Hands a run its `keep`, as one more argument, and frees what it kept however it ends. */
export function withCache<Survey, Settings, Result>(
  run: (
    table: DataFrame,
    survey: Survey,
    settings: Settings,
    options: RunOptions,
    keep: Keep,
  ) => Promise<Result>,
): Job<Survey, Settings, Result>['run'] {
  return async (...args) => {
    const cached: DataFrame[] = [];
    try {
      return await run(...args, (table) => (cached[cached.length] = table.cache()));
    } finally {
      for (const table of cached) table.unpersist();
    }
  };
}

/** Gives each of a job's steps its share of the progress bar. */
export function stepsOf(
  { signal, onProgress }: JobOptions,
  count: number,
): (message: string) => JobOptions {
  let started = 0;
  return (message) => {
    const before = started++;
    const report = (fraction: number): void =>
      onProgress?.({ fraction: Math.min(1, (before + fraction) / count), message });
    report(0);
    return { signal, onProgress: ({ fraction }) => report(fraction) };
  };
}

function asJson(_: string, item: unknown): unknown {
  if (!(item instanceof Map)) return typeof item === 'bigint' ? String(item) : item;
  return Object.fromEntries([...item].map(([key, value]) => [cellText(key), value]));
}

export function cellText(cell: unknown): string {
  if (cell instanceof Date)
    return cell
      .toISOString()
      .replace(/T00:00:00.000Z$|(\.000)?Z$/, '')
      .replace('T', ' ');
  if (cell instanceof Uint8Array) return `${cell.length} bytes`;
  const isPlain =
    Array.isArray(cell) ||
    cell instanceof Map ||
    (cell !== null && Object.getPrototypeOf(cell) === Object.prototype);
  return isPlain ? JSON.stringify(cell, asJson) : String(cell);
}

/** The first rows of a table, by position, so that columns may share a name. */
export async function smallTable(
  table: DataFrame,
  rows: number,
  options?: JobOptions,
): Promise<SmallTable> {
  const { columns } = table;
  const taken = await table.toDF(columns.map((_, i) => `c${i}`)).take(rows, options);
  const isKept = (cell: unknown): cell is number | boolean | null =>
    cell === null || typeof cell === 'boolean' || Number.isFinite(cell);
  return {
    columns,
    rows: taken.map((row) =>
      Object.values(row).map((cell) => (isKept(cell) ? cell : cellText(cell))),
    ),
  };
}
