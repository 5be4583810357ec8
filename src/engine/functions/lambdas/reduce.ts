import { atMost } from '../../../common/surplus-arguments.ts';
import { constantColumn } from '../../columns/build.ts';
import type { ColumnData, ListColumn } from '../../columns/column.ts';
import { interleave } from '../../columns/interleave.ts';
import type { Placed } from '../../columns/interleave.ts';
import { spansOf } from '../../columns/lists.ts';
import { gatherInts, rowRange, rowsWhere, take } from '../../columns/take.ts';
import { isValid } from '../../columns/validity.ts';
import { ArgumentError, castTo } from '../../expressions/coerce.ts';
import { Column, columnSyntax, valueSyntax } from '../../expressions/column.ts';
import type { ColumnOrName, ColumnOrValue } from '../../expressions/column.ts';
import type { Definition } from '../../expressions/definitions.ts';
import type { Call, Lambda } from '../../expressions/expr.ts';
import type { Frame } from '../../expressions/frame.ts';
import { callOf } from '../../expressions/syntax.ts';
import { isArray, isMap, isStruct, listElementType, structFields } from '../../types/data-type.ts';
import type { DataType } from '../../types/data-type.ts';
import { family } from '../define.ts';
import { applyLambda } from './apply.ts';
import { itemOf, lambdaSyntax } from './declare.ts';

/** Merges the first item of every row, then the second, and so on. No list may be null. */
function foldItems(
  lists: ListColumn,
  initial: ColumnData,
  merge: Lambda,
  frame: Frame,
): ColumnData {
  const { starts, ends, elements } = spansOf(lists);
  const finished: Placed[] = [];
  let rows = rowRange(0, lists.length);
  let outer = frame;
  let soFar = initial;
  for (let index = 0; ; index++) {
    const hasItem = (row: number): boolean => starts[row] + index < ends[row];
    if (rows.length === 0 || !rows.every(hasItem)) {
      const ended = rowsWhere(rows.length, (i) => !hasItem(rows[i]));
      const going = rowsWhere(rows.length, (i) => hasItem(rows[i]));
      finished.push({ rows: gatherInts(rows, ended), column: take(soFar, ended) });
      if (going.length === 0) return interleave(initial, finished, lists.length);
      rows = gatherInts(rows, going);
      soFar = take(soFar, going);
      outer = frame.subset(rows);
    }
    const positions = rows.map((row) => starts[row] + index);
    const inputs = [soFar, take(elements, positions)];
    soFar = applyLambda(merge, outer, (variable) => inputs[variable]);
  }
}

function reduceLists({ args, type }: Call, frame: Frame): ColumnData {
  const [list, initial, merge, finish] = args;
  const lists = frame.evaluate(list) as ListColumn;
  const rows = rowsWhere(lists.length, (row) => isValid(lists.validity, row));
  const present = frame.subset(rows);
  const own = rows.length === lists.length ? lists : (take(lists, rows) as ListColumn);
  const start = present.evaluate(initial);
  const folded = foldItems(own, start, merge as Lambda, present);
  const column = finish ? applyLambda(finish as Lambda, present, () => folded) : folded;
  if (rows.length === lists.length) return column;
  return interleave(constantColumn(type, null, 1), [{ rows, column }], lists.length);
}

function alikeButForNames(a: DataType, b: DataType): boolean {
  if ((isArray(a) && isArray(b)) || (isMap(a) && isMap(b)))
    return alikeButForNames(listElementType(a), listElementType(b));
  if (!isStruct(a) || !isStruct(b)) return a === b;
  const others = structFields(b);
  return (
    structFields(a).length === others.length &&
    structFields(a).every(({ type }, i) => alikeButForNames(type, others[i].type))
  );
}

/** How Spark names the `finish` that it adds where none is given. */
const UNCHANGED = 'lambdafunction(namedlambdavariable(), namedlambdavariable())';

function reducing(name: string, doc: string): Definition {
  return {
    name,
    doc,
    params: ['col array', 'initialValue any', 'merge lambda', 'finish? lambda'],
    lambdaInputs([list, initial, merge]) {
      const soFar = { type: initial.type, nullable: true };
      const variables = merge ? [soFar] : [soFar, itemOf(list)];
      return { variables, required: variables.length };
    },
    coerce(args) {
      const [, initial, merge] = args;
      if (alikeButForNames(merge.type, initial.type)) {
        const body = castTo((merge as Lambda).body, initial.type);
        return args.with(2, { ...(merge as Lambda), body, type: body.type });
      }
      throw new ArgumentError(
        `its initial value is ${initial.type}, but merging gives ${merge.type}. Cast the initial value to ${merge.type}.`,
      );
    },
    returns: ([, initial, , finish]) => (finish ?? initial).type,
    nullable: ([list, , , finish]) => list.nullable || (finish?.nullable ?? true),
    format: ([list, initial, merge, finish = UNCHANGED]) =>
      `${name}(${list}, ${initial}, ${merge}, ${finish})`,
    evaluate: reduceLists,
  };
}

type ReduceArguments = [
  column: ColumnOrName,
  initialValue: ColumnOrValue,
  merge: (soFar: Column, item: Column) => Column,
  finish?: (merged: Column) => Column,
];

function callReducing(name: string, args: ReduceArguments): Column {
  const [column, initial, merge, finish] = atMost(4, name, args);
  const start = typeof initial === 'string' ? columnSyntax(initial) : valueSyntax(initial);
  const lambdas = [lambdaSyntax(name, merge, 2)];
  if (finish != null) lambdas.push(lambdaSyntax(name, finish, 1));
  return new Column(callOf(name, columnSyntax(column), start, ...lambdas));
}

export function aggregate(...args: ReduceArguments): Column {
  return callReducing('aggregate', args);
}

export function reduce(...args: ReduceArguments): Column {
  return callReducing('reduce', args);
}

export const REDUCE_FUNCTIONS = family(
  reducing(
    'aggregate',
    'Merges each item in turn into the initial value, and gives the outcome, or what `finish` makes of it.',
  ),
  reducing('reduce', 'The same as `aggregate`.'),
);
