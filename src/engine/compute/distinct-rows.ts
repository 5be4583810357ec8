import { numberColumn } from '../columns/column.ts';
import type { ColumnData } from '../columns/column.ts';
import { unfilled, zeros } from '../columns/scratch.ts';
import { gatherInts } from '../columns/take.ts';
import { bucketRows, groupRows, rangeOf, SLOTS_PER_ROW } from './group-rows.ts';
import type { Buckets, Grouping } from './group-rows.ts';
import { equalityWords } from './order-words.ts';

/** Group by group, the first row with each combination of values. The columns hold no null. */
export function distinctRows(columns: readonly ColumnData[], { ids, count }: Grouping): Buckets {
  const words = columns.length === 1 ? equalityWords(columns[0]) : [];
  if (words.length === 1) {
    const { least, span } = rangeOf(words[0]);
    if (span <= SLOTS_PER_ROW * ids.length)
      return withoutRepeats(bucketRows(ids, count), words[0], least, span);
  }
  const { firstRows } = groupRows([numberColumn('integer', ids), ...columns], ids.length);
  const { rows, offsets } = bucketRows(gatherInts(ids, firstRows), count);
  return { rows: gatherInts(firstRows, rows), offsets };
}

/** With a group's rows together, a value repeats only if that group was the last to have it. So nothing is hashed. */
function withoutRepeats(
  { rows, offsets }: Buckets,
  values: Int32Array,
  least: number,
  span: number,
): Buckets {
  const lastGroups = unfilled(Int32Array, span).fill(-1);
  const keptRows = unfilled(Int32Array, rows.length);
  const keptOffsets = zeros(Int32Array, offsets.length);
  let kept = 0;
  for (let group = 0; group + 1 < offsets.length; group++) {
    const end = offsets[group + 1];
    for (let at = offsets[group]; at < end; at++) {
      const slot = values[rows[at]] - least;
      keptRows[kept] = rows[at];
      kept += (lastGroups[slot] - group) >>> 31;
      lastGroups[slot] = group;
    }
    keptOffsets[group + 1] = kept;
  }
  return { rows: keptRows.subarray(0, kept), offsets: keptOffsets };
}
