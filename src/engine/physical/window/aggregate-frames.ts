import { numberColumn } from '../../columns/column.ts';
import type { ColumnData, NumberColumn, Validity } from '../../columns/column.ts';
import { concat } from '../../columns/concat.ts';
import { rowRange, take } from '../../columns/take.ts';
import { isValid, withNull } from '../../columns/validity.ts';
import type { AggregateCall, Aggregator } from '../../expressions/definitions.ts';
import { aggregateWhole } from '../../functions/aggregates/grouped.ts';
import { groupRows } from '../../compute/group-rows.ts';
import type { Spans } from './frames.ts';
import { unfilled } from '../../columns/scratch.ts';

const FRAMES_AT_ONCE = 8192;
/** Frames of up to this many rows on average are summed row by row. */
const SHORT_FRAME = 64;

/** Adds in row order as Spark does, so the rounding is the same. A frame that only grows carries on. */
function sumInOrder(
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

/**
 * Any frame is a few blocks of 1, 2, 4 or more rows, and an aggregate can merge the states of those.
 * So every aggregate works over every frame in n log n.
 */
function mergeBlocks(
  aggregator: Aggregator,
  inputs: readonly ColumnData[],
  { starts, ends }: Spans,
  call: AggregateCall,
): ColumnData {
  const { length } = starts;
  const longest = starts.reduce((most, start, row) => Math.max(most, ends[row] - start), 1);
  const levels = Array.from({ length: 32 - Math.clz32(longest) }, (_, level) =>
    aggregator.partial(
      inputs,
      {
        ids: rowRange(0, length).map((row) => row >> level),
        count: Math.ceil(length / 2 ** level),
      },
      call,
    ),
  );
  const firsts = levels.map((_, level) =>
    levels.slice(0, level).reduce((sum, states) => sum + states.length, 0),
  );
  const states = concat(levels);
  const pieces: ColumnData[] = [];
  for (let first = 0; first < length || first === 0; first += FRAMES_AT_ONCE) {
    const count = Math.min(FRAMES_AT_ONCE, length - first);
    const [blocks, ids]: number[][] = [[], []];
    for (let id = 0; id < count; id++) {
      for (let at = starts[first + id], end = ends[first + id]; at < end;) {
        const level = 31 - Math.max(Math.clz32(end - at), at === 0 ? 0 : Math.clz32(at & -at));
        blocks.push(firsts[level] + (at >> level));
        ids.push(id);
        at += 1 << level;
      }
    }
    const groups = { ids: Int32Array.from(ids), count };
    const combined = aggregator.combine(take(states, Int32Array.from(blocks)), groups, call);
    pieces.push(aggregator.finish(combined, call));
  }
  return concat(pieces);
}

/** An aggregate of each row's frame. */
export function aggregateFrames(
  aggregator: Aggregator,
  inputs: readonly ColumnData[],
  frames: Spans,
  partitions: Spans,
  call: AggregateCall,
): ColumnData {
  const { starts, ends } = frames;
  if (starts === partitions.starts && ends === partitions.ends) {
    const groups = groupRows([numberColumn('integer', starts)], starts.length);
    return take(aggregateWhole(aggregator, inputs, groups, call), groups.ids);
  }
  const isCheap =
    starts === partitions.starts ||
    starts.reduce((sum, start, row) => sum + ends[row] - start, 0) <= SHORT_FRAME * starts.length;
  if (call.name === 'sum' && call.type === 'double' && isCheap)
    return sumInOrder(inputs[0] as NumberColumn, frames);
  return mergeBlocks(aggregator, inputs, frames, call);
}
