import type { Batch, ColumnData } from '../columns/column.ts';
import { concat } from '../columns/concat.ts';
import { unfilled } from '../columns/scratch.ts';
import { rowRange, take } from '../columns/take.ts';
import { firstNull, isValid } from '../columns/validity.ts';
import { bucketRows } from './group-rows.ts';
import type { Buckets } from './group-rows.ts';
import { hashRows } from './hash-rows.ts';
import { orderWords } from './order-words.ts';
import { XorShiftRandom } from './random/xorshift.ts';
import { sortRows } from './sort-rows.ts';
import type { Direction } from './sort-rows.ts';

/** How a shuffle places rows. `keys` are positions of columns. */
export type Partitioner =
  | { readonly kind: 'roundRobin'; readonly count: number; readonly startsAsSpark?: boolean }
  | { readonly kind: 'hash'; readonly keys: readonly number[]; readonly count: number }
  | {
      readonly kind: 'range';
      readonly keys: readonly number[];
      readonly directions: readonly Direction[];
      /** The first keys of each partition but the first, in order. */
      readonly bounds: Batch;
    };

export function partitionCount(partitioner: Partitioner): number {
  return partitioner.kind === 'range' ? partitioner.bounds.length + 1 : partitioner.count;
}

export function partitionRows(batch: Batch, partitioner: Partitioner, partition = 0): Buckets {
  return bucketRows(destinations(batch, partitioner, partition), partitionCount(partitioner));
}

function destinations(
  { columns, length }: Batch,
  partitioner: Partitioner,
  partition: number,
): Int32Array {
  if (partitioner.kind === 'roundRobin') {
    const { count, startsAsSpark } = partitioner;
    // Each partition starts dealing at a number of its own, so that small ones do not all fill the first.
    const start = startsAsSpark ? new XorShiftRandom(partition).nextBelow(count) + 1 : partition;
    return rowRange(start, start + length).map((turn) => turn % count);
  }
  const keys = partitioner.keys.map((key) => columns[key]);
  if (partitioner.kind === 'hash') {
    const { count } = partitioner;
    const hashes = hashRows(keys, length);
    for (let row = 0; row < length; row++) {
      const rest = (hashes[row] % count) | 0;
      hashes[row] = rest + (count & (rest >> 31));
    }
    return hashes;
  }
  return rangesOf(keys, length, partitioner);
}

type ByRange = Extract<Partitioner, { kind: 'range' }>;

/** Sorted together with the bounds, each row follows the bound that opens its partition. */
function rangesBySorting(
  keys: readonly ColumnData[],
  length: number,
  { bounds, directions }: ByRange,
): Int32Array {
  const together = keys.map((key, index) => concat([bounds.columns[index], key]));
  const [order, targets] = [
    sortRows(together, directions, bounds.length + length),
    unfilled(Int32Array, length),
  ];
  for (let i = 0, target = 0; i < order.length; i++) {
    if (order[i] < bounds.length) target++;
    else targets[order[i] - bounds.length] = target;
  }
  return targets;
}

/** The first key's leading word places most rows by a binary search. Only nulls, and rows that tie with a bound, are sorted. */
function rangesOf(keys: readonly ColumnData[], length: number, partitioner: ByRange): Int32Array {
  const {
    bounds,
    directions: [{ descending }],
  } = partitioner;
  const [first, count] = [keys[0], bounds.length];
  if (first.layout !== 'number' || firstNull(bounds.columns[0].validity, count) >= 0)
    return rangesBySorting(keys, length, partitioner);
  const [[word], flip] = [orderWords(first), descending ? -1 : 0];
  const half = 1 << (31 - Math.clz32(count));
  const edges = new Int32Array(2 * half).fill(0x7fffffff);
  edges.set(orderWords(bounds.columns[0])[0].map((edge) => edge ^ flip));
  const [targets, unsure] = [unfilled(Int32Array, length), unfilled(Int32Array, length)];
  let unsureCount = 0;
  for (let row = 0; row < length; row++) {
    const value = word[row] ^ flip;
    let below = 0;
    for (let step = half; step > 0; step >>= 1)
      below += step & -Number(edges[below + step - 1] < value);
    targets[row] = below;
    if (edges[below] === value || !isValid(first.validity, row)) unsure[unsureCount++] = row;
  }
  const rows = unsure.subarray(0, unsureCount);
  const settled = rangesBySorting(
    keys.map((key) => take(key, rows)),
    unsureCount,
    partitioner,
  );
  for (let i = 0; i < unsureCount; i++) targets[rows[i]] = settled[i];
  return targets;
}
