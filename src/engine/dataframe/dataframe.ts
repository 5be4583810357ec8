import { checkOptions, checkWhole, invalidArgument } from '../../common/arguments.ts';
import { sameName } from '../expressions/scope.ts';
import type { Syntax } from '../expressions/syntax.ts';
import type { Plan } from '../plans/plan.ts';
import { seedOrRandom } from '../random/xorshift.ts';
import { describeJs, isRecord } from '../values/from-js.ts';
import { DESCRIBED, summarize } from '../verbs/describe.ts';
import { dropMissing, fillMissing, subsetOf } from '../verbs/missing.ts';
import type { DropOptions, Filler, SubsetOptions } from '../verbs/missing.ts';
import { distinct, filter, limit, randomSplit, sample, sort } from '../verbs/rows.ts';
import { drop, rename, select, withColumns } from '../verbs/select.ts';
import { Column, columnSyntax } from './column.ts';
import type { ColumnOrName } from './column.ts';
import { GroupedData } from './grouped-data.ts';
import type { Aggregates } from './grouped-data.ts';
import { Table } from './table.ts';

/** Columns or their names, one by one or in arrays. */
export type Columns = (ColumnOrName | readonly ColumnOrName[])[];

/** Columns to sort by, and last perhaps the direction of all or of each. */
export type Orders = [...Columns, { readonly ascending: boolean | readonly boolean[] }] | Columns;

export type Seed = number | bigint;

function syntaxes(columns: Columns): Syntax[] {
  return columns.flat().map(columnSyntax);
}

function orderSyntaxes(orders: Orders): Syntax[] {
  const options = orders.at(-1);
  if (!isRecord(options)) return syntaxes(orders as Columns);
  checkOptions('orderBy', options, ['ascending']);
  const { ascending } = options;
  return syntaxes(orders.slice(0, -1) as Columns).map((syntax, i) =>
    (Array.isArray(ascending) ? ascending[i] : ascending) === false
      ? new Column(syntax).desc().syntax
      : syntax,
  );
}

/**
 * A lazy table. Each transformation returns a new one at once, and throws at once on an unknown
 * column or a wrong type. Nothing runs until an action, such as `collect`, asks for rows.
 */
export class DataFrame extends Table {
  /** @internal */
  derive(plan: Plan): DataFrame {
    return new DataFrame(this.session, plan, this.warnings);
  }

  /** This table's own column of that name, whatever else comes to share the name. */
  col(name: string): Column {
    return new Column({ kind: 'field', field: this.field(name) });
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
    return this.derive(
      rename(this.plan, (field) => (sameName(field.name, existing) ? String(name) : undefined)),
    );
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

  filter(condition: Column | string): DataFrame {
    return this.derive(filter(this.plan, columnSyntax(condition)));
  }

  where(condition: Column | string): DataFrame {
    return this.filter(condition);
  }

  /** Drops rows with nulls or NaNs. */
  dropna(options: DropOptions | 'any' | 'all' = {}): DataFrame {
    return this.derive(
      dropMissing(this.plan, typeof options === 'string' ? { how: options } : options),
    );
  }

  /** Replaces nulls and NaNs: by one value in the columns of its kind, or by a value for each. */
  fillna(
    value: Filler | Readonly<Record<string, Filler>>,
    options: SubsetOptions | readonly string[] = {},
  ): DataFrame {
    const named = Array.isArray(options) ? { subset: options } : (options as SubsetOptions);
    return this.derive(fillMissing(this.plan, value, named));
  }

  distinct(): DataFrame {
    return this.derive(distinct(this.plan));
  }

  /** Keeps the first of the rows that agree in the named columns, or in all. */
  dropDuplicates(...subset: (string | readonly string[] | SubsetOptions)[]): DataFrame {
    const names = subset.flatMap((item) =>
      isRecord(item) ? (item.subset ?? []) : item,
    ) as string[];
    return this.derive(distinct(this.plan, subsetOf(this.plan, names.length ? names : undefined)));
  }

  groupBy(...keys: Columns): GroupedData {
    return new GroupedData(this, syntaxes(keys));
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
  sample(fraction: number, seed?: Seed): DataFrame {
    if (typeof fraction !== 'number' || !(fraction >= 0 && fraction <= 1)) {
      throw invalidArgument(
        `sample's fraction cannot be ${describeJs(fraction)}. Give a number from 0 to 1.`,
      );
    }
    return this.derive(sample(this.plan, 0, fraction, seedOrRandom(seed)));
  }

  /** Parts with about the given shares of the rows. With a seed, the parts that Spark makes. */
  randomSplit(weights: readonly number[], seed?: Seed | { readonly seed?: Seed }): DataFrame[] {
    const plans = randomSplit(
      this.plan,
      weights,
      seedOrRandom(typeof seed === 'object' ? seed?.seed : seed),
    );
    return plans.map((plan) => this.derive(plan));
  }

  /** Count, mean, standard deviation, minimum and maximum of numeric and text columns, as text. */
  describe(...columns: (string | readonly string[])[]): DataFrame {
    const fields = subsetOf(this.plan, columns.length ? columns.flat() : undefined);
    return this.derive(summarize(this.plan, fields, DESCRIBED));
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
