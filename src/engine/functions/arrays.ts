import { invalidArgument } from '../../common/arguments.ts';
import { PercikError } from '../../common/errors.ts';
import { numberColumn } from '../columns/column.ts';
import type { ColumnData, ListColumn, NumberColumn, Validity } from '../columns/column.ts';
import { compactList } from '../columns/copy-lists.ts';
import { isListView, spansOf } from '../columns/lists.ts';
import { longsFromNumbers } from '../columns/longs.ts';
import { unfilled, zeros } from '../columns/scratch.ts';
import { intersectValidity, isValid, withNull } from '../columns/validity.ts';
import { searchLists } from '../compute/search-lists.ts';
import { Column, columnSyntax } from '../expressions/column.ts';
import type { Columns } from '../expressions/column.ts';
import { allOrdered, ArgumentError, castTo, unify } from '../expressions/coerce.ts';
import { byColumn, byRow } from '../expressions/evaluators.ts';
import { literal } from '../expressions/expr.ts';
import type { Expr } from '../expressions/expr.ts';
import { makeCall } from '../expressions/make-call.ts';
import {
  itemNulls,
  mergedNulls,
  mergedParts,
  NEVER_NULL,
  nullsOf,
  partsOfFirst,
  valueNulls,
} from '../expressions/nulls.ts';
import { callOf } from '../expressions/syntax.ts';
import { arrayOf, isArray, isIntegral, isMap, isNested, structOf } from '../types/data-type.ts';
import type { StructType } from '../types/data-type.ts';
import { compareValues } from '../types/values/compare.ts';
import type { Value } from '../types/values/value.ts';
import {
  checkCollection,
  itemType,
  listsOfColumns,
  noItemAt,
  pickItems,
  sizesOfLists,
  ValueSet,
} from './array-items.ts';
import { constantOf, define, exposeAs, family, withData } from './define.ts';
import { lookUpKeys, valueTypeOf, withKey } from './maps.ts';

export const LONGEST_SEQUENCE = 10_000_000;

const distinct = (items: Value[]): Value[] => {
  const seen = new ValueSet();
  return items.filter((item) => seen.add(item));
};
const sorted = (items: Value[]): Value[] =>
  items.filter((item) => item !== null).sort(compareValues);

/** Casts an array and a value to be looked for in it to one type of item. */
export function withItem([list, value]: Expr[]): Expr[] {
  const [, item] = unify([literal(null, itemType([list])), value]);
  return [castTo(list, arrayOf(item.type)), item];
}

export const array = define({
  name: 'array',
  doc: 'An array of the values.',
  params: ['...cols? any'],
  coerce: unify,
  returns: (args) => arrayOf(args[0]?.type ?? 'void'),
  nullable: false,
  parts: (args) => [mergedNulls(args)],
  evaluate: byColumn((inputs, _, { length }) => listsOfColumns(inputs, length)),
});

const structDefinition = withData<readonly string[]>({
  name: 'struct',
  doc: 'A struct of the columns, under their names.',
  params: ['...cols? any'],
  returns: (args, names) => structOf(args.map(({ type }, i) => ({ name: names[i], type }))),
  nullable: false,
  parts: (args) => args.map(nullsOf),
  memberName: (position) => `col${position + 1}`,
  evaluate: byColumn((children, { type }, { length }) => ({
    layout: 'struct',
    type: type as StructType,
    length,
    validity: null,
    children,
  })),
});

export function struct(...columns: Columns): Column {
  return new Column(callOf('struct', ...columns.flat().map(columnSyntax)));
}

export const named_struct = define({
  name: 'named_struct',
  doc: 'A struct of names and values, given in turn. The names are constants.',
  params: ['...cols? any'],
  rewrite(args) {
    const names = args.filter((_, i) => i % 2 === 0).map((name) => constantOf(name, 'name'));
    const values = args.filter((_, i) => i % 2 === 1);
    if (names.length > values.length || names.some((name) => typeof name !== 'string'))
      throw new ArgumentError('it needs a name before each value. Give them in turn.');
    return makeCall('struct', values, names);
  },
});

export const size = define({
  name: 'size',
  aliases: ['cardinality'],
  doc: 'The number of items of an array or a map; for null -1, or in ANSI mode null.',
  params: ['col any'],
  coerce: ([collection]) => [
    checkCollection(collection.type === 'void' ? castTo(collection, 'array<void>') : collection),
  ],
  returns: 'integer',
  evaluate: byColumn<ListColumn>(([lists], _, { ansi }) => {
    const sizes = sizesOfLists(lists);
    return ansi ? sizes : { ...sizes, validity: null };
  }),
});

export const cardinality = exposeAs('cardinality', ['col any']);

const ARRAY_AND_ITEM = {
  params: ['col array', 'value =any plain'],
  coerce: (args: Expr[]) => allOrdered(withItem(args)),
} as const;

export const array_contains = define({
  ...ARRAY_AND_ITEM,
  name: 'array_contains',
  doc: 'Whether the value is in the array; null if it is not but a null is.',
  returns: 'boolean',
  nullable: ([list, value]) => list.nullable || value.nullable || itemNulls(list).nullable,
  evaluate: byColumn(([lists, values]) => {
    const found = searchLists(lists as ListColumn, values);
    const isThere = unfilled(Uint8Array, lists.length);
    let validity: Validity = intersectValidity([lists, values])?.slice() ?? null;
    for (let row = 0; row < lists.length; row++) {
      isThere[row] = Number(found.value[row] >= 0);
      if (!isThere[row] && found.firstNull[row] >= 0)
        validity = withNull(validity, row, lists.length);
    }
    return numberColumn('boolean', isThere, validity);
  }),
});

export const array_position = define({
  ...ARRAY_AND_ITEM,
  name: 'array_position',
  doc: "The value's first position, from 1; 0 if it is not there.",
  returns: 'long',
  evaluate: byColumn(([lists, values]) => {
    const positions = searchLists(lists as ListColumn, values).value.map((at) => at + 1);
    return longsFromNumbers(positions, intersectValidity([lists, values]));
  }),
});

export const array_remove = define({
  ...ARRAY_AND_ITEM,
  name: 'array_remove',
  doc: 'The array without the value.',
  params: ['col array', 'element =any plain'],
  parts: partsOfFirst,
  evaluate: byRow((items: Value[], value: Value) =>
    items.filter((item) => compareValues(item, value) !== 0),
  ),
});

function fromOne(name: string, position: number, length: number): number {
  if (position !== 0) return position > 0 ? position - 1 : length + position;
  throw invalidArgument(
    `${name} counts from 1, or from -1 at the end, but got 0. For counting from 0, use getItem.`,
  );
}

const ELEMENT_AT = {
  params: ['col any', 'extraction =any'],
  coerce([collection, key]: Expr[]): Expr[] {
    if (isMap(checkCollection(collection).type)) return withKey([collection, key]);
    if (!isNested(key.type) && key.type !== 'boolean') return [collection, castTo(key, 'integer')];
    throw new ArgumentError(`its position must be a whole number, but is ${key.type}. Cast it.`);
  },
  returns: (args: Expr[]) => (isMap(args[0].type) ? valueTypeOf(args[0]) : itemType(args)),
  nullable: true,
  parts: ([from]: Expr[]) => (isMap(from.type) ? valueNulls(from) : itemNulls(from)).parts,
  evaluate: byColumn((inputs, { name }, { ansi }) => {
    if (isMap(inputs[0].type)) return lookUpKeys(inputs);
    return pickItems(inputs, (index, size) => {
      if (ansi && name === 'element_at' && Math.abs(index) > size) throw noItemAt(index, size);
      return fromOne(name, index, size);
    });
  }),
} as const;

export const element_at = define({
  ...ELEMENT_AT,
  name: 'element_at',
  doc: "A map's value for a key, or an array's item at a position from 1, or from the end if negative; null if there is none.",
});

export const try_element_at = define({
  ...ELEMENT_AT,
  params: ['col any', 'extraction any'],
  name: 'try_element_at',
  doc: 'Like `element_at`, with null for a position outside the array even in ANSI mode.',
});

function sliceLists(inputs: ColumnData[]): ListColumn {
  const [lists, positions, lengths] = inputs as [ListColumn, NumberColumn, NumberColumn];
  const whole = spansOf(lists);
  const { type, length, elements } = lists;
  const validity = intersectValidity(inputs);
  const starts = zeros(Int32Array, length);
  const ends = zeros(Int32Array, length);
  for (let row = 0; row < length; row++) {
    if (!isValid(validity, row)) continue;
    const wanted = lengths.values[row];
    if (wanted < 0) throw invalidArgument(`slice needs a length of 0 or more, but got ${wanted}.`);
    const size = whole.ends[row] - whole.starts[row];
    const start = fromOne('slice', positions.values[row], size);
    if (start < 0 || start >= size) continue;
    starts[row] = whole.starts[row] + start;
    ends[row] = whole.starts[row] + Math.min(start + wanted, size);
  }
  const view = { layout: 'list', type, length, validity, starts, ends, elements } as const;
  return isListView(lists) ? view : compactList(view);
}

export const slice = define({
  name: 'slice',
  doc: '`length` items from a position, counted as in `element_at`.',
  params: ['x array', 'start integer plain', 'length integer plain'],
  parts: partsOfFirst,
  evaluate: byColumn(sliceLists),
});

export const sort_array = define({
  name: 'sort_array',
  doc: 'The items in ascending order with nulls first, or the reverse.',
  params: ['col array', 'asc? =boolean plain'],
  coerce: allOrdered,
  parts: partsOfFirst,
  format: ([list, ascending = 'true']) => `sort_array(${list}, ${ascending})`,
  evaluate: byRow((items: Value[], ascending = true) =>
    items.toSorted((a, b) => (ascending ? 1 : -1) * compareValues(a, b)),
  ),
});

export const array_distinct = define({
  name: 'array_distinct',
  doc: 'The array without repeats.',
  params: ['col array'],
  coerce: allOrdered,
  parts: partsOfFirst,
  evaluate: byRow(distinct),
});

export const ONE_ITEM = {
  params: ['col array'],
  returns: itemType,
  nullable: true,
  parts: ([list]: Expr[]) => itemNulls(list).parts,
} as const;

export const array_min = define({
  ...ONE_ITEM,
  name: 'array_min',
  coerce: allOrdered,
  doc: 'The smallest item.',
  evaluate: byRow((items: Value[]) => sorted(items)[0] ?? null),
});
export const array_max = define({
  ...ONE_ITEM,
  name: 'array_max',
  coerce: allOrdered,
  doc: 'The largest item.',
  evaluate: byRow((items: Value[]) => sorted(items).at(-1) ?? null),
});

export const array_join = define({
  name: 'array_join',
  doc: 'The items as one text, with nulls skipped or replaced.',
  params: ['col array', 'delimiter =string plain', 'null_replacement? =string plain'],
  coerce: ([list, ...rest]) => [castTo(list, 'array<string>'), ...rest],
  returns: 'string',
  evaluate: byRow((items: (string | null)[], delimiter: string, filler?: string) =>
    items.flatMap((item) => item ?? filler ?? []).join(delimiter),
  ),
});

export const TWO_ARRAYS = {
  params: ['col1 array', 'col2 array'],
  coerce: (lists: Expr[]) => allOrdered(unify(lists)),
} as const;

export const array_union = define({
  ...TWO_ARRAYS,
  name: 'array_union',
  doc: 'The items of either array, once each.',
  parts: mergedParts,
  evaluate: byRow((a: Value[], b: Value[]) => distinct([...a, ...b])),
});

export const array_intersect = define({
  ...TWO_ARRAYS,
  name: 'array_intersect',
  doc: 'The items of both arrays, once each.',
  parts: (lists) => [
    { ...itemNulls(lists[0]), nullable: lists.every((list) => itemNulls(list).nullable) },
  ],
  evaluate: byRow((a: Value[], b: Value[]) => {
    const others = new ValueSet(b);
    return distinct(a).filter((item) => others.has(item));
  }),
});

export const array_except = define({
  ...TWO_ARRAYS,
  name: 'array_except',
  doc: 'The items of the first array that the second lacks, once each.',
  parts: partsOfFirst,
  evaluate: byRow((a: Value[], b: Value[]) => {
    const seen = new ValueSet(b);
    return a.filter((item) => seen.add(item));
  }),
});

export const flatten = define({
  name: 'flatten',
  doc: 'An array of arrays as one array.',
  params: ['col array'],
  returns: (args) => {
    if (isArray(itemType(args))) return itemType(args);
    throw new ArgumentError('its items must be arrays.');
  },
  nullable: ([lists]) => lists.nullable || itemNulls(lists).nullable,
  parts: ([lists]) => itemNulls(lists).parts,
  evaluate: byRow((lists: Value[]) => (lists.includes(null) ? null : lists.flat())),
});

type Whole = number | bigint;

export const sequence = define({
  name: 'sequence',
  doc: 'The whole numbers or dates from `start` to `stop`, both included.',
  params: ['start any', 'stop any', 'step? numeric'],
  coerce: ([start, stop, ...step]) => {
    const ends = unify([start, stop]);
    const steps = step.map((arg) => castTo(arg, isIntegral(arg.type) ? arg.type : 'integer'));
    if (isIntegral(ends[0].type)) return unify([...ends, ...steps]);
    if (ends[0].type === 'date') return [...ends, ...steps.map((arg) => castTo(arg, 'integer'))];
    throw new ArgumentError('its ends must be whole numbers or dates.');
  },
  returns: ([{ type }]) => arrayOf(type),
  parts: () => [NEVER_NULL],
  evaluate: byRow((start: Whole, stop: Whole, step: Whole = start <= stop ? 1 : -1) => {
    const span = BigInt(stop) - BigInt(start);
    const stride = BigInt(step);
    const length = span === 0n ? 1 : span * stride > 0n ? Number(span / stride) + 1 : Infinity;
    if (length > LONGEST_SEQUENCE) {
      throw new PercikError(
        'LIMIT_EXCEEDED',
        `sequence cannot go from ${start} to ${stop} by ${step} in ${LONGEST_SEQUENCE} steps. Check the step, or use spark.range.`,
      );
    }
    return Array.from({ length }, (_, i) =>
      typeof start === 'bigint' ? start + BigInt(i) * stride : start + i * Number(step),
    );
  }),
});

export const ARRAY_FUNCTIONS = family(
  array,
  structDefinition,
  named_struct,
  size,
  array_contains,
  array_position,
  array_remove,
  element_at,
  try_element_at,
  slice,
  sort_array,
  array_distinct,
  array_min,
  array_max,
  array_join,
  array_union,
  array_intersect,
  array_except,
  flatten,
  sequence,
);
