import type { Batch } from '../columns/column.ts';
import type { Packed } from '../columns/pack.ts';
import type { Memo } from '../compute/memo.ts';
import type { Step } from './step.ts';

/** One partition of a dataset. */
export interface Part<T> {
  readonly dataset: Dataset<T>;
  readonly partition: number;
}

/** How a dataset's partitions are made, and so made again after a loss. */
type Lineage =
  | { readonly kind: 'values'; readonly values: readonly unknown[] }
  | {
      readonly kind: 'map';
      readonly parent: Dataset<unknown>;
      readonly step: string;
      readonly args: unknown;
      /** What the name of a stage says of it. */
      readonly labels: readonly string[];
    }
  | { readonly kind: 'merge'; readonly groups: readonly (readonly Part<unknown>[])[] }
  | { readonly kind: 'pick'; readonly parts: readonly Part<unknown>[] }
  | { readonly kind: 'kept' | 'memo'; readonly parent: Dataset<unknown> }
  | {
      readonly kind: 'shuffle';
      readonly parent: Dataset<unknown>;
      readonly form: ShuffleForm;
      readonly label?: string;
    };

/** What a shuffle's input holds: batches to take whole, packed runs of rows, or piles of plain values. */
export type ShuffleForm = 'whole' | 'packed' | 'dealt';

let lastId = 0;

/**
 * A lazy, partitioned collection with one `T` in each partition, like Spark's RDD. It lives on the
 * driver and holds no data; `Job.collect` runs it.
 */
export class Dataset<T> {
  readonly id = ++lastId;
  declare private readonly element: T;

  private constructor(
    readonly partitions: number,
    readonly lineage: Lineage,
  ) {}

  /** A partition for each value. The values must be plain data. */
  static of<T>(values: readonly T[]): Dataset<T> {
    return new Dataset(values.length, { kind: 'values', values });
  }

  /** Partitions of other datasets, in a new order. */
  static pick<T>(parts: readonly Part<T>[]): Dataset<T> {
    return new Dataset(parts.length, { kind: 'pick', parts });
  }

  /** A partition for each group, which holds the values of all its parts. */
  static merge<T>(groups: readonly (readonly Part<T>[])[]): Dataset<readonly T[]> {
    return new Dataset(groups.length, { kind: 'merge', groups });
  }

  /** All the rows in one partition, in order. */
  static gather(parent: Dataset<Batch>): Dataset<Batch> {
    return new Dataset(1, { kind: 'shuffle', parent: parent.keep(), form: 'whole' });
  }

  /** Like `gather`, for rows that every executor fetches for itself. */
  static broadcast(parent: Dataset<Batch>): Dataset<Batch> {
    return new Dataset(1, {
      kind: 'shuffle',
      parent: parent.keep(),
      form: 'whole',
      label: 'broadcast',
    });
  }

  /** Partition `i` gets run `i` of each partition, in order. */
  static shuffle(runs: Dataset<Packed>, partitions: number): Dataset<Batch> {
    return new Dataset(partitions, { kind: 'shuffle', parent: runs.keep(), form: 'packed' });
  }

  /** Shuffles plain values that are dealt already: partition `i` gets pile `i` of each partition, in order. */
  static exchange<T>(piles: Dataset<readonly T[]>, partitions: number): Dataset<T[]> {
    return new Dataset(partitions, { kind: 'shuffle', parent: piles.keep(), form: 'dealt' });
  }

  map<Args, Output>(
    step: Step<T, Args, Output>,
    args: NoInfer<Args>,
    labels: readonly string[] = [step.name],
  ): Dataset<Output> {
    return new Dataset(this.partitions, {
      kind: 'map',
      parent: this,
      step: step.name,
      args,
      labels,
    });
  }

  /** Pairs partitions of the same index. */
  zip<U>(other: Dataset<U>): Dataset<readonly [T, U]> {
    const groups = this.parts().map((part) => [
      part,
      { dataset: other, partition: part.partition },
    ]);
    return new Dataset(this.partitions, { kind: 'merge', groups });
  }

  /**
   * The same data, left on the executor that first computes each partition, where later tasks then
   * run. It is dropped when the job ends. Where memory is short its typed arrays are spilled, so it must be plain data.
   */
  keep(): Dataset<T> {
    if (this.lineage.kind === 'kept') return this;
    return new Dataset(this.partitions, { kind: 'kept', parent: this });
  }

  /**
   * For a value that cannot be spilled, and is quickly made from a kept parent. An executor remembers
   * it while there is room, and otherwise makes it for each task. It gives its size as `bytes`, and is told by `release`.
   */
  memo(this: Dataset<T & Memo>): Dataset<T> {
    return new Dataset(this.partitions, { kind: 'memo', parent: this });
  }

  /** Its partitions in order, a few at a time, for results too large to collect at once. */
  inBatches(most: number): Dataset<T>[] {
    const [parts, size] = [this.parts(), Math.max(1, Math.floor(most))];
    return Array.from({ length: Math.ceil(parts.length / size) }, (_, i) =>
      Dataset.pick(parts.slice(i * size, (i + 1) * size)),
    );
  }

  parts(): Part<T>[] {
    return Array.from({ length: this.partitions }, (_, partition) => ({
      dataset: this,
      partition,
    }));
  }
}
