import type { FolderMode } from '../../storage/types.ts';
import type { WriteTerms } from '../../storage/write-files.ts';
import type { LoadExtra } from './extras/extras.ts';
import type { FileHandle } from './file-handle.ts';
import type { Settings } from './settings.ts';
import type { Dataset } from './dataset.ts';
import { Registry } from './registry.ts';

export interface CacheKind {
  /** What people see it as. */
  readonly label: string;
  /** Unlike an RDD's items, a table's rows are the same once copied to another executor. */
  readonly isTable: boolean;
}

/** Kept datasets that outlive the job that made them, by name. */
export interface Caches {
  get<T>(name: string): Dataset<T> | undefined;
  /** Holds the dataset until it is deleted. */
  set(name: string, dataset: Dataset<unknown>, kind: CacheKind): void;
  /** Holds a table while there is room: the least lately used of these make way, once their `bytes` pass `room`. */
  offer(name: string, dataset: Dataset<unknown>, label: string, bytes: number, room: number): void;
  delete(name: string): void;
}

/** A query's plan as it was written, after the optimiser, and as it ran. A form not yet known is empty. */
export interface PrintedPlan {
  readonly logical: string;
  readonly optimized: string;
  readonly physical: string;
}

/** It is called only if the record has room. */
export type PrintPlan = () => Partial<PrintedPlan>;

/** What a program on the driver can ask of the cluster. */
export interface Job {
  readonly settings: Settings;
  readonly caches: Caches;
  readonly extra: LoadExtra;
  /**
   * Runs a stage: computes the partitions and brings them to the driver, in partition order.
   * Merging them in that order makes an answer the same on any number of executors. It fails
   * once they come to more than the setting `resultBytes`.
   */
  collect<T>(dataset: Dataset<T>): Promise<T[]>;
  /** Like `collect`, but hands each value over in turn and holds none, so that any amount may pass. */
  each<T>(dataset: Dataset<T>, take: (value: T) => void): Promise<void>;
  /** Makes a kept dataset now, and leaves it on the executors. */
  compute(dataset: Dataset<unknown>): Promise<void>;
  /** Frees a kept dataset, or a shuffle's input, before the job ends. Should it be needed after all, it is made again. */
  release(dataset: Dataset<unknown>): void;
  /** Says that the stages up to the next such call take the job to `fraction` of its work. */
  expect(fraction: number, message: string): void;
  /** Offers a plan to the record of the job. It gives a function that adds the plan's later forms. */
  explain(print: PrintPlan): (printMore: PrintPlan) => void;
  /** Bytes `[start, end)` of a file, cut short at its end. */
  read(file: FileHandle, start: number, end: number): Promise<Uint8Array>;
  exists(path: string): Promise<boolean>;
  /** Stores files in a folder, by name, all at one moment. */
  writeFolder(
    path: string,
    files: ReadonlyMap<string, Blob>,
    mode: FolderMode,
    terms?: WriteTerms,
  ): Promise<void>;
  /** The files at a stored path, folder or glob, in name order. */
  findFiles(path: string): Promise<FileHandle[]>;
}

/** The dataset that is cached under a name, made and cached first if there is none. */
export async function throughCache<T>(
  { caches }: Job,
  name: string,
  kind: CacheKind,
  make: () => Promise<Dataset<T>>,
): Promise<Dataset<T>> {
  const fresh = caches.get<T>(name) ?? (await make()).keep();
  // Another job may have got there while this one ran its stages.
  const dataset = caches.get<T>(name) ?? fresh;
  caches.set(name, dataset, kind);
  return dataset;
}

/** Work that the driver leads: a query, a file's inspection, a training loop. */
export interface Program<Args, Result> {
  readonly name: string;
  /** `Args` and `Result` must be plain data. */
  run(job: Job, args: Args): Promise<Result>;
  /** As for a step. */
  readonly fresh: boolean;
}

export type AnyProgram = Program<unknown, unknown>;

export const programs = new Registry<AnyProgram>('program', 'the nearest list.ts');

export function defineProgram<Args, Result>(
  name: string,
  run: (job: Job, args: Args) => Promise<Result>,
  { fresh = false } = {},
): Program<Args, Result> {
  return { name, run, fresh };
}
