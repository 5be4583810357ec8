import { numberColumn } from '../../engine/columns/column.ts';
import type { Batch, CompactList, NumberColumn } from '../../engine/columns/column.ts';
import { DataFrame } from '../../engine/api/dataframe.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import type { Session } from '../../engine/api/session.ts';
import * as F from '../../engine/api/functions.ts';
import { arrayOf, structOf } from '../../engine/types/data-type.ts';
import type { StructType } from '../../engine/types/data-type.ts';
import { fromBatches } from '../../engine/logical/verbs/create.ts';
import { affinity } from './factors.ts';
import type { Factors } from './factors.ts';

const IDS_A_PARTITION = 4096;

function evenOffsets(rows: number, each: number): Int32Array {
  return new Int32Array(rows + 1).map((_, row) => row * each);
}

/** The columns `id` and `features`. */
export function factorTable(session: Session, { ids, values }: Factors): DataFrame {
  const rank = values.length / ids.length;
  const batches: Batch[] = [];
  for (let start = 0; start < ids.length; start += IDS_A_PARTITION) {
    const own = ids.slice(start, start + IDS_A_PARTITION);
    const { length } = own;
    const elements = numberColumn('float', values.slice(start * rank, (start + length) * rank));
    const features: CompactList = {
      layout: 'list',
      type: 'array<float>',
      length,
      validity: null,
      offsets: evenOffsets(length, rank),
      elements,
    };
    batches.push({ length, columns: [numberColumn('integer', own), features] });
  }
  return new DataFrame(session, fromBatches(['id', 'features'], batches));
}

export const topScores = defineKernel<
  { targets: Factors; count: number; type: StructType },
  CompactList
>('recommend', ([{ offsets, elements, length }], { targets, count, type }) => {
  const [sources, rank] = [
    (elements as NumberColumn).values as Float32Array,
    targets.values.length / targets.ids.length,
  ];
  const [ids, scores] = [new Int32Array(length * count), new Float32Array(length * count)];
  for (let row = 0, first = 0; row < length; row++, first += count) {
    for (let target = 0; target < targets.ids.length; target++) {
      const score = affinity(sources, offsets[row], targets.values, target * rank, rank);
      if (target >= count && score <= scores[first + count - 1]) continue;
      let at = first + Math.min(target, count - 1);
      for (; at > first && scores[at - 1] < score; at--)
        [ids[at], scores[at]] = [ids[at - 1], scores[at - 1]];
      [ids[at], scores[at]] = [targets.ids[target], score];
    }
  }
  const children = [numberColumn('integer', ids), numberColumn('float', scores)];
  const pairs = { layout: 'struct', type, length: ids.length, validity: null, children } as const;
  return {
    layout: 'list',
    type: arrayOf(type),
    length,
    validity: null,
    offsets: evenOffsets(length, count),
    elements: pairs,
  };
});

/** For each row of a factor table, the targets that it scores highest. `names` are those of both kinds of id. */
export function recommend(
  sources: DataFrame,
  targets: Factors,
  most: number,
  names: readonly string[],
): DataFrame {
  const type = structOf([
    { name: names[1], type: 'integer' },
    { name: 'rating', type: 'float' },
  ]);
  const data = { targets, type, count: Math.min(most, targets.ids.length) };
  return sources.select(
    F.col('id').alias(names[0]),
    topScores([F.col('features')], { type: arrayOf(type), data }).alias('recommendations'),
  );
}
