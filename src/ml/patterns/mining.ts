import { PercikError } from '../../common/errors.ts';
import type { Batch, CompactList, ListColumn } from '../../engine/columns/column.ts';
import { compactList } from '../../engine/columns/copy-lists.ts';
import { readerOf } from '../../engine/columns/read.ts';
import { isValid } from '../../engine/columns/validity.ts';
import { groupRows } from '../../engine/compute/group-rows.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { execute } from '../../engine/physical/execute.ts';
import { Dataset } from '../../engine/runtime/dataset.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { describeJs } from '../../engine/types/values/from-js.ts';
import { emptyData } from '../instances.ts';
import { checkItemsetCount, Miner } from './fp-tree.ts';
import type { Itemsets } from './fp-tree.ts';
import type { ItemLists } from './item-lists.ts';

/** Into how many parts the search is cut, unless the user says. */
const USUAL_PARTS = 4;

export type Item = string | number | bigint | boolean | null;

/** The members of its itemsets are positions in `items`. */
export interface Patterns extends Itemsets {
  /** The frequent ones, the commonest first. */
  readonly items: readonly Item[];
  /** The number of baskets. */
  readonly rows: number;
}

interface Settings {
  readonly itemsCol: string;
  readonly minSupport: number;
  readonly numPartitions?: number;
}

interface Search {
  readonly itemCount: number;
  readonly least: number;
  readonly parts: number;
}

/** The different items of some rows, and which of them each element is. */
function numberItems({ elements }: CompactList): { items: Item[]; ids: Int32Array } {
  const { ids, firstRows } = groupRows([elements], elements.length);
  const read = readerOf(elements);
  return { items: Array.from(firstRows, (at) => read(at) as Item), ids };
}

/** The position of each element among the `frequent` items, or -1. */
export function ranksIn(frequent: readonly Item[], baskets: CompactList): Int32Array {
  const known = new Map(frequent.map((item, rank) => [item, rank]));
  const { items, ids } = numberItems(baskets);
  const ranks = Int32Array.from(items, (item) => known.get(item) ?? -1);
  return ids.map((id) => ranks[id]);
}

export const countItems = defineStep('count items', ({ columns }: Batch, itemsCol: string) => {
  const baskets = compactList(columns[0] as ListColumn);
  const { items, ids } = numberItems(baskets);
  const counts = new Int32Array(items.length);
  const lastRows = new Int32Array(items.length).fill(-1);
  let rows = 0;
  for (let row = 0; row < baskets.length; row++) {
    if (!isValid(baskets.validity, row)) continue;
    rows++;
    for (let at = baskets.offsets[row]; at < baskets.offsets[row + 1]; at++) {
      if (lastRows[ids[at]] === row) {
        throw new PercikError(
          'INVALID_FEATURE',
          `FPGrowth found ${describeJs(items[ids[at]])} twice in one row of "${itemsCol}". Keep each item once, with array_distinct or collect_set.`,
        );
      }
      lastRows[ids[at]] = row;
      counts[ids[at]]++;
    }
  }
  return { rows, items, counts };
});

/** Every part of the search gets all the baskets, with their frequent items in ascending rank. */
export const rankItems = defineStep(
  'rank items',
  ({ columns }: Batch, { items, parts }: { items: readonly Item[]; parts: number }) => {
    const baskets = compactList(columns[0] as ListColumn);
    const members = ranksIn(items, baskets);
    const offsets = new Int32Array(baskets.length + 1);
    let kept = 0;
    for (let row = 0; row < baskets.length; row++) {
      const end = isValid(baskets.validity, row) ? baskets.offsets[row + 1] : 0;
      for (let at = baskets.offsets[row]; at < end; at++) {
        const rank = members[at];
        if (rank < 0) continue;
        // Baskets are short, so each rank is inserted in its place.
        let place = kept++;
        for (; place > offsets[row] && members[place - 1] > rank; place--)
          members[place] = members[place - 1];
        members[place] = rank;
      }
      offsets[row + 1] = kept;
    }
    return new Array<ItemLists>(parts).fill({ offsets, members: members.slice(0, kept) });
  },
);

export const mineItemsets = defineStep(
  'mine itemsets',
  (baskets: readonly ItemLists[], { itemCount, least, parts }: Search, { partition }) => {
    const miner = new Miner(baskets, itemCount, least);
    for (let item = partition; item < itemCount; item += parts) miner.mine(item);
    return miner.found;
  },
  { fresh: true },
);

/** In order of their rarest members, and so the same however the search was cut. */
function mergeItemsets(parts: readonly Itemsets[], itemCount: number): Itemsets {
  const count = parts.reduce((sum, part) => sum + part.counts.length, 0);
  checkItemsetCount(count);
  const offsets = new Int32Array(count + 1);
  const members = new Int32Array(parts.reduce((sum, part) => sum + part.members.length, 0));
  const counts = new Float64Array(count);
  const taken = parts.map(() => 0);
  let filled = 0;
  for (let item = 0; item < itemCount; item++) {
    const from = item % parts.length;
    const part = parts[from];
    while (part.members[part.offsets[taken[from]]] === item) {
      const set = taken[from]++;
      const own = part.members.subarray(part.offsets[set], part.offsets[set + 1]);
      members.set(own, offsets[filled]);
      offsets[filled + 1] = offsets[filled] + own.length;
      counts[filled++] = part.counts[set];
    }
  }
  return { offsets, members, counts };
}

function compareItems(a: Item, b: Item): number {
  if (a === null || b === null) return a === null ? -1 : 1;
  return a < b ? -1 : 1;
}

/** Equally common items go in their own order. */
export function commonestFirst(counted: readonly (readonly [Item, number])[]): Item[] {
  return counted
    .toSorted(([a, ofA], [b, ofB]) => ofB - ofA || compareItems(a, b))
    .map(([item]) => item);
}

export const findPatterns = defineProgram(
  'FPGrowth',
  async (job, { plan, params }: OnPlan & { params: Settings }): Promise<Patterns> => {
    job.expect(0.3, 'Counting the items');
    const baskets = (await execute(job, plan)).keep();
    const counts = new Map<Item, number>();
    let rows = 0;
    await job.each(baskets.map(countItems, params.itemsCol), (part) => {
      rows += part.rows;
      part.items.forEach((item, id) => counts.set(item, (counts.get(item) ?? 0) + part.counts[id]));
    });
    if (rows === 0) throw emptyData('FPGrowth');
    const least = Math.max(1, Math.ceil(params.minSupport * rows));
    const items = commonestFirst([...counts].filter(([, count]) => count >= least));
    job.expect(1, 'Finding the itemsets');
    const itemCount = items.length;
    const parts = Math.max(1, Math.min(itemCount, params.numPartitions ?? USUAL_PARTS));
    const ranked = Dataset.exchange(baskets.map(rankItems, { items, parts }), parts);
    const found = await job.collect(ranked.map(mineItemsets, { itemCount, least, parts }));
    return { ...mergeItemsets(found, itemCount), items, rows };
  },
);
