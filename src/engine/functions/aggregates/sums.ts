import { columnOf } from '../../columns/build.ts';
import { longColumn, numberColumn } from '../../columns/column.ts';
import type { ColumnData, LongColumn, NumberColumn } from '../../columns/column.ts';
import { halvesOf, longsFromNumbers, TWO_TO_32 } from '../../columns/longs.ts';
import { readerOf } from '../../columns/read.ts';
import { isValid } from '../../columns/validity.ts';
import { wideValuesOf } from '../../columns/wholes.ts';
import { Column, columnSyntax } from '../../expressions/column.ts';
import type { ColumnOrName } from '../../expressions/column.ts';
import { castTo } from '../../expressions/coerce.ts';
import type { AggregateCall } from '../../expressions/definitions.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { callOf } from '../../expressions/syntax.ts';
import type { Grouping } from '../../compute/group-rows.ts';
import {
  decimalOf,
  decimalParts,
  isDecimal,
  isIntegral,
  MAX_PRECISION,
} from '../../types/data-type.ts';
import type { DecimalType } from '../../types/data-type.ts';
import { withinPrecision } from '../../types/values/decimal.ts';
import { overflow } from '../ansi.ts';
import { define, exposeAs, family } from '../define.ts';
import { groupsWithValues } from './grouped.ts';
import { zeros } from '../../columns/scratch.ts';

/** A double adds this many 32-bit integers exactly. */
const EXACT_ROWS = 2 ** 22;

function sumNumbers({ values, validity }: NumberColumn, { ids, count }: Grouping): Float64Array {
  const sums = zeros(Float64Array, count);
  if (validity === null) for (let row = 0; row < ids.length; row++) sums[ids[row]] += values[row];
  else
    for (let row = 0; row < ids.length; row++)
      if (isValid(validity, row)) sums[ids[row]] += values[row];
  return sums;
}

function sumLongs(column: LongColumn, { ids, count }: Grouping, ansi: boolean): BigInt64Array {
  const { validity } = column;
  const halves = halvesOf(wideValuesOf(column));
  const [low, high] = [new Uint32Array(count), new Float64Array(count)];
  for (let row = 0; row < ids.length; row++) {
    if (!isValid(validity, row)) continue;
    const sum = low[ids[row]] + (halves[2 * row] >>> 0);
    low[ids[row]] = sum;
    high[ids[row]] += halves[2 * row + 1] + (sum >= TWO_TO_32 ? 1 : 0);
  }
  const sums = new Int32Array(2 * count);
  for (let id = 0; id < count; id++) {
    if (ansi && high[id] !== (high[id] | 0)) throw overflow('A sum', 'long');
    sums[2 * id] = low[id];
    sums[2 * id + 1] = high[id];
  }
  return new BigInt64Array(sums.buffer);
}

function sumDecimals(column: ColumnData, { ids, count }: Grouping): (bigint | null)[] {
  const read = readerOf(column);
  const sums = new Array<bigint | null>(count).fill(null);
  ids.forEach((id, row) => {
    const value = read(row) as bigint | null;
    if (value !== null) sums[id] = (sums[id] ?? 0n) + value;
  });
  return sums;
}

function sumOf(column: ColumnData, groups: Grouping, { type, ansi }: AggregateCall): ColumnData {
  if (isDecimal(type)) {
    const { precision } = decimalParts(type);
    const sums = sumDecimals(column, groups);
    // Null could not tell a partial sum that overflowed from one of no rows.
    if (sums.some((sum) => withinPrecision(sum, precision) !== sum)) throw overflow('A sum', type);
    return columnOf(type, sums);
  }
  const validity = groupsWithValues(column.validity, groups);
  if (column.layout === 'long') return longColumn(sumLongs(column, groups, ansi), validity);
  const numbers = column as NumberColumn;
  if (type === 'double') return numberColumn('double', sumNumbers(numbers, groups), validity);
  if (column.length <= EXACT_ROWS) return longsFromNumbers(sumNumbers(numbers, groups), validity);
  return longColumn(
    sumLongs(longsFromNumbers(numbers.values, column.validity), groups, ansi),
    validity,
  );
}

function widened(type: DecimalType, digits: number, places: number): DecimalType {
  const { precision, scale } = decimalParts(type);
  return decimalOf(
    Math.min(precision + digits, MAX_PRECISION),
    Math.min(scale + places, MAX_PRECISION),
  );
}

export const sum = define({
  name: 'sum',
  doc: 'The sum; null if there are no values.',
  params: ['col numeric'],
  returns: ([{ type }]) =>
    isDecimal(type) ? widened(type, 10, 0) : isIntegral(type) ? 'long' : 'double',
  nullable: true,
  aggregate: {
    partial: ([input], groups, call) => sumOf(input, groups, call),
    combine: sumOf,
    finish: (sums) => sums,
  },
});

export function sum_distinct(column: ColumnOrName): Column {
  return new Column({ ...callOf('sum', columnSyntax(column)), distinct: true });
}

export const avg = define({
  name: 'avg',
  aliases: ['mean'],
  doc: 'The mean; null if there are no values.',
  params: ['col numeric'],
  rewrite: ([arg]) => {
    const value = isDecimal(arg.type) ? arg : castTo(arg, 'double');
    const mean = makeCall('/', [makeCall('sum', [value]), makeCall('count', [arg])]);
    return isDecimal(arg.type) ? castTo(mean, widened(arg.type, 4, 4)) : mean;
  },
});

export const mean = exposeAs('avg', ['col numeric']);

export const SUM_FUNCTIONS = family(sum, avg);
