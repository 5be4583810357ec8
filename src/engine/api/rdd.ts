import { checkFlag, checkOptions, checkWhole, invalidArgument } from '../../common/arguments.ts';
import { PercikError } from '../../common/errors.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { refuseMissingMembers } from '../../common/missing-members.ts';
import { refuseSurplusArguments } from '../../common/surplus-arguments.ts';
import { newField } from '../expressions/expr.ts';
import { fromRows } from '../logical/verbs/create.ts';
import { sampleShapes } from '../physical/rdd/actions.ts';
import type { StructField } from '../types/data-type.ts';
import { parseSchema } from '../types/parse-type.ts';
import type { SchemaLike } from '../types/parse-type.ts';
import { isRecord } from '../types/values/from-js.ts';
import { DataFrame } from './dataframe.ts';
import { MISSING_FROM_RDD } from './missing.ts';
import { Call, checkPartitions, MOST_PARTITIONS, partitionsAndOuter } from './rdd/call.ts';
import type { Outer } from './rdd/call.ts';
import { RddPairs } from './rdd/pairs.ts';

function isTypedSchema(schema: unknown): schema is SchemaLike {
  const isNames = Array.isArray(schema) && schema.every((name) => typeof name === 'string');
  return Boolean(schema) && !isNames;
}

/**
 * A lazy, partitioned list of JavaScript values. Functions run on the executors from their text, so
 * each takes the outer variables that it uses as a further argument, and must not change its input.
 */
export class RDD<T> extends RddPairs<T> {
  static {
    refuseSurplusArguments(this, { counts: { sortBy: 3, coalesce: 2 } });
    refuseMissingMembers(this, 'RDD', MISSING_FROM_RDD);
  }

  map<const U, O extends Outer>(fn: (item: T, outer: O) => U, outer?: O): RDD<U> {
    return this.#each('map', fn, outer);
  }

  flatMap<const U, O extends Outer>(fn: (item: T, outer: O) => Iterable<U>, outer?: O): RDD<U> {
    return this.#each('flatMap', fn, outer);
  }

  filter<O extends Outer>(fn: (item: T, outer: O) => unknown, outer?: O): RDD<T> {
    return this.#each('filter', fn, outer);
  }

  mapPartitions<const U, O extends Outer>(
    fn: (items: T[], outer: O) => Iterable<U>,
    outer?: O,
  ): RDD<U> {
    return this.#each('mapPartitions', fn, outer);
  }

  mapPartitionsWithIndex<const U, O extends Outer>(
    fn: (index: number, items: T[], outer: O) => Iterable<U>,
    outer?: O,
  ): RDD<U> {
    return this.#each('mapPartitionsWithIndex', fn, outer);
  }

  /** Each item as the pair `[fn(item), item]`. */
  keyBy<K, O extends Outer>(fn: (item: T, outer: O) => K, outer?: O): RDD<[K, T]> {
    return this.#each('keyBy', fn, outer);
  }

  /** Each partition as one array. */
  glom(): RDD<T[]> {
    const call = new Call('glom');
    return this.mapped(call, call.work('glom'));
  }

  groupBy<K, O extends Outer>(
    fn: (item: T, outer: O) => K,
    numPartitions?: number | O,
    outer?: O,
  ): RDD<[K, T[]]> {
    const [count, variables] = partitionsAndOuter(numPartitions, outer);
    const call = new Call('groupBy', variables);
    return this.shuffled(call, {
      before: call.work('keyBy', [fn]),
      deal: call.work('dealByKey'),
      work: call.work('groupByKey'),
      count,
    });
  }

  /** Items with equal keys keep their order. `false` in place of the options sorts descending. */
  sortBy<O extends Outer>(
    fn: (item: T, outer: O) => unknown,
    options: boolean | { ascending?: boolean; numPartitions?: number } = {},
    outer?: O,
  ): RDD<T> {
    if (typeof options === 'boolean') return this.sortBy(fn, { ascending: options }, outer);
    checkOptions('sortBy', options, ['ascending', 'numPartitions']);
    const call = new Call('sortBy', outer);
    return this.sorted(call, call.work('keyBy', [fn]), options);
  }

  distinct(numPartitions?: number): RDD<T> {
    return this.#asSets('distinct', [], numPartitions);
  }

  /** The different items that are in both. */
  intersection(other: RDD<T>): RDD<T> {
    return this.#asSets('intersection', [other], undefined);
  }

  /** The items that are not in `other`, with their repeats. */
  subtract(other: RDD<T>, numPartitions?: number): RDD<T> {
    return this.#asSets('subtract', [other], numPartitions);
  }

  /** The partitions of both, with repeats. */
  union<U>(other: RDD<U>): RDD<T | U> {
    return this.derive(new Call('union'), (inputs) => ({ kind: 'union', inputs }), [other]);
  }

  /** Every pair of an item from each. */
  cartesian<U>(other: RDD<U>): RDD<[T, U]> {
    const call = new Call('cartesian');
    const work = call.work('cartesian');
    return this.derive(call, (inputs) => ({ kind: 'map', inputs, work, isCrossed: true }), [other]);
  }

  /** Pairs items by their place. Both must have the same partitions, as one made by `map` from the other has. */
  zip<U>(other: RDD<U>): RDD<[T, U]> {
    const call = new Call('zip');
    return this.mapped(call, call.work('zip'), [other]);
  }

  /** Each item with its place, from 0. */
  zipWithIndex(): RDD<[T, number]> {
    const call = new Call('zipWithIndex');
    const survey = { each: call.work('countItems'), all: call.work('firstIndices') };
    const work = call.work('zipWithIndex');
    return this.derive(call, (inputs) => ({ kind: 'map', inputs, work, survey }));
  }

  /** Each item with a number of its own. Those have gaps, and so need no count. */
  zipWithUniqueId(): RDD<[T, number]> {
    const call = new Call('zipWithUniqueId');
    return this.mapped(call, call.work('zipWithUniqueId'));
  }

  /** Deals the items out in turn. */
  repartition(numPartitions: number): RDD<T> {
    const call = new Call('repartition');
    const count = checkWhole('numPartitions', numPartitions, 1, MOST_PARTITIONS);
    return this.shuffled(call, {
      deal: call.work('dealInTurn'),
      work: call.work('unchanged'),
      count,
    });
  }

  /** Fewer partitions, each made of some neighbours. With `shuffle`, it is `repartition`. */
  coalesce(numPartitions: number, shuffle: boolean | { shuffle?: boolean } = false): RDD<T> {
    if (typeof shuffle === 'object') {
      checkOptions('coalesce', shuffle, ['shuffle']);
      return this.coalesce(numPartitions, shuffle.shuffle);
    }
    if (checkFlag('shuffle', shuffle)) return this.repartition(numPartitions);
    const count = checkWhole('numPartitions', numPartitions, 1, MOST_PARTITIONS);
    return this.derive(new Call('coalesce'), (inputs) => ({ kind: 'coalesce', inputs, count }));
  }

  /** Objects, arrays or single values become rows. Unless the schema has types, a job first reads every item for them. */
  async toDF(schema?: SchemaLike | readonly string[], options?: JobOptions): Promise<DataFrame> {
    return withFields(
      this,
      isTypedSchema(schema) ? parseSchema(schema) : await this.#inferFields(schema, options),
    );
  }

  async #inferFields(
    names: readonly string[] | undefined,
    options?: JobOptions,
  ): Promise<readonly StructField[]> {
    const items = await this.run(sampleShapes, null, options);
    if (items.length === 0)
      throw new PercikError(
        'EMPTY_DATA',
        'An empty RDD shows no column types. Give toDF a schema, such as "word string, count long".',
      );
    const rows = items.map((item) => (Array.isArray(item) || isRecord(item) ? item : [item]));
    return fromRows(rows, names, Infinity).output;
  }

  #each<U>(
    name: 'map' | 'flatMap' | 'filter' | 'mapPartitions' | 'mapPartitionsWithIndex' | 'keyBy',
    fn: unknown,
    outer: Outer | undefined,
  ): RDD<U> {
    const call = new Call(name, outer);
    return this.mapped(call, call.work(name, [fn]));
  }

  #asSets(
    name: 'distinct' | 'intersection' | 'subtract',
    others: readonly RDD<T>[],
    numPartitions: number | undefined,
  ): RDD<T> {
    const call = new Call(name);
    const shuffle = {
      before: name === 'subtract' ? undefined : call.work('distinct'),
      deal: call.work('dealByItem'),
      work: call.work(name),
      count: checkPartitions(numPartitions),
    };
    return this.shuffled(call, shuffle, others);
  }
}

function withFields<T>(rdd: RDD<T>, fields: readonly StructField[]): DataFrame {
  const output = fields.map(({ name, type }) => newField(name, { type, nullable: true }));
  return new DataFrame(rdd.session, { kind: 'rdd', rdd: rdd.plan(), output });
}

/** For `createDataFrame`, which cannot wait for a job. */
export function tableOfRdd<T>(rdd: RDD<T>, schema: unknown): DataFrame {
  if (isTypedSchema(schema)) return withFields(rdd, parseSchema(schema));
  throw invalidArgument(
    'createDataFrame needs the types of an RDD\'s columns, such as "word string, count long". To have them found, write await rdd.toDF().',
  );
}
