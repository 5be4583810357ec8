import { numberColumn } from '../../columns/column.ts';
import type { NumberColumn } from '../../columns/column.ts';
import { take } from '../../columns/take.ts';
import { groupRows } from '../../compute/group-rows.ts';
import type { AggregateExpr } from '../../expressions/expr.ts';
import { aggregatorOf } from '../../functions/aggregates/aggregator.ts';
import { aggregateWhole } from '../../functions/aggregates/grouped.ts';
import { combineBlocks } from './combine-blocks.ts';
import type { Ordering, Spans } from './ordering.ts';
import { computed } from './results.ts';
import type { WindowResults } from './results.ts';
import { collectGrowingSets, collectLists, countFrames, sumInOrder } from './running.ts';

/** Frames of up to this many rows on average are summed row by row. */
const SHORT_FRAME = 64;

function areShort({ starts, ends }: Spans): boolean {
  const total = starts.reduce((sum, start, row) => sum + ends[row] - start, 0);
  return total <= SHORT_FRAME * starts.length;
}

/** An aggregate of each row's frame, by the cheapest way that suits them both. */
export function aggregateFrames(
  aggregate: AggregateExpr,
  frames: Spans,
  { rows, partitions }: Ordering,
): WindowResults {
  const { name, type, args } = aggregate;
  const call = { ...aggregate, ansi: rows.ansi };
  const inputs = rows.evaluateAll(args);
  const onlyGrow = frames.starts === partitions.starts;
  if (onlyGrow && frames.ends === partitions.ends) {
    const groups = groupRows([numberColumn('integer', frames.starts)], rows.length);
    return computed(take(aggregateWhole(aggregatorOf(call), inputs, groups, call), groups.ids));
  }
  if (name === 'count') return computed(countFrames(inputs, frames));
  if (name === 'collect_list') return computed(collectLists(inputs[0], frames));
  if (name === 'collect_set' && onlyGrow) return computed(collectGrowingSets(inputs[0], frames));
  if (name === 'sum' && type === 'double' && (onlyGrow || areShort(frames)))
    return computed(sumInOrder(inputs[0] as NumberColumn, frames));
  return combineBlocks(inputs, frames, call);
}
