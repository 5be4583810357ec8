import { checkFlag, checkOptions, checkWhole, invalidArgument } from '../../common/arguments.ts';
import { PercikError, unsupported } from '../../common/errors.ts';
import { checkJobOptions } from '../../common/job-options.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { refuseMissingMembers } from '../../common/missing-members.ts';
import { refuseSurplusArguments } from '../../common/surplus-arguments.ts';
import { JavaRegex } from '../compute/java-regex/index.ts';
import type { Field, Metadata } from '../expressions/expr.ts';
import { passThrough, resolveNamed } from '../expressions/resolve.ts';
import type { Named } from '../expressions/resolve.ts';
import { callOf, connected } from '../expressions/syntax.ts';
import { Window } from '../expressions/window-spec.ts';
import { identityOf } from '../logical/plan.ts';
import type { Plan } from '../logical/plan.ts';
import { seedOrRandom } from '../compute/random/xorshift.ts';
import { RDD } from './rdd.ts';
import type { ActionOptions } from './rdd/actions.ts';
import { seedIn, seedOf } from './seed.ts';
import type { Seed } from './seed.ts';
import { GLOBAL_TEMP } from '../formats/warehouse.ts';
import { parseExpression } from '../sql/parse.ts';
import { parseSchema } from '../types/parse-type.ts';
import type { SchemaLike } from '../types/parse-type.ts';
import { describeJs, isRecord } from '../types/values/from-js.ts';
import type { Row } from '../types/values/to-js.ts';
import { DESCRIBED, summarize, SUMMARIZED } from '../logical/verbs/describe.ts';
import { cubeOf, rollupOf } from '../logical/verbs/grouping-sets.ts';
import { hinted, isObeyed } from '../logical/verbs/hints.ts';
import { copyOf, joinKind, joinOn, joinUsing } from '../logical/verbs/join.ts';
import { dropMissing, fillMissing, subsetOf } from '../logical/verbs/missing.ts';
import type { DropOptions, Filler, SubsetOptions } from '../logical/verbs/missing.ts';
import { replaceValues } from '../logical/verbs/replace.ts';
import {
  distinct,
  filter,
  limit,
  randomSplit,
  repartition,
  repartitionByRange,
  sample,
  sort,
} from '../logical/verbs/rows.ts';
import { drop, rename, select, withColumns, withoutHidden } from '../logical/verbs/select.ts';
import { setOperation, union, unionByName } from '../logical/verbs/sets.ts';
import { otherColumns, unpivot } from '../logical/verbs/unpivot.ts';
import { Column, columnSyntax } from '../expressions/column.ts';
import type { ColumnOrName, Columns } from '../expressions/column.ts';
import { newCheckpoint, saveCheckpoints } from './checkpoints.ts';
import { conform } from './conform.ts';
import { asOptions, orderSyntaxes, partitioning, syntaxes } from './dataframe-arguments.ts';
import type {
  CheckpointOptions,
  JoinOn,
  Orders,
  SampleOptions,
  Subset,
} from './dataframe-arguments.ts';
import { monotonically_increasing_id, row_number } from './functions.ts';
import { GroupedData } from './grouped-data.ts';
import type { Aggregates } from './grouped-data.ts';
import { MISSING_FROM_DATAFRAME } from './missing.ts';
import { withCaches } from './session.ts';
import { approxQuantiles, crosstab, freqItems, pairStatistic, sampleBy } from './statistics.ts';
import type { Fractions } from './statistics.ts';
import { Table } from './table.ts';
import { transpose } from './transpose.ts';

/**
 * A lazy table. Each transformation returns a new one at once, and throws at once on an unknown
 * column or a wrong type. Nothing runs until an action, such as `collect`, asks for rows.
 */
export class DataFrame extends Table {
  static {
    const several = (name: string): string => `Chain the calls: a.${name}(b).${name}(c).`;
    const conditions = 'Join conditions with .and() or .or().';
    refuseSurplusArguments(this, {
      variadic: [
        ...['select', 'selectExpr', 'toDF', 'drop', 'dropDuplicates', 'repartition', 'groupBy'],
        ...['agg', 'orderBy', 'sort', 'sortWithinPartitions', 'describe', 'summary'],
        ...['groupby', 'drop_duplicates', 'repartitionByRange', 'hint', 'transform'],
        ...['toJSON', 'rollup', 'cube', 'groupingSets'],
      ],
      counts: { dropna: 2, join: 3, unionByName: 2, sample: 3, approxQuantile: 4, zipWithIndex: 1 },
      advice: {
        filter: conditions,
        where: conditions,
        union: several('union'),
        unionAll: several('union'),
        crossJoin: 'To join on a condition, use join().',
        distinct: 'To compare some columns only, use dropDuplicates().',
      },
    });
    refuseMissingMembers(this, 'DataFrame', MISSING_FROM_DATAFRAME);
  }

  /** Its rows as plain objects, in which a vector is an array. */
  get rdd(): RDD<Row> {
    return new RDD(this.session, () => ({
      kind: 'rows',
      label: `DataFrame [${this.columns.join(', ')}]`,
      plan: withCaches(this.plan, this.session),
    }));
  }

  /** Each row as the text of a JSON object, without its nulls. */
  toJSON(): RDD<string>;
  toJSON(key?: unknown): RDD<string> {
    // `JSON.stringify` calls a method of this name, with a key.
    if (typeof key === 'string')
      throw invalidArgument(
        'A DataFrame cannot be turned into JSON as it is. Collect its rows first.',
      );
    const text = new Column(callOf('to_json', callOf('struct', { kind: 'star' })));
    return this.select(text.alias('value')).rdd.map((row) => row.value as string);
  }

  /** Calls a function with each row, on the executors, as an RDD's `foreach` does. */
  foreach(f: (row: Row) => unknown, options?: ActionOptions): Promise<void> {
    return this.rdd.foreach(f, options);
  }

  foreachPartition(f: (rows: Row[]) => unknown, options?: ActionOptions): Promise<void> {
    return this.rdd.foreachPartition(f, options);
  }

  /** @internal */
  derive(plan: Plan, other?: DataFrame): DataFrame {
    return new DataFrame(
      this.session,
      plan,
      other ? [...new Set([...this.warnings, ...other.warnings])] : this.warnings,
    );
  }

  /** This table's own column of that name, whatever else comes to share the name. */
  col(name: string): Column {
    return new Column({ kind: 'field', field: this.field(name), frame: identityOf(this.plan) });
  }

  /** The columns whose whole names match a pattern between backticks, in any case. */
  colRegex(colName: string): Column[] {
    const pattern = /^`(.+)`$/s.exec(colName)?.[1];
    if (pattern === undefined) return [this.col(colName)];
    const regex = new JavaRegex(`(?i)^(?:${pattern})$`);
    const fields = this.plan.output.filter(({ name }) => regex.test(name));
    return fields.map(
      (field) => new Column({ kind: 'field', field, frame: identityOf(this.plan) }),
    );
  }

  /** Calls a function with the table and any further arguments, so that it fits in a chain of calls. */
  transform<Args extends unknown[]>(
    func: (table: DataFrame, ...args: Args) => DataFrame,
    ...args: Args
  ): DataFrame {
    const result: unknown = typeof func === 'function' ? func(this, ...args) : func;
    if (typeof func === 'function' && result instanceof DataFrame) return result;
    throw invalidArgument(
      `transform got ${describeJs(result)}. Give it a function that returns a DataFrame.`,
    );
  }

  /** Names the table, so that after a join its columns can be found as `name.column`. */
  alias(name: string): DataFrame {
    return this.derive(copyOf(this.plan, { qualifier: String(name) }));
  }

  /** Lets `spark.sql` use the table by this name, for as long as the cluster runs. */
  createOrReplaceTempView(name: string): void {
    this.session.views.set(String(name).toLowerCase(), this);
  }

  /** Like `createOrReplaceTempView`, but it refuses a name that a temporary view has. */
  createTempView(name: string): void {
    if (!this.session.views.has(String(name).toLowerCase()))
      return this.createOrReplaceTempView(name);
    throw new PercikError(
      'TABLE_EXISTS',
      `There is a temporary view "${name}" already. Drop it first, or choose another name.`,
    );
  }

  /** The older name of `createOrReplaceTempView`. */
  registerTempTable(name: string): void {
    this.createOrReplaceTempView(name);
  }

  /** A temporary view that SQL knows as `global_temp.name`. */
  createGlobalTempView(name: string): void {
    this.createTempView(`${GLOBAL_TEMP}.${name}`);
  }

  createOrReplaceGlobalTempView(name: string): void {
    this.createOrReplaceTempView(`${GLOBAL_TEMP}.${name}`);
  }

  /**
   * The same rows, saved, in a table whose plan has none of the steps that made them. It gives a
   * promise, unless `eager` is false: then the first action that needs the rows saves them.
   */
  checkpoint(eager: false | { readonly eager: false }): DataFrame;
  checkpoint(eager?: true | (JobOptions & { readonly eager?: true })): Promise<DataFrame>;
  checkpoint(eager?: boolean | CheckpointOptions): DataFrame | Promise<DataFrame>;
  checkpoint(eager?: boolean | CheckpointOptions): DataFrame | Promise<DataFrame> {
    return this.#checkpoint('checkpoint', eager);
  }

  /** The same as `checkpoint`: here both survive the loss of an executor. */
  localCheckpoint(eager: false | { readonly eager: false }): DataFrame;
  localCheckpoint(eager?: true | (JobOptions & { readonly eager?: true })): Promise<DataFrame>;
  localCheckpoint(eager?: boolean | CheckpointOptions): DataFrame | Promise<DataFrame>;
  localCheckpoint(eager?: boolean | CheckpointOptions): DataFrame | Promise<DataFrame> {
    return this.#checkpoint('localCheckpoint', eager);
  }

  /** Like `select`, with SQL expressions. */
  selectExpr(...expressions: (string | readonly string[])[]): DataFrame {
    return this.derive(select(this.plan, expressions.flat().map(parseExpression)));
  }

  select(...columns: Columns): DataFrame {
    return this.derive(select(this.plan, syntaxes(columns)));
  }

  /** Adds a column, or replaces the one of that name. */
  withColumn(name: string, column: Column): DataFrame {
    return this.#withColumns([[name, column]]);
  }

  withColumns(columns: Readonly<Record<string, Column>>): DataFrame {
    return this.#withColumns(Object.entries(columns));
  }

  /** Does nothing if there is no such column, as in Spark. */
  withColumnRenamed(existing: string, name: string): DataFrame {
    return this.withColumnsRenamed({ [existing]: name });
  }

  withColumnsRenamed(names: Readonly<Record<string, string>>): DataFrame {
    const entries = Object.entries(names).reverse();
    const newNames = new Map(entries.map(([old, name]) => [old.toLowerCase(), name]));
    const renamed = (field: Field): string | undefined =>
      newNames.get(field.name.toLowerCase())?.toString();
    return this.derive(rename(this.plan, renamed));
  }

  withMetadata(columnName: string, metadata: Metadata): DataFrame {
    if (!isRecord(metadata))
      throw invalidArgument(`Metadata cannot be ${describeJs(metadata)}. Give an object.`);
    return this.withColumn(columnName, this.col(columnName).alias(columnName, { metadata }));
  }

  /** Adds a column that counts the rows from 0. */
  zipWithIndex(indexColName = 'index'): DataFrame {
    const place = row_number().over(Window.orderBy(monotonically_increasing_id()));
    return this.select('*', place.cast('long').minus(1).alias(indexColName));
  }

  /** The columns of a schema, found by name and cast. One that the table lacks is null. */
  to(schema: SchemaLike): DataFrame {
    return this.derive(conform(this.plan, parseSchema(schema)));
  }

  /** Makes a column of each value of the index, by default the first column, and a row of each other column. */
  async transpose(indexColumn?: ColumnOrName, options?: JobOptions): Promise<DataFrame> {
    const [index] = (indexColumn == null ? this : this.select(indexColumn)).plan.output;
    return transpose(this, index, checkJobOptions('transpose', options));
  }

  /** Renames every column, in order. */
  toDF(...names: (string | readonly string[])[]): DataFrame {
    const all = names.flat();
    if (all.length !== this.columns.length) {
      throw invalidArgument(
        `toDF got ${all.length} names for ${this.columns.length} columns. Give one for each.`,
      );
    }
    return this.derive(rename(this.plan, (_, index) => String(all[index])));
  }

  /** Passes over a name that no column has, as in Spark. */
  drop(...columns: Columns): DataFrame {
    return this.derive(drop(this.plan, syntaxes(columns)));
  }

  /** Keeps the rows where a column, or a condition in SQL, is true. */
  filter(condition: Column | string): DataFrame {
    return this.derive(
      filter(
        this.plan,
        typeof condition === 'string' ? parseExpression(condition) : columnSyntax(condition),
      ),
    );
  }

  where(condition: Column | string): DataFrame {
    return this.filter(condition);
  }

  /** Drops rows with nulls or NaNs. */
  dropna(options?: DropOptions | 'any' | 'all'): DataFrame;
  dropna(how: 'any' | 'all', options: DropOptions): DataFrame;
  dropna(first: DropOptions | 'any' | 'all' = {}, second?: DropOptions): DataFrame {
    if (second !== undefined) checkOptions('dropna', second, ['thresh', 'subset']);
    const options = typeof first === 'string' ? { how: first, ...second } : first;
    if (second !== undefined && options === first)
      throw invalidArgument('dropna got two objects of options. Join them into one.');
    return this.derive(dropMissing(this.plan, options));
  }

  /** Replaces nulls and NaNs: by one value in the columns of its kind, or by a value for each. */
  fillna(value: Filler | Readonly<Record<string, Filler>>, options?: Subset): DataFrame {
    return this.derive(fillMissing(this.plan, value, asOptions('fillna', options)));
  }

  /** Replaces values in the columns of their kind: one by one, a list by one or a list, or by a mapping. */
  replace(
    from: Filler | readonly Filler[],
    to: Filler | null | readonly (Filler | null)[],
    options?: Subset,
  ): DataFrame;
  replace(
    mapping: Readonly<Record<string, string | null>> | ReadonlyMap<Filler, Filler | null>,
    options?: Subset,
  ): DataFrame;
  replace(from: unknown, to?: unknown, last?: Subset): DataFrame {
    const mapping =
      from instanceof Map ? [...from] : isRecord(from) ? Object.entries(from) : undefined;
    if (mapping && last !== undefined)
      throw invalidArgument('With a mapping, replace takes only a subset after it.');
    if (!mapping && Array.isArray(to) && to.length !== [from].flat().length) {
      throw invalidArgument(
        `replace got ${to.length} new values for ${[from].flat().length} old ones. Give one for each, or one for all.`,
      );
    }
    const pairs =
      mapping ?? [from].flat().map((value, i) => [value, Array.isArray(to) ? to[i] : to] as const);
    return this.derive(
      replaceValues(
        this.plan,
        pairs,
        subsetOf(this.plan, asOptions('replace', mapping ? (to as Subset) : last).subset),
      ),
    );
  }

  /** PySpark's other spelling of `dropna`, `fillna` and `replace`. */
  get na(): {
    drop: DataFrame['dropna'];
    fill: DataFrame['fillna'];
    replace: DataFrame['replace'];
  } {
    return {
      drop: this.dropna.bind(this),
      fill: this.fillna.bind(this),
      replace: this.replace.bind(this),
    };
  }

  /** PySpark's other way to `approxQuantile`, `corr`, `cov`, `crosstab`, `freqItems` and `sampleBy`. */
  get stat(): Pick<
    DataFrame,
    'approxQuantile' | 'corr' | 'cov' | 'crosstab' | 'freqItems' | 'sampleBy'
  > {
    return this;
  }

  /**
   * Joins on the names of columns that both have, which then appear once, or on conditions.
   * `how` is inner, left, right, full, semi, anti or cross. A small side is broadcast.
   */
  join(
    other: DataFrame,
    on?: JoinOn | { readonly on?: JoinOn; readonly how?: string },
    how: string | { readonly how?: string } = {},
  ): DataFrame {
    if (typeof how !== 'string' && !isRecord(how)) {
      throw invalidArgument(
        `join's third argument is its kind, such as "left", but is ${describeJs(how)}. Put several conditions in one array.`,
      );
    }
    const options = {
      ...(isRecord(on) ? on : { on }),
      ...(typeof how === 'string' ? { how } : how),
    } as { on?: JoinOn; how?: string };
    checkOptions('join', options, ['on', 'how']);
    const [right, kind, items] = [
      this.#planOf(other),
      joinKind(options.how ?? 'inner'),
      [options.on ?? []].flat(),
    ];
    if (items.length > 0 && items.every((item) => typeof item === 'string')) {
      return this.derive(withoutHidden(joinUsing(this.plan, right, kind, items)), other);
    }
    const condition = items.length > 0 ? connected('and', syntaxes(items)) : undefined;
    return this.derive(joinOn(this.plan, right, kind, condition), other);
  }

  crossJoin(other: DataFrame): DataFrame {
    return this.join(other);
  }

  /** The rows of both, repeats included, with columns matched by position. */
  union(other: DataFrame): DataFrame {
    return this.derive(union([this.plan, this.#planOf(other)]), other);
  }

  unionAll(other: DataFrame): DataFrame {
    return this.union(other);
  }

  unionByName(
    other: DataFrame,
    options: boolean | { readonly allowMissingColumns?: boolean } = false,
  ): DataFrame {
    if (isRecord(options)) checkOptions('unionByName', options, ['allowMissingColumns']);
    const allowsMissing = checkFlag(
      'allowMissingColumns',
      isRecord(options) ? (options.allowMissingColumns ?? false) : options,
    );
    return this.derive(unionByName(this.plan, this.#planOf(other), allowsMissing), other);
  }

  /** The distinct rows that both have. */
  intersect(other: DataFrame): DataFrame {
    return this.derive(setOperation('intersect', [this.plan, this.#planOf(other)], false), other);
  }

  intersectAll(other: DataFrame): DataFrame {
    return this.derive(setOperation('intersect', [this.plan, this.#planOf(other)], true), other);
  }

  /** The distinct rows that the other lacks. */
  subtract(other: DataFrame): DataFrame {
    return this.derive(setOperation('except', [this.plan, this.#planOf(other)], false), other);
  }

  exceptAll(other: DataFrame): DataFrame {
    return this.derive(setOperation('except', [this.plan, this.#planOf(other)], true), other);
  }

  /** Shuffles into so many partitions: by the hash of the columns, as Spark does, or else evenly. */
  repartition(...args: [number, ...Columns] | Columns): DataFrame {
    const { count, keys } = partitioning(args);
    return this.derive(repartition(this.plan, count, keys, true));
  }

  /** Shuffles so that each partition holds a range of the columns' values. It does not sort. */
  repartitionByRange(...args: [number, ...Columns] | Columns): DataFrame {
    const { count, keys } = partitioning(args);
    return this.derive(repartitionByRange(this.plan, count, keys));
  }

  /** Obeys `broadcast`, `coalesce`, `repartition` and `repartition_by_range`, and passes over other hints. */
  hint(name: string, ...parameters: [number, ...Columns] | Columns): DataFrame {
    const hint = String(name).toLowerCase();
    if (!isObeyed(hint)) return this;
    const { count, keys } = partitioning(parameters);
    return this.derive(hinted(this.plan, hint, count, keys));
  }

  /** Merges neighbouring partitions down to so many, without a shuffle. */
  coalesce(count: number): DataFrame {
    return this.derive(repartition(this.plan, count, [], false));
  }

  distinct(): DataFrame {
    return this.derive(distinct(this.plan));
  }

  /** Keeps the first of the rows that agree in the named columns, or in all. */
  dropDuplicates(...subset: (string | readonly string[] | SubsetOptions)[]): DataFrame {
    const names = subset.flatMap((item) => asOptions('dropDuplicates', item).subset ?? []);
    return this.derive(distinct(this.plan, subsetOf(this.plan, names.length ? names : undefined)));
  }

  drop_duplicates(...subset: (string | readonly string[] | SubsetOptions)[]): DataFrame {
    return this.dropDuplicates(...subset);
  }

  groupby(...keys: Columns): GroupedData {
    return this.groupBy(...keys);
  }

  groupBy(...keys: Columns): GroupedData {
    return new GroupedData(this, this.#named(keys));
  }

  /** Groups by all the columns, by all but the last, and so on down to none. A key that is left out is null. */
  rollup(...cols: Columns): GroupedData {
    const keys = this.#named(cols);
    return new GroupedData(this, keys, { sets: rollupOf(keys.map(({ expr }) => expr)) });
  }

  /** Groups by every selection of the columns. A key that is left out is null. */
  cube(...cols: Columns): GroupedData {
    const keys = this.#named(cols);
    return new GroupedData(this, keys, { sets: cubeOf(keys.map(({ expr }) => expr)) });
  }

  /** Groups by each of the sets. The result shows the keys `cols`, which are null where a set lacks them. */
  groupingSets(groupingSets: readonly (readonly ColumnOrName[])[], ...cols: Columns): GroupedData {
    if (
      !Array.isArray(groupingSets) ||
      groupingSets.length === 0 ||
      !groupingSets.every(Array.isArray)
    ) {
      throw invalidArgument(
        `groupingSets takes arrays of columns, such as [['city'], []], but got ${describeJs(groupingSets)}.`,
      );
    }
    const sets = groupingSets.map((set) => this.#named(set).map(({ expr }) => expr));
    return new GroupedData(this, this.#named(cols), { sets });
  }

  /**
   * Turns columns into rows. Each holds the `ids`, the name of one of the `values`, and its value.
   * With `values` null, those are all the other columns.
   */
  unpivot(
    ids: ColumnOrName | readonly ColumnOrName[],
    values: ColumnOrName | readonly ColumnOrName[] | null,
    variableColumnName: string,
    valueColumnName: string,
  ): DataFrame {
    if (typeof variableColumnName !== 'string' || typeof valueColumnName !== 'string')
      throw invalidArgument('unpivot takes ids, values, and then names for its two new columns.');
    const kept = this.#named([ids]);
    const others = otherColumns(
      this.plan,
      kept.map(({ expr }) => expr),
    );
    const melted = values == null ? others.map(passThrough) : this.#named([values]);
    const groups = melted.map(({ expr, field }) => ({ label: field.name, values: [expr] }));
    return this.derive(unpivot(this.plan, kept, groups, variableColumnName, [valueColumnName]));
  }

  /** Another name for `unpivot`. */
  melt(
    ids: ColumnOrName | readonly ColumnOrName[],
    values: ColumnOrName | readonly ColumnOrName[] | null,
    variableColumnName: string,
    valueColumnName: string,
  ): DataFrame {
    return this.unpivot(ids, values, variableColumnName, valueColumnName);
  }

  /** Aggregates the whole table into one row. */
  agg(...aggregates: Aggregates): DataFrame {
    return this.groupBy().agg(...aggregates);
  }

  /** Ascending puts nulls first and NaN last. Ties keep their order. */
  orderBy(...orders: Orders): DataFrame {
    return this.derive(sort(this.plan, orderSyntaxes(orders), true));
  }

  sort(...orders: Orders): DataFrame {
    return this.orderBy(...orders);
  }

  sortWithinPartitions(...orders: Orders): DataFrame {
    return this.derive(sort(this.plan, orderSyntaxes(orders), false));
  }

  limit(n: number): DataFrame {
    return this.derive(limit(this.plan, 0, checkWhole('limit(n)', n, 0)));
  }

  /** Skips the first rows. */
  offset(n: number): DataFrame {
    return this.derive(limit(this.plan, checkWhole('offset(n)', n, 0), Infinity));
  }

  /** Keeps each row with probability `fraction`. With a seed, the rows that Spark keeps. */
  sample(options: SampleOptions): DataFrame;
  sample(fraction: number, seed?: Seed | SampleOptions): DataFrame;
  sample(withReplacement: boolean, fraction: number, seed?: Seed | SampleOptions): DataFrame;
  sample(...args: unknown[]): DataFrame {
    const options = (args.find(isRecord) ?? {}) as SampleOptions;
    checkOptions('sample', options, ['fraction', 'seed', 'withReplacement']);
    const hasFlag = typeof args[0] === 'boolean';
    const positional = args.slice(hasFlag ? 1 : 0).filter((arg) => !isRecord(arg));
    const [fraction = options.fraction, seed = options.seed, surplus] = positional;
    if (surplus !== undefined)
      throw invalidArgument('sample takes withReplacement first, then a fraction and a seed.');
    return this.derive(
      sample(
        this.plan,
        0,
        fraction as number,
        seedOrRandom(seed as Seed),
        checkFlag('withReplacement', hasFlag ? args[0] : (options.withReplacement ?? false)),
      ),
    );
  }

  /** Samples each value of a column at its own fraction, and drops the values that have none. */
  sampleBy(
    column: ColumnOrName,
    fractions: Fractions,
    seed?: Seed | { readonly seed?: Seed },
  ): DataFrame {
    return sampleBy(this, new Column(columnSyntax(column)), fractions, seedIn('sampleBy', seed));
  }

  /** Parts with about the given shares of the rows. With a seed, the parts that Spark makes. */
  randomSplit(weights: readonly number[], seed?: Seed | { readonly seed?: Seed }): DataFrame[] {
    const plans = randomSplit(this.plan, weights, seedOf('randomSplit', seed));
    return plans.map((plan) => this.derive(plan));
  }

  /** Count, mean, standard deviation, minimum and maximum of numeric and text columns, as text. */
  describe(...columns: (string | readonly string[])[]): DataFrame {
    const fields = subsetOf(this.plan, columns.length ? columns.flat() : undefined);
    return this.derive(summarize(this.plan, fields, DESCRIBED));
  }

  /** Like `describe`, with quartiles; or the statistics named, such as `'count'` and `'90%'`. */
  summary(...statistics: (string | readonly string[])[]): DataFrame {
    return this.derive(
      summarize(this.plan, this.plan.output, statistics.length ? statistics.flat() : SUMMARIZED),
    );
  }

  /** Values whose ranks are within `relativeError` of the probabilities, leaving out null and NaN. */
  approxQuantile(
    column: string,
    probabilities: readonly number[],
    relativeError: number,
    options?: JobOptions,
  ): Promise<number[]>;
  approxQuantile(
    columns: readonly string[],
    probabilities: readonly number[],
    relativeError: number,
    options?: JobOptions,
  ): Promise<number[][]>;
  async approxQuantile(
    columns: string | readonly string[],
    ...rest: [readonly number[], number, JobOptions?]
  ): Promise<number[] | number[][]> {
    const quantiles = await approxQuantiles(this, [columns].flat(), ...rest);
    return typeof columns === 'string' ? quantiles[0] : quantiles;
  }

  /** Pearson's correlation. */
  async corr(
    x: string,
    y: string,
    options?: 'pearson' | (JobOptions & { readonly method?: 'pearson' }),
  ): Promise<number> {
    const given = typeof options === 'string' ? { method: options } : options;
    const { method = 'pearson', ...rest } = checkJobOptions('corr', given, ['method']);
    if (method !== 'pearson') {
      throw unsupported(
        `the method ${describeJs(method)} in corr, and nor does Spark`,
        'For ranks, use ml.Correlation.corr with "spearman".',
      );
    }
    return pairStatistic(this, 'corr', [x, y], rest);
  }

  /** The sample covariance. */
  cov(x: string, y: string, options?: JobOptions): Promise<number> {
    return pairStatistic(this, 'cov', [x, y], options);
  }

  /** Counts, with a row for each value of one column and a column for each value of the other. */
  crosstab(rows: string, columns: string, options?: JobOptions): Promise<DataFrame> {
    return crosstab(this, rows, columns, options);
  }

  /** One row that lists, for each column, the values found in at least `support` of the rows. */
  freqItems(cols: readonly string[], support?: number): DataFrame {
    return freqItems(this, [cols ?? []].flat(), support ?? 0.01);
  }

  #checkpoint(
    name: string,
    given: boolean | CheckpointOptions = {},
  ): DataFrame | Promise<DataFrame> {
    const named = typeof given === 'object' ? given : { eager: given };
    const { eager = true, ...options } = checkJobOptions<CheckpointOptions>(name, named, ['eager']);
    const saved = this.derive(newCheckpoint(this.plan));
    if (checkFlag('eager', eager))
      return saveCheckpoints(this.session, saved.plan, options).then(() => saved);
    if (Object.keys(options).length === 0) return saved;
    throw invalidArgument(
      `${name} runs nothing unless it is eager. Give the signal or onProgress to the action that follows.`,
    );
  }

  #named(columns: Readonly<Columns>): Named[] {
    return syntaxes([...columns]).flatMap((column) => resolveNamed(column, this.plan.output));
  }

  #planOf(other: DataFrame): Plan {
    if (other instanceof DataFrame && other.session === this.session) return other.plan;
    const found =
      other instanceof Promise
        ? 'a promise: await it first'
        : other instanceof DataFrame
          ? 'one of another cluster'
          : describeJs(other);
    throw invalidArgument(`A DataFrame of this cluster is needed, but got ${found}.`);
  }

  #withColumns(columns: readonly (readonly [string, Column])[]): DataFrame {
    const items = columns.map(([name, column]) => {
      if (column instanceof Column) {
        const metadata = column.syntax.kind === 'alias' ? column.syntax.metadata : undefined;
        return column.alias(name, { metadata }).syntax;
      }
      throw invalidArgument(
        `The new column "${name}" must be a Column, but is ${describeJs(column)}. ` +
          `Write F.col(name) for a copy, or F.lit(value) for a constant.`,
      );
    });
    return this.derive(withColumns(this.plan, items));
  }
}
