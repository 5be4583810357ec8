import { columnOf } from '../../engine/columns/build.ts';
import type { CompactList } from '../../engine/columns/column.ts';
import { take } from '../../engine/columns/take.ts';
import { isValid } from '../../engine/columns/validity.ts';
import { bucketRows } from '../../engine/compute/group-rows.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import { elementType } from '../../engine/types/data-type.ts';
import type { ArrayType } from '../../engine/types/data-type.ts';
import { packLists, unpackLists } from './item-lists.ts';
import type { ItemLists } from './item-lists.ts';
import { ranksIn } from './mining.ts';
import type { Item, Patterns } from './mining.ts';

/** The lists are the antecedents. */
export interface Rules extends ItemLists {
  readonly consequents: Int32Array;
  readonly confidences: Float64Array;
  readonly lifts: Float64Array;
  readonly supports: Float64Array;
}

export function listsColumn(
  type: ArrayType,
  items: readonly Item[],
  { offsets, members }: ItemLists,
): CompactList {
  const elements = take(columnOf(elementType(type), items), members);
  return { layout: 'list', type, length: offsets.length - 1, validity: null, offsets, elements };
}

/** Each member of an itemset follows from the others, if it does so often enough. */
export function rulesOf(patterns: Patterns, minConfidence: number): Rules {
  const { counts, rows } = patterns;
  const sets = unpackLists(patterns);
  const countOf = new Map(sets.map((set, i) => [set.join(), counts[i]]));
  const rules = sets.flatMap((set, i) =>
    set.flatMap((consequent, place) => {
      const antecedent = set.toSpliced(place, 1);
      const confidence = counts[i] / (countOf.get(antecedent.join()) ?? NaN);
      if (!(confidence >= minConfidence)) return [];
      const lift = confidence / ((countOf.get(String(consequent)) ?? NaN) / rows);
      return { antecedent, consequent, confidence, lift, support: counts[i] / rows };
    }),
  );
  return {
    ...packLists(rules.map(({ antecedent }) => antecedent)),
    consequents: Int32Array.from(rules, ({ consequent }) => consequent),
    confidences: Float64Array.from(rules, ({ confidence }) => confidence),
    lifts: Float64Array.from(rules, ({ lift }) => lift),
    supports: Float64Array.from(rules, ({ support }) => support),
  };
}

/** For each basket, what the rules that it meets would add to it, the commonest first. */
export const applyRules = defineKernel<
  { type: ArrayType; items: readonly Item[]; rules: Pick<Rules, keyof ItemLists | 'consequents'> },
  CompactList
>('apply rules', ([baskets], { type, items, rules }) => {
  const ranks = ranksIn(items, baskets);
  const rarest = rules.consequents.map((_, rule) => rules.members[rules.offsets[rule]]);
  const byRarest = bucketRows(rarest, items.length);
  // The last row that held each item, and the last that was offered it.
  const heldBy = new Int32Array(items.length).fill(-1);
  const offeredTo = heldBy.slice();
  const meets = (row: number, rule: number): boolean => {
    for (let at = rules.offsets[rule]; at < rules.offsets[rule + 1]; at++)
      if (heldBy[rules.members[at]] !== row) return false;
    return true;
  };
  const offered: number[] = [];
  const offsets = new Int32Array(baskets.length + 1);
  for (let row = 0; row < baskets.length; row++) {
    const end = isValid(baskets.validity, row) ? baskets.offsets[row + 1] : 0;
    const held = ranks.subarray(baskets.offsets[row], end);
    for (const item of held) if (item >= 0) heldBy[item] = row;
    for (const item of held) {
      if (item < 0) continue;
      for (let at = byRarest.offsets[item]; at < byRarest.offsets[item + 1]; at++) {
        const rule = byRarest.rows[at];
        const next = rules.consequents[rule];
        if (heldBy[next] === row || offeredTo[next] === row || !meets(row, rule)) continue;
        offeredTo[next] = row;
        offered.push(next);
      }
    }
    offsets[row + 1] = offered.length;
  }
  const members = Int32Array.from(offered);
  for (let row = 0; row < baskets.length; row++)
    members.subarray(offsets[row], offsets[row + 1]).sort();
  return listsColumn(type, items, { offsets, members });
});
