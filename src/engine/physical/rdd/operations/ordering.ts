import type { Partition } from '../operation.ts';
import { compareKeys, pairsOf, signOf } from './keys.ts';
import type { Pair } from './keys.ts';

const SAMPLED_KEYS = 100;

function sorted(pairs: readonly Pair[], isAscending: boolean): Pair[] {
  const sign = signOf(isAscending);
  return pairs.toSorted(([a], [b]) => sign * compareKeys(a, b));
}

/** Each pair under what it is sorted by: its key, or a function of that. */
export function keyByKey({ items, calls: [keyfunc], caller }: Partition): unknown[] {
  return pairsOf(caller, items).map((pair) => [keyfunc ? keyfunc(pair[0]) : pair[0], pair]);
}

export function samplePairs({ items }: Partition): unknown[] {
  const count = Math.min(SAMPLED_KEYS, items.length);
  return Array.from({ length: count }, (_, i) => {
    const [key] = items[Math.floor((i * items.length) / count)] as Pair;
    return [key, null];
  });
}

/** From the sample, the first key of each partition but the first. */
export function findBounds({ items, count, data: isAscending }: Partition<boolean>): unknown[] {
  const sample = sorted(items as Pair[], isAscending);
  return Array.from(
    { length: sample.length && count - 1 },
    (_, i) => sample[Math.floor(((i + 1) * sample.length) / count)][0],
  );
}

/** The values of pairs, in the order of their keys. Equal ones keep their order. */
export function sortedValues({ items, data: isAscending }: Partition<boolean>): unknown[] {
  return sorted(items as Pair[], isAscending).map(([, value]) => value);
}

export interface Ranking {
  readonly most: number;
  readonly isAscending: boolean;
}

/** The first items in order, by themselves or by a function of them. */
export function firstInOrder({ items, calls: [key], data }: Partition<Ranking>): unknown[] {
  const sign = signOf(data.isAscending);
  let best: Pair[] = [];
  let last: Pair | undefined;
  for (const item of items) {
    const rank = key ? key(item) : item;
    if (last && sign * compareKeys(rank, last[0]) >= 0) continue;
    if (best.push([rank, item]) <= 2 * data.most) continue;
    best = sorted(best, data.isAscending).slice(0, data.most);
    last = best.at(-1);
  }
  return sorted(best, data.isAscending)
    .slice(0, data.most)
    .map(([, item]) => item);
}
