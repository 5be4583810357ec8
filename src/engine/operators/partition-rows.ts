import type { Batch, NumberColumn } from '../columns/column.ts';
import { concat } from '../columns/concat.ts';
import { bucketRows } from './group-rows.ts';
import type { Buckets } from './group-rows.ts';
import { hashRows } from './hash-rows.ts';
import { sortRows } from './sort-rows.ts';
import type { Direction } from './sort-rows.ts';

/** How a shuffle places rows. `keys` are positions of columns. */
export type Partitioner =
  /** An integer column holds each row's partition. */
  | { readonly kind: 'given'; readonly key: number; readonly count: number }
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

export function partitionRows(batch: Batch, partitioner: Partitioner): Buckets {
  return bucketRows(destinations(batch, partitioner), partitionCount(partitioner));
}

function destinations({ columns, length }: Batch, partitioner: Partitioner): Int32Array {
  if (partitioner.kind === 'given')
    return (columns[partitioner.key] as NumberColumn).values as Int32Array;
  const keys = partitioner.keys.map((key) => columns[key]);
  if (partitioner.kind === 'hash') {
    const { count } = partitioner;
    const hashes = hashRows(keys, length);
    for (let row = 0; row < length; row++) hashes[row] = ((hashes[row] % count) + count) % count;
    return hashes;
  }
  // Sorted together with the bounds, each row follows the bound that opens its partition.
  const { bounds, directions } = partitioner;
  const together = keys.map((key, index) => concat([bounds.columns[index], key]));
  const targets = new Int32Array(length);
  let target = 0;
  for (const row of sortRows(together, directions, bounds.length + length)) {
    if (row < bounds.length) target++;
    else targets[row - bounds.length] = target;
  }
  return targets;
}
