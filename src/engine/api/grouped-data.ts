import { invalidArgument } from '../../common/arguments.ts';
import { PercikError } from '../../common/errors.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { refuseMissingMembers } from '../../common/missing-members.ts';
import { refuseSurplusArguments } from '../../common/surplus-arguments.ts';
import type { Expr, Literal } from '../expressions/expr.ts';
import { resolveNamed } from '../expressions/resolve.ts';
import type { Named } from '../expressions/resolve.ts';
import { fieldNamed } from '../expressions/scope.ts';
import { callOf } from '../expressions/syntax.ts';
import type { Syntax } from '../expressions/syntax.ts';
import { count } from './functions.ts';
import { isNumeric } from '../types/data-type.ts';
import { describeJs, isRecord } from '../types/values/from-js.ts';
import type { Cell } from '../types/values/to-js.ts';
import { aggregateNamed } from '../logical/verbs/aggregate.ts';
import { GroupingSets } from '../logical/verbs/grouping-sets.ts';
import { pivot } from '../logical/verbs/pivot.ts';
import type { Pivot } from '../logical/verbs/pivot.ts';
import { Column, columnSyntax, literalOf } from '../expressions/column.ts';
import type { ColumnOrName } from '../expressions/column.ts';
import type { DataFrame } from './dataframe.ts';
import { MISSING_FROM_GROUPS } from './missing.ts';
import { pending, pivotValues } from './pivot.ts';
import type { PendingPivot } from './pivot.ts';

/** Aggregates as columns, or as `{ column: 'function' }`. */
export type Aggregates = (Column | readonly Column[] | Readonly<Record<string, string>>)[];

/** How the groups are laid out, if not as one row for each combination of keys. */
interface Layout {
  readonly pivot?: Pivot;
  readonly sets?: readonly (readonly Expr[])[];
}

/** A value from `F.lit` keeps its type, which tells `2.0` from `2`. */
function constantOf(value: unknown): Literal {
  return value instanceof Column && value.syntax.kind === 'literal'
    ? value.syntax
    : literalOf(value);
}

/** Rows in groups, waiting for what to compute of each. */
export class GroupedData {
  static {
    refuseSurplusArguments(this, {
      variadic: ['agg', 'sum', 'avg', 'mean', 'min', 'max'],
      advice: { count: 'To count the values of a column, use agg(F.count(column)).' },
    });
    refuseMissingMembers(this, 'GroupedData', MISSING_FROM_GROUPS);
  }

  readonly #frame: DataFrame;
  readonly #keys: readonly Named[];

  readonly #layout: Layout;

  /** @internal */
  constructor(frame: DataFrame, keys: readonly Named[], layout: Layout = {}) {
    this.#frame = frame;
    this.#keys = keys;
    this.#layout = layout;
  }

  /**
   * Gives each value of a column a result column of its own. Without `values` it must look at the
   * data, so what follows is a promise: `await df.groupBy('city').pivot('year').sum('sales')`.
   */
  pivot(column: ColumnOrName, values: readonly Cell[]): GroupedData;
  pivot(column: ColumnOrName, values?: undefined, options?: JobOptions): PendingPivot;
  pivot(
    column: ColumnOrName,
    values?: readonly Cell[],
    options?: JobOptions,
  ): GroupedData | PendingPivot {
    if (this.#layout.sets)
      throw invalidArgument('A rollup, a cube or grouping sets cannot be pivoted. Use groupBy.');
    if (this.#layout.pivot)
      throw invalidArgument('A table can be pivoted only once. Leave one pivot out.');
    if (values != null && !Array.isArray(values))
      throw invalidArgument(`pivot takes its values as an array, but got ${describeJs(values)}.`);
    const [named] = resolveNamed(columnSyntax(column), this.#frame.plan.output);
    const spread = (found: Literal[]): GroupedData =>
      new GroupedData(this.#frame, this.#keys, { pivot: { column: named, values: found } });
    return values
      ? spread(values.map(constantOf))
      : pending(pivotValues(this.#frame, named, options).then(spread));
  }

  agg(...aggregates: Aggregates): DataFrame {
    const byName = ([column, name]: [string, unknown]): Syntax => {
      if (name === 'count') return count(column).syntax;
      return callOf(name === 'mean' ? 'avg' : String(name).toLowerCase(), columnSyntax(column));
    };
    const items = aggregates
      .flat()
      .flatMap((item) => (isRecord(item) ? Object.entries(item).map(byName) : columnSyntax(item)));
    if (items.length === 0)
      throw invalidArgument('agg needs an aggregate, such as F.sum("amount").');
    return this.#compute(items);
  }

  count(): DataFrame {
    return this.agg(count('*').alias('count'));
  }

  /** Of the named columns, or else of every numeric one. The same goes for those below. */
  sum(...columns: string[]): DataFrame {
    return this.#ofNumbers('sum', columns);
  }

  avg(...columns: string[]): DataFrame {
    return this.#ofNumbers('avg', columns);
  }

  mean(...columns: string[]): DataFrame {
    return this.#ofNumbers('avg', columns);
  }

  min(...columns: string[]): DataFrame {
    return this.#ofNumbers('min', columns);
  }

  max(...columns: string[]): DataFrame {
    return this.#ofNumbers('max', columns);
  }

  #ofNumbers(name: string, columns: readonly string[]): DataFrame {
    const { output } = this.#frame.plan;
    const named = columns.flat().map((column) => fieldNamed(column, output));
    const stray = named.find(({ type }) => !isNumeric(type));
    if (stray) {
      throw new PercikError(
        'TYPE_MISMATCH',
        `${name}() needs numbers, but the column "${stray.name}" is ${stray.type}. ` +
          `Cast it, or use agg(F.${name}("${stray.name}")).`,
      );
    }
    const fields = named.length > 0 ? named : output.filter(({ type }) => isNumeric(type));
    return this.#compute(fields.map((field) => callOf(name, { kind: 'field', field })));
  }

  #compute(items: readonly Syntax[]): DataFrame {
    const { plan } = this.#frame;
    const { pivot: spread, sets } = this.#layout;
    const columns = items.flatMap((item) => resolveNamed(item, plan.output));
    if (spread) return this.#frame.derive(pivot(plan, this.#keys, spread, columns));
    if (sets)
      return this.#frame.derive(new GroupingSets(this.#keys, sets).aggregate(plan, columns));
    return this.#frame.derive(aggregateNamed(plan, this.#keys, [...this.#keys, ...columns]));
  }
}
