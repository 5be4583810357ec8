import { atMost } from '../../../common/surplus-arguments.ts';
import { numberColumn } from '../../columns/column.ts';
import type { ColumnData, ListColumn, NumberColumn, Validity } from '../../columns/column.ts';
import { zeros } from '../../columns/scratch.ts';
import { take } from '../../columns/take.ts';
import { intersectValidity, isValid, withNull } from '../../columns/validity.ts';
import { ArgumentError } from '../../expressions/coerce.ts';
import { Column, columnSyntax } from '../../expressions/column.ts';
import type { ColumnOrName } from '../../expressions/column.ts';
import type { Definition, LambdaInputs } from '../../expressions/definitions.ts';
import { dropNullRows, rowsMarked } from '../../compute/select.ts';
import type { Expr } from '../../expressions/expr.ts';
import { nullsOf, partsOfFirst } from '../../expressions/nulls.ts';
import { callOf } from '../../expressions/syntax.ts';
import { arrayOf } from '../../types/data-type.ts';
import { family } from '../define.ts';
import { byItem } from './apply.ts';
import type { Applied } from './apply.ts';
import { itemOf, lambdaSyntax } from './declare.ts';

export function listsOf({
  lists,
  offsets,
  values,
}: Pick<Applied, 'lists' | 'offsets' | 'values'>): ListColumn {
  return {
    layout: 'list',
    type: arrayOf(values.type),
    length: offsets.length - 1,
    validity: intersectValidity(lists),
    offsets,
    elements: values,
  };
}

export function keptItems({ lists, offsets, values, itemsOf }: Applied): ListColumn {
  const truths = (values as NumberColumn).values as Uint8Array;
  const kept = dropNullRows(rowsMarked(truths, true), values.validity);
  const keptOffsets = zeros(Int32Array, offsets.length);
  let count = 0;
  for (let row = 1; row < offsets.length; row++) {
    while (count < kept.length && kept[count] < offsets[row]) count++;
    keptOffsets[row] = count;
  }
  return listsOf({ lists, offsets: keptOffsets, values: take(itemsOf(lists[0]), kept) });
}

/** One item with the `decisive` value gives that value. Without one, a null among them gives null. */
function verdicts({ lists, offsets, values }: Applied, decisive: 0 | 1): ColumnData {
  const { length } = lists[0];
  const truths = (values as NumberColumn).values;
  const results = zeros(Uint8Array, length);
  let validity: Validity = lists[0].validity?.slice() ?? null;
  for (let row = 0; row < length; row++) {
    let isDecided = false;
    let hasNull = false;
    for (let item = offsets[row]; item < offsets[row + 1] && !isDecided; item++) {
      if (isValid(values.validity, item)) isDecided = truths[item] === decisive;
      else hasNull = true;
    }
    results[row] = isDecided ? decisive : 1 - decisive;
    if (hasNull && !isDecided) validity = withNull(validity, row, length);
  }
  return numberColumn('boolean', results, validity);
}

export function checkCondition(args: Expr[]): Expr[] {
  const { type } = args[1];
  if (type === 'boolean') return args;
  throw new ArgumentError(`its lambda must give a boolean, but gives ${type}. Write a condition.`);
}

const WITH_POSITION = {
  params: ['col array', 'f lambda'],
  lambdaInputs: ([list]: readonly Expr[]): LambdaInputs => ({
    variables: [itemOf(list), { type: 'integer', nullable: false }],
    required: 1,
  }),
  nullable: ([list]: Expr[]) => list.nullable,
};

const transformDefinition: Definition = {
  ...WITH_POSITION,
  name: 'transform',
  doc: 'The array of what the lambda gives for each item. It may also take the position, from 0.',
  returns: ([, lambda]) => arrayOf(lambda.type),
  parts: ([, lambda]) => [nullsOf(lambda)],
  evaluate: byItem(listsOf),
};

const filterDefinition: Definition = {
  ...WITH_POSITION,
  name: 'filter',
  doc: 'The items for which the lambda is true. It may also take the position, from 0.',
  coerce: checkCondition,
  parts: partsOfFirst,
  evaluate: byItem(keptItems),
};

const TEST = {
  params: ['col array', 'f lambda'],
  lambdaInputs: ([list]: readonly Expr[]) => ({ variables: [itemOf(list)], required: 1 }),
  coerce: checkCondition,
  returns: 'boolean',
} as const;

const existsDefinition: Definition = {
  ...TEST,
  name: 'exists',
  doc: 'Whether the lambda is true for some item; null if it is not but is null for one.',
  evaluate: byItem((applied) => verdicts(applied, 1)),
};

const forallDefinition: Definition = {
  ...TEST,
  name: 'forall',
  doc: 'Whether the lambda is true for every item; null if it is false for none but null for one.',
  evaluate: byItem((applied) => verdicts(applied, 0)),
};

const zipWithDefinition: Definition = {
  name: 'zip_with',
  doc: 'The array of what the lambda gives for each pair of items. The shorter array is filled up with nulls.',
  params: ['left array', 'right array', 'f lambda'],
  lambdaInputs: (lists) => ({
    variables: lists.map((list) => ({ ...itemOf(list), nullable: true })),
    required: 2,
  }),
  returns: ([, , lambda]) => arrayOf(lambda.type),
  nullable: ([left, right]) => left.nullable || right.nullable,
  parts: ([, , lambda]) => [nullsOf(lambda)],
  evaluate: byItem(listsOf),
};

type ItemArguments = [column: ColumnOrName, f: (item: Column) => Column];
type PositionArguments = [column: ColumnOrName, f: (item: Column, position: Column) => Column];

function callOverItems(name: string, args: PositionArguments): Column {
  const [column, f] = atMost(2, name, args);
  return new Column(callOf(name, columnSyntax(column), lambdaSyntax(name, f, 1)));
}

export function transform(...args: PositionArguments): Column {
  return callOverItems('transform', args);
}

export function filter(...args: PositionArguments): Column {
  return callOverItems('filter', args);
}

export function exists(...args: ItemArguments): Column {
  return callOverItems('exists', args);
}

export function forall(...args: ItemArguments): Column {
  return callOverItems('forall', args);
}

export function zip_with(
  ...args: [left: ColumnOrName, right: ColumnOrName, f: (left: Column, right: Column) => Column]
): Column {
  const [left, right, f] = atMost(3, 'zip_with', args);
  const lambda = lambdaSyntax('zip_with', f, 2);
  return new Column(callOf('zip_with', columnSyntax(left), columnSyntax(right), lambda));
}

export const EACH_ITEM_FUNCTIONS = family(
  transformDefinition,
  filterDefinition,
  existsDefinition,
  forallDefinition,
  zipWithDefinition,
);
