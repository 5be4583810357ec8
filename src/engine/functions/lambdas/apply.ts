// A lambda is evaluated like any expression, over a frame that has a row for each item.
import { numberColumn } from '../../columns/column.ts';
import type { ColumnData, ListColumn, StructColumn } from '../../columns/column.ts';
import { concat } from '../../columns/concat.ts';
import { checkUnsharedBytes, groupSpans, isListView, spansOf } from '../../columns/lists.ts';
import { unfilled, zeros } from '../../columns/scratch.ts';
import { takeOrNull } from '../../columns/take-or-null.ts';
import { rowRange, take } from '../../columns/take.ts';
import { intersectValidity, isValid } from '../../columns/validity.ts';
import { isPositional } from '../../expressions/definitions.ts';
import type { Evaluator } from '../../expressions/definitions.ts';
import { fieldIds } from '../../expressions/expr.ts';
import type { Call, Lambda } from '../../expressions/expr.ts';
import type { Frame } from '../../expressions/frame.ts';
import { hasFreeVariable } from '../../expressions/lambda.ts';
import { isMap, isNested } from '../../types/data-type.ts';

/** Rows are taken in runs of about this many items. */
const ITEMS_AT_ONCE = 2 ** 20;

/** The lambda's value for each row. `inputAt` is asked only for the variables that it reads. */
export function applyLambda(
  { variables, body }: Lambda,
  frame: Frame,
  inputAt: (variable: number) => ColumnData,
): ColumnData {
  const ids = variables.map(({ id }) => id);
  return frame.with(ids, (id) => ({ column: inputAt(ids.indexOf(id)), rows: null })).evaluate(body);
}

/** The size of each row's longest list, or 0 where any is null. */
function sizesOf(lists: readonly ListColumn[]): Int32Array {
  const validity = intersectValidity(lists);
  const sizes = zeros(Int32Array, lists[0].length);
  for (const { starts, ends } of lists.map(spansOf)) {
    for (let row = 0; row < sizes.length; row++)
      if (isValid(validity, row)) sizes[row] = Math.max(sizes[row], ends[row] - starts[row]);
  }
  return sizes;
}

/** A lambda's values for all the items of some rows. */
export interface Applied {
  readonly lists: readonly ListColumn[];
  /** The items of row `row` are those from `offsets[row]` up to `offsets[row + 1]`. */
  readonly offsets: Int32Array;
  readonly values: ColumnData;
  /** The items of one of the lists, with nulls where it is shorter than another. */
  itemsOf(list: ListColumn): ColumnData;
}

/** The lambda's variables are an item of each list and then their position, or for maps an entry's members. */
function applyToItems({ args }: Call, frame: Frame, lists: readonly ListColumn[]): Applied {
  const sizes = sizesOf(lists);
  const offsets = zeros(Int32Array, sizes.length + 1);
  for (let row = 0; row < sizes.length; row++) offsets[row + 1] = offsets[row] + sizes[row];
  const owners = unfilled(Int32Array, offsets[sizes.length]);
  const indices = unfilled(Int32Array, owners.length);
  for (let row = 0; row < sizes.length; row++) {
    for (let index = 0; index < sizes[row]; index++) {
      owners[offsets[row] + index] = row;
      indices[offsets[row] + index] = index;
    }
  }
  const itemsOf = (list: ListColumn): ColumnData => {
    const { starts, ends, elements } = spansOf(list);
    const positions = unfilled(Int32Array, owners.length);
    for (let item = 0; item < positions.length; item++) {
      const position = starts[owners[item]] + indices[item];
      positions[item] = position < ends[owners[item]] ? position : -1;
    }
    return takeOrNull(elements, positions);
  };
  const values = applyLambda(args.at(-1) as Lambda, frame.take(owners), (variable) => {
    if (isMap(args[0].type)) return (itemsOf(lists[0]) as StructColumn).children[variable];
    return variable < lists.length ? itemsOf(lists[variable]) : numberColumn('integer', indices);
  });
  return { lists, offsets, values, itemsOf };
}

type Gather = (applied: Applied, call: Call) => ColumnData;

export function inRuns(
  call: Call,
  frame: Frame,
  lists: readonly ListColumn[],
  gather: Gather,
): ColumnData {
  if (isNested(call.type)) lists.forEach(checkUnsharedBytes);
  const sizes = sizesOf(lists);
  const parts: ColumnData[] = [];
  let first = 0;
  do {
    let end = first;
    for (let items = 0; end < sizes.length && items < ITEMS_AT_ONCE; end++) items += sizes[end];
    const rows = rowRange(first, end);
    const isWhole = rows.length === sizes.length;
    const own = isWhole ? lists : lists.map((list) => take(list, rows) as ListColumn);
    parts.push(gather(applyToItems(call, frame.subset(rows), own), call));
    first = end;
  } while (first < sizes.length);
  return concat(parts);
}

function readsOnlyItsVariables(lambda: Lambda): boolean {
  return fieldIds([lambda]).length === 0 && !hasFreeVariable(lambda) && !isPositional(lambda);
}

/** For a function of arrays and then one lambda. `gather` makes each row's result from its items' values. */
export function byItem(gather: Gather): Evaluator {
  return (call, frame) => {
    const lists = frame.evaluateAll(call.args.slice(0, -1)) as ListColumn[];
    const [list] = lists;
    const lambda = call.args[lists.length] as Lambda;
    if (lists.length > 1 || !isListView(list) || !readsOnlyItsVariables(lambda))
      return inRuns(call, frame, lists, gather);
    // Rows that share a list then share its result.
    const { ids, firstRows } = groupSpans(list);
    const distinct = take(list, firstRows) as ListColumn;
    return take(inRuns(call, frame.take(firstRows), [distinct], gather), ids);
  };
}
