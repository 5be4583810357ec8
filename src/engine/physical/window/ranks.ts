import { allocate, numberColumn } from '../../columns/column.ts';
import type { ColumnData } from '../../columns/column.ts';
import { unfilled } from '../../columns/scratch.ts';
import type { Call } from '../../expressions/expr.ts';
import { constantOf } from '../../functions/define.ts';
import type { Ordering } from './ordering.ts';
import { shifted } from './other-rows.ts';

/** Each takes a row's position in its partition, that partition's size, and where its peers start and end. */
type Ranker = (position: number, size: number, first: number, end: number, n: number) => number;

const RANKERS: Readonly<Record<string, Ranker>> = {
  rank: (_, __, first) => first + 1,
  percent_rank: (_, size, first) => (size > 1 ? first / (size - 1) : 0),
  cume_dist: (_, size, __, end) => end / size,
  ntile(position, size, _, __, n) {
    const small = Math.floor(size / n);
    const larger = size % n;
    const inLarger = larger * (small + 1);
    return (
      1 +
      (position < inLarger
        ? Math.floor(position / (small + 1))
        : larger + Math.floor((position - inLarger) / small))
    );
  },
};

function ranks({ name, type, args }: Call, { partitions, peers }: Ordering): ColumnData {
  const { starts, ends } = partitions;
  const values = allocate(type as 'double', starts.length);
  const rank = RANKERS[name];
  const n = args.length > 0 ? constantOf<number>(args[0], 'n') : 0;
  for (let row = 0; row < values.length; row++) {
    const start = starts[row];
    const size = ends[row] - start;
    values[row] = rank(row - start, size, peers.starts[row] - start, peers.ends[row] - start, n);
  }
  return numberColumn(type as 'double', values);
}

function rowNumbers({ partitions: { starts } }: Ordering): ColumnData {
  const numbers = unfilled(Int32Array, starts.length);
  for (let row = 0; row < numbers.length; row++) numbers[row] = row - starts[row] + 1;
  return numberColumn('integer', numbers);
}

function denseRanks({ partitions: { starts }, peers }: Ordering): ColumnData {
  const values = unfilled(Int32Array, starts.length);
  for (let row = 0; row < values.length; row++)
    values[row] = row === starts[row] ? 1 : values[row - 1] + Number(peers.starts[row] === row);
  return numberColumn('integer', values);
}

/** The functions that look at a row's place in its window, and not at a frame. */
export function byPlace(call: Call, ordering: Ordering): ColumnData {
  switch (call.name) {
    case 'row_number':
      return rowNumbers(ordering);
    case 'dense_rank':
      return denseRanks(ordering);
    case 'lag':
    case 'lead':
      return shifted(call, ordering);
    default:
      return ranks(call, ordering);
  }
}
