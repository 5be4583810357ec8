import { invalidArgument } from '../../common/arguments.ts';
import { suggest } from '../../common/suggest.ts';
import { columnOf } from '../../engine/columns/build.ts';
import type { ColumnData, ListColumn, VectorColumn } from '../../engine/columns/column.ts';
import { valuesOf } from '../../engine/columns/read.ts';
import { take } from '../../engine/columns/take.ts';
import { isValid } from '../../engine/columns/validity.ts';
import { Column, columnSyntax } from '../../engine/expressions/column.ts';
import type { ColumnOrName } from '../../engine/expressions/column.ts';
import { bucketRows } from '../../engine/compute/group-rows.ts';
import type { Grouping } from '../../engine/compute/group-rows.ts';
import { itemsOf, listsOf } from '../../engine/functions/aggregates/grouped.ts';
import { structOf } from '../../engine/types/data-type.ts';
import type { DataType } from '../../engine/types/data-type.ts';
import type { Value } from '../../engine/types/values/value.ts';
import { checkWeights } from '../instances.ts';
import { gathered } from '../narrow.ts';
import { mergeProfiles, profileFromBytes, profileOf, profileToBytes } from './profile.ts';
import type { Profile } from './profile.ts';
import { deviationsOf, variancesOf } from './summary.ts';
import { withData } from '../../engine/functions/define.ts';

export type Metric =
  | 'count'
  | 'sum'
  | 'mean'
  | 'variance'
  | 'std'
  | 'numNonZeros'
  | 'min'
  | 'max'
  | 'normL1'
  | 'normL2';

const METRICS: Record<Metric, (profile: Profile) => bigint | Float64Array> = {
  count: ({ rows }) => BigInt(rows),
  sum: ({ mean, weight }) => mean.map((each) => each * weight),
  mean: ({ mean }) => mean,
  variance: variancesOf,
  std: deviationsOf,
  numNonZeros: ({ nonzeros }) => nonzeros,
  min: ({ least, nonzeros, rows }) =>
    least.map((each, j) => (nonzeros[j] < rows ? Math.min(each, 0) : each)),
  max: ({ most, nonzeros, rows }) =>
    most.map((each, j) => (nonzeros[j] < rows ? Math.max(each, 0) : each)),
  normL1: ({ sizes }) => sizes,
  normL2: ({ spread, mean, weight }) =>
    spread.map((each, j) => Math.sqrt(each + weight * mean[j] ** 2)),
};

/** One metric is given bare, and a list of them as a struct. */
type Wanted = Metric | readonly Metric[];

function typeOf(wanted: Wanted): DataType {
  if (typeof wanted === 'string') return wanted === 'count' ? 'long' : 'vector';
  return structOf(wanted.map((name) => ({ name, type: typeOf(name) })));
}

function valueOf(wanted: Wanted, profile: Profile): Value {
  if (typeof wanted !== 'string') return wanted.map((name) => valueOf(name, profile));
  const values = METRICS[wanted](profile);
  return typeof values === 'bigint' ? values : { size: values.length, indices: null, values };
}

function byGroup<T>({ ids, count }: Grouping, reduce: (rows: Int32Array) => T): T[] {
  const { rows, offsets } = bucketRows(ids, count);
  return Array.from({ length: count }, (_, group) =>
    reduce(rows.subarray(offsets[group], offsets[group + 1])),
  );
}

/** A state is a list of profiles. Rows that are null or weigh nothing are passed over. */
function partial([vectors, given]: readonly ColumnData[], groups: Grouping): ColumnData {
  const weights = given && checkWeights('Summarizer', 'weight', given);
  const counts = (row: number): boolean => isValid(vectors.validity, row) && weights?.[row] !== 0;
  const states = byGroup(groups, (all) => {
    const rows = weights || vectors.validity ? all.filter(counts) : all;
    const own = rows.length === vectors.length ? vectors : take(vectors, rows);
    if (rows.length === 0) return [];
    return [profileToBytes(profileOf(own as VectorColumn, weights && gathered(weights, rows)))];
  });
  return columnOf('array<binary>', states);
}

export const aggregateMetrics = withData<Wanted>({
  name: 'aggregate_metrics',
  params: ['features vector', 'weight? double'],
  returns: (_, wanted) => typeOf(wanted),
  nullable: true,
  format: ([features, weight = '1.0'], wanted) =>
    typeof wanted === 'string'
      ? `${wanted}(${features})`
      : `aggregate_metrics(${features}, ${weight})`,
  aggregate: {
    partial,
    combine: (states, groups) => listsOf(...itemsOf(states as ListColumn, groups)),
    finish(states, { type, data }) {
      const results = (valuesOf(states) as Uint8Array[][]).map((parts): Value => {
        if (parts.length === 0) return null;
        return valueOf(data, mergeProfiles('Summarizer', parts.map(profileFromBytes)));
      });
      return columnOf(type, results);
    },
  },
});

export type Aggregate = (features: ColumnOrName, weight?: ColumnOrName) => Column;

function aggregateOf(data: Wanted): Aggregate {
  return (features, weight) =>
    new Column({
      kind: 'call',
      name: 'aggregate_metrics',
      args: [features, weight ?? []].flat().map(columnSyntax),
      data,
    });
}

function metrics(...names: Metric[]): { summary: Aggregate } {
  const unknown = names.find((name) => !Object.hasOwn(METRICS, name));
  if (unknown !== undefined || names.length === 0)
    throw invalidArgument(
      `Summarizer has no metric "${unknown ?? ''}". ${suggest(unknown ?? '', Object.keys(METRICS))}`,
    );
  return { summary: aggregateOf(names) };
}

const singles = (Object.keys(METRICS) as Metric[]).map((name) => [name, aggregateOf(name)]);

/** Aggregates over each position of a vector column, for `select` or `agg`. */
export const Summarizer: Record<Metric, Aggregate> & {
  /** Several statistics in one pass. `summary` gives a struct with a field for each. */
  metrics(...names: Metric[]): { summary: Aggregate };
} = {
  metrics,
  ...(Object.fromEntries(singles) as Record<Metric, Aggregate>),
};
