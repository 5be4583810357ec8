import { describeJs } from '../../engine/types/values/from-js.ts';
import { invalidParameter } from '../params.ts';
import type { ParamMap } from '../param-map.ts';
import type { ParamInfo } from '../stage.ts';

/** Every combination of some values, for a CrossValidator or a TrainValidationSplit. */
export class ParamGridBuilder {
  readonly #axes = new Map<string, ParamMap>();

  addGrid<T>(param: ParamInfo<T>, values: readonly T[]): this {
    if (typeof param?.parent !== 'string' || !Array.isArray(values) || values.length === 0) {
      throw invalidParameter(
        `addGrid takes a parameter and its values, but got ${describeJs(param?.name ?? param)} and ${describeJs(values)}. ` +
          `Write addGrid(regression.regParam, [0.1, 0.01]).`,
      );
    }
    const { parent, name } = param;
    this.#axes.set(
      `${parent} ${name}`,
      values.map((value: unknown) => ({ parent, name, value })),
    );
    return this;
  }

  /** Gives parameters the same value in every combination. */
  baseOn(...fixed: (readonly [ParamInfo, unknown])[]): this {
    for (const [param, value] of fixed) this.addGrid(param, [value]);
    return this;
  }

  /** The parameter that was added last varies fastest. */
  build(): ParamMap[] {
    return [...this.#axes.values()].reduce<ParamMap[]>(
      (maps, axis) => maps.flatMap((map) => axis.map((pair) => [...map, pair])),
      [[]],
    );
  }
}
