import type { FileHandle } from '../formats/source.ts';
import type { Batch } from '../columns/column.ts';
import type { Plan } from '../plans/plan.ts';
import type { Settings } from '../settings.ts';
import type { Dataset } from './dataset.ts';
import { Registry } from './registry.ts';

/** What a program on the driver can ask of the cluster. */
export interface Job {
  readonly settings: Settings;
  /** The partitions of a plan. Runs whatever stages come before its last shuffle. */
  execute(plan: Plan): Promise<Dataset<Batch>>;
  /**
   * Computes the partitions (all, by default) and brings them to the driver, in partition order.
   * Merging them in that order makes an answer the same on any number of executors.
   */
  collect<T>(dataset: Dataset<T>, partitions?: readonly number[]): Promise<T[]>;
  /**
   * The same data, left on the executor that first computes each partition, where later tasks
   * then run. It is dropped when the job ends, and recomputed if its executor is lost.
   */
  keep<T>(dataset: Dataset<T>): Dataset<T>;
  /** Says that the stages which follow take the job up to `fraction` of its work. */
  expect(fraction: number, message: string): void;
  /** The files at a stored path, folder or glob, in name order. */
  open(path: string): Promise<FileHandle[]>;
}

/** Work that the driver leads: a query, a file's inspection, a training loop. */
export interface Program<Args, Result> {
  readonly name: string;
  /** `Args` and `Result` must be plain data. */
  run(job: Job, args: Args): Promise<Result>;
}

export const programs = new Registry<Program<unknown, unknown>>();

export function defineProgram<Args, Result>(
  name: string,
  run: (job: Job, args: Args) => Promise<Result>,
): Program<Args, Result> {
  return programs.add({ name, run });
}
