// Adding a row to its group's total must wait for the last row of that group, so with a few groups
// the processor mostly waits. Listed group by group, the rows are added up in a register instead.
import { bucketRows } from './group-rows.ts';
import type { Buckets, Grouping } from './group-rows.ts';

const MOST_GROUPS = 12;
const LEAST_ROWS_PER_GROUP = 16;

const listed = new WeakMap<Grouping, Buckets>();

/** The rows of each group, if the groups are few and large. All the aggregates of one piece share them. */
export function rowsOfFewGroups(groups: Grouping): Buckets | undefined {
  const { ids, count } = groups;
  if (count === 1 || count > MOST_GROUPS || ids.length < LEAST_ROWS_PER_GROUP * count)
    return undefined;
  const buckets = listed.get(groups) ?? bucketRows(ids, count);
  listed.set(groups, buckets);
  return buckets;
}
