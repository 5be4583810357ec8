import { checkWhole } from '../../../common/arguments.ts';
import { PercikError } from '../../../common/errors.ts';
import type { JobOptions } from '../../../common/job-options.ts';
import { refuseSurplusArguments } from '../../../common/surplus-arguments.ts';
import type { Work } from '../../logical/rdd-plan.ts';
import * as actions from '../../physical/rdd/actions.ts';
import { isRecord } from '../../types/values/from-js.ts';
import { Call, optional } from './call.ts';
import type { Outer } from './call.ts';
import { RddLineage } from './lineage.ts';

/** What an action's function is handed, together with `signal` and `onProgress`. */
export type ActionOptions = Outer & JobOptions;

/** What items are ordered by: a function, or options that hold it as `key`. */
export type OrderKey<T> =
  ((item: T) => unknown) | (ActionOptions & { readonly key?: (item: T) => unknown });

export function emptyRdd(caller: string): PercikError {
  return new PercikError(
    'EMPTY_DATA',
    `${caller} has no answer for an empty RDD. Check isEmpty() first.`,
  );
}

/** The part of an RDD that runs it, whatever its items are. */
export class RddActions<T> extends RddLineage {
  static {
    refuseSurplusArguments(this, { counts: { treeReduce: 3, treeAggregate: 5 } });
  }

  collect(options?: JobOptions): Promise<T[]> {
    return this.run(actions.collect, null, options) as Promise<T[]>;
  }

  /** The items for `for await`. Only one partition at a time comes to the program. */
  async *toLocalIterator(options?: JobOptions): AsyncGenerator<T> {
    const call = new Call('toLocalIterator');
    // Otherwise any shuffle would run again for each partition.
    const kept = this.mapped<T>(call, call.work('unchanged')).cache();
    try {
      await kept.count(options);
      const count = await kept.getNumPartitions(options);
      for (let partition = 0; partition < count; partition++)
        yield* (await kept.run(actions.collect, partition, options)) as T[];
    } finally {
      kept.unpersist();
    }
  }

  async take(n: number, options?: JobOptions): Promise<T[]> {
    return (await this.run(actions.take, checkWhole('take(n)', n, 0), options)) as T[];
  }

  /** Null if there is none. */
  async first(options?: JobOptions): Promise<T | null> {
    return (await this.take(1, options))[0] ?? null;
  }

  async isEmpty(options?: JobOptions): Promise<boolean> {
    return (await this.take(1, options)).length === 0;
  }

  count(options?: JobOptions): Promise<number> {
    return this.run(actions.count, null, options);
  }

  /** How often each item occurs. */
  async countByValue(options?: JobOptions): Promise<Map<T, number>> {
    const call = new Call('countByValue');
    const counts = await this.summarize(call.work('countByValue'), call.work('sumByKey'), options);
    return new Map(counts as [T, number][]);
  }

  getNumPartitions(options?: JobOptions): Promise<number> {
    return this.run(actions.countPartitions, null, options);
  }

  async foreach(fn: (item: T) => unknown, options?: ActionOptions): Promise<void> {
    const [call, job] = Call.ofAction('foreach', options);
    await this.mapped(call, call.work('foreach', [fn])).count(job);
  }

  async foreachPartition(fn: (items: T[]) => unknown, options?: ActionOptions): Promise<void> {
    const [call, job] = Call.ofAction('foreachPartition', options);
    await this.mapped(call, call.work('foreachPartition', [fn])).count(job);
  }

  async reduce(fn: (a: T, b: T) => T, options?: ActionOptions): Promise<T> {
    const [call, job] = Call.ofAction('reduce', options);
    const work = call.work('reduce', [fn]);
    const results = await this.summarize(work, work, job);
    if (results.length === 0) throw emptyRdd('reduce');
    return results[0] as T;
  }

  /** `zeroValue` starts each partition, and then the whole. */
  async fold(zeroValue: T, op: (total: T, item: T) => T, options?: ActionOptions): Promise<T> {
    const [call, job] = Call.ofAction('fold', options);
    const work = call.work('fold', [op], zeroValue);
    return (await this.summarize(work, work, job))[0] as T;
  }

  /** `seqOp` takes the items of a partition into a total, and `combOp` adds those totals. */
  async aggregate<U>(
    zeroValue: U,
    seqOp: (total: U, item: T) => U,
    combOp: (a: U, b: U) => U,
    options?: ActionOptions,
  ): Promise<U> {
    const [call, job] = Call.ofAction('aggregate', options);
    const each = call.work('fold', [seqOp], zeroValue);
    return (await this.summarize(each, call.work('fold', [combOp], zeroValue), job))[0] as U;
  }

  /** The same as `reduce`. The depth only tunes Spark. */
  async treeReduce(fn: (a: T, b: T) => T, depth = 2, options?: ActionOptions): Promise<T> {
    checkWhole('depth', depth, 1);
    return this.reduce(fn, options);
  }

  /** Like `aggregate`, but `zeroValue` starts only the partitions. The depth only tunes Spark. */
  async treeAggregate<U>(
    zeroValue: U,
    seqOp: (total: U, item: T) => U,
    combOp: (a: U, b: U) => U,
    depth = 2,
    options?: ActionOptions,
  ): Promise<U> {
    checkWhole('depth', depth, 1);
    const [call, job] = Call.ofAction('treeAggregate', options);
    const each = call.work('fold', [seqOp], zeroValue);
    const totals = await this.summarize(each, call.work('reduce', [combOp]), job);
    return totals.length > 0 ? (totals[0] as U) : zeroValue;
  }

  /** The `num` least items, in order. */
  takeOrdered(num: number, key?: OrderKey<T>, options?: ActionOptions): Promise<T[]> {
    return this.#firstInOrder('takeOrdered', num, true, key, options);
  }

  /** The `num` greatest items, the greatest first. */
  top(num: number, key?: OrderKey<T>, options?: ActionOptions): Promise<T[]> {
    return this.#firstInOrder('top', num, false, key, options);
  }

  async min(key?: OrderKey<T>, options?: ActionOptions): Promise<T> {
    const found = await this.#firstInOrder('min', 1, true, key, options);
    if (found.length === 0) throw emptyRdd('min');
    return found[0];
  }

  async max(key?: OrderKey<T>, options?: ActionOptions): Promise<T> {
    const found = await this.#firstInOrder('max', 1, false, key, options);
    if (found.length === 0) throw emptyRdd('max');
    return found[0];
  }

  /** Writes a new folder with a file for each partition and a line for each item: arrays and objects as JSON. */
  saveAsTextFile(path: string, options?: JobOptions): Promise<void> {
    return this.run(actions.saveAsTextFile, path, options);
  }

  /** @internal `each` sums up every partition, and `all` those summaries. */
  summarize(each: Work, all: Work, options?: JobOptions): Promise<readonly unknown[]> {
    return this.run(actions.reduce, { each, all }, options);
  }

  async #firstInOrder(
    caller: string,
    num: number,
    isAscending: boolean,
    by: OrderKey<T> = {},
    options: ActionOptions = {},
  ): Promise<T[]> {
    const { key, ...given } = isRecord(by) ? by : { key: by };
    const [call, job] = Call.ofAction(caller, { ...given, ...options });
    const ranking = { most: checkWhole(`${caller}(num)`, num, 0), isAscending };
    const work = call.work('firstInOrder', optional(key), ranking);
    return (await this.summarize(work, work, job)) as T[];
  }
}
