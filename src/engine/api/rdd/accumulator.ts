import { invalidArgument } from '../../../common/arguments.ts';
import { sourceOf } from '../../functions/user-code.ts';
import type { AccumulatorSpec } from '../../logical/rdd-plan.ts';
import type { Addition } from '../../runtime/step.ts';
import { describeJs } from '../../types/values/from-js.ts';
import { copyForExecutors } from './copy.ts';

/** How to add values that are not numbers. */
export interface AccumulatorParam<T> {
  /** What a task starts from, given the accumulator's first value. */
  zero(value: T): T;
  /** It runs on the executors too, so it must be self-contained. */
  addInPlace(total: T, term: T): T;
}

const living = new Map<number, WeakRef<Accumulator<unknown>>>();
const forgetting = new FinalizationRegistry<number>((id) => living.delete(id));
let lastId = 0;

/** A total that tasks add to, and that the program reads after an action. */
export class Accumulator<T = number> {
  value: T;
  /** @internal */
  readonly spec: AccumulatorSpec;
  readonly #param: AccumulatorParam<T> | undefined;

  /** @internal */
  constructor(value: T, param?: AccumulatorParam<T>) {
    const isNumber = typeof value === 'number' || typeof value === 'bigint';
    if (param ? typeof param.zero !== 'function' : !isNumber)
      throw invalidArgument(
        `An accumulator cannot tell how to add to ${describeJs(value)}. Start it from a number, or give { zero, addInPlace } too.`,
      );
    this.value = value;
    this.#param = param;
    const id = ++lastId;
    this.spec = param
      ? {
          id,
          zero: copyForExecutors("An accumulator's zero", param.zero(value)),
          add: { name: 'addInPlace', source: sourceOf('addInPlace', param.addInPlace) },
        }
      : { id, zero: typeof value === 'bigint' ? 0n : 0 };
    living.set(id, new WeakRef(this));
    forgetting.register(this, id);
  }

  add(term: T): void {
    if (!this.#param && typeof term !== typeof this.value)
      throw invalidArgument(`This accumulator cannot add ${describeJs(term)}. Give a number.`);
    this.value = this.#param
      ? this.#param.addInPlace(this.value, term)
      : (((this.value as number) + (term as number)) as T);
  }
}

/** Takes in what the tasks of a job have added. */
export function applyAdditions(additions: readonly Addition[]): void {
  for (const { accumulator, total } of additions) living.get(accumulator)?.deref()?.add(total);
}
