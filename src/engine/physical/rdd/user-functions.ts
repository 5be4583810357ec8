import { PercikError } from '../../../common/errors.ts';
import { failureOf, rebuild, rebuildAll } from '../../functions/user-code.ts';
import type { Rebuilt } from '../../functions/user-code.ts';
import type { AccumulatorSpec, Work } from '../../logical/rdd-plan.ts';

/** What a function sees of an accumulator. */
class TaskAccumulator {
  total: unknown;
  isUsed = false;
  readonly #add: Rebuilt;

  constructor(readonly spec: AccumulatorSpec) {
    this.total = structuredClone(spec.zero);
    this.#add = spec.add ? rebuild(spec.add) : addNumbers;
  }

  add(term: unknown): void {
    this.total = this.#add(this.total, term);
    this.isUsed = true;
  }

  get value(): never {
    throw new PercikError(
      'UDF_FAILED',
      'a task can only add to an accumulator. Read its value after the action.',
    );
  }
}

function addNumbers(total: unknown, term: unknown): unknown {
  if (typeof term === typeof total) return (total as number) + (term as number);
  throw new TypeError(`an accumulator of ${typeof total}s cannot add ${String(term)}`);
}

function isGenerator(value: unknown): value is Generator {
  return (value as { [Symbol.toStringTag]?: string } | null)?.[Symbol.toStringTag] === 'Generator';
}

/** The functions of one piece of work, rebuilt for one partition. */
export class UserFunctions {
  readonly calls: readonly Rebuilt[];
  readonly #accumulators: readonly TaskAccumulator[];

  /** Outer variables are in scope by name, and also come as a last argument, for code that a bundler renames. */
  constructor({ caller, sources, scope }: Work) {
    const accumulators = Object.entries(scope.accumulators).map(
      ([name, spec]) => [name, new TaskAccumulator(spec)] as const,
    );
    this.#accumulators = accumulators.map(([, accumulator]) => accumulator);
    const values = { ...scope.values, ...Object.fromEntries(accumulators) };
    const { functions, outer } = rebuildAll(caller, sources, values, scope.helpers);
    const last = Object.keys(outer).length > 0 ? [outer] : [];
    const howToPass = (variable: string): string =>
      `hand it over, as in ${caller}(fn, { ${variable} })`;
    this.calls = functions.map((run) => (...inputs) => {
      try {
        const result = run(...inputs, ...last);
        // A generator's body runs only as it is read, and its mistakes should be told alike.
        return isGenerator(result) ? [...result] : result;
      } catch (error) {
        throw failureOf(caller, inputs, error, howToPass);
      }
    });
  }

  /** What they have added, with the id of each accumulator. */
  additions(): [id: number, total: unknown][] {
    return this.#accumulators
      .filter(({ isUsed }) => isUsed)
      .map(({ spec, total }) => [spec.id, total]);
  }
}
