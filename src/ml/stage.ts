import { PercikError } from '../common/errors.ts';
import type { JobOptions } from '../common/job-options.ts';
import { suggest } from '../common/suggest.ts';
import type { DataFrame } from '../engine/dataframe/dataframe.ts';
import { describeJs, isRecord } from '../engine/values/from-js.ts';
import type { Specs, Values } from './params.ts';

export interface Transformer {
  /** Adds columns, lazily. It throws at once on an unknown column or a wrong type. */
  transform(dataset: DataFrame): DataFrame;
}

export interface Estimator<Model extends Transformer = Transformer> {
  fit(dataset: DataFrame, options?: JobOptions): Promise<Model>;
}

export function invalidParameter(message: string): PercikError {
  return new PercikError('INVALID_PARAMETER', message);
}

/** What every estimator, model, transformer and evaluator has: checked parameters. */
export class Params<S extends Specs> {
  /** @internal */
  readonly kind: string;
  /** @internal */
  params: Values<S>;
  readonly #specs: S;

  /** @internal */
  constructor(kind: string, specs: S, given: Partial<Values<S>>) {
    this.kind = kind;
    this.#specs = specs;
    this.params = Object.fromEntries(
      Object.entries(specs).map(([name, { fallback }]) => [name, fallback]),
    ) as Values<S>;
    this.setParams(given);
  }

  setParams(given: Partial<Values<S>>): this {
    if (!isRecord(given)) {
      throw invalidParameter(
        `${this.kind} takes its parameters as one object, but got ${describeJs(given)}.`,
      );
    }
    const entries = Object.entries(given).filter(([, value]) => value !== undefined);
    for (const [name, value] of entries) {
      const { accepts, wanted } = this.#spec(name);
      if (!accepts(value))
        throw invalidParameter(
          `${this.kind}'s ${name} cannot be ${describeJs(value)}. Give ${wanted}.`,
        );
    }
    const copies = entries.map(([name, value]) => [
      name,
      Array.isArray(value) ? [...value] : value,
    ]);
    this.params = { ...this.params, ...Object.fromEntries(copies) };
    return this;
  }

  getOrDefault<Name extends keyof S & string>(name: Name): Values<S>[Name] {
    this.#spec(name);
    return this.params[name];
  }

  /** A line for each parameter: what it means, its default and its value. */
  explainParams(): string {
    const lines = Object.entries(this.#specs).map(([name, { doc, fallback }]) => {
      const current = Object.is(this.params[name], fallback)
        ? ''
        : `, current: ${describeJs(this.params[name])}`;
      return `${name}: ${doc} (default: ${describeJs(fallback)}${current})`;
    });
    return lines.sort().join('\n');
  }

  /**
   * A parameter that has no default.
   * @internal
   */
  required<Name extends keyof S & string>(name: Name): NonNullable<Values<S>[Name]> {
    const value = this.params[name];
    if (value != null) return value;
    throw invalidParameter(`${this.kind} needs ${name}. Give ${this.#spec(name).wanted}.`);
  }

  #spec(name: string): S[string] {
    if (Object.hasOwn(this.#specs, name)) return this.#specs[name] as S[string];
    throw invalidParameter(
      `${this.kind} has no parameter "${name}". ${suggest(name, Object.keys(this.#specs))}`,
    );
  }
}

type Getters<S extends Specs> = {
  [Name in keyof S & string as `get${Capitalize<Name>}`]: () => Values<S>[Name];
};
type Setters<S extends Specs> = {
  [Name in keyof S & string as `set${Capitalize<Name>}`]: <Self>(
    this: Self,
    value: Values<S>[Name],
  ) => Self;
};

export type StageClass<S extends Specs> = new (
  params?: Partial<Values<S>>,
) => Params<S> & Getters<S> & Setters<S>;

/** The base class of a stage with these parameters, each with PySpark's getter and setter. */
export function stage<S extends Specs>(kind: string, specs: S): StageClass<S> {
  class Stage extends Params<S> {
    constructor(params: Partial<Values<S>> = {}) {
      super(kind, specs, params);
    }
  }
  for (const name of Object.keys(specs)) {
    const capitalized = name[0].toUpperCase() + name.slice(1);
    Object.assign(Stage.prototype, {
      [`get${capitalized}`](this: Stage) {
        return this.params[name];
      },
      [`set${capitalized}`](this: Stage, value: unknown) {
        return this.setParams({ [name]: value } as Partial<Values<S>>);
      },
    });
  }
  return Stage as StageClass<S>;
}
