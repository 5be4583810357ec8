import type { Table as ArrowTable } from 'apache-arrow';
import { checkFlag, checkOptions, checkWhole } from '../../common/arguments.ts';
import { unsupported } from '../../common/errors.ts';
import { checkJobOptions } from '../../common/job-options.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { refuseSurplusArguments } from '../../common/surplus-arguments.ts';
import type { Batch } from '../columns/column.ts';
import { concatBatches } from '../columns/concat.ts';
import type { Program } from '../runtime/program.ts';
import type { Field } from '../expressions/expr.ts';
import { fieldNamed, lookUp } from '../expressions/scope.ts';
import { CHECKPOINT } from '../formats/checkpoint.ts';
import { collectBatches, collectRows, countAll, countPartitions } from '../physical/actions.ts';
import type { OnPlan } from '../physical/actions.ts';
import { checkPlanSize } from '../logical/limits.ts';
import type { Plan } from '../logical/plan.ts';
import { NOWHERE, postOrder } from '../logical/walk.ts';
import { definitionOfType } from '../types/data-type.ts';
import type { StructField } from '../types/data-type.ts';
import type { Row } from '../types/values/to-js.ts';
import { limit } from '../logical/verbs/rows.ts';
import { runAfterCheckpoints } from './checkpoints.ts';
import { formatSchema, formatTable } from './display.ts';
import type { ShowOptions } from './display.ts';
import { rowsOf, toRows } from './rows.ts';
import { explanation, newCacheName, uncache, withCaches } from './session.ts';
import type { Session } from './session.ts';
import { storageLevelOf } from './storage-level.ts';
import type { StorageLevel } from './storage-level.ts';
import { StructType } from './types.ts';
import { DataFrameWriter } from './writer.ts';

function printed(text: string): string {
  console.log(text);
  return text;
}

export type ExplainMode = 'simple' | 'extended';

export interface ExplainOptions {
  readonly extended?: boolean;
  readonly mode?: ExplainMode;
}

function isExtended(how: boolean | ExplainMode | ExplainOptions): boolean {
  if (typeof how === 'object') {
    checkOptions('explain', how, ['extended', 'mode']);
    return isExtended(how.mode ?? how.extended ?? false);
  }
  if (typeof how !== 'string') return checkFlag('extended', how);
  if (how === 'simple' || how === 'extended') return how === 'extended';
  throw unsupported(`the mode "${how}" of explain`, 'Give "simple" or "extended".');
}

/** The half of a DataFrame that looks at it and runs it. `DataFrame` adds the transformations. */
export abstract class Table {
  static {
    refuseSurplusArguments(this, {
      // A storage level, and whether to block, are tuning.
      variadic: ['persist', 'unpersist'],
      counts: { show: 3, explain: 1 },
    });
  }

  /** @internal */
  readonly session: Session;
  /** @internal */
  readonly plan: Plan;
  /** What was guessed or repaired in reading the files behind it, a sentence each. */
  readonly warnings: readonly string[];

  /** @internal */
  constructor(session: Session, plan: Plan, warnings: readonly string[] = []) {
    checkPlanSize(plan);
    this.session = session;
    this.plan = plan;
    this.warnings = warnings;
  }

  get columns(): string[] {
    return this.plan.output.map(({ name }) => name);
  }

  get schema(): StructField[] {
    return this.plan.output.map(({ name, type }) => ({ name, type }));
  }

  /** The schema as objects, which also tell whether a column may be null. Not in Spark. */
  get structType(): StructType {
    return StructType.of(this.plan.output);
  }

  /** Each column's name, and its type as SQL spells it. */
  get dtypes(): [name: string, type: string][] {
    return this.plan.output.map(({ name, type }) => [name, definitionOfType(type).sqlName]);
  }

  get isStreaming(): boolean {
    return false;
  }

  /** Always false: every action runs on the executors. */
  isLocal(): boolean {
    return false;
  }

  /** The paths of the files that the table is made from. */
  inputFiles(): string[] {
    const paths = postOrder(this.plan, NOWHERE).flatMap((plan) =>
      plan.kind === 'scan' && plan.source.format !== CHECKPOINT ? plan.source.paths : [],
    );
    return [...new Set(paths)];
  }

  get write(): DataFrameWriter {
    return new DataFrameWriter(this);
  }

  /** @internal */
  field(name: string): Field {
    return fieldNamed(name, this.plan.output);
  }

  /** @internal */
  hasColumn(name: string): boolean {
    return lookUp(name, this.plan.output) !== undefined;
  }

  /** @internal */
  run<Args, Result>(
    program: Program<Args & OnPlan, Result>,
    args: NoInfer<Args>,
    options?: JobOptions,
  ): Promise<Result> {
    return this.#runOn(this.plan, program, args, options);
  }

  async count(options?: JobOptions): Promise<number> {
    return this.run(countAll, {}, checkJobOptions('count', options));
  }

  async isEmpty(options?: JobOptions): Promise<boolean> {
    const first = limit(this.plan, 0, 1);
    return (await this.#runOn(first, countAll, {}, checkJobOptions('isEmpty', options))) === 0;
  }

  async getNumPartitions(options?: JobOptions): Promise<number> {
    return this.run(countPartitions, {}, checkJobOptions('getNumPartitions', options));
  }

  /** Every row, as plain objects. Of columns that share a name, the last is given. */
  async collect(options?: JobOptions): Promise<Row[]> {
    checkJobOptions('collect', options);
    return toRows(this.schema, await this.run(collectRows, {}, options), options?.signal);
  }

  async take(n: number, options?: JobOptions): Promise<Row[]> {
    checkJobOptions('take', options);
    return toRows(
      this.schema,
      [await this.#head(checkWhole('take(n)', n, 0), options)],
      options?.signal,
    );
  }

  /** The last rows. */
  async tail(num: number, options?: JobOptions): Promise<Row[]> {
    checkJobOptions('tail', options);
    checkWhole('tail(num)', num, 0);
    const last = limit(this.plan, Math.max(0, (await this.count(options)) - num), num);
    return toRows(this.schema, await this.#runOn(last, collectRows, {}, options), options?.signal);
  }

  /** The rows for a `for await` loop. They are fetched as columns, and become objects one by one. */
  async *toLocalIterator(options?: JobOptions): AsyncGenerator<Row> {
    checkJobOptions('toLocalIterator', options);
    yield* rowsOf(this.schema, await this.run(collectBatches, {}, options));
  }

  /** The first row, or null if there is none. */
  async first(options?: JobOptions): Promise<Row | null> {
    return (await this.take(1, options))[0] ?? null;
  }

  head(): Promise<Row | null>;
  head(n: number, options?: JobOptions): Promise<Row[]>;
  head(n?: number, options?: JobOptions): Promise<Row[] | Row | null> {
    return n === undefined ? this.first(options) : this.take(n, options);
  }

  async toArrow(options?: JobOptions): Promise<ArrowTable> {
    checkJobOptions('toArrow', options);
    return this.session.toArrow(this.schema, await this.run(collectBatches, {}, options));
  }

  /** Prints the first rows as Spark does, and resolves to that text. */
  show(options?: ShowOptions & JobOptions): Promise<string>;
  show(
    n: number,
    truncate?: boolean | number | (ShowOptions & JobOptions),
    vertical?: boolean,
  ): Promise<string>;
  async show(
    first: number | (ShowOptions & JobOptions) = {},
    second: boolean | number | (ShowOptions & JobOptions) = {},
    third?: boolean,
  ): Promise<string> {
    const options = {
      ...(typeof first === 'object' ? first : { n: first }),
      ...(typeof second === 'object' ? second : { truncate: second }),
      ...(third !== undefined && { vertical: third }),
    };
    checkJobOptions('show', options, ['n', 'truncate', 'vertical']);
    const { n = 20, truncate = true } = options;
    if (typeof truncate !== 'boolean') checkWhole('truncate', truncate, Number.MIN_SAFE_INTEGER);
    const vertical = checkFlag('vertical', options.vertical ?? false);
    const batch = await this.#head(checkWhole('show(n)', n, 0) + 1, options);
    return printed(formatTable(this.plan.output, batch, { n, truncate, vertical }));
  }

  /** Prints the columns as a tree, down to `level` if that is above 0. Returns that text. */
  printSchema(level?: number): string {
    const depth = checkWhole('printSchema(level)', level ?? 0, 0) || Infinity;
    return printed(formatSchema(this.plan.output, depth));
  }

  /** Prints the physical plan, and with `extended` the logical plans before it. Returns that text. */
  explain(how: boolean | ExplainMode | ExplainOptions = false): string {
    return printed(explanation(this.plan, this.session, isExtended(how)));
  }

  /** Keeps each partition on the executor that first computes it, until `unpersist`. */
  cache(): this {
    const { cached } = this.session;
    if (!cached.has(this.plan)) cached.set(this.plan, newCacheName(this.session));
    return this;
  }

  /** The same as `cache`. Whatever the level, rows stay in memory and spill to disk. */
  persist(storageLevel?: StorageLevel | string): this;
  persist(): this {
    return this.cache();
  }

  get is_cached(): boolean {
    return this.session.cached.has(this.plan);
  }

  get storageLevel(): StorageLevel {
    return storageLevelOf(this.is_cached);
  }

  unpersist(): this {
    uncache(this.session, this.session.cached.get(this.plan));
    this.session.cached.delete(this.plan);
    return this;
  }

  toString(): string {
    return `DataFrame[${this.schema.map(({ name, type }) => `${name}: ${type}`).join(', ')}]`;
  }

  async #head(n: number, options: JobOptions | undefined): Promise<Batch> {
    return concatBatches(await this.#runOn(limit(this.plan, 0, n), collectRows, {}, options));
  }

  #runOn<Args, Result>(
    written: Plan,
    program: Program<Args & OnPlan, Result>,
    args: NoInfer<Args>,
    options: JobOptions | undefined,
  ): Promise<Result> {
    const plan = withCaches(written, this.session);
    return runAfterCheckpoints(this.session, plan, program, { ...args, plan }, options);
  }
}
