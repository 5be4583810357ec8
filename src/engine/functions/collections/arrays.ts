// The rarer functions of arrays.
import { invalidArgument } from '../../../common/arguments.ts';
import { PercikError } from '../../../common/errors.ts';
import type { ListColumn } from '../../columns/column.ts';
import { Column, columnSyntax } from '../../expressions/column.ts';
import type { Columns } from '../../expressions/column.ts';
import { byColumn, byRow, byRowWith } from '../../expressions/evaluators.ts';
import type { Expr } from '../../expressions/expr.ts';
import { itemNulls, mergedNulls, nullsOf } from '../../expressions/nulls.ts';
import type { Parts } from '../../expressions/nulls.ts';
import { callOf } from '../../expressions/syntax.ts';
import { arrayOf, structOf } from '../../types/data-type.ts';
import type { Value } from '../../types/values/value.ts';
import { itemType, pickItems, sizesOfLists, ValueSet } from '../array-items.ts';
import { LONGEST_SEQUENCE, ONE_ITEM, TWO_ARRAYS, withItem } from '../arrays.ts';
import { define, family, withData } from '../define.ts';

type Items = Value[] | null;

function checkLength(name: string, length: number): number {
  if (length <= LONGEST_SEQUENCE) return length;
  throw new PercikError(
    'LIMIT_EXCEEDED',
    `${name} would make an array of ${length} items, where ${LONGEST_SEQUENCE} is the most. Give a smaller number.`,
  );
}

/** Spark declares the items nullable, whatever is added. */
function partsWithItem(list: Expr, item: Expr): Parts {
  return [{ ...mergedNulls([itemNulls(list), item]), nullable: true }];
}

const ADDING = {
  params: ['col array', 'value =any plain'],
  coerce: withItem,
  nullable: ([list]: Expr[]) => list.nullable,
  parts: ([list, item]: Expr[]) => partsWithItem(list, item),
} as const;

const TAKES_NULLS = { takesNulls: true };

export const array_append = define({
  ...ADDING,
  name: 'array_append',
  doc: 'The array with the value added at its end.',
  evaluate: byRowWith(() => (items: Items, item: Value) => items && [...items, item], TAKES_NULLS),
});

export const array_prepend = define({
  ...ADDING,
  name: 'array_prepend',
  doc: 'The array with the value added at its start.',
  evaluate: byRowWith(() => (items: Items, item: Value) => items && [item, ...items], TAKES_NULLS),
});

function inserted(items: Items, position: number | null, item: Value): Items {
  if (items === null || position === null) return null;
  if (position === 0)
    throw invalidArgument('array_insert counts from 1, or from -1 at the end, but got 0.');
  const reach = checkLength('array_insert', Math.abs(position));
  const gap = new Array<Value>(Math.max(0, reach - items.length - 1)).fill(null);
  if (position > 0) return items.concat(gap).toSpliced(position - 1, 0, item);
  const padded = gap.concat(items);
  return padded.toSpliced(padded.length + position + 1, 0, item);
}

export const array_insert = define({
  name: 'array_insert',
  doc: 'The array with the value put at a position from 1, or from the end if negative. Nulls fill any gap.',
  params: ['arr array', 'pos integer', 'value =any plain'],
  coerce: ([list, position, item]) => withItem([list, item]).toSpliced(1, 0, position),
  nullable: ([list, position]) => list.nullable || position.nullable,
  parts: ([list, , item]) => partsWithItem(list, item),
  evaluate: byRowWith(() => inserted, TAKES_NULLS),
});

export const array_compact = define({
  name: 'array_compact',
  doc: 'The array without its nulls.',
  params: ['col array'],
  parts: ([list]) => [{ ...itemNulls(list), nullable: false }],
  evaluate: byRow((items: Value[]) => items.filter((item) => item !== null)),
});

function repeated(item: Value, count: number | null): Items {
  if (count === null) return null;
  return new Array<Value>(checkLength('array_repeat', Math.max(count, 0))).fill(item);
}

export const array_repeat = define({
  name: 'array_repeat',
  doc: 'An array that holds the value `count` times.',
  params: ['col any', 'count integer'],
  returns: ([item]) => arrayOf(item.type),
  nullable: ([, count]) => count.nullable,
  parts: ([item]) => [nullsOf(item)],
  evaluate: byRowWith(() => repeated, TAKES_NULLS),
});

export const array_size = define({
  name: 'array_size',
  doc: 'The number of items; null for null.',
  params: ['col array'],
  returns: 'integer',
  evaluate: byColumn<ListColumn>(([lists]) => sizesOfLists(lists)),
});

export const arrays_overlap = define({
  name: 'arrays_overlap',
  doc: 'Whether the arrays share an item; null if they do not, but neither is empty and one holds a null.',
  params: ['a1 array', 'a2 array'],
  coerce: TWO_ARRAYS.coerce,
  returns: 'boolean',
  nullable: (lists) => lists.some((list) => list.nullable || itemNulls(list).nullable),
  evaluate: byRow((a: Value[], b: Value[]) => {
    const others = new ValueSet(b);
    if (a.some((item) => item !== null && others.has(item))) return true;
    const hasNull = a.includes(null) || b.includes(null);
    return hasNull && a.length > 0 && b.length > 0 ? null : false;
  }),
});

const arraysZip = withData<readonly string[]>({
  name: 'arrays_zip',
  doc: 'An array of structs, each with the items that the arrays have at one position. Nulls fill up the shorter.',
  params: ['...cols? array'],
  memberName: (position) => String(position),
  returns: (lists, names) =>
    arrayOf(structOf(lists.map((list, i) => ({ name: names[i], type: itemType([list]) })))),
  parts: (lists) => [
    { nullable: false, parts: lists.map((list) => ({ ...itemNulls(list), nullable: true })) },
  ],
  evaluate: byRow((...lists: Value[][]) => {
    const length = Math.max(0, ...lists.map((list) => list.length));
    return Array.from({ length }, (_, i) => lists.map((list) => list[i] ?? null));
  }),
});

export function arrays_zip(...cols: Columns): Column {
  return new Column(callOf('arrays_zip', ...cols.flat().map(columnSyntax)));
}

export const get = define({
  ...ONE_ITEM,
  name: 'get',
  doc: 'The item at a position from 0; null if there is none, even in ANSI mode.',
  params: ['col array', 'index integer'],
  evaluate: byColumn((inputs) => pickItems(inputs, (index) => index)),
});

export const ARRAY_EDIT_FUNCTIONS = family(
  array_append,
  array_prepend,
  array_insert,
  array_compact,
  array_repeat,
  array_size,
  arrays_overlap,
  arraysZip,
  get,
);
