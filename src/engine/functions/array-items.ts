import { PercikError } from '../../common/errors.ts';
import { columnOf } from '../columns/build.ts';
import { numberColumn } from '../columns/column.ts';
import type { ColumnData, CompactList, ListColumn, NumberColumn } from '../columns/column.ts';
import { concat } from '../columns/concat.ts';
import { spansOf } from '../columns/lists.ts';
import { unfilled } from '../columns/scratch.ts';
import { rowRange, take } from '../columns/take.ts';
import { takeOrNull } from '../columns/take-or-null.ts';
import { intersectValidity, isValid } from '../columns/validity.ts';
import { ArgumentError } from '../expressions/coerce.ts';
import type { Expr } from '../expressions/expr.ts';
import { arrayOf, elementType, isArray, isMap } from '../types/data-type.ts';
import type { ArrayType, DataType } from '../types/data-type.ts';
import { compareValues } from '../types/values/compare.ts';
import type { Value } from '../types/values/value.ts';
import { ANSI_CURE } from './ansi.ts';

export function itemType([list]: readonly Expr[]): DataType {
  return elementType(list.type as ArrayType);
}

export function checkCollection(expr: Expr): Expr {
  if (isArray(expr.type) || isMap(expr.type)) return expr;
  throw new ArgumentError(`it needs an array or a map, but got ${expr.type}. Use another column.`);
}

/** Values of one type, once each. */
export class ValueSet {
  readonly #plain = new Set<Value>();
  readonly #nested: Value[] = [];

  constructor(values: readonly Value[] = []) {
    for (const value of values) this.add(value);
  }

  has(value: Value): boolean {
    if (typeof value !== 'object') return this.#plain.has(value);
    return this.#nested.some((other) => compareValues(value, other) === 0);
  }

  /** Whether the value is new. */
  add(value: Value): boolean {
    if (this.has(value)) return false;
    if (typeof value === 'object') this.#nested.push(value);
    else this.#plain.add(value);
    return true;
  }
}

/** A null row holds -1. */
export function sizesOfLists(lists: ListColumn): NumberColumn {
  const { starts, ends } = spansOf(lists);
  const { validity, length } = lists;
  const sizes = rowRange(0, length).map((row) =>
    isValid(validity, row) ? ends[row] - starts[row] : -1,
  );
  return numberColumn('integer', sizes, validity);
}

/** An array for each row, with an item from each of the columns, which have one type. */
export function listsOfColumns(columns: readonly ColumnData[], length: number): CompactList {
  const width = columns.length;
  const places = rowRange(0, length * width).map(
    (at) => (at % width) * length + Math.floor(at / width),
  );
  const elements = width > 0 ? take(concat(columns), places) : columnOf('void', []);
  const offsets = rowRange(0, length + 1).map((row) => row * width);
  return {
    layout: 'list',
    type: arrayOf(elements.type),
    length,
    validity: null,
    elements,
    offsets,
  };
}

export function noItemAt(index: number, size: number): PercikError {
  return new PercikError(
    'INVALID_ARGUMENT',
    `An array of ${size} items has none at position ${index}. Check its size first, ${ANSI_CURE}.`,
  );
}

/** One item of each list. `locate` turns a row's index into a position from 0, and one outside the list gives null. */
export function pickItems(
  [lists, indices]: readonly ColumnData[],
  locate: (index: number, size: number) => number,
): ColumnData {
  const { starts, ends, elements } = spansOf(lists as ListColumn);
  const { values } = indices as NumberColumn;
  const validity = intersectValidity([lists, indices]);
  const positions = unfilled(Int32Array, lists.length);
  for (let row = 0; row < positions.length; row++) {
    const size = ends[row] - starts[row];
    const position = isValid(validity, row) ? locate(values[row], size) : -1;
    positions[row] = position >= 0 && position < size ? starts[row] + position : -1;
  }
  return takeOrNull(elements, positions);
}
