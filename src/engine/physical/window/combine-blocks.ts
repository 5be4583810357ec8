// Any frame is a few blocks of 1, 2, 4 or more rows, and an aggregate can combine the states of those.
// So every aggregate works over every frame in n log n.
import type { ColumnData } from '../../columns/column.ts';
import { concat } from '../../columns/concat.ts';
import { rowRange, take } from '../../columns/take.ts';
import type { AggregateCall } from '../../expressions/definitions.ts';
import { aggregatorOf } from '../../functions/aggregates/aggregator.ts';
import type { Spans } from './ordering.ts';
import { listBytes } from './results.ts';
import type { WindowResults } from './results.ts';

const FRAMES_AT_ONCE = 8192;
/** Combining a list of values takes several arrays of its length besides. */
const WORKING_COPIES = 4;

interface Blocks {
  /** The states of the blocks of one row, then of two, and so on. */
  readonly states: ColumnData;
  /** Where each size starts among `states`. */
  readonly firsts: readonly number[];
}

function blocksOf(inputs: readonly ColumnData[], frames: Spans, call: AggregateCall): Blocks {
  const { starts, ends } = frames;
  const { length } = starts;
  const longest = starts.reduce((most, start, row) => Math.max(most, ends[row] - start), 1);
  const levels: ColumnData[] = [];
  const firsts = [0];
  for (let level = 0; 2 ** level <= longest; level++) {
    const ids = rowRange(0, length).map((row) => row >> level);
    const count = Math.ceil(length / 2 ** level);
    levels.push(aggregatorOf(call).partial(inputs, { ids, count }, call));
    firsts.push(firsts[level] + count);
  }
  return { states: concat(levels), firsts };
}

/** Adds to `found` the fewest blocks that make up the rows from `start` up to `end`, in order. */
function findBlocks({ firsts }: Blocks, start: number, end: number, found: number[]): number[] {
  for (let at = start; at < end;) {
    const level = 31 - Math.max(Math.clz32(end - at), at === 0 ? 0 : Math.clz32(at & -at));
    found.push(firsts[level] + (at >> level));
    at += 1 << level;
  }
  return found;
}

export function combineBlocks(
  inputs: readonly ColumnData[],
  frames: Spans,
  call: AggregateCall,
): WindowResults {
  const { starts, ends } = frames;
  const aggregator = aggregatorOf(call);
  const blocks = blocksOf(inputs, frames, call);
  const valuesFrom = (first: number, count: number): ColumnData => {
    const found: number[] = [];
    const ids: number[] = [];
    for (let id = 0; id < count; id++) {
      findBlocks(blocks, starts[first + id], ends[first + id], found);
      while (ids.length < found.length) ids.push(id);
    }
    const states = take(blocks.states, Int32Array.from(found));
    const groups = { ids: Int32Array.from(ids), count };
    return aggregator.finish(aggregator.combine(states, groups, call), call);
  };
  const blockBytes = listBytes(blocks.states);
  return {
    bytesAt:
      blockBytes &&
      ((row) => {
        const found = findBlocks(blocks, starts[row], ends[row], []);
        return WORKING_COPIES * found.reduce((sum, block) => sum + blockBytes(block), 0);
      }),
    slice(first, end) {
      const parts: ColumnData[] = [];
      for (let at = first; at < end || at === first; at += FRAMES_AT_ONCE)
        parts.push(valuesFrom(at, Math.min(FRAMES_AT_ONCE, end - at)));
      return concat(parts);
    },
  };
}
