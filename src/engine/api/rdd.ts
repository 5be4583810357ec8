import { checkFlag, checkOptions, checkWhole, invalidArgument } from '../../common/arguments.ts';
import { PercikError } from '../../common/errors.ts';
import { inputsFirst } from '../../common/graph.ts';
import { checkJobOptions } from '../../common/job-options.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { refuseSurplusArguments } from '../../common/surplus-arguments.ts';
import { runAfterCheckpoints } from './checkpoints.ts';
import { DataFrame } from './dataframe.ts';
import { newCacheName, uncache } from './session.ts';
import type { Session } from './session.ts';
import { newField } from '../expressions/expr.ts';
import { sourceOf } from '../functions/user-code.ts';
import { parseSchema } from '../types/parse-type.ts';
import type { SchemaLike } from '../types/parse-type.ts';
import type { StructField } from '../types/data-type.ts';
import { describeJs, isRecord } from '../types/values/from-js.ts';
import { fromRows } from '../logical/verbs/create.ts';
import * as actions from '../physical/rdd/actions.ts';
import { printLineage } from '../logical/rdd-plan.ts';
import type { Closure, RddPlan, Transform } from '../logical/rdd-plan.ts';

/** The outer variables that a function uses, such as `{ limit, stopWords }`. */
export type Outer = Readonly<Record<string, unknown>>;

export type KeyOf<T> = T extends readonly [infer Key, unknown] ? Key : unknown;
export type ValueOf<T> = T extends readonly [unknown, infer Value] ? Value : unknown;

export const MOST_PARTITIONS = 10_000;

/** Refuses what cannot cross to another thread, and keeps later changes from reaching the executors. */
export function copyForExecutors<T>(what: string, value: T): T {
  try {
    return structuredClone(value);
  } catch {
    throw invalidArgument(
      `${what} cannot be sent to the executors. Give plain data, such as arrays, objects, Maps and Sets, with no function in it.`,
    );
  }
}

function closure(name: string, code: unknown, outer: Outer = {}): Closure {
  if (
    !isRecord(outer) ||
    Object.keys(outer).some((key) => !/^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(key))
  )
    throw invalidArgument(
      `${name} takes its function's outer variables by name, but got ${describeJs(outer)}. Write them as { limit }.`,
    );
  return {
    name,
    source: sourceOf(name, code),
    outer: copyForExecutors(`A variable given to ${name}`, outer),
  };
}

function partitions(count: number | undefined): number | undefined {
  return count === undefined ? count : checkWhole('numPartitions', count, 1, MOST_PARTITIONS);
}

/**
 * A lazy, partitioned list of JavaScript values. Functions run on the executors from their text, so
 * each takes the outer variables that it uses as a further argument, and must not change its input.
 */
export class RDD<T> {
  static {
    refuseSurplusArguments(this, { variadic: ['unpersist'], counts: { sortBy: 3 } });
  }

  readonly #session: Session;
  /** Called at each action, since an input may be cached after this was made from it. */
  readonly #describe: (...inputs: RddPlan[]) => RddPlan;
  readonly #inputs: readonly RDD<unknown>[];
  #cacheName: string | undefined;

  /** @internal */
  constructor(
    session: Session,
    describe: (...inputs: RddPlan[]) => RddPlan,
    inputs: readonly RDD<unknown>[] = [],
  ) {
    this.#inputs = inputs;
    this.#session = session;
    this.#describe = describe;
  }

  map<const U, O extends Outer>(fn: (item: T, outer: O) => U, outer?: O): RDD<U> {
    return this.#transform('map', closure('map', fn, outer));
  }

  flatMap<const U, O extends Outer>(fn: (item: T, outer: O) => Iterable<U>, outer?: O): RDD<U> {
    return this.#transform('flatMap', closure('flatMap', fn, outer));
  }

  filter<O extends Outer>(fn: (item: T, outer: O) => unknown, outer?: O): RDD<T> {
    return this.#transform('filter', closure('filter', fn, outer));
  }

  mapPartitions<const U, O extends Outer>(
    fn: (items: T[], outer: O) => Iterable<U>,
    outer?: O,
  ): RDD<U> {
    return this.#transform('mapPartitions', closure('mapPartitions', fn, outer));
  }

  mapValues<U, O extends Outer>(
    fn: (value: ValueOf<T>, outer: O) => U,
    outer?: O,
  ): RDD<[KeyOf<T>, U]> {
    return this.#transform('mapValues', closure('mapValues', fn, outer));
  }

  /** Each partition as one array. */
  glom(): RDD<T[]> {
    return this.#transform('mapPartitions', {
      name: 'glom',
      source: '(items) => [items]',
      outer: {},
    });
  }

  /** Combines each key's values, first within partitions and then across them. */
  reduceByKey<O extends Outer>(
    fn: (a: ValueOf<T>, b: ValueOf<T>, outer: O) => ValueOf<T>,
    numPartitions?: number | O,
    outer?: O,
  ): RDD<[KeyOf<T>, ValueOf<T>]> {
    if (typeof numPartitions === 'object')
      return this.reduceByKey(fn, undefined, { ...numPartitions, ...outer });
    const [code, count] = [closure('reduceByKey', fn, outer), partitions(numPartitions)];
    return this.#derive((input) => ({ kind: 'reduceByKey', input, code, count }));
  }

  groupByKey(numPartitions?: number): RDD<[KeyOf<T>, ValueOf<T>[]]> {
    const count = partitions(numPartitions);
    return this.#derive((input) => ({ kind: 'groupByKey', input, count }));
  }

  /** Items with equal keys keep their order. `false` in place of the options sorts descending. */
  sortBy<O extends Outer>(
    fn: (item: T, outer: O) => unknown,
    options: boolean | { ascending?: boolean; numPartitions?: number } = {},
    outer?: O,
  ): RDD<T> {
    if (typeof options === 'boolean') return this.sortBy(fn, { ascending: options }, outer);
    checkOptions('sortBy', options, ['ascending', 'numPartitions']);
    const ascending = checkFlag('ascending', options.ascending ?? true);
    const code = closure('sortBy', fn, outer);
    const count = partitions(options.numPartitions);
    return this.#derive((input) => ({ kind: 'sortBy', input, code, ascending, count }));
  }

  join<U>(other: RDD<U>, numPartitions?: number): RDD<[KeyOf<T>, [ValueOf<T>, ValueOf<U>]]> {
    if (!(other instanceof RDD))
      throw invalidArgument(
        `An RDD joins another RDD, but got ${describeJs(other)}. For a DataFrame, give its .rdd.`,
      );
    const count = partitions(numPartitions);
    return new RDD(
      this.#session,
      (left, right) => ({ kind: 'join', input: left, other: right, count }),
      [this, other],
    );
  }

  /** Keeps each partition on the executor that first computes it, until `unpersist`. */
  cache(): this {
    this.#cacheName ??= newCacheName(this.#session);
    return this;
  }

  unpersist(): this {
    uncache(this.#session, this.#cacheName);
    this.#cacheName = undefined;
    return this;
  }

  collect(options?: JobOptions): Promise<T[]> {
    return this.#run(actions.collect, null, options) as Promise<T[]>;
  }

  async take(n: number, options?: JobOptions): Promise<T[]> {
    return (await this.#run(actions.take, checkWhole('take(n)', n, 0), options)) as T[];
  }

  /** Null if there is none. */
  async first(options?: JobOptions): Promise<T | null> {
    return (await this.take(1, options))[0] ?? null;
  }

  count(options?: JobOptions): Promise<number> {
    return this.#run(actions.count, null, options);
  }

  async reduce(fn: (a: T, b: T) => T, options?: JobOptions): Promise<T> {
    return (await this.#run(actions.reduce, closure('reduce', fn), options)) as T;
  }

  getNumPartitions(options?: JobOptions): Promise<number> {
    return this.#run(actions.countPartitions, null, options);
  }

  /** Writes a new folder with a file for each partition and a line for each item: arrays and objects as JSON. */
  saveAsTextFile(path: string, options?: JobOptions): Promise<void> {
    return this.#run(actions.saveAsTextFile, path, options);
  }

  /** Objects, arrays or single values become rows. Unless the schema has types, a job first reads every item for them. */
  async toDF(schema?: SchemaLike | readonly string[], options?: JobOptions): Promise<DataFrame> {
    const hasTypes =
      schema && !(Array.isArray(schema) && schema.every((name) => typeof name === 'string'));
    const fields = hasTypes
      ? parseSchema(schema as SchemaLike)
      : await this.#inferFields(schema as string[] | undefined, options);
    const output = fields.map(({ name, type }) => newField(name, { type, nullable: true }));
    return new DataFrame(this.#session, { kind: 'rdd', rdd: this.#plan(), output });
  }

  /** The lineage, with a step to the right at each shuffle. Brackets hold the number of partitions, where it is known. */
  toDebugString(): string {
    return printLineage(this.#plan());
  }

  async #inferFields(
    names: string[] | undefined,
    options?: JobOptions,
  ): Promise<readonly StructField[]> {
    const items = await this.#run(actions.sampleShapes, null, options);
    if (items.length === 0)
      throw new PercikError(
        'EMPTY_DATA',
        'An empty RDD shows no column types. Give toDF a schema, such as "word string, count long".',
      );
    const rows = items.map((item) => (Array.isArray(item) || isRecord(item) ? item : [item]));
    return fromRows(rows, names, Infinity).output;
  }

  #plan(): RddPlan {
    const plans = new Map<RDD<unknown>, RddPlan>();
    for (const rdd of inputsFirst<RDD<unknown>>(this, (each) => each.#inputs)) {
      const input = rdd.#describe(...rdd.#inputs.map((each) => plans.get(each) as RddPlan));
      plans.set(rdd, rdd.#cacheName ? { kind: 'cache', input, name: rdd.#cacheName } : input);
    }
    return plans.get(this) as RddPlan;
  }

  #derive<U>(describe: (input: RddPlan) => RddPlan): RDD<U> {
    return new RDD(this.#session, describe, [this]);
  }

  #transform<U>(kind: Transform, code: Closure): RDD<U> {
    return this.#derive((input) => ({ kind, input, code }));
  }

  async #run<Args, Result>(
    action: actions.Action<Args, Result>,
    args: Args,
    options?: JobOptions,
  ): Promise<Result> {
    const rdd = this.#plan();
    const checked = checkJobOptions('An action', options);
    return runAfterCheckpoints(this.#session, rdd, action, { rdd, args }, checked);
  }
}
