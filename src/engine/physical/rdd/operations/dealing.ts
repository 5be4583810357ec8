// The sending side of a shuffle: a pile of items for each partition that is being made.
import { PercikError } from '../../../../common/errors.ts';
import { describeJs } from '../../../types/values/from-js.ts';
import type { Partition } from '../operation.ts';
import { compareKeys, pairOf, partitionOf, signOf } from './keys.ts';
import type { Pair } from './keys.ts';

function dealt(
  { items, count }: Pick<Partition, 'items' | 'count'>,
  place: (item: unknown, position: number) => number,
): unknown[][] {
  const piles = Array.from({ length: count }, (): unknown[] => []);
  items.forEach((item, position) => piles[place(item, position)].push(item));
  return piles;
}

export function dealByKey(partition: Partition): unknown[] {
  const { caller, count, calls } = partition;
  const [partitionFunc] = calls;
  return dealt(partition, (item) => {
    const [key] = pairOf(caller, item);
    if (!partitionFunc) return partitionOf(key, count);
    const number = partitionFunc(key);
    if (Number.isInteger(number)) return partitionOf(number, count);
    throw new PercikError(
      'UDF_FAILED',
      `The function given to ${caller} returned ${describeJs(number)}. Return a whole number.`,
    );
  });
}

export function dealByItem(partition: Partition): unknown[] {
  return dealt(partition, (item) => partitionOf(item, partition.count));
}

/** Each partition starts at its own number, so that small ones do not all fill the first. */
export function dealInTurn(partition: Partition): unknown[] {
  return dealt(partition, (_, position) => (partition.index + position) % partition.count);
}

/** The survey has found the first key of each partition but the first. */
export function dealByRange(partition: Partition<boolean>): unknown[] {
  const { surveyed: bounds, data: isAscending } = partition;
  const sign = signOf(isAscending);
  return dealt(partition, (item) => {
    let low = 0;
    let high = bounds.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sign * compareKeys((item as Pair)[0], bounds[middle]) >= 0) low = middle + 1;
      else high = middle;
    }
    return low;
  });
}
