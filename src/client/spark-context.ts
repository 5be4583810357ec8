import { checkWhole, invalidArgument } from '../common/arguments.ts';
import { refuseMissingMembers } from '../common/missing-members.ts';
import type { Session } from '../engine/api/session.ts';
import { MISSING_FROM_CONTEXT } from '../engine/api/missing.ts';
import { RDD } from '../engine/api/rdd.ts';
import { Accumulator } from '../engine/api/rdd/accumulator.ts';
import type { AccumulatorParam } from '../engine/api/rdd/accumulator.ts';
import { Call, MOST_PARTITIONS } from '../engine/api/rdd/call.ts';
import { copyForExecutors } from '../engine/api/rdd/copy.ts';
import type { TextFiles } from '../engine/logical/rdd-plan.ts';
import { describeJs } from '../engine/types/values/from-js.ts';
import { normalizePath } from '../storage/paths.ts';

export interface Broadcast<T> {
  readonly value: T;
}

/** Spark would take the number of cores, but answers here never depend on the machine. */
const LEAST_PARTITIONS = 2;

/** Where RDDs begin. */
export class SparkContext {
  static {
    refuseMissingMembers(this, 'SparkContext', MISSING_FROM_CONTEXT);
  }

  readonly defaultParallelism: number = LEAST_PARTITIONS;
  readonly defaultMinPartitions: number = LEAST_PARTITIONS;
  readonly #session: Session;
  #checkpointDir: string | null = null;

  /** @internal */
  constructor(session: Session) {
    this.#session = session;
  }

  parallelize<const T>(items: Iterable<T>, numSlices?: number): RDD<T> {
    if (items == null || !(Symbol.iterator in Object(items)))
      throw invalidArgument(
        `parallelize cannot make an RDD of ${describeJs(items)}. Give an array, such as [1, 2, 3].`,
      );
    const all = copyForExecutors('An item given to parallelize', [...items]);
    const count = this.#sliceCount(all.length, numSlices);
    const start = (slice: number): number => Math.floor((slice * all.length) / count);
    const slices = Array.from({ length: count }, (_, i) => all.slice(start(i), start(i + 1)));
    return new RDD(this.#session, () => ({ kind: 'parallelize', label: 'parallelize', slices }));
  }

  /** Whole numbers from `start` up to but not including `end`, or from 0 up to `start`. */
  range(start: number, end?: number, step = 1, numSlices?: number): RDD<number> {
    const from = end === undefined ? 0 : start;
    const to = end ?? start;
    if (![from, to, step].every(Number.isSafeInteger) || step === 0)
      throw invalidArgument('range takes whole numbers, and a step that is not 0.');
    const length = Math.max(0, Math.ceil((to - from) / step));
    const count = this.#sliceCount(length, numSlices);
    const edge = (slice: number): number => Math.floor((slice * length) / count);
    const slices = Array.from({ length: count }, (_, i) => [edge(i), edge(i + 1)]);
    const work = new Call('range').work('range', [], { start: from, step });
    const inputs = [{ kind: 'parallelize', slices }] as const;
    return new RDD(this.#session, () => ({ kind: 'map', label: 'range', inputs, work }));
  }

  /** It has no partitions. */
  emptyRDD<T>(): RDD<T> {
    return new RDD(this.#session, () => ({ kind: 'parallelize', label: 'emptyRDD', slices: [] }));
  }

  union<T>(rdds: readonly RDD<T>[]): RDD<T> {
    if (!Array.isArray(rdds) || !(rdds[0] instanceof RDD))
      throw invalidArgument(
        `union takes an array of RDDs, but got ${describeJs(rdds)}. Write union([a, b]).`,
      );
    return rdds[0].derive(
      new Call('union'),
      (inputs) => ({ kind: 'union', inputs }),
      rdds.slice(1),
    );
  }

  /** The lines of a stored file, folder or glob, which is not looked at until an action runs. */
  textFile(path: string, minPartitions = LEAST_PARTITIONS): RDD<string> {
    return this.#texts('textFile', path, minPartitions);
  }

  /** The pair `[path, text]` for each file. */
  wholeTextFiles(path: string, minPartitions = LEAST_PARTITIONS): RDD<[string, string]> {
    return this.#texts('wholeTextFiles', path, minPartitions);
  }

  /** For programs from PySpark, which must call this before `checkpoint`. The browser keeps checkpoints, so nothing is written there. */
  setCheckpointDir(path: string): void {
    if (typeof path !== 'string')
      throw invalidArgument(
        `setCheckpointDir takes the path of a folder, but got ${describeJs(path)}. Give one in quotes.`,
      );
    this.#checkpointDir = path;
  }

  /** Null until one is set. */
  getCheckpointDir(): string | null {
    return this.#checkpointDir;
  }

  /** A read-only value for functions to use. If it is large, each executor gets it once a stage, not once a task. */
  broadcast<T>(value: T): Broadcast<T> {
    return Object.freeze({ value: copyForExecutors('A broadcast value', value) });
  }

  /** Hand it to a function like any variable. Values other than numbers need `param`. */
  accumulator(value: number): Accumulator<number>;
  accumulator<T>(value: T, param?: AccumulatorParam<T>): Accumulator<T>;
  accumulator<T>(value: T, param?: AccumulatorParam<T>): Accumulator<T> {
    return new Accumulator(value, param);
  }

  #sliceCount(items: number, numSlices: number | undefined): number {
    const bySize = Math.max(
      LEAST_PARTITIONS,
      Math.ceil(items / this.#session.settings.shuffleRows),
    );
    return checkWhole('numSlices', numSlices ?? bySize, 1, MOST_PARTITIONS);
  }

  #texts<T>(kind: TextFiles['kind'], given: string, minPartitions: number): RDD<T> {
    const path = normalizePath(given);
    const least = checkWhole('minPartitions', minPartitions, 1, MOST_PARTITIONS);
    return new RDD(this.#session, () => ({ kind, label: `${kind} ${path}`, path, least }));
  }
}
