import type { ColumnData, NumberColumn } from '../../columns/column.ts';
import { unfilled, zeros } from '../../columns/scratch.ts';
import { isValid } from '../../columns/validity.ts';
import type { WindowFrame } from '../../expressions/expr.ts';
import { equalityWords, withNullWord } from '../../compute/order-words.ts';

/** For each row, some rows: those from its start up to its end. */
export interface Spans {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

/** For rows in sorted order: the run of rows with the same keys as each. */
export function runsOf(keys: readonly ColumnData[], length: number): Spans {
  const [starts, ends] = [zeros(Int32Array, length), unfilled(Int32Array, length)];
  for (const key of keys) {
    for (const word of withNullWord(equalityWords(key), key))
      for (let row = 1; row < length; row++) starts[row] |= -Number(word[row] !== word[row - 1]);
  }
  for (let row = 1, start = 0; row < length; row++)
    starts[row] = start += (row - start) & starts[row];
  for (let row = length - 1, end = length; row >= 0; row--) {
    ends[row] = end;
    end += (row - end) & -Number(starts[row] === row);
  }
  return { starts, ends };
}

export interface Ordering {
  readonly partitions: Spans;
  /** The rows that tie with each. */
  readonly peers: Spans;
  /** The one column that is ordered by, as doubles, and -1 if it descends. */
  readonly measure: () => { values: NumberColumn; sign: number };
}

/** The first row whose value is past the current row's plus `offset`, or with `isStart` at it. */
function rangeEdges(
  offset: number,
  isStart: boolean,
  { partitions, peers, measure }: Ordering,
): Int32Array {
  const {
    values: { values, validity },
    sign,
  } = measure();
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
    const [{ starts, ends }, shift] = [partitions, offset + (isStart ? 0 : 1)];
    const found = unfilled(Int32Array, starts.length);
    for (let row = 0; row < found.length; row++)
      found[row] = Math.min(Math.max(row + shift, starts[row]), ends[row]);
    return found;
  };
  return { starts: edges(start, true), ends: edges(end, false) };
}
