import { invalidArgument } from '../../../common/arguments.ts';
import { inputsFirst } from '../../../common/graph.ts';
import { checkJobOptions } from '../../../common/job-options.ts';
import type { JobOptions } from '../../../common/job-options.ts';
import { refuseSurplusArguments } from '../../../common/surplus-arguments.ts';
import { printLineage } from '../../logical/print-lineage.ts';
import type { RddPlan, Shuffle, Work } from '../../logical/rdd-plan.ts';
import type { Action } from '../../physical/rdd/actions.ts';
import { describeJs } from '../../types/values/from-js.ts';
import { runAfterCheckpoints } from '../checkpoints.ts';
import type { RDD } from '../rdd.ts';
import { newCacheName, uncache } from '../session.ts';
import type { Session } from '../session.ts';
import { storageLevelOf } from '../storage-level.ts';
import type { StorageLevel } from '../storage-level.ts';
import type { Call } from './call.ts';

/** Called at each action, since an input may be cached after an RDD was made from it. */
type Describe = (inputs: RddPlan[]) => RddPlan;

/** A shuffle, and what each input goes through before it. */
interface Regrouping extends Pick<Shuffle, 'deal' | 'work' | 'count' | 'survey'> {
  readonly before?: Work;
}

let lastId = 0;

/** The part of an RDD that knows how it is made, and whether it is kept. */
export class RddLineage {
  static {
    refuseSurplusArguments(this, { variadic: ['unpersist', 'persist'], counts: { derive: 3 } });
  }

  /** @internal */
  readonly session: Session;
  readonly #describe: Describe;
  readonly #inputs: readonly RddLineage[];
  readonly #id = ++lastId;
  #name: string | null = null;
  #cacheName: string | undefined;

  /** @internal */
  constructor(session: Session, describe: Describe, inputs: readonly RddLineage[] = []) {
    this.session = session;
    this.#describe = describe;
    this.#inputs = inputs;
  }

  /** Keeps each partition on the executor that first computes it, until `unpersist`. */
  cache(): this {
    this.#cacheName ??= newCacheName(this.session);
    return this;
  }

  /** The same as `cache`. Whatever the level, items stay in memory and spill to disk. */
  persist(storageLevel?: StorageLevel | string): this;
  persist(): this {
    return this.cache();
  }

  unpersist(): this {
    uncache(this.session, this.#cacheName);
    this.#cacheName = undefined;
    return this;
  }

  get is_cached(): boolean {
    return this.#cacheName !== undefined;
  }

  getStorageLevel(): StorageLevel {
    return storageLevelOf(this.is_cached);
  }

  id(): number {
    return this.#id;
  }

  /** Null until one is set. */
  name(): string | null {
    return this.#name;
  }

  /** The lineage and the list of caches then show it. */
  setName(name: string): this {
    if (typeof name !== 'string')
      throw invalidArgument(`setName cannot use ${describeJs(name)}. Give a name in quotes.`);
    this.#name = name;
    return this;
  }

  /** The lineage, with a step to the right at each shuffle. Brackets hold the number of partitions, where it is known. */
  toDebugString(): string {
    return printLineage(this.plan());
  }

  /** @internal */
  plan(): RddPlan {
    const plans = new Map<RddLineage, RddPlan>();
    for (const rdd of inputsFirst<RddLineage>(this, (each) => each.#inputs)) {
      const own = rdd.#describe(rdd.#inputs.map((each) => plans.get(each) as RddPlan));
      const named = rdd.#name === null ? own : { ...own, label: `${rdd.#name}: ${own.label}` };
      const name = rdd.#cacheName;
      plans.set(rdd, name ? { kind: 'cache', inputs: [named], name } : named);
    }
    return plans.get(this) as RddPlan;
  }

  /** @internal */
  derive<U>(call: Call, describe: Describe, others: readonly RddLineage[] = []): RDD<U> {
    for (const other of others)
      if (!(other instanceof RddLineage))
        throw invalidArgument(
          `${call.caller} takes another RDD, but got ${describeJs(other)}. For a DataFrame, give its .rdd.`,
        );
    const { label } = call;
    const Class = this.constructor as typeof RDD;
    return new Class(this.session, (inputs) => ({ ...describe(inputs), label }), [this, ...others]);
  }

  /** @internal */
  mapped<U>(call: Call, work: Work, others?: readonly RddLineage[]): RDD<U> {
    return this.derive(call, (inputs) => ({ kind: 'map', inputs, work }), others);
  }

  /** @internal */
  shuffled<U>(
    call: Call,
    { before, ...shuffle }: Regrouping,
    others?: readonly RddLineage[],
  ): RDD<U> {
    const prepared = (input: RddPlan): RddPlan =>
      before ? { kind: 'map', inputs: [input], work: before } : input;
    return this.derive(
      call,
      (inputs) => ({ kind: 'shuffle', inputs: inputs.map(prepared), ...shuffle }),
      others,
    );
  }

  /** @internal */
  async run<Args, Result>(
    action: Action<Args, Result>,
    args: Args,
    options?: JobOptions,
  ): Promise<Result> {
    const rdd = this.plan();
    const checked = checkJobOptions('An action', options);
    return runAfterCheckpoints(this.session, rdd, action, { rdd, args }, checked);
  }
}
