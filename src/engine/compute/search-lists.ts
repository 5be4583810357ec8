import type { ColumnData, ListColumn } from '../columns/column.ts';
import { concat } from '../columns/concat.ts';
import { trimSpans } from '../columns/copy-lists.ts';
import { isListView, spansOf } from '../columns/lists.ts';
import { unfilled } from '../columns/scratch.ts';
import { firstNull } from '../columns/validity.ts';
import { bucketRows, groupRows } from './group-rows.ts';

/** For each row, a position in its list from 0, or -1. */
interface Found {
  readonly value: Int32Array;
  readonly firstNull: Int32Array;
}

/**
 * Finds where each row's value, and a null, first occur in its list. The elements are indexed once,
 * so a list that many rows share is not scanned for each.
 */
export function searchLists(lists: ListColumn, values: ColumnData): Found {
  const { starts, ends, elements } = isListView(lists) ? trimSpans(lists) : spansOf(lists);
  const { ids, count } = groupRows([concat([elements, values])], elements.length + values.length);
  const { rows: positions, offsets } = bucketRows(ids.subarray(0, elements.length), count);
  const find = (id: number, row: number): number => {
    let low = offsets[id];
    let high = offsets[id + 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (positions[middle] < starts[row]) low = middle + 1;
      else high = middle;
    }
    return low < offsets[id + 1] && positions[low] < ends[row] ? positions[low] - starts[row] : -1;
  };
  const someNull = firstNull(elements.validity, elements.length);
  const found = {
    value: unfilled(Int32Array, lists.length),
    firstNull: unfilled(Int32Array, lists.length),
  };
  for (let row = 0; row < lists.length; row++) {
    found.value[row] = find(ids[elements.length + row], row);
    found.firstNull[row] = someNull < 0 ? -1 : find(ids[someNull], row);
  }
  return found;
}
