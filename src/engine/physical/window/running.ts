// Aggregates that one pass over the rows can answer for every frame.
import { numberColumn } from '../../columns/column.ts';
import type { ColumnData, ListView, NumberColumn, Validity } from '../../columns/column.ts';
import { longsFromNumbers } from '../../columns/longs.ts';
import { unfilled, zeros } from '../../columns/scratch.ts';
import { rowsWhere, take } from '../../columns/take.ts';
import { intersectValidity, isValid, withNull } from '../../columns/validity.ts';
import { groupRows } from '../../compute/group-rows.ts';
import { arrayOf } from '../../types/data-type.ts';
import type { Spans } from './ordering.ts';

/** Adds in row order as Spark does, so the rounding is the same. A frame that only grows carries on. */
export function sumInOrder(
  { values, validity, length }: NumberColumn,
  { starts, ends }: Spans,
): ColumnData {
  const sums = unfilled(Float64Array, length);
  let present: Validity = null;
  for (let row = 0, at = 0, sum = 0, count = 0; row < length; row++) {
    if (row === 0 || starts[row] !== starts[row - 1]) {
      at = starts[row];
      sum = count = 0;
    }
    for (; at < ends[row]; at++) {
      if (!isValid(validity, at)) continue;
      sum += values[at];
      count++;
    }
    sums[row] = sum;
    if (count === 0) present = withNull(present, row, length);
  }
  return numberColumn('double', sums, present);
}

/** Each frame as a span of `kept`, which are rows in ascending order. */
function spansAmong(kept: Int32Array, frames: Spans): Spans {
  const { length } = frames.starts;
  const keptBefore = zeros(Int32Array, length + 1);
  for (let i = 0; i < kept.length; i++) keptBefore[kept[i] + 1] = 1;
  for (let row = 0; row < length; row++) keptBefore[row + 1] += keptBefore[row];
  const starts = unfilled(Int32Array, length);
  const ends = unfilled(Int32Array, length);
  for (let row = 0; row < length; row++) {
    starts[row] = keptBefore[frames.starts[row]];
    ends[row] = Math.max(starts[row], keptBefore[frames.ends[row]]);
  }
  return { starts, ends };
}

function presentRows(validity: Validity, length: number): Int32Array {
  return rowsWhere(length, (row) => isValid(validity, row));
}

export function countFrames(inputs: readonly ColumnData[], frames: Spans): ColumnData {
  const present = presentRows(intersectValidity(inputs), frames.starts.length);
  const { starts, ends } = spansAmong(present, frames);
  const counts = unfilled(Int32Array, starts.length);
  for (let row = 0; row < counts.length; row++) counts[row] = ends[row] - starts[row];
  return longsFromNumbers(counts);
}

function sharedLists(values: ColumnData, kept: Int32Array, frames: Spans): ListView {
  return {
    layout: 'list',
    type: arrayOf(values.type),
    length: values.length,
    validity: null,
    ...spansAmong(kept, frames),
    elements: take(values, kept),
  };
}

/** Every frame is a span of the one list of values. */
export function collectLists(values: ColumnData, frames: Spans): ListView {
  return sharedLists(values, presentRows(values.validity, values.length), frames);
}

/** For frames that start where their partitions do: each is a span of the values that are new there. */
export function collectGrowingSets(values: ColumnData, frames: Spans): ListView {
  const { firstRows } = groupRows([numberColumn('integer', frames.starts), values], values.length);
  const kept = firstRows.filter((row) => isValid(values.validity, row));
  return sharedLists(values, kept, frames);
}
