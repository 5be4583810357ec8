import { elementType } from '../../engine/types/data-type.ts';
import type { ArrayType } from '../../engine/types/data-type.ts';
import { fromJs } from '../../engine/types/values/from-js.ts';
import type { TypedPatterns } from '../../ml/patterns/fp-growth.ts';
import { packLists, unpackLists } from '../../ml/patterns/item-lists.ts';
import { commonestFirst } from '../../ml/patterns/mining.ts';
import type { Item } from '../../ml/patterns/mining.ts';
import type { Layout } from './layout.ts';

interface StoredItemset {
  readonly items: readonly unknown[];
  readonly freq: number;
}

export const ITEMSETS: Layout<TypedPatterns> = {
  write(patterns) {
    const { type, items, counts } = patterns;
    const rows = unpackLists(patterns).map((set, i) => [set.map((rank) => items[rank]), counts[i]]);
    return {
      facts: { numTrainingRecords: patterns.rows },
      tables: { data: { schema: `items ${type}, freq long`, rows } },
    };
  },
  read([stored]: readonly (readonly StoredItemset[])[], facts, _inner, { schemas: [[column]] }) {
    const type = column.type as ArrayType;
    const toItem = fromJs(elementType(type), 'An itemset') as (item: unknown) => Item;
    const singles = stored.filter(({ items }) => items.length === 1);
    const items = commonestFirst(singles.map(({ items: [item], freq }) => [toItem(item), freq]));
    const ranks = new Map(items.map((item, rank) => [item, rank]));
    const sets = stored.map((set) =>
      set.items.map((item) => ranks.get(toItem(item)) ?? 0).sort((a, b) => b - a),
    );
    const counts = Float64Array.from(stored, ({ freq }) => freq);
    return { ...packLists(sets), counts, items, type, rows: facts.numTrainingRecords };
  },
};
