import { columnOf } from '../columns/build.ts';
import type { ColumnData, Validity } from '../columns/column.ts';
import { concat } from '../columns/concat.ts';
import { unfilled, zeros } from '../columns/scratch.ts';
import { intersectValidity, isValid, withNull } from '../columns/validity.ts';
import { wholeNumbersOf } from '../columns/wholes.ts';
import { groupRows } from '../compute/group-rows.ts';
import { dropNullRows, EQUAL, markRows, rowsListed, rowsMarked } from '../compute/select.ts';
import { equalsAny, rowsOfText } from '../compute/text-search.ts';
import { allOrdered, unify } from '../expressions/coerce.ts';
import type { Definition } from '../expressions/definitions.ts';
import { byTest } from '../expressions/evaluators.ts';
import { encodeText } from '../types/values/utf8.ts';
import type { Value } from '../types/values/value.ts';
import { compareRows } from './compare-rows.ts';

/** Beyond this many texts, hashing beats trying each. */
const MOST_TEXTS_TO_TRY = 24;
/** A table of whole numbers may have this many entries, or as many as there are rows. */
const SMALL_TABLE = 4096;

/** For numbers too far apart for a table. Their low bits rule out most keys before the set is asked. */
function rowsInSet(keys: Int32Array, numbers: readonly number[], wanted: boolean): Int32Array {
  const set = new Set(numbers);
  const endings = zeros(Uint8Array, SMALL_TABLE);
  for (const number of numbers) endings[number & (SMALL_TABLE - 1)] = 1;
  const rows = unfilled(Int32Array, keys.length);
  let count = 0;
  for (let row = 0; row < keys.length; row++) {
    const isFound = endings[keys[row] & (SMALL_TABLE - 1)] === 1 && set.has(keys[row]);
    rows[count] = row;
    count += Number(isFound === wanted);
  }
  return rows.subarray(0, count);
}

function rowsAmongInts(keys: Int32Array, constants: readonly Value[], wanted: boolean): Int32Array {
  const numbers = constants.map(Number).filter((number) => number === (number | 0));
  const least = numbers.reduce((a, b) => Math.min(a, b), numbers[0] ?? 0);
  const most = numbers.reduce((a, b) => Math.max(a, b), least);
  if (most - least > Math.max(SMALL_TABLE, keys.length)) return rowsInSet(keys, numbers, wanted);
  const table = unfilled(Uint8Array, most - least + 2).fill(Number(!wanted));
  for (const number of numbers) table[number - least] = Number(wanted);
  return rowsListed(keys, least, table);
}

/** Groups the rows together with the constants: a row is found if its group opens with one. */
function rowsByGrouping(
  column: ColumnData,
  constants: readonly Value[],
  wanted: boolean,
): Int32Array {
  const all = concat([columnOf(column.type, constants), column]);
  const { ids, firstRows } = groupRows([all], all.length);
  const found = unfilled(Uint8Array, column.length);
  for (let row = 0; row < found.length; row++) {
    found[row] = Number(firstRows[ids[constants.length + row]] < constants.length);
  }
  return rowsMarked(found, wanted);
}

/** The rows whose value is among the constants, or else those whose value is not. */
function rowsAmong(column: ColumnData, constants: readonly Value[], wanted: boolean): Int32Array {
  if (column.type === 'string' && constants.length <= MOST_TEXTS_TO_TRY) {
    return rowsOfText(column, equalsAny((constants as string[]).map(encodeText)), wanted);
  }
  const keys = wholeNumbersOf(column);
  if (keys instanceof Int32Array) return rowsAmongInts(keys, constants, wanted);
  return rowsByGrouping(column, constants, wanted);
}

export const isIn: Definition = {
  name: 'in',
  params: ['value any', '...choices? any'],
  coerce: (args) => allOrdered(unify(args)),
  returns: 'boolean',
  format: ([value, ...choices]) => `(${value} IN (${choices.join(', ')}))`,
  ...byTest(({ args: [value, ...choices] }, frame, wanted) => {
    const { length } = frame;
    const column = frame.evaluate(value);
    const literals = choices.filter((choice) => choice.kind === 'literal');
    const constants = literals.map((choice) => choice.value).filter((cell) => cell !== null);
    let validity: Validity = choices.length > 0 ? column.validity : null;
    if (constants.length === choices.length) {
      return { rows: rowsAmong(column, constants, wanted), validity };
    }
    const found = markRows(zeros(Uint8Array, length), rowsAmong(column, constants, true));
    const others = frame.evaluateAll(choices.filter((choice) => choice.kind !== 'literal'));
    for (const other of others) {
      markRows(found, dropNullRows(compareRows(column, other, EQUAL, length), other.validity));
    }
    // A value that is not found might still be the null among the choices.
    const hasNull = constants.length < literals.length;
    const known = intersectValidity(others);
    validity = validity?.slice() ?? null;
    for (let row = 0; (hasNull || known) && row < length; row++) {
      if (found[row] === 0 && (hasNull || !isValid(known, row))) {
        validity = withNull(validity, row, length);
      }
    }
    return { rows: rowsMarked(found, wanted), validity };
  }),
};
