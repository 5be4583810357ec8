import { unfilled } from '../../columns/scratch.ts';
import { isValid } from '../../columns/validity.ts';
import type { WindowFrame } from '../../expressions/expr.ts';
import type { Ordering, Spans } from './ordering.ts';

/** The first row whose value is past the current row's plus `offset`, or with `isStart` at it. */
function rangeEdges(offset: number, isStart: boolean, ordering: Ordering): Int32Array {
  const { partitions, peers } = ordering;
  const {
    values: { values, validity },
    sign,
  } = ordering.measure();
  const own = isStart ? peers.starts : peers.ends;
  let edge = 0;
  return own.map((peerEdge, row) => {
    if (row === partitions.starts[row]) edge = row;
    // A null or NaN is at no distance from anything but its peers.
    if (!isValid(validity, row) || values[row] !== values[row]) return peerEdge;
    const target = sign * values[row] + offset;
    for (; edge < partitions.ends[row]; edge++) {
      const value = isValid(validity, edge) ? sign * values[edge] : NaN;
      if (value !== value ? edge > row : isStart ? value >= target : value > target) break;
    }
    return edge;
  });
}

export function framesOf({ unit, start, end }: WindowFrame, ordering: Ordering): Spans {
  const { partitions } = ordering;
  const edges = (offset: number, isStart: boolean): Int32Array => {
    if (!Number.isFinite(offset)) return offset < 0 ? partitions.starts : partitions.ends;
    if (unit === 'range' && offset !== 0) return rangeEdges(offset, isStart, ordering);
    if (unit === 'range') return ordering.peers[isStart ? 'starts' : 'ends'];
    const { starts, ends } = partitions;
    const shift = offset + (isStart ? 0 : 1);
    const found = unfilled(Int32Array, starts.length);
    for (let row = 0; row < found.length; row++)
      found[row] = Math.min(Math.max(row + shift, starts[row]), ends[row]);
    return found;
  };
  return { starts: edges(start, true), ends: edges(end, false) };
}
