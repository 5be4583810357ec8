// Operations on pairs whose equal keys have come together, or are about to.
import type { Partition } from '../operation.ts';
import { identityOf, pairOf, pairsOf } from './keys.ts';

export type JoinKind = 'inner' | 'left' | 'right' | 'full';

/** The first key of each kind, in order of appearance, with what its values come to. */
function folded<Total>(
  { items, caller }: Pick<Partition, 'items' | 'caller'>,
  start: (value: unknown) => Total,
  add: (total: Total, value: unknown) => Total,
): Map<unknown, [key: unknown, total: Total]> {
  const totals = new Map<unknown, [unknown, Total]>();
  for (const item of items) {
    const [key, value] = pairOf(caller, item);
    const identity = identityOf(key);
    const known = totals.get(identity);
    if (known) known[1] = add(known[1], value);
    else totals.set(identity, [key, start(value)]);
  }
  return totals;
}

function grouped(items: readonly unknown[], caller: string): Map<unknown, [unknown, unknown[]]> {
  return folded(
    { items, caller },
    (value) => [value],
    (values, value) => {
      values.push(value);
      return values;
    },
  );
}

const itself = (value: unknown): unknown => value;

export function reduceByKey(partition: Partition): unknown[] {
  return [...folded(partition, itself, partition.calls[0]).values()];
}

/** Each key starts from a copy of its own, which the function may change. */
export function foldByKey(partition: Partition<unknown>): unknown[] {
  const { calls, data: zero } = partition;
  const start = (value: unknown): unknown => calls[0](structuredClone(zero), value);
  return [...folded(partition, start, calls[0]).values()];
}

export function combineByKey(partition: Partition): unknown[] {
  const [createCombiner, mergeValue] = partition.calls;
  return [...folded(partition, createCombiner, mergeValue).values()];
}

export function lastByKey(partition: Partition): unknown[] {
  return [...folded(partition, itself, (_, value) => value).values()];
}

export function sumByKey(partition: Partition): unknown[] {
  const add = (total: unknown, value: unknown): number => (total as number) + (value as number);
  return [...folded(partition, itself, add).values()];
}

export function countByKey(partition: Partition): unknown[] {
  const start = (): number => 1;
  return [...folded(partition, start, (count) => count + 1).values()];
}

export function countByValue(partition: Partition): unknown[] {
  return countByKey({ ...partition, items: partition.items.map((item) => [item, null]) });
}

export function groupByKey({ items, caller }: Partition): unknown[] {
  return [...grouped(items, caller).values()];
}

export function cogroup({ items, others, caller }: Partition): unknown[] {
  const sides = [items, ...others].map((side) => grouped(side, caller));
  const keys = new Map<unknown, unknown>();
  for (const side of sides)
    for (const [identity, [key]] of side) if (!keys.has(identity)) keys.set(identity, key);
  return [...keys].map(([identity, key]) => [
    key,
    sides.map((side) => side.get(identity)?.[1] ?? []),
  ]);
}

function keysIn(items: readonly unknown[], caller: string): Set<unknown> {
  return new Set(pairsOf(caller, items).map(([key]) => identityOf(key)));
}

export function subtractByKey({ items, others: [others], caller }: Partition): unknown[] {
  const unwanted = keysIn(others, caller);
  return pairsOf(caller, items).filter(([key]) => !unwanted.has(identityOf(key)));
}

export function join(partition: Partition<JoinKind>): unknown[] {
  const { items, others, caller, data: how } = partition;
  const matches = grouped(others[0], caller);
  const unmatched = how === 'left' || how === 'full' ? [null] : [];
  const joined = pairsOf(caller, items).flatMap(([key, value]) =>
    (matches.get(identityOf(key))?.[1] ?? unmatched).map((other) => [key, [value, other]]),
  );
  if (how === 'inner' || how === 'left') return joined;
  const ownKeys = keysIn(items, caller);
  const rest = pairsOf(caller, others[0]).filter(([key]) => !ownKeys.has(identityOf(key)));
  return joined.concat(rest.map(([key, other]) => [key, [null, other]]));
}

/** The first item of each kind. */
export function distinct({ items }: Partition): unknown[] {
  const seen = new Set<unknown>();
  return items.filter((item) => seen.size < seen.add(identityOf(item)).size);
}

export function intersection(partition: Partition): unknown[] {
  const wanted = new Set(partition.others[0].map(identityOf));
  return distinct(partition).filter((item) => wanted.has(identityOf(item)));
}

export function subtract({ items, others: [others] }: Partition): unknown[] {
  const unwanted = new Set(others.map(identityOf));
  return items.filter((item) => !unwanted.has(identityOf(item)));
}

export function lookup({ items, caller, data: wanted }: Partition<unknown>): unknown[] {
  const identity = identityOf(wanted);
  return pairsOf(caller, items)
    .filter(([key]) => identityOf(key) === identity)
    .map(([, value]) => value);
}
