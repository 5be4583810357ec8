// Counts one column of two tables into the same buckets, on the cluster.
import { PercikError } from '../../common/errors.ts';
import type { JobOptions } from '../../common/job-options.ts';
import type { Column } from '../../engine/expressions/column.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { Window } from '../../engine/expressions/window-spec.ts';
import * as F from '../../engine/api/functions.ts';
import { isNumeric, isTemporal } from '../../engine/types/data-type.ts';
import type { DataType } from '../../engine/types/data-type.ts';
import { sumOf } from '../../ml/optimize/vector-math.ts';

/** Of the reference, and of the current table. */
export type Pair<T> = readonly [T, T];

export type ColumnKind = 'number' | 'category';

export function kindOf(type: DataType): ColumnKind | undefined {
  if (isNumeric(type) || isTemporal(type)) return 'number';
  return type === 'string' || type === 'boolean' ? 'category' : undefined;
}

function valuesOf(table: DataFrame, name: string, kind: ColumnKind): Column {
  const [column, { type }] = [table.col(name), table.field(name)];
  if (!kindOf(type))
    throw new PercikError(
      'TYPE_MISMATCH',
      `Drift is measured on numbers, dates and categories, but "${name}" is ${type}. Choose another column.`,
    );
  if (kind === 'category') return column.cast('string');
  const number = (isTemporal(type) ? column.cast('timestamp') : column).try_cast('double');
  return F.when(F.abs(number).lt(Infinity), number);
}

/** Each different value of a column, and how often it is in the reference (`n0`) and now (`n1`). All else follows from that. */
export function tally(
  tables: Pair<DataFrame>,
  name: string,
): { kind: ColumnKind; counts: DataFrame } {
  const kind = kindOf(tables[0].field(name).type) ?? 'category';
  const [first, second] = tables.map((table, side) =>
    table.select(valuesOf(table, name, kind).alias('value'), F.lit(side).alias('side')),
  );
  const counts = first
    .union(second)
    .groupBy('value')
    .agg([0, 1].map((side) => F.count(F.when(F.col('side').eq(side), 1)).alias(`n${side}`)));
  return { kind, counts };
}

const [value, n0, n1] = ['value', 'n0', 'n1'].map((name) => F.col(name));

export interface Extent {
  readonly rows: Pair<number>;
  readonly present: Pair<number>;
  /** The reference's different values. */
  readonly distinct: number;
  readonly least: number;
  readonly most: number;
}

export async function extentOf(counts: DataFrame, options?: JobOptions): Promise<Extent> {
  const seen = F.when(n0.gt(0), value);
  const measures = [
    F.sum(n0),
    F.sum(n1),
    F.sum(F.when(value.isNotNull(), n0)),
    F.sum(F.when(value.isNotNull(), n1)),
    F.count(seen),
    F.min(seen),
    F.max(seen),
  ];
  const [row] = await counts
    .agg(measures.map((measure, i) => measure.alias(`c${i}`)))
    .collect(options);
  const [rows0, rows1, present0, present1, distinct, least, most] = Object.values(row).map(Number);
  return { rows: [rows0, rows1], present: [present0, present1], distinct, least, most };
}

/** As NumPy's: a bucket holds its lower edge, the last its upper one too, and one value gets a range of 1. */
export function evenEdges({ least, most }: Extent, buckets: number): number[] {
  const [from, to] = least < most ? [least, most] : [least - 0.5, most + 0.5];
  const step = to / buckets - from / buckets;
  return Array.from({ length: buckets + 1 }, (_, i) =>
    i === buckets ? to : from + i * (Number.isFinite(to - from) ? (to - from) / buckets : step),
  );
}

/** With the running counts `below0` and `below1`, of values up to and including each. */
function accumulated(counts: DataFrame): DataFrame {
  const upTo = Window.orderBy('value');
  return counts
    .filter(value.isNotNull())
    .withColumns({ below0: F.sum(n0).over(upTo), below1: F.sum(n1).over(upTo) });
}

/** The reference's quantiles, as the inner edges of buckets that hold their upper edge; and the widest gap between the two distributions. */
export async function ranksOf(
  counts: DataFrame,
  { present }: Extent,
  buckets: number,
  options?: JobOptions,
): Promise<{ edges: number[]; gap: number }> {
  const quantiles = Array.from({ length: buckets - 1 }, (_, i) =>
    F.min(
      F.when(
        F.col('below0')
          .times(buckets)
          .geq((i + 1) * present[0]),
        value,
      ),
    ),
  );
  const gap = F.max(F.abs(F.col('below0').div(present[0]).minus(F.col('below1').div(present[1]))));
  const [row] = await accumulated(counts)
    .agg([gap, ...quantiles].map((measure, i) => measure.alias(`c${i}`)))
    .collect(options);
  const [widest, ...edges] = Object.values(row).map(Number);
  return { edges: [...new Set(edges)], gap: widest };
}

/** `bucket` is a number below `size`, or null for a value that is left out. */
async function countInto(
  counts: DataFrame,
  bucket: Column,
  size: number,
  options?: JobOptions,
): Promise<Pair<number[]>> {
  const rows = await counts
    .filter(value.isNotNull())
    .groupBy(bucket.alias('bucket'))
    .agg(F.sum(n0).alias('n0'), F.sum(n1).alias('n1'))
    .collect(options);
  const side = (name: string): number[] =>
    Array.from({ length: size }, (_, i) =>
      Number(rows.find((row) => row.bucket === i)?.[name] ?? 0),
    );
  return [side('n0'), side('n1')];
}

/** The number of tests that hold, as a balanced sum, so that many buckets make no deep expression. */
function countTrue(tests: readonly Column[]): Column {
  if (tests.length < 2) return tests[0]?.cast('int') ?? F.lit(0);
  const half = tests.length >> 1;
  return countTrue(tests.slice(0, half)).plus(countTrue(tests.slice(half)));
}

export function evenCounts(
  counts: DataFrame,
  edges: readonly number[],
  options?: JobOptions,
): Promise<Pair<number[]>> {
  const bucket = F.when(
    value.between(edges[0], edges[edges.length - 1]),
    countTrue(edges.slice(1, -1).map((edge) => value.geq(edge))),
  );
  return countInto(counts, bucket, edges.length - 1, options);
}

/** The outer buckets are open, so no value is left out. */
export function quantileCounts(
  counts: DataFrame,
  edges: readonly number[],
  options?: JobOptions,
): Promise<Pair<number[]>> {
  return countInto(
    counts,
    countTrue(edges.map((edge) => value.gt(edge))),
    edges.length + 1,
    options,
  );
}

const MOST_CATEGORIES = 50;

export interface Categories {
  /** The reference's commonest, and then "(other)" for its rest and "(new)" for all that it lacks. */
  readonly labels: readonly string[];
  readonly counts: Pair<number[]>;
  /** The commonest few of the new ones. */
  readonly added: readonly string[];
}

export async function categoryCounts(
  counts: DataFrame,
  { present }: Extent,
  options?: JobOptions,
): Promise<Categories> {
  const known = await counts
    .filter(value.isNotNull().and(n0.gt(0)))
    .orderBy(n0.desc(), value)
    .take(MOST_CATEGORIES, options);
  const fresh = counts.filter(value.isNotNull().and(n0.eq(0)));
  const newRows = Number((await fresh.agg(F.sum(n1).alias('rows')).first(options))?.rows);
  const added = newRows > 0 ? await fresh.orderBy(n1.desc(), value).take(5, options) : [];
  const side = (name: string, total: number, extra: number): number[] => {
    const named = known.map((row) => Number(row[name]));
    return [...named, total - sumOf(named) - extra, extra];
  };
  const [labels, before, after] = [
    [...known.map((row) => row.value as string), '(other)', '(new)'],
    side('n0', present[0], 0),
    side('n1', present[1], newRows),
  ];
  const used = <T>(items: T[]): T[] => items.filter((_, i) => before[i] + after[i] > 0);
  return {
    labels: used(labels),
    counts: [used(before), used(after)],
    added: added.map((row) => row.value as string),
  };
}
