import { columnOf } from '../columns/build.ts';
import { numberColumn } from '../columns/column.ts';
import type {
  BytesColumn,
  ColumnData,
  LongColumn,
  NumberArray,
  NumberColumn,
} from '../columns/column.ts';
import { concat } from '../columns/concat.ts';
import { compareEntries, entryCount } from '../columns/dictionary.ts';
import { longsToNumbers } from '../columns/longs.ts';
import { readerOf } from '../columns/read.ts';
import { unfilled } from '../columns/scratch.ts';
import { intersectValidity, isValid, withNull } from '../columns/validity.ts';
import { wideValuesOf } from '../columns/wholes.ts';
import { castTo, comparable, unify } from '../expressions/coerce.ts';
import { byColumn } from '../expressions/evaluators.ts';
import type { Expr, Literal } from '../expressions/expr.ts';
import { groupRows } from '../compute/group-rows.ts';
import { isNumeric } from '../types/data-type.ts';
import { compareNumbers, compareValues } from '../types/values/compare.ts';
import { family, infix } from './define.ts';
import type { Definition } from '../expressions/definitions.ts';

/** A comparison is the set of outcomes for which it holds. */
const [LESS, EQUAL, GREATER] = [1, 2, 4];

/** `constant` is not NaN, so a value that is neither less nor equal is greater, as NaN is. */
function compareWithNumber(values: NumberArray, constant: number, holds: number): Uint8Array {
  const out = unfilled(Uint8Array, values.length);
  for (let i = 0; i < out.length; i++) {
    const value = values[i];
    out[i] = (holds >> (2 - Number(value < constant) - Number(value <= constant))) & 1;
  }
  return out;
}

function compareColumns(left: ColumnData, right: ColumnData, holds: number): Uint8Array {
  const out = unfilled(Uint8Array, left.length);
  const test = (order: number): number => (holds >> (Math.sign(order) + 1)) & 1;
  if (left.layout === 'number') {
    const [a, b] = [left.values, (right as NumberColumn).values];
    for (let i = 0; i < out.length; i++) out[i] = (holds >> (compareNumbers(a[i], b[i]) + 1)) & 1;
  } else if (left.layout === 'long') {
    const [a, b] = [wideValuesOf(left), wideValuesOf(right as LongColumn)];
    for (let i = 0; i < out.length; i++)
      out[i] = (holds >> (a[i] < b[i] ? 0 : a[i] > b[i] ? 2 : 1)) & 1;
  } else if (left.layout === 'bytes') {
    const { dictionary, codes } = right as BytesColumn;
    const verdict = (a: number, b: number): number =>
      test(compareEntries(left.dictionary, a, dictionary, b));
    if (entryCount(dictionary) === 1 && entryCount(left.dictionary) < out.length) {
      const byCode = new Uint8Array(entryCount(left.dictionary)).map((_, code) => verdict(code, 0));
      const own = left.codes;
      for (let i = 0; i < out.length; i++) out[i] = byCode[own[i]];
    } else {
      for (let i = 0; i < out.length; i++) out[i] = verdict(left.codes[i], codes[i]);
    }
  } else {
    const [a, b] = [readerOf(left), readerOf(right)];
    for (let i = 0; i < out.length; i++) out[i] = test(compareValues(a(i), b(i)));
  }
  return out;
}

/** Equality also takes a boolean and a number, with true as 1. */
function equatable(args: Expr[]): Expr[] {
  const number = args.find(({ type }) => isNumeric(type));
  return comparable(
    args.map((arg) => (number && arg.type === 'boolean' ? castTo(arg, number.type) : arg)),
  );
}

const COMPARISONS = {
  '=': EQUAL,
  '<': LESS,
  '<=': LESS | EQUAL,
  '>': GREATER,
  '>=': GREATER | EQUAL,
};

const OPERATORS = Object.entries(COMPARISONS).map(([name, holds]): Definition => ({
  name,
  params: ['left any', 'right any'],
  coerce: name === '=' ? equatable : comparable,
  returns: 'boolean',
  format: infix(name),
  evaluate({ args }, frame) {
    const left = frame.evaluate(args[0]);
    const constant = args[1].kind === 'literal' ? args[1].value : null;
    if (left.layout === 'number' && typeof constant === 'number' && constant === constant)
      return numberColumn(
        'boolean',
        compareWithNumber(
          left.values,
          left.type === 'float' ? Math.fround(constant) : constant,
          holds,
        ),
        left.validity,
      );
    // Rounding a long to a double cannot carry it past a constant that a double holds exactly.
    if (
      left.layout === 'long' &&
      typeof constant === 'bigint' &&
      Number.isSafeInteger(Number(constant))
    )
      return numberColumn(
        'boolean',
        compareWithNumber(longsToNumbers(left.values), Number(constant), holds),
        left.validity,
      );
    const right = frame.evaluate(args[1]);
    return numberColumn(
      'boolean',
      compareColumns(left, right, holds),
      intersectValidity([left, right]),
    );
  },
}));

const nullSafeEquals: Definition = {
  name: '<=>',
  params: ['left any', 'right any'],
  coerce: equatable,
  returns: 'boolean',
  nullable: false,
  format: infix('<=>'),
  evaluate: byColumn(([left, right]) => {
    const equal = compareColumns(left, right, EQUAL);
    for (let row = 0; row < equal.length; row++) {
      const [a, b] = [isValid(left.validity, row), isValid(right.validity, row)];
      if (!a || !b) equal[row] = Number(a === b);
    }
    return numberColumn('boolean', equal);
  }),
};

/** Groups the rows together with the constants: a row is found if its group opens with one. */
function findAmong(column: ColumnData, constants: readonly Literal[]): Uint8Array {
  const values = constants.map(({ value }) => value).filter((value) => value !== null);
  const all = concat([columnOf(column.type, values), column]);
  const { ids, firstRows } = groupRows([all], all.length);
  const found = new Uint8Array(column.length);
  for (let row = 0; row < found.length; row++) {
    found[row] = firstRows[ids[values.length + row]] < values.length ? 1 : 0;
  }
  return found;
}

const isIn: Definition = {
  name: 'in',
  params: ['value any', '...choices? any'],
  coerce: unify,
  returns: 'boolean',
  format: ([value, ...choices]) => `(${value} IN (${choices.join(', ')}))`,
  evaluate: ({ args: [value, ...choices] }, frame) => {
    const column = frame.evaluate(value);
    const constants = choices.filter((choice) => choice.kind === 'literal');
    const others = frame.evaluateAll(choices.filter((choice) => choice.kind !== 'literal'));
    const found = findAmong(column, constants);
    for (const other of others) {
      const equal = compareColumns(column, other, EQUAL);
      for (let row = 0; row < found.length; row++) {
        if (isValid(other.validity, row)) found[row] |= equal[row];
      }
    }
    // A value that is not found might still be the null among the choices.
    const hasNull = constants.some((choice) => choice.value === null);
    const known = intersectValidity(others);
    let validity: Uint8Array | null = choices.length ? (column.validity?.slice() ?? null) : null;
    for (let row = 0; (hasNull || known) && row < found.length; row++) {
      if (found[row] === 0 && (hasNull || !isValid(known, row))) {
        validity = withNull(validity, row, found.length);
      }
    }
    return numberColumn('boolean', found, validity);
  },
};

export const COMPARISON_FUNCTIONS = family(...OPERATORS, nullSafeEquals, isIn);
