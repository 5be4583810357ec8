// Rarer aggregates that combine their values one by one.
import { columnOf } from '../../columns/build.ts';
import type { ColumnData } from '../../columns/column.ts';
import { readerOf } from '../../columns/read.ts';
import type { Grouping } from '../../compute/group-rows.ts';
import { ArgumentError, castTo } from '../../expressions/coerce.ts';
import type { Aggregator, Definition } from '../../expressions/definitions.ts';
import type { Expr } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { decimalParts, isDecimal, isIntegral } from '../../types/data-type.ts';
import type { DecimalType } from '../../types/data-type.ts';
import { withinPrecision } from '../../types/values/decimal.ts';
import type { Value } from '../../types/values/value.ts';
import { define, family } from '../define.ts';
import type { ColumnFunction } from '../define.ts';
import { gathering } from './grouped.ts';

/** Each group's total, or null if it has no value. */
function totalsOf<T extends Value>(
  column: ColumnData,
  { ids, count }: Grouping,
  step: (total: T, value: T) => T,
): (T | null)[] {
  const read = readerOf(column);
  const totals = new Array<T | null>(count).fill(null);
  for (let row = 0; row < ids.length; row++) {
    const value = read(row) as T | null;
    const total = totals[ids[row]];
    if (value !== null) totals[ids[row]] = total === null ? value : step(total, value);
  }
  return totals;
}

function folding<T extends Value>(step: (total: T, value: T) => T): Aggregator {
  const fold = (column: ColumnData, groups: Grouping): ColumnData =>
    columnOf(column.type, totalsOf(column, groups, step));
  return { partial: ([input], groups) => fold(input, groups), combine: fold, finish: (all) => all };
}

function wholeNumber([value]: Expr[]): Expr[] {
  if (value.type === 'void') return [castTo(value, 'integer')];
  if (isIntegral(value.type)) return [value];
  throw new ArgumentError(`it needs whole numbers, but got ${value.type}. Cast them.`);
}

/** The operators work on two bigints just as on two numbers. */
function ofBits(
  name: string,
  doc: string,
  step: (total: number, value: number) => number,
): ColumnFunction<readonly ['col any']> {
  return define({
    name,
    doc,
    params: ['col any'],
    coerce: wholeNumber,
    nullable: true,
    aggregate: folding(step),
  });
}

export const bit_and = ofBits('bit_and', 'The bits that are set in every value.', (a, b) => a & b);
export const bit_or = ofBits('bit_or', 'The bits that are set in any value.', (a, b) => a | b);
export const bit_xor = ofBits(
  'bit_xor',
  'The bits that are set in an odd number of values.',
  (a, b) => a ^ b,
);

export const product = define({
  name: 'product',
  doc: 'The values multiplied together; null if there are none.',
  params: ['col double'],
  nullable: true,
  aggregate: folding<number>((a, b) => a * b),
});

const decimalSumOrNull: Definition = {
  name: 'decimal sum or null',
  params: ['col any'],
  returns: (args) => makeCall('sum', args).type,
  nullable: true,
  aggregate: gathering(([values], groups, { type }) => {
    const { precision } = decimalParts(type as DecimalType);
    const sums = totalsOf<bigint>(values, groups, (a, b) => a + b);
    return columnOf(
      type,
      sums.map((sum) => sum && withinPrecision(sum, precision)),
    );
  }),
};

export const try_sum = define({
  name: 'try_sum',
  doc: 'The sum, or null where that is too large for its type.',
  params: ['col any'],
  rewrite: ([value]) => {
    if (isDecimal(value.type)) return makeCall('decimal sum or null', [value]);
    if (!isIntegral(value.type)) return makeCall('sum', [value]);
    return makeCall('try_cast', [makeCall('sum', [castTo(value, 'decimal(20,0)')])], 'long');
  },
});

export const try_avg = define({
  name: 'try_avg',
  doc: 'The mean, or null where the sum is too large for its type.',
  params: ['col any'],
  rewrite: (args) => {
    const mean = makeCall('avg', args);
    if (!isDecimal(args[0].type)) return mean;
    const quotient = makeCall('try_divide', [makeCall('try_sum', args), makeCall('count', args)]);
    return makeCall('try_cast', [quotient], mean.type);
  },
});

export const FOLD_FUNCTIONS = family(
  bit_and,
  bit_or,
  bit_xor,
  product,
  decimalSumOrNull,
  try_sum,
  try_avg,
);
