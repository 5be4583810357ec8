// Operations that need no more than their own partitions.
import { invalidArgument } from '../../../../common/arguments.ts';
import { PercikError } from '../../../../common/errors.ts';
import { describeJs } from '../../../types/values/from-js.ts';
import type { Partition } from '../operation.ts';
import { pairOf, pairsOf } from './keys.ts';

function listed(caller: string, result: unknown): unknown[] {
  if (Array.isArray(result)) return result;
  if (result != null && Symbol.iterator in Object(result))
    return [...(result as Iterable<unknown>)];
  throw new PercikError(
    'UDF_FAILED',
    `The function given to ${caller} returned ${describeJs(result)}. Return an array, or [] for nothing.`,
  );
}

export function unchanged({ items }: Partition): readonly unknown[] {
  return items;
}

/** The partition holds its first position, and the one after its last. */
export function range({ items, data }: Partition<{ start: number; step: number }>): number[] {
  const [from, to] = items as number[];
  return Array.from({ length: to - from }, (_, i) => data.start + (from + i) * data.step);
}

export function map({ items, calls: [fn] }: Partition): unknown[] {
  return items.map((item) => fn(item));
}

export function flatMap({ items, calls: [fn], caller }: Partition): unknown[] {
  return items.flatMap((item) => listed(caller, fn(item)));
}

export function filter({ items, calls: [fn] }: Partition): unknown[] {
  return items.filter((item) => fn(item));
}

export function mapPartitions({ items, calls: [fn], caller }: Partition): unknown[] {
  return listed(caller, fn([...items]));
}

export function mapPartitionsWithIndex(partition: Partition): unknown[] {
  const { items, index, calls, caller } = partition;
  return listed(caller, calls[0](index, [...items]));
}

export function foreach({ items, calls: [fn] }: Partition): unknown[] {
  for (const item of items) fn(item);
  return [];
}

export function foreachPartition({ items, calls: [fn] }: Partition): unknown[] {
  fn([...items]);
  return [];
}

export function glom({ items }: Partition): unknown[] {
  return [items];
}

export function keyBy({ items, calls: [fn] }: Partition): unknown[] {
  return items.map((item) => [fn(item), item]);
}

/** Each item as a key, with one value for all. */
export function asKeys({ items, data: value }: Partition<unknown>): unknown[] {
  return items.map((item) => [item, value]);
}

export function keys({ items, caller }: Partition): unknown[] {
  return items.map((item) => pairOf(caller, item)[0]);
}

export function values({ items, caller }: Partition): unknown[] {
  return items.map((item) => pairOf(caller, item)[1]);
}

export function mapValues({ items, calls: [fn], caller }: Partition): unknown[] {
  return pairsOf(caller, items).map(([key, value]) => [key, fn(value)]);
}

export function flatMapValues({ items, calls: [fn], caller }: Partition): unknown[] {
  return pairsOf(caller, items).flatMap(([key, value]) =>
    listed(caller, fn(value)).map((each) => [key, each]),
  );
}

export function zip({ items, others: [others], index }: Partition): unknown[] {
  if (items.length !== others.length)
    throw invalidArgument(
      `zip needs as many items on both sides, but partition ${index} has ${items.length} and ${others.length}. Make one RDD from the other with map.`,
    );
  return items.map((item, i) => [item, others[i]]);
}

export function cartesian({ items, others: [others] }: Partition): unknown[] {
  return items.flatMap((item) => others.map((other) => [item, other]));
}

export function countItems({ items }: Partition): number[] {
  return [items.length];
}

/** From the count of each partition's items, the index of its first. */
export function firstIndices({ items: counts }: Partition): number[] {
  let before = 0;
  return (counts as number[]).map((count) => (before += count) - count);
}

export function zipWithIndex({ items, index, surveyed }: Partition): unknown[] {
  return items.map((item, i) => [item, (surveyed[index] as number) + i]);
}

export function zipWithUniqueId({ items, index, count }: Partition): unknown[] {
  return items.map((item, i) => [item, i * count + index]);
}
