// Putting the items of arrays in another order.
import { invalidArgument } from '../../../common/arguments.ts';
import { atMost } from '../../../common/surplus-arguments.ts';
import type { ColumnData, CompactList, ListColumn, NumberColumn } from '../../columns/column.ts';
import { compactList } from '../../columns/copy-lists.ts';
import { rowRange, take } from '../../columns/take.ts';
import { firstNull, isValid } from '../../columns/validity.ts';
import { MersenneTwister } from '../../compute/random/mersenne-twister.ts';
import { seedOrRandom } from '../../compute/random/xorshift.ts';
import { ArgumentError, checkOrdered } from '../../expressions/coerce.ts';
import { Column, columnSyntax } from '../../expressions/column.ts';
import type { ColumnOrName } from '../../expressions/column.ts';
import type { Definition } from '../../expressions/definitions.ts';
import { byRow } from '../../expressions/evaluators.ts';
import { literal } from '../../expressions/expr.ts';
import type { Call, Lambda } from '../../expressions/expr.ts';
import type { Frame } from '../../expressions/frame.ts';
import { partsOfFirst } from '../../expressions/nulls.ts';
import { callOf } from '../../expressions/syntax.ts';
import { compareValues } from '../../types/values/compare.ts';
import type { Value } from '../../types/values/value.ts';
import { constantOf, define, family } from '../define.ts';
import { applyLambda } from '../lambdas/apply.ts';
import { itemOf, lambdaSyntax } from '../lambdas/declare.ts';

/** The comparator's verdict on each pair of items, which lie in these rows. */
type Compare = (rows: Int32Array, a: Int32Array, b: Int32Array) => NumberColumn['values'];

/** An item of the right one of two sorted runs. It belongs in the left run, from `low` to `high`. */
interface Search {
  readonly row: number;
  readonly place: number;
  readonly middle: number;
  low: number;
  high: number;
}

function searchesOf({ offsets, length, validity }: CompactList, width: number): Search[] {
  const searches: Search[] = [];
  for (let row = 0; row < length; row++) {
    const end = isValid(validity, row) ? offsets[row + 1] : 0;
    for (let middle = offsets[row] + width; middle < end; middle += 2 * width) {
      for (let place = middle; place < Math.min(middle + width, end); place++)
        searches.push({ row, place, middle, low: middle - width, high: middle });
    }
  }
  return searches;
}

/** Halves all the searches together, so that the comparator runs on whole columns. */
function narrow(searches: readonly Search[], order: Int32Array, compare: Compare): void {
  const probeOf = ({ low, high }: Search): number => (low + high) >>> 1;
  let open = searches;
  while (open.length > 0) {
    const verdicts = compare(
      Int32Array.from(open, ({ row }) => row),
      Int32Array.from(open, ({ place }) => order[place]),
      Int32Array.from(open, (search) => order[probeOf(search)]),
    );
    open.forEach((search, i) => {
      if (verdicts[i] < 0) search.high = probeOf(search);
      else search.low = probeOf(search) + 1;
    });
    open = open.filter(({ low, high }) => low < high);
  }
}

/** Even if the comparator contradicts itself, every item is kept. */
function merged(searches: readonly Search[], order: Int32Array): Int32Array {
  const result = new Int32Array(order.length).fill(-1);
  const isMoved = new Uint8Array(order.length);
  let least = 0;
  for (const { place, middle, low } of searches) {
    least = Math.max(least, low);
    result[least + place - middle] = order[place];
    isMoved[place] = 1;
  }
  let next = 0;
  for (let place = 0; place < result.length; place++) {
    if (result[place] >= 0) continue;
    while (isMoved[next]) next++;
    result[place] = order[next++];
  }
  return result;
}

/** A stable merge sort of every row at once. */
function sortByComparator({ args: [list, comparator] }: Call, frame: Frame): ColumnData {
  const lists = compactList(frame.evaluate(list) as ListColumn);
  const compare: Compare = (rows, ...sides) => {
    const sideAt = (variable: number): ColumnData => take(lists.elements, sides[variable]);
    const verdicts = applyLambda(comparator as Lambda, frame.take(rows), sideAt) as NumberColumn;
    if (firstNull(verdicts.validity, verdicts.length) < 0) return verdicts.values;
    throw invalidArgument('The comparator of array_sort gave null. Give a number for nulls too.');
  };
  let order = rowRange(0, lists.elements.length);
  for (let width = 1; ; width *= 2) {
    const searches = searchesOf(lists, width);
    if (searches.length === 0) return { ...lists, elements: take(lists.elements, order) };
    narrow(searches, order, compare);
    order = merged(searches, order);
  }
}

const sortNullsLast = byRow((items: Value[]) =>
  items.toSorted((a, b) => (a === null || b === null ? -1 : 1) * compareValues(a, b)),
);

/** How Spark names the comparator that it adds where none is given. Each `?` is a variable. */
const NULLS_LAST =
  'lambdafunction((IF(((? IS NULL) AND (? IS NULL)), 0, (IF((? IS NULL), 1, (IF((? IS NULL), -1, (IF((? < ?), -1, (IF((? > ?), 1, 0)))))))))), ?, ?)';

const arraySort: Definition = {
  name: 'array_sort',
  doc: 'The items in ascending order with nulls last. A comparator gives a negative integer if its first item comes first, 0 for a tie, or else a positive one.',
  params: ['col array', 'comparator? lambda'],
  lambdaInputs: ([list]) => ({ variables: [itemOf(list), itemOf(list)], required: 2 }),
  coerce([list, comparator]) {
    if (!comparator) return [checkOrdered(list)];
    if (comparator.type === 'integer') return [list, comparator];
    throw new ArgumentError(
      `its comparator must give an integer, not ${comparator.type}. Cast it.`,
    );
  },
  nullable: ([list]) => list.nullable,
  parts: partsOfFirst,
  format: ([list, comparator = NULLS_LAST.replaceAll('?', 'namedlambdavariable()')]) =>
    `array_sort(${list}, ${comparator})`,
  evaluate: (call, frame) => (call.args.length > 1 ? sortByComparator : sortNullsLast)(call, frame),
};

export function array_sort(
  ...args: [col: ColumnOrName, comparator?: (a: Column, b: Column) => Column]
): Column {
  const [col, comparator] = atMost(2, 'array_sort', args);
  const lambdas = comparator == null ? [] : [lambdaSyntax('array_sort', comparator, 2)];
  return new Column(callOf('array_sort', columnSyntax(col), ...lambdas));
}

function shuffleItems({ args: [list, seed] }: Call, frame: Frame): ColumnData {
  const lists = compactList(frame.evaluate(list) as ListColumn);
  const { offsets, validity, elements } = lists;
  const random = new MersenneTwister(constantOf<bigint>(seed, 'seed') + BigInt(frame.partition));
  const order = rowRange(0, elements.length);
  for (let row = 0; row < lists.length; row++) {
    const start = offsets[row];
    const end = isValid(validity, row) ? offsets[row + 1] : start;
    for (let at = start; at < end; at++) {
      const other = start + random.nextBelow(at - start + 1);
      order[at] = order[other];
      order[other] = at;
    }
  }
  return { ...lists, elements: take(elements, order) };
}

export const shuffle = define({
  name: 'shuffle',
  doc: "The items in a random order. With a seed, Spark's order.",
  params: ['col array', 'seed? long'],
  // A missing seed is drawn now and becomes part of the plan, so that lost work is redone the same.
  coerce: ([list, seed]) => [
    list,
    literal(seedOrRandom(seed && constantOf<bigint>(seed, 'seed')), 'long'),
  ],
  positional: true,
  parts: partsOfFirst,
  format: ([list]) => `shuffle(${list})`,
  evaluate: shuffleItems,
});

export const ARRAY_ORDER_FUNCTIONS = family(arraySort, shuffle);
