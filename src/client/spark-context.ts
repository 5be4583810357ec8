import { checkWhole, invalidArgument } from '../common/arguments.ts';
import type { Session } from '../engine/api/session.ts';
import { copyForExecutors, MOST_PARTITIONS, RDD } from '../engine/api/rdd.ts';
import { describeJs } from '../engine/types/values/from-js.ts';
import { normalizePath } from '../storage/paths.ts';

export interface Broadcast<T> {
  readonly value: T;
}

/** Spark would take the number of cores, but answers here never depend on the machine. */
const LEAST_PARTITIONS = 2;

/** Where RDDs begin. */
export class SparkContext {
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
    const bySize = Math.max(
      LEAST_PARTITIONS,
      Math.ceil(all.length / this.#session.settings.shuffleRows),
    );
    const count = checkWhole('numSlices', numSlices ?? bySize, 1, MOST_PARTITIONS);
    const start = (slice: number): number => Math.floor((slice * all.length) / count);
    const slices = Array.from({ length: count }, (_, i) => all.slice(start(i), start(i + 1)));
    return new RDD(this.#session, () => ({ kind: 'parallelize', slices }));
  }

  /** The lines of a stored file, folder or glob, which is not looked at until an action runs. */
  textFile(path: string, minPartitions = LEAST_PARTITIONS): RDD<string> {
    const plan = {
      path: normalizePath(path),
      least: checkWhole('minPartitions', minPartitions, 1, MOST_PARTITIONS),
    };
    return new RDD(this.#session, () => ({ kind: 'textFile', ...plan }));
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
}
