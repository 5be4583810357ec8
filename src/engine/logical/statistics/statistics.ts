import type { ColumnData } from '../../columns/column.ts';
import { decimalParts, isDecimal } from '../../types/data-type.ts';
import type { DataType } from '../../types/data-type.ts';
import type { Value } from '../../types/values/value.ts';

/** All are estimates. They choose among plans, and must never decide an answer. */
export interface ColumnStatistics {
  readonly distinct?: number;
  readonly nulls?: number;
  /** For numbers, dates and times, as `magnitudeOf` gives them. */
  readonly least?: number;
  readonly most?: number;
  /** Some rows from all over the table: the same ones for each of its columns. */
  readonly sample?: ColumnData;
}

export interface TableStatistics {
  readonly rows: number;
  /** By position. Nothing is known of a column that is left out. */
  readonly columns: readonly (ColumnStatistics | undefined)[];
}

/** Where a value lies on the number line, if it has a place there. */
export function magnitudeOf(value: Value, type: DataType): number | undefined {
  if (typeof value !== 'number' && typeof value !== 'bigint') return undefined;
  const magnitude = Number(value) / (isDecimal(type) ? 10 ** decimalParts(type).scale : 1);
  return Number.isFinite(magnitude) ? magnitude : undefined;
}
