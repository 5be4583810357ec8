import type { Rebuilt } from '../../functions/user-code.ts';
import type { Items } from '../../logical/rdd-plan.ts';
import type { Dataset } from '../../runtime/dataset.ts';
import type { Job } from '../../runtime/program.ts';
import { Registry } from '../../runtime/registry.ts';

/** What an operation is given for one partition. */
export interface Partition<Data = null> {
  readonly items: readonly unknown[];
  /** The items of the second input, if there is one. Those of any further ones follow. */
  readonly others: readonly (readonly unknown[])[];
  readonly index: number;
  /** The number of partitions that are being made. */
  readonly count: number;
  readonly caller: string;
  readonly calls: readonly Rebuilt[];
  readonly data: Data;
  /** What the survey found, if there was one. */
  readonly surveyed: readonly unknown[];
}

/** Gives the new items of a partition, or for a shuffle's sending side, its piles. */
export type Operation<Data = null> = (partition: Partition<Data>) => readonly unknown[];

export interface NamedOperation {
  readonly name: string;
  readonly run: Operation<never>;
}

export const operations = new Registry<NamedOperation>('RDD operation', 'rdd/operations/list.ts');

/** A rarer way for an RDD to begin. */
export interface Reader {
  readonly name: string;
  read(job: Job, args: never): Promise<Dataset<Items>>;
}

export const readers = new Registry<Reader>('RDD reader', 'rdd/python/list.ts');
