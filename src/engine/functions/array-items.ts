import type { ColumnData, ListColumn, NumberColumn } from '../columns/column.ts';
import { spansOf } from '../columns/lists.ts';
import { unfilled } from '../columns/scratch.ts';
import { takeOrNull } from '../columns/take-or-null.ts';
import { intersectValidity, isValid } from '../columns/validity.ts';

/** One item of each list. `locate` turns a row's index into a position from 0, and one outside the list gives null. */
export function pickItems(
  [lists, indices]: readonly ColumnData[],
  locate: (index: number, size: number) => number,
): ColumnData {
  const { starts, ends, elements } = spansOf(lists as ListColumn);
  const { values } = indices as NumberColumn;
  const validity = intersectValidity([lists, indices]);
  const positions = unfilled(Int32Array, lists.length);
  for (let row = 0; row < positions.length; row++) {
    const size = ends[row] - starts[row];
    const position = isValid(validity, row) ? locate(values[row], size) : -1;
    positions[row] = position >= 0 && position < size ? starts[row] + position : -1;
  }
  return takeOrNull(elements, positions);
}
