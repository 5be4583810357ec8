import { unfilled } from '../../columns/scratch.ts';
import { isValid } from '../../columns/validity.ts';
import type { WindowFrame } from '../../expressions/expr.ts';
import type { DataType } from '../../types/data-type.ts';
import { MICROS_PER_DAY } from '../../types/values/calendar.ts';
import { addMonths } from '../../types/values/date-arithmetic.ts';
import type { Ordering, Spans } from './ordering.ts';

/** Moves a value that is ordered by. */
function mover(
  type: DataType,
  offset: number,
  counts: WindowFrame['counts'],
): (value: number) => number {
  if (counts === 'months' && type === 'date') return (day) => addMonths(day, offset);
  if (counts === 'months' && type === 'timestamp') {
    return (time) => {
      const day = Math.floor(time / MICROS_PER_DAY);
      return time + (addMonths(day, offset) - day) * MICROS_PER_DAY;
    };
  }
  const step = counts === 'micros' && type === 'date' ? offset / MICROS_PER_DAY : offset;
  return (value) => value + step;
}

/** The first row whose value is past the current row's plus `offset`, or with `isStart` at it. */
function rangeEdges(
  offset: number,
  counts: WindowFrame['counts'],
  isStart: boolean,
  ordering: Ordering,
): Int32Array {
  const { partitions, peers } = ordering;
  const {
    values: { type, values, validity },
    sign,
  } = ordering.measure();
  const own = isStart ? peers.starts : peers.ends;
  const move = mover(type, sign * offset, counts);
  let edge = 0;
  return own.map((peerEdge, row) => {
    if (row === partitions.starts[row]) edge = row;
    // A null or NaN is at no distance from anything but its peers.
    if (!isValid(validity, row) || values[row] !== values[row]) return peerEdge;
    const target = sign * move(values[row]);
    for (; edge < partitions.ends[row]; edge++) {
      const value = isValid(validity, edge) ? sign * values[edge] : NaN;
      if (value !== value ? edge > row : isStart ? value >= target : value > target) break;
    }
    return edge;
  });
}

export function framesOf({ unit, start, end, counts }: WindowFrame, ordering: Ordering): Spans {
  const { partitions } = ordering;
  const edges = (offset: number, isStart: boolean): Int32Array => {
    if (!Number.isFinite(offset)) return offset < 0 ? partitions.starts : partitions.ends;
    if (unit === 'range' && offset !== 0) return rangeEdges(offset, counts, isStart, ordering);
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
