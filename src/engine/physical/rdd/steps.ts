import { PercikError } from '../../../common/errors.ts';
import type { Batch } from '../../columns/column.ts';
import { readerOf } from '../../columns/read.ts';
import { copyOut } from '../../columns/scratch.ts';
import type { Step } from '../../runtime/step.ts';
import { defineStep } from '../../runtime/step.ts';
import { readLines } from '../../formats/lines.ts';
import type { Split } from '../../formats/splits.ts';
import { failureOf, rebuild } from '../../functions/user-code.ts';
import type { Rebuilt } from '../../functions/user-code.ts';
import type { StructField } from '../../types/data-type.ts';
import { describeJs } from '../../types/values/from-js.ts';
import { rowMaker } from '../../types/values/to-js.ts';
import { compareKeys, identityOf, pairOf, partitionOf } from './keys.ts';
import type { Closure, Items, Transform } from '../../logical/rdd-plan.ts';

type Pair = readonly [unknown, unknown];

/** Outer variables are in scope by name, and also come as a last argument, for code that a bundler renames. */
function callable({ outer, ...code }: Closure): Rebuilt {
  const run = rebuild(code, outer);
  const last = Object.keys(outer).length > 0 ? [outer] : [];
  return (...inputs) => {
    try {
      const result = run(...inputs, ...last);
      // A generator's body runs only as it is read, and its mistakes should be told alike.
      return (result as { [Symbol.toStringTag]?: string } | null)?.[Symbol.toStringTag] ===
        'Generator'
        ? [...(result as Generator)]
        : result;
    } catch (error) {
      throw failureOf(
        code.name,
        inputs,
        error,
        (variable) => `hand it over, as in ${code.name}(fn, { ${variable} })`,
      );
    }
  };
}

/** Defines a step that runs a user's function. */
export function defineUserStep<Input, Output>(
  name: string,
  work: (input: Input, run: Rebuilt) => Output,
): Step<Input, Closure, Output> {
  return defineStep(`RDD ${name}`, (input: Input, code: Closure) => work(input, callable(code)));
}

function listed(operation: string, result: unknown): unknown[] {
  if (Array.isArray(result)) return result;
  if (result != null && Symbol.iterator in Object(result))
    return [...(result as Iterable<unknown>)];
  throw new PercikError(
    'UDF_FAILED',
    `The function given to ${operation} returned ${describeJs(result)}. Return an array, or [] for nothing.`,
  );
}

function transform(
  name: Transform,
  work: (items: readonly unknown[], run: Rebuilt) => unknown[],
): Step<Items, Closure, Items> {
  return defineUserStep(name, ({ items }: Items, run) => ({ items: work(items, run) }));
}

export const TRANSFORMS = {
  map: transform('map', (items, run) => items.map((item) => run(item))),
  flatMap: transform('flatMap', (items, run) =>
    items.flatMap((item) => listed('flatMap', run(item))),
  ),
  filter: transform('filter', (items, run) => items.filter((item) => run(item))),
  mapPartitions: transform('mapPartitions', (items, run) =>
    listed('mapPartitions', run([...items])),
  ),
  mapValues: transform('mapValues', (items, run) =>
    items.map((item) => pairOf('mapValues', item)).map(([key, value]) => [key, run(value)]),
  ),
};

export const readTextItems = defineStep(
  'RDD textFile',
  async (split: Split, _: null, task): Promise<Items> => ({ items: await readLines(split, task) }),
);

/** A vector becomes an array, since a class does not survive the trip between threads. */
export const rowItems = defineStep(
  'RDD rows',
  (batch: Batch, fields: readonly StructField[]): Items => {
    // Users' functions may hold on to what they are given.
    const { columns, length } = copyOut(batch);
    const [makeRow, readers] = [rowMaker(fields), columns.map(readerOf)];
    const vectors = fields.filter(({ type }) => type === 'vector');
    return {
      items: Array.from({ length }, (_, i) => {
        const row: Record<string, unknown> = makeRow((field) => readers[field](i));
        for (const { name } of vectors)
          row[name] &&= [...(row[name] as { toArray(): number[] }).toArray()];
        return row;
      }),
    };
  },
);

/** The first key of each kind with all its values, in order of appearance. */
function grouped(operation: string, items: readonly unknown[]): Map<unknown, [unknown, unknown[]]> {
  const groups = new Map<unknown, [unknown, unknown[]]>();
  for (const item of items) {
    const [key, value] = pairOf(operation, item);
    const identity = identityOf(key);
    if (!groups.get(identity)?.[1].push(value)) groups.set(identity, [key, [value]]);
  }
  return groups;
}

export const reduceKeys = defineUserStep('reduceByKey', ({ items }: Items, run): Items => ({
  items: [...grouped('reduceByKey', items).values()].map(([key, values]) => [
    key,
    values.reduce((a, b) => run(a, b)),
  ]),
}));

export const groupKeys = defineStep('RDD groupByKey', ({ items }: Items, _: null): Items => ({
  items: [...grouped('groupByKey', items).values()],
}));

export const joinKeys = defineStep(
  'RDD join',
  ([left, right]: readonly [Items, Items], _: null): Items => {
    const others = grouped('join', right.items);
    return {
      items: (left.items as Pair[]).flatMap(([key, value]) =>
        (others.get(identityOf(key))?.[1] ?? []).map((other) => [key, [value, other]]),
      ),
    };
  },
);

function dealt(
  items: readonly unknown[],
  count: number,
  place: (item: unknown) => number,
): unknown[][] {
  const piles = Array.from({ length: count }, (): unknown[] => []);
  for (const item of items) piles[place(item)].push(item);
  return piles;
}

export const dealByKey = defineStep(
  'RDD deal by key',
  ({ items }: Items, { operation, count }: { operation: string; count: number }) =>
    dealt(items, count, (item) => partitionOf(pairOf(operation, item)[0], count)),
);

export const joinPiles = defineStep('RDD gather', (piles: unknown[][], _: null): Items => ({
  items: piles.flat(),
}));

export const addSortKeys = defineUserStep('sortBy', ({ items }: Items, run): Items<Pair> => ({
  items: items.map((item) => [run(item), item]),
}));

export const sampleKeys = defineStep(
  'RDD sample keys',
  ({ items }: Items<Pair>, most: number): unknown[] => {
    const count = Math.min(most, items.length);
    return Array.from(
      { length: count },
      (_, i) => items[Math.floor((i * items.length) / count)][0],
    );
  },
);

/** `bounds` holds, in order, the first key of each partition but the first. `sign` is −1 for descending. */
export const dealByRange = defineStep(
  'RDD deal by range',
  (
    { items }: Items<Pair>,
    { bounds, sign, count }: { bounds: readonly unknown[]; sign: number; count: number },
  ) =>
    dealt(items, count, (item) => {
      let [low, high] = [0, bounds.length];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (sign * compareKeys((item as Pair)[0], bounds[middle]) >= 0) low = middle + 1;
        else high = middle;
      }
      return low;
    }),
);

export const sortPairs = defineStep('RDD sort', ({ items }: Items, sign: number): Items => ({
  items: [...(items as Pair[])]
    .sort(([a], [b]) => sign * compareKeys(a, b))
    .map(([, item]) => item),
}));
