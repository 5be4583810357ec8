import type { ColumnData, ListColumn, StructColumn, Validity } from '../../columns/column.ts';
import { compactList } from '../../columns/copy-lists.ts';
import { gatherInts, isIdentity, rowRange, rowsWhere, take } from '../../columns/take.ts';
import { intersectValidity, isValid, withNull } from '../../columns/validity.ts';
import type { AggregateCall, Aggregator, Carrier } from '../../expressions/definitions.ts';
import { distinctRows } from '../../compute/distinct-rows.ts';
import { rowsOfFewGroups } from '../../compute/few-groups.ts';
import { bucketRows } from '../../compute/group-rows.ts';
import type { Buckets, Grouping } from '../../compute/group-rows.ts';
import { arrayOf, structOf } from '../../types/data-type.ts';
import { unfilled, zeros } from '../../columns/scratch.ts';

export function structColumn(children: readonly ColumnData[]): StructColumn {
  const type = structOf(children.map((child, i) => ({ name: `_${i + 1}`, type: child.type })));
  return { layout: 'struct', type, length: children[0].length, validity: null, children };
}

export function countPresent(validity: Validity, groups: Grouping): Float64Array {
  const { ids, count } = groups;
  const counts = zeros(Float64Array, count);
  const offsets = validity === null && rowsOfFewGroups(groups)?.offsets;
  if (offsets) for (let id = 0; id < count; id++) counts[id] = offsets[id + 1] - offsets[id];
  else if (validity === null && count === 1) counts[0] = ids.length;
  else if (validity === null) for (let row = 0; row < ids.length; row++) counts[ids[row]]++;
  else for (let row = 0; row < ids.length; row++) if (isValid(validity, row)) counts[ids[row]]++;
  return counts;
}

/** Valid for the groups that have a value. */
export function groupsWithValues(validity: Validity, groups: Grouping): Validity {
  // Groups that were found among these very rows each have one.
  const allHaveRows = groups.ids.length > 0 && ('firstRows' in groups || groups.count === 1);
  if (validity === null && allHaveRows) return null;
  const seen = zeros(Uint8Array, groups.count);
  const { ids } = groups;
  for (let row = 0; row < ids.length; row++) if (isValid(validity, row)) seen[ids[row]] = 1;
  let result: Validity = null;
  for (let id = 0; id < seen.length; id++)
    if (!seen[id]) result = withNull(result, id, seen.length);
  return result;
}

/** Aggregates in one go, where a group's rows are all at hand. */
export function aggregateWhole(
  aggregator: Aggregator,
  inputs: readonly ColumnData[],
  groups: Grouping,
  call: AggregateCall,
): ColumnData {
  return aggregator.finish(aggregator.partial(inputs, groups, call), call);
}

/** Each group's values as an array, in row order. */
export function listsOf(values: ColumnData, { ids, count }: Grouping): ListColumn {
  return listsAt(values, bucketRows(ids, count));
}

function listsAt(values: ColumnData, { rows, offsets }: Buckets): ListColumn {
  const type = arrayOf(values.type);
  return {
    layout: 'list',
    type,
    length: offsets.length - 1,
    validity: null,
    offsets,
    elements: take(values, rows),
  };
}

type Rows = [inputs: readonly ColumnData[], groups: Grouping];

function onlyRows([inputs, { ids, count }]: Rows, rows: Int32Array): Rows {
  return [inputs.map((input) => take(input, rows)), { count, ids: gatherInts(ids, rows) }];
}

function withoutNulls(given: Rows): Rows {
  const validity = intersectValidity(given[0]);
  if (validity === null) return given;
  return onlyRows(
    given,
    rowsWhere(given[1].ids.length, (row) => isValid(validity, row)),
  );
}

/** The items of all the lists, each in the group that `groups` gives its list. */
export function itemsOf(lists: ListColumn, groups: Grouping): [items: ColumnData, Grouping] {
  const { offsets, elements } = compactList(lists);
  const ids = unfilled(Int32Array, elements.length);
  for (let row = 0; row < lists.length; row++)
    ids.fill(groups.ids[row], offsets[row], offsets[row + 1]);
  return [elements, { count: groups.count, ids }];
}

function gatheredRows(states: ColumnData, groups: Grouping): Rows {
  const [items, owners] = itemsOf(states as ListColumn, groups);
  return [(items as StructColumn).children, owners];
}

function isEachAlone({ ids, count }: Grouping): boolean {
  return count === ids.length && isIdentity(ids);
}

/** For aggregates that need all of a group's values together. Rows with a null are left out. */
export function gathering<Carried = Carrier>(
  finish: (
    inputs: readonly ColumnData[],
    groups: Grouping,
    call: AggregateCall & Carried,
  ) => ColumnData,
  { distinct = false } = {},
): Aggregator<Carried> {
  const statesOf = ([inputs, groups]: Rows): ColumnData =>
    distinct
      ? listsAt(structColumn(inputs), distinctRows(inputs, groups))
      : listsOf(structColumn(inputs), groups);
  return {
    partial: (inputs, groups) => statesOf(withoutNulls([inputs, groups])),
    combine: (states, groups) =>
      isEachAlone(groups) ? states : statesOf(gatheredRows(states, groups)),
    finish(states, call) {
      const each = { count: states.length, ids: rowRange(0, states.length) };
      return finish(...gatheredRows(states, each), call);
    },
  };
}
