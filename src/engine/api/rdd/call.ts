import { checkWhole, invalidArgument } from '../../../common/arguments.ts';
import { checkJobOptions } from '../../../common/job-options.ts';
import type { JobOptions } from '../../../common/job-options.ts';
import { sourceOf } from '../../functions/user-code.ts';
import type { AccumulatorSpec, Scope, Work } from '../../logical/rdd-plan.ts';
import type { Operations } from '../../physical/rdd/operations/list.ts';
import { describeJs, isRecord } from '../../types/values/from-js.ts';
import { Accumulator } from './accumulator.ts';
import { copyForExecutors } from './copy.ts';

/** The variables, helper functions and accumulators that a function uses, such as `{ limit, clean }`. */
export type Outer = Readonly<Record<string, unknown>>;

export const MOST_PARTITIONS = 10_000;

const SHOWN_CODE = 60;
const NAME = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;
const NO_SCOPE: Scope = { values: {}, helpers: {}, accumulators: {} };

type DataOf<Name extends keyof Operations> = Parameters<Operations[Name]>[0]['data'];

/** What an operation is given besides its name. Most need no data. */
type Given<Name extends keyof Operations> =
  null extends DataOf<Name>
    ? [code?: readonly unknown[], data?: DataOf<Name>]
    : [code: readonly unknown[], data: DataOf<Name>];

function scopeOf(caller: string, outer: Outer): Scope {
  if (!isRecord(outer) || Object.keys(outer).some((name) => !NAME.test(name)))
    throw invalidArgument(
      `${caller} takes its function's outer variables by name, but got ${describeJs(outer)}. Write them as { limit }.`,
    );
  const values: Record<string, unknown> = {};
  const helpers: Record<string, string> = {};
  const accumulators: Record<string, AccumulatorSpec> = {};
  for (const [name, value] of Object.entries(outer)) {
    if (value instanceof Accumulator) accumulators[name] = value.spec;
    else if (typeof value === 'function') helpers[name] = sourceOf(`The helper ${name}`, value);
    else values[name] = value;
  }
  const copies = copyForExecutors(`A variable given to ${caller}`, values);
  return { values: copies, helpers, accumulators };
}

/** One call of an RDD's method, which may need several pieces of work. */
export class Call {
  readonly #scope: Scope;
  #firstSource: string | undefined;

  constructor(
    readonly caller: string,
    outer: Outer = {},
  ) {
    this.#scope = scopeOf(caller, outer);
  }

  /** For an action, whose last argument holds both its function's variables and its job's options. */
  static ofAction(caller: string, given: Outer & JobOptions = {}): [Call, JobOptions] {
    if (!isRecord(given)) return [new Call(caller, given), {}];
    const { signal, onProgress, ...outer } = given;
    return [new Call(caller, outer), checkJobOptions(caller, { signal, onProgress })];
  }

  /** How the lineage shows it. */
  get label(): string {
    const code = this.#firstSource?.replace(/\s+/g, ' ');
    if (code === undefined) return this.caller;
    return `${this.caller} ${code.length > SHOWN_CODE ? `${code.slice(0, SHOWN_CODE)}…` : code}`;
  }

  work<Name extends keyof Operations>(operation: Name, ...[code = [], data]: Given<Name>): Work {
    const { caller } = this;
    const sources = code.map((fn) => sourceOf(caller, fn));
    this.#firstSource ??= sources[0];
    return {
      operation,
      caller,
      sources,
      scope: sources.length > 0 ? this.#scope : NO_SCOPE,
      data: copyForExecutors(`A value given to ${caller}`, data ?? null),
    };
  }
}

export function checkPartitions(count: number | undefined): number | undefined {
  return count === undefined ? count : checkWhole('numPartitions', count, 1, MOST_PARTITIONS);
}

/** For methods that end in both, where the number of partitions may be left out. */
export function partitionsAndOuter(
  numPartitions: number | Outer | undefined,
  outer: Outer | undefined,
): [count: number | undefined, outer: Outer | undefined] {
  return typeof numPartitions === 'object'
    ? [undefined, { ...numPartitions, ...outer }]
    : [checkPartitions(numPartitions), outer];
}

/** A function that may be left out, as a list of none or one. */
export function optional(fn: unknown): unknown[] {
  return fn === undefined || fn === null ? [] : [fn];
}
