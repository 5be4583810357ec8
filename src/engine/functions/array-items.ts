import { columnOf } from '../columns/build.ts';
import type { ColumnData, CompactList, ListColumn, NumberColumn } from '../columns/column.ts';
import { concat } from '../columns/concat.ts';
import { spansOf } from '../columns/lists.ts';
import { unfilled } from '../columns/scratch.ts';
import { rowRange, take } from '../columns/take.ts';
import { takeOrNull } from '../columns/take-or-null.ts';
import { intersectValidity, isValid } from '../columns/validity.ts';
import { arrayOf } from '../types/data-type.ts';

/** An array for each row, with an item from each of the columns, which have one type. */
export function listsOfColumns(columns: readonly ColumnData[], length: number): CompactList {
  const width = columns.length;
  const places = rowRange(0, length * width).map(
    (at) => (at % width) * length + Math.floor(at / width),
  );
  const elements = width > 0 ? take(concat(columns), places) : columnOf('void', []);
  const offsets = rowRange(0, length + 1).map((row) => row * width);
  return {
    layout: 'list',
    type: arrayOf(elements.type),
    length,
    validity: null,
    elements,
    offsets,
  };
}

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
