import type { Batch, ColumnData } from '../../columns/column.ts';
import { concatBatches } from '../../columns/concat.ts';
import { readerOf, valuesOf } from '../../columns/read.ts';
import { exportRows, take } from '../../columns/take.ts';
import { groupRows } from '../../compute/group-rows.ts';
import { hashInt } from '../../compute/random/murmur3.ts';
import { isIntegral } from '../../types/data-type.ts';
import { compareValues } from '../../types/values/compare.ts';
import { magnitudeOf } from './statistics.ts';
import type { ColumnStatistics } from './statistics.ts';

const SAMPLE_ROWS = 2048;

export interface PartitionSample {
  readonly rows: Batch;
  /** For each column, how many of those rows differ from the row before them in the table. */
  readonly changes: readonly number[];
}

/** A sample takes one row of this many. */
export function strideFor(tableRows: number): number {
  return Math.max(1, Math.ceil(tableRows / SAMPLE_ROWS));
}

/** One row of each stride. Its place there varies, lest the stride fall in step with the data. */
function sampledRows(length: number, stride: number, partition: number): Int32Array {
  const rows: number[] = [];
  for (let start = 0; start < length; start += stride) {
    const row = start + ((hashInt(start, partition) >>> 0) % stride);
    if (row < length) rows.push(row);
  }
  return Int32Array.from(rows);
}

function countChanges(column: ColumnData, rows: Int32Array): number {
  const rowsBefore = rows.map((row) => Math.max(0, row - 1));
  const own = readerOf(take(column, rows));
  const before = readerOf(take(column, rowsBefore));
  return rows.filter((row, i) => row === 0 || compareValues(own(i), before(i)) !== 0).length;
}

export function samplePartition(batch: Batch, stride: number, partition: number): PartitionSample {
  const rows = sampledRows(batch.length, stride, partition);
  return {
    rows: exportRows(batch, rows),
    changes: batch.columns.map((column) => countChanges(column, rows)),
  };
}

/** Haas and Stokes's estimator: the more values were seen only once, the more went unseen. */
function extrapolateDistinct(sample: ColumnData, tableRows: number): number {
  const { ids, count } = groupRows([sample], sample.length);
  const sizes = new Int32Array(count);
  for (let row = 0; row < sample.length; row++) sizes[ids[row]]++;
  const seenOnce = sizes.filter((size) => size === 1).length;
  return count / (1 - (seenOnce / sample.length) * (1 - sample.length / tableRows));
}

function describeColumn(sample: ColumnData, changes: number, tableRows: number): ColumnStatistics {
  if (sample.length === 0) return {};
  const scale = tableRows / sample.length;
  const values = valuesOf(sample).filter((value) => value !== null);
  const nulls = (sample.length - values.length) * scale;
  // Where equal values lie together a sample misses their repeats, but sees how long their runs are.
  const runs = Math.max(1, changes) * scale;
  const distinct = Math.min(extrapolateDistinct(sample, tableRows), runs);
  const magnitudes = values.flatMap((value) => magnitudeOf(value, sample.type) ?? []);
  if (magnitudes.length === 0) return { distinct, nulls, sample };
  const least = Math.min(...magnitudes);
  const most = Math.max(...magnitudes);
  const room = isIntegral(sample.type) || sample.type === 'date' ? most - least + 1 : Infinity;
  return { distinct: Math.min(distinct, room), nulls, least, most, sample };
}

/** The statistics of each sampled column, from the samples of all of a table's partitions. */
export function describeSamples(
  samples: readonly PartitionSample[],
  tableRows: number,
): ColumnStatistics[] {
  return concatBatches(samples.map(({ rows }) => rows)).columns.map((sample, column) => {
    const changes = samples.reduce((sum, { changes }) => sum + changes[column], 0);
    return describeColumn(sample, changes, tableRows);
  });
}
