import type { Aggregate, Expand } from '../engine/logical/plan.ts';
import { cubeOf, rollupOf } from '../engine/logical/verbs/grouping-sets.ts';
import { freeName } from './column-names.ts';
import { reference } from './expressions.ts';
import { F, list, method, text } from './python/code.ts';
import type { Code } from './python/code.ts';
import type { Relation } from './relation.ts';

type SetsExpand = Expand & Required<Pick<Expand, 'sets'>>;

/** What repeats the rows for an aggregation's grouping sets, if `grouping_id` tells those apart. */
export function setsBelow({ input, keys }: Aggregate): SetsExpand | undefined {
  if (input.kind !== 'expand' || !input.sets) return undefined;
  const keyCount = input.output.findIndex(({ hidden }) => hidden);
  return keyCount > 0 && keys.length === keyCount + 1 ? (input as SetsExpand) : undefined;
}

function groups(input: Relation, keyNames: readonly string[], { sets }: SetsExpand): Code {
  const keys = keyNames.map(reference);
  const positions = [...keys.keys()];
  const isSame = (others: number[][]): boolean => JSON.stringify(others) === JSON.stringify(sets);
  if (isSame(rollupOf(positions))) return method(input.code, 'rollup', ...keys);
  if (sets.length === 2 ** keys.length && isSame(cubeOf(positions)))
    return method(input.code, 'cube', ...keys);
  const written = list(sets.map((set) => list(set.map((position) => keys[position]))));
  return method(input.code, 'groupingSets', written, ...keys);
}

/** The first columns of `input` are the keys. */
export function groupedBySets(input: Relation, expand: SetsExpand, plan: Aggregate): Relation {
  const keyNames = input.names.slice(0, plan.keys.length - 1);
  const taken = new Set(keyNames.map((name) => name.toLowerCase()));
  const results = plan.output.slice(keyNames.length);
  const names = results.map(({ name }) => freeName(input.spell(name), taken));
  const measures = [F('grouping_id'), ...plan.aggregates.map((call) => input.write.column(call))];
  const columns = measures.map((measure, i) => method(measure, 'alias', text(names[i])));
  const code = method(groups(input, keyNames, expand), 'agg', ...columns);
  return input.with(code, plan.output, [...keyNames, ...names]);
}
