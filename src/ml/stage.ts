import type { JobOptions } from '../common/job-options.ts';
import { suggest } from '../common/suggest.ts';
import type { DataFrame } from '../engine/api/dataframe.ts';
import { describeJs, isRecord } from '../engine/types/values/from-js.ts';
import { addAccessors, addParamInfos } from './accessors.ts';
import { specsOf } from './declaration.ts';
import type { Declaration, DeclaredClass } from './declaration.ts';
import { inheritBirth } from './lineage.ts';
import { refuseMissingAccessors, refuseMissingParam } from './missing-members.ts';
import { fullName, toParamMap } from './param-map.ts';
import type { ParamMap } from './param-map.ts';
import { invalidParameter } from './params.ts';
import type { Param, ParamRange, Specs, Values } from './params.ts';
import { saveStage, writeStage } from './persistence/save.ts';
import type { SaveOptions, Workspace } from './persistence/save.ts';

export interface Transformer {
  /** Adds columns, lazily. It throws at once on an unknown column or a wrong type. */
  transform(dataset: DataFrame): DataFrame;
}

export interface Estimator<Model extends Transformer = Transformer> {
  fit(dataset: DataFrame, options?: JobOptions): Promise<Model>;
}

export interface Evaluator {
  evaluate(dataset: DataFrame, options?: JobOptions): Promise<number>;
  isLargerBetter(): boolean;
}

/** One parameter of one stage, such as `regression.regParam`. */
export interface ParamInfo<T = unknown> {
  /** The stage's `uid`. */
  readonly parent: string;
  readonly name: string;
  readonly doc: string;
  readonly defaultValue: T;
  /** Absent for columns, lists and stages. */
  readonly range?: ParamRange;
  /** Its full name, so that it can be a key: `{ [regression.regParam]: 0.1 }`. */
  toString(): string;
}

/** Lists and records compare by content, since a loaded stage has its own copy of a default. */
export function isSame(a: unknown, b: unknown): boolean {
  if (![a, b].every((value) => Array.isArray(value) || isRecord(value))) return Object.is(a, b);
  const [left, right] = [a, b].map((value) => Object.entries(value as object).flat());
  return left.length === right.length && left.every((item, i) => isSame(item, right[i]));
}

function newUid(kind: string): string {
  const digits = Array.from(crypto.getRandomValues(new Uint8Array(6)), (byte) =>
    byte.toString(16).padStart(2, '0'),
  );
  return `${kind}_${digits.join('')}`;
}

/** What every estimator, model, transformer and evaluator has: checked parameters, and saving. */
export class Params<S extends Specs = Specs> {
  /** The name of its class, such as "KMeansModel". */
  readonly kind: string;
  /** Tells it from others of its kind, in a grid of parameters. Copies share it. */
  readonly uid: string;
  /** @internal */
  params: Values<S>;
  readonly #specs: Specs;

  /** @internal */
  constructor(given: Partial<Values<S>> = {}) {
    const specs = specsOf(this.constructor as DeclaredClass);
    this.kind = this.declaration.kind;
    this.uid = newUid(this.kind);
    this.#specs = specs;
    addAccessors(this, Object.keys(specs));
    // On a model, a parameter's name may mean what was learnt, such as ALS's `rank`.
    if (!this.declaration.estimator) addParamInfos(this, Object.keys(specs));
    refuseMissingAccessors(this, this.declaration);
    this.params = Object.fromEntries(
      Object.entries(specs).map(([name, { fallback }]) => [name, fallback]),
    ) as Values<S>;
    this.setParams(given);
  }

  /** @internal */
  get declaration(): Declaration {
    return (this.constructor as DeclaredClass).declaration;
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

  getParam<Name extends keyof S & string>(name: Name): ParamInfo<Values<S>[Name]> {
    const { doc, fallback, range } = this.#spec(name);
    const info = { parent: this.uid, name, doc, defaultValue: fallback, range };
    return Object.defineProperty(info, 'toString', { value: () => fullName(info) });
  }

  hasParam(name: string): boolean {
    return Object.hasOwn(this.#specs, name);
  }

  /** What a parameter means, its default and its value. */
  explainParam(param: (keyof S & string) | ParamInfo): string {
    const name = typeof param === 'string' ? param : param?.name;
    const { doc, fallback } = this.#spec(name);
    const value = this.params[name];
    const current = isSame(value, fallback) ? '' : `, current: ${describeJs(value)}`;
    return `${name}: ${doc} (default: ${describeJs(fallback)}${current})`;
  }

  /** A line for each parameter. */
  explainParams(): string {
    const lines = Object.keys(this.#specs).map((name) => this.explainParam(name));
    return lines.sort().join('\n');
  }

  /** Each parameter that has a value, given or default. Those of `extra` take their place. */
  extractParamMap(extra: ParamMap | Partial<Values<S>> = []): ParamMap {
    return Object.entries(this.copy(extra).params)
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => ({ parent: this.uid, name, value }));
  }

  /** A copy with some parameters changed, its own or those of the stages within it. */
  copy(given: ParamMap | Partial<Values<S>> = []): this {
    const extra = toParamMap(this, given);
    const copied = (value: unknown): unknown =>
      value instanceof Params
        ? value.copy(extra)
        : Array.isArray(value)
          ? value.map(copied)
          : value;
    const kept = Object.entries(this.params).map(([name, value]) => [name, copied(value)]);
    const changed = extra
      .filter(({ parent }) => parent === this.uid)
      .map(({ name, value }) => [name, value]);
    const Class = this.constructor as new (params: object, state: unknown) => this;
    const copy = new Class(
      Object.fromEntries([...kept, ...changed]),
      'state' in this && this.state,
    );
    inheritBirth(copy, this);
    return Object.assign(copy, { uid: this.uid });
  }

  /** Stores it as one file, which `ml.load` opens. */
  save(spark: Workspace, path: string, options?: SaveOptions): Promise<void> {
    return saveStage(this, spark, path, options);
  }

  /** The file that `save` would store, to download. */
  toBlob(): Promise<Blob> {
    return writeStage(this);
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

  #spec(name: string): Param<unknown> {
    if (this.hasParam(name)) return this.#specs[name];
    refuseMissingParam(this.declaration, name);
    throw invalidParameter(
      `${this.kind} has no parameter "${name}". ${suggest(name, Object.keys(this.#specs))}`,
    );
  }
}
