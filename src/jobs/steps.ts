// A job's analysis is one function that takes a `StepContext`. The job runs that function, and the
// build cuts the same source into the cells of the job's notebook (`scripts/lift`):
//
// - Each doc comment in its body starts a step. The first paragraph is also listed on the job's page.
// - The functions and constants that a step uses are copied into a cell before it, from any file of
//   `src/jobs`, and so is `sideBySide`. They share one scope, so their names must differ.
// - The closing `return` hands the results to the page, and is no part of the notebook.
import type { DataFrame, JobOptions, Percik } from '../index.ts';
import { stepsOf } from './job.ts';
import type { Keep, RunOptions } from './job.ts';

type ChartMaker = (
  data: DataFrame | readonly object[],
  options?: { x?: string; y?: string; title?: string },
) => unknown;

/** What a notebook has for showing things. */
interface Display {
  readonly chart: Readonly<Record<'bar' | 'line' | 'scatter', ChartMaker>>;
  print(...values: unknown[]): void;
}

export interface StepContext<Settings, Survey = unknown> {
  readonly spark: Percik;
  readonly table: DataFrame;
  readonly settings: Settings;
  readonly survey: Survey;
  /** An empty folder for what the steps write. */
  readonly folder: string;
  /** The options of a call that moves the progress bar. A notebook leaves them out. */
  progress(message: string): JobOptions;
  /** The options of any other call. A notebook leaves them out. */
  readonly quietly: JobOptions;
  /** In a notebook this is `cache()`. */
  readonly keep: Keep;
  /** What a cell shows at this point, as one expression. The job does not compute it. */
  show(output: (display: Display) => unknown): void;
}

/** `parts` is how often the steps, and the job after them, call `progress`. */
export function stepContext<Settings, Survey>(
  given: Pick<StepContext<Settings, Survey>, 'table' | 'settings' | 'survey' | 'keep'>,
  options: RunOptions,
  parts: number,
): StepContext<Settings, Survey> {
  const { spark, folder, signal } = options;
  const progress = stepsOf(options, parts);
  return { ...given, spark, folder, progress, quietly: { signal }, show: () => undefined };
}
