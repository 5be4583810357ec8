import { invalidArgument } from '../../common/arguments.ts';
import type { JobOptions } from '../../common/job-options.ts';
import * as F from './functions.ts';
import { isNumeric } from '../types/data-type.ts';
import { describeJs } from '../types/values/from-js.ts';
import type { Cell } from '../types/values/to-js.ts';
import type { Column } from '../expressions/column.ts';
import { Window } from '../expressions/window-spec.ts';
import type { DataFrame } from './dataframe.ts';
import type { Seed } from './seed.ts';

export type Fractions = Readonly<Record<string, number>> | ReadonlyMap<Cell, number>;

function numbers(frame: DataFrame, name: string, verb: string): Column {
  const { type } = frame.field(name);
  if (isNumeric(type)) return frame.col(name).cast('double');
  throw invalidArgument(
    `${verb} needs numbers, but the column "${name}" is ${type}. Cast it first.`,
  );
}

export async function approxQuantiles(
  frame: DataFrame,
  names: readonly string[],
  probabilities: readonly number[],
  relativeError: number,
  options?: JobOptions,
): Promise<number[][]> {
  if (!Array.isArray(probabilities) || !(relativeError >= 0)) {
    throw invalidArgument(
      'approxQuantile takes a column, an array of probabilities and a relative error, as in ("age", [0.5], 0.01).',
    );
  }
  const quantiles = names.map((name, i) => {
    const value = numbers(frame, name, 'approxQuantile');
    return F.percentile_approx(
      F.when(value.isNaN().not(), value),
      [...probabilities],
      1 / Math.min(relativeError, 1),
    ).alias(`c${i}`);
  });
  const [row] = await frame.select(quantiles).collect(options);
  return Object.values(row).map((found) => (found ?? []) as number[]);
}

/** Spark counts a null as 0 here, unlike in `F.corr`. */
export async function pairStatistic(
  frame: DataFrame,
  verb: 'corr' | 'cov',
  names: readonly string[],
  options?: JobOptions,
): Promise<number> {
  const [x, y] = names.map((name) => F.coalesce(numbers(frame, name, verb), F.lit(0)));
  const [{ value }] = await frame
    .select((verb === 'corr' ? F.corr : F.covar_samp)(x, y).alias('value'))
    .collect(options);
  return (value as number | null) ?? (verb === 'corr' ? NaN : 0);
}

export async function crosstab(
  frame: DataFrame,
  rows: string,
  columns: string,
  options?: JobOptions,
): Promise<DataFrame> {
  const [key, label] = [rows, columns].map((name) =>
    F.coalesce(frame.col(name).cast('string'), F.lit('null')),
  );
  const counts = await frame
    .groupBy(key.alias(`${rows}_${columns}`))
    .pivot(label, undefined, options)
    .count();
  return counts.fillna(0);
}

/** Exact, where Spark's may add rare values. Like Spark's, it has all values if they are few. */
export function freqItems(frame: DataFrame, names: readonly string[], support: number): DataFrame {
  if (names.length === 0 || !(support >= 1e-4 && support <= 1)) {
    throw invalidArgument(
      'freqItems takes an array of columns and a support from 0.0001 to 1, as in (["city"], 0.2).',
    );
  }
  const all = Window.partitionBy();
  const isFew = F.count('*')
    .over(all)
    .leq(Math.floor(1 / support));
  const isFrequent = F.col('count').geq(F.sum('count').over(all).times(support));
  const lists = names.map((name) =>
    frame
      .groupBy(frame.col(name).alias('item'))
      .count()
      .withColumn('isKept', isFew.or(isFrequent))
      .filter('isKept')
      .orderBy('item')
      // A list leaves out a null, but not a struct that holds one.
      .agg(F.collect_list(F.struct('item')).getField('item').alias(`${name}_freqItems`)),
  );
  return lists.reduce((left, right) => left.crossJoin(right));
}

export function sampleBy(
  frame: DataFrame,
  column: Column,
  fractions: Fractions,
  seed: Seed | undefined,
): DataFrame {
  const entries: [Cell, number][] =
    fractions instanceof Map ? [...fractions] : Object.entries(fractions ?? {});
  const stray = entries.find(([, fraction]) => !(fraction >= 0 && fraction <= 1));
  if (stray || entries.length === 0) {
    throw invalidArgument(
      `sampleBy cannot use ${describeJs(stray?.[1] ?? fractions)}. Give each value a fraction from 0 to 1, as in { yes: 1, no: 0.2 }.`,
    );
  }
  const fraction = F.coalesce(
    entries.map(([value, share]) => F.when(column.eqNullSafe(value), share)),
    F.lit(0),
  );
  return frame.filter(F.rand(seed).lt(fraction));
}
