import { checkFlag, checkOptions, invalidArgument } from '../../../common/arguments.ts';
import type { JobOptions } from '../../../common/job-options.ts';
import { refuseSurplusArguments } from '../../../common/surplus-arguments.ts';
import type { Work } from '../../logical/rdd-plan.ts';
import { checkFraction } from '../../logical/verbs/rows.ts';
import type { JoinKind } from '../../physical/rdd/operations/by-key.ts';
import { describeJs, isRecord } from '../../types/values/from-js.ts';
import type { RDD } from '../rdd.ts';
import { seedOf } from '../seed.ts';
import type { SeedOption } from '../seed.ts';
import type { ActionOptions } from './actions.ts';
import { Call, checkPartitions, optional, partitionsAndOuter } from './call.ts';
import type { Outer } from './call.ts';
import { RddStatistics } from './statistics.ts';

export type KeyOf<T> = T extends readonly [infer Key, unknown] ? Key : unknown;
export type ValueOf<T> = T extends readonly [unknown, infer Value] ? Value : unknown;

export interface KeyOrder<Key> {
  readonly ascending?: boolean;
  readonly numPartitions?: number;
  /** What to sort by, in place of the key itself. */
  readonly keyfunc?: (key: Key) => unknown;
}

/** The part of an RDD that is for `[key, value]` pairs. */
export class RddPairs<T> extends RddStatistics<T> {
  static {
    refuseSurplusArguments(this, {
      variadic: ['groupWith'],
      counts: { sortByKey: 2, repartitionAndSortWithinPartitions: 2 },
    });
  }

  keys(): RDD<KeyOf<T>> {
    const call = new Call('keys');
    return this.mapped(call, call.work('keys'));
  }

  values(): RDD<ValueOf<T>> {
    const call = new Call('values');
    return this.mapped(call, call.work('values'));
  }

  mapValues<U, O extends Outer>(
    fn: (value: ValueOf<T>, outer: O) => U,
    outer?: O,
  ): RDD<[KeyOf<T>, U]> {
    const call = new Call('mapValues', outer);
    return this.mapped(call, call.work('mapValues', [fn]));
  }

  flatMapValues<U, O extends Outer>(
    fn: (value: ValueOf<T>, outer: O) => Iterable<U>,
    outer?: O,
  ): RDD<[KeyOf<T>, U]> {
    const call = new Call('flatMapValues', outer);
    return this.mapped(call, call.work('flatMapValues', [fn]));
  }

  /** Combines each key's values, first within partitions and then across them. */
  reduceByKey<O extends Outer>(
    fn: (a: ValueOf<T>, b: ValueOf<T>, outer: O) => ValueOf<T>,
    numPartitions?: number | O,
    outer?: O,
  ): RDD<[KeyOf<T>, ValueOf<T>]> {
    const [count, variables] = partitionsAndOuter(numPartitions, outer);
    const call = new Call('reduceByKey', variables);
    return this.#combined(call, call.work('reduceByKey', [fn]), fn, count);
  }

  /** `zeroValue` starts each key in each partition. */
  foldByKey<O extends Outer>(
    zeroValue: ValueOf<T> | number | string,
    fn: (total: ValueOf<T>, value: ValueOf<T>, outer: O) => ValueOf<T> | number | string,
    numPartitions?: number | O,
    outer?: O,
  ): RDD<[KeyOf<T>, ValueOf<T>]> {
    const [count, variables] = partitionsAndOuter(numPartitions, outer);
    const call = new Call('foldByKey', variables);
    return this.#combined(call, call.work('foldByKey', [fn], zeroValue), fn, count);
  }

  /** `seqFunc` takes a key's values in one partition into a total, and `combFunc` adds those totals. */
  aggregateByKey<U, O extends Outer>(
    zeroValue: U,
    seqFunc: (total: U, value: ValueOf<T>, outer: O) => U,
    combFunc: (a: U, b: U, outer: O) => U,
    numPartitions?: number | O,
    outer?: O,
  ): RDD<[KeyOf<T>, U]> {
    const [count, variables] = partitionsAndOuter(numPartitions, outer);
    const call = new Call('aggregateByKey', variables);
    return this.#combined(call, call.work('foldByKey', [seqFunc], zeroValue), combFunc, count);
  }

  /** Like `aggregateByKey`, where `createCombiner` makes a total of a key's first value. */
  combineByKey<U, O extends Outer>(
    createCombiner: (value: ValueOf<T>, outer: O) => U,
    mergeValue: (total: U, value: ValueOf<T>, outer: O) => U,
    mergeCombiners: (a: U, b: U, outer: O) => U,
    numPartitions?: number | O,
    outer?: O,
  ): RDD<[KeyOf<T>, U]> {
    const [count, variables] = partitionsAndOuter(numPartitions, outer);
    const call = new Call('combineByKey', variables);
    const before = call.work('combineByKey', [createCombiner, mergeValue]);
    return this.#combined(call, before, mergeCombiners, count);
  }

  groupByKey(numPartitions?: number): RDD<[KeyOf<T>, ValueOf<T>[]]> {
    return this.#byKey(new Call('groupByKey'), 'groupByKey', [], numPartitions);
  }

  /** A pair goes to the partition `partitionFunc(key) % numPartitions`. */
  partitionBy<O extends Outer>(
    numPartitions: number,
    partitionFunc?: (key: KeyOf<T>, outer: O) => number,
    outer?: O,
  ): RDD<T> {
    const call = new Call('partitionBy', outer);
    const deal = call.work('dealByKey', optional(partitionFunc));
    const count = checkPartitions(numPartitions);
    return this.shuffled(call, { deal, work: call.work('unchanged'), count });
  }

  /** Pairs with equal keys keep their order. `false` in place of the options sorts descending. */
  sortByKey(options: boolean | KeyOrder<KeyOf<T>> = {}, outer?: Outer): RDD<T> {
    if (typeof options === 'boolean') return this.sortByKey({ ascending: options }, outer);
    checkOptions('sortByKey', options, ['ascending', 'numPartitions', 'keyfunc']);
    const call = new Call('sortByKey', outer);
    return this.sorted(call, call.work('keyByKey', optional(options.keyfunc)), options);
  }

  /** `partitionBy`, and then each partition in the order of its keys. */
  repartitionAndSortWithinPartitions(
    options: number | (KeyOrder<KeyOf<T>> & { partitionFunc?: (key: KeyOf<T>) => number }) = {},
    outer?: Outer,
  ): RDD<T> {
    const caller = 'repartitionAndSortWithinPartitions';
    const given = typeof options === 'number' ? { numPartitions: options } : options;
    checkOptions(caller, given, ['numPartitions', 'partitionFunc', 'ascending', 'keyfunc']);
    const { numPartitions, partitionFunc, ascending = true, keyfunc } = given;
    const call = new Call(caller, outer);
    const shuffle = {
      deal: call.work('dealByKey', optional(partitionFunc)),
      work: call.work('keyByKey', optional(keyfunc)),
      count: checkPartitions(numPartitions),
    };
    const work = call.work('sortedValues', [], checkFlag('ascending', ascending));
    return this.derive(call, (inputs) => ({
      kind: 'map',
      inputs: [{ kind: 'shuffle', inputs, ...shuffle }],
      work,
    }));
  }

  join<U>(other: RDD<U>, numPartitions?: number): RDD<[KeyOf<T>, [ValueOf<T>, ValueOf<U>]]> {
    return this.#join('join', 'inner', other, numPartitions);
  }

  leftOuterJoin<U>(
    other: RDD<U>,
    numPartitions?: number,
  ): RDD<[KeyOf<T>, [ValueOf<T>, ValueOf<U> | null]]> {
    return this.#join('leftOuterJoin', 'left', other, numPartitions);
  }

  rightOuterJoin<U>(
    other: RDD<U>,
    numPartitions?: number,
  ): RDD<[KeyOf<U>, [ValueOf<T> | null, ValueOf<U>]]> {
    return this.#join('rightOuterJoin', 'right', other, numPartitions);
  }

  fullOuterJoin<U>(
    other: RDD<U>,
    numPartitions?: number,
  ): RDD<[KeyOf<T> | KeyOf<U>, [ValueOf<T> | null, ValueOf<U> | null]]> {
    return this.#join('fullOuterJoin', 'full', other, numPartitions);
  }

  /** Each key with its values here, and its values in `other`. */
  cogroup<U>(other: RDD<U>, numPartitions?: number): RDD<[KeyOf<T>, [ValueOf<T>[], ValueOf<U>[]]]> {
    return this.#byKey(new Call('cogroup'), 'cogroup', [other], numPartitions);
  }

  /** `cogroup` for any number of RDDs. */
  groupWith(...others: RDD<unknown>[]): RDD<[KeyOf<T>, unknown[][]]> {
    return this.#byKey(new Call('groupWith'), 'cogroup', others, undefined);
  }

  /** The pairs whose key is not in `other`. */
  subtractByKey<U>(other: RDD<U>, numPartitions?: number): RDD<T> {
    return this.#byKey(new Call('subtractByKey'), 'subtractByKey', [other], numPartitions);
  }

  /** Like `sample`, with a fraction for each key. */
  sampleByKey(
    withReplacement: boolean,
    fractions: ReadonlyMap<KeyOf<T>, number> | Readonly<Record<string, number>>,
    seed?: SeedOption,
  ): RDD<T> {
    if (!(fractions instanceof Map) && !isRecord(fractions))
      throw invalidArgument(
        `sampleByKey cannot use the fractions ${describeJs(fractions)}. Give a Map, or an object such as { a: 0.2, b: 0.1 }.`,
      );
    const entries: [unknown, number][] =
      fractions instanceof Map ? [...fractions] : Object.entries(fractions);
    checkFlag('withReplacement', withReplacement);
    for (const [, fraction] of entries) checkFraction(fraction, withReplacement);
    const call = new Call('sampleByKey');
    const draw = { withReplacement, fractions: entries, seed: seedOf('sampleByKey', seed) };
    return this.mapped(call, call.work('sampleByKey', [], draw));
  }

  /** Of a key's several values, the last is kept. */
  async collectAsMap(options?: JobOptions): Promise<Map<KeyOf<T>, ValueOf<T>>> {
    const call = new Call('collectAsMap');
    const work = call.work('lastByKey');
    return new Map((await this.summarize(work, work, options)) as [KeyOf<T>, ValueOf<T>][]);
  }

  async countByKey(options?: JobOptions): Promise<Map<KeyOf<T>, number>> {
    const call = new Call('countByKey');
    const counts = await this.summarize(call.work('countByKey'), call.work('sumByKey'), options);
    return new Map(counts as [KeyOf<T>, number][]);
  }

  /** `reduceByKey`, whose result comes to the program. */
  async reduceByKeyLocally(
    fn: (a: ValueOf<T>, b: ValueOf<T>) => ValueOf<T>,
    options?: ActionOptions,
  ): Promise<Map<KeyOf<T>, ValueOf<T>>> {
    const [call, job] = Call.ofAction('reduceByKeyLocally', options);
    const work = call.work('reduceByKey', [fn]);
    return new Map((await this.summarize(work, work, job)) as [KeyOf<T>, ValueOf<T>][]);
  }

  /** The values of one key. */
  async lookup(key: KeyOf<T>, options?: JobOptions): Promise<ValueOf<T>[]> {
    const call = new Call('lookup');
    return this.mapped<ValueOf<T>>(call, call.work('lookup', [], key)).collect(options);
  }

  /** @internal `before` puts each item under what it is sorted by. */
  sorted(call: Call, before: Work, order: Omit<KeyOrder<unknown>, 'keyfunc'>): RDD<T> {
    const ascending = checkFlag('ascending', order.ascending ?? true);
    return this.shuffled(call, {
      before,
      survey: { each: call.work('samplePairs'), all: call.work('findBounds', [], ascending) },
      deal: call.work('dealByRange', [], ascending),
      work: call.work('sortedValues', [], ascending),
      count: checkPartitions(order.numPartitions),
    });
  }

  #combined<U>(call: Call, before: Work, merge: unknown, count: number | undefined): RDD<U> {
    const work = call.work('reduceByKey', [merge]);
    return this.shuffled(call, { before, deal: call.work('dealByKey'), work, count });
  }

  #byKey<U>(
    call: Call,
    operation: 'groupByKey' | 'cogroup' | 'subtractByKey',
    others: readonly RddStatistics<unknown>[],
    numPartitions: number | undefined,
  ): RDD<U> {
    const count = checkPartitions(numPartitions);
    const work = call.work(operation);
    return this.shuffled(call, { deal: call.work('dealByKey'), work, count }, others);
  }

  #join<U, V>(caller: string, how: JoinKind, other: RDD<U>, numPartitions?: number): RDD<V> {
    const call = new Call(caller);
    const count = checkPartitions(numPartitions);
    const work = call.work('join', [], how);
    return this.shuffled(call, { deal: call.work('dealByKey'), work, count }, [other]);
  }
}
