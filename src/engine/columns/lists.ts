import type { ColumnData, ListColumn } from './column.ts';

/** Row `row` is `elements[starts[row] .. ends[row]]`. Spans may overlap, and come in any order. */
export interface ListSpans {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly elements: ColumnData;
}

/** Where each row's elements are, with nothing copied. A null row's span means nothing. */
export function spansOf({ offsets, elements, length }: ListColumn): ListSpans {
  return { starts: offsets.subarray(0, length), ends: offsets.subarray(1), elements };
}
