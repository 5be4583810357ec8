import type { ColumnData, NumberColumn } from '../columns/column.ts';
import { isValid } from '../columns/validity.ts';
import type { WindowFrame } from '../expressions/window.ts';
import { groupRows } from './group-rows.ts';

/** For each row, some rows: those from its start up to its end. */
export interface Spans {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

/** For rows in sorted order: the run of rows with the same keys as each. */
export function runsOf(keys: readonly ColumnData[], length: number): Spans {
  const { ids } = groupRows(keys, length);
  const [starts, ends] = [new Int32Array(length), new Int32Array(length)];
  for (let start = 0, end = 1; start < length; start = end++) {
    while (end < length && ids[end] === ids[start]) end++;
    for (let row = start; row < end; row++) {
      starts[row] = start;
      ends[row] = end;
    }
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
  const { partitions, peers } = ordering;
  const edges = (offset: number, isStart: boolean): Int32Array => {
    if (!Number.isFinite(offset)) return offset < 0 ? partitions.starts : partitions.ends;
    if (unit === 'range')
      return offset === 0
        ? isStart
          ? peers.starts
          : peers.ends
        : rangeEdges(offset, isStart, ordering);
    return partitions.starts.map((first, row) =>
      Math.min(Math.max(row + offset + (isStart ? 0 : 1), first), partitions.ends[row]),
    );
  };
  return { starts: edges(start, true), ends: edges(end, false) };
}
