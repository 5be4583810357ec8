import type { ColumnData } from '../../columns/column.ts';
import { meanRowBytes, spansOf } from '../../columns/lists.ts';
import { rowRange, take } from '../../columns/take.ts';

/** A window's values, which may be too large to make all at once. */
export interface WindowResults {
  /** About what making and using a row's value takes. Absent where that cannot grow with the frame. */
  readonly bytesAt?: (row: number) => number;
  slice(first: number, end: number): ColumnData;
}

/** Shared lists count in full, since a later step may well copy them. */
export function listBytes(column: ColumnData): WindowResults['bytesAt'] {
  if (column.layout !== 'list') return undefined;
  const { starts, ends, elements } = spansOf(column);
  const itemBytes = meanRowBytes(elements);
  return (row) => itemBytes * (ends[row] - starts[row]);
}

export function computed(column: ColumnData): WindowResults {
  return {
    bytesAt: listBytes(column),
    slice: (first, end) =>
      end - first === column.length ? column : take(column, rowRange(first, end)),
  };
}
