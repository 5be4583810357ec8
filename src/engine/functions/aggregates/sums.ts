import { numberColumn } from '../../columns/column.ts';
import type { ColumnData, NumberColumn, WholeArray, WholeColumn } from '../../columns/column.ts';
import { asDoubles, halvesOf, narrowest } from '../../columns/longs.ts';
import { unfilled } from '../../columns/scratch.ts';
import {
  narrowHalves,
  wholeColumn,
  wholeNumbersOf,
  wideEntries,
  widen,
} from '../../columns/wholes.ts';
import { limitOf } from '../../compute/scaling.ts';
import { sumNumbers, sumWords } from '../../compute/sum-rows.ts';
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

/** Fails if a sum of four limbs has more digits than its type. */
function checkDigits(limbs: Float64Array, type: DecimalType): void {
  const { precision } = decimalParts(type);
  const surelyFits = 0.99 * 10 ** precision;
  for (let at = 0; at < limbs.length; at += 4) {
    let nearly = 0;
    for (let i = 3; i >= 0; i--) nearly = nearly * 2 ** 32 + limbs[at + i];
    if (Math.abs(nearly) < surelyFits) continue;
    const exact = limbs
      .subarray(at, at + 4)
      .reduceRight((sum, limb) => (sum << 32n) + BigInt(limb), 0n);
    // Null could not tell a partial sum that overflowed from one of no rows.
    if (withinPrecision(exact, precision) === null) throw overflow('A sum', type);
  }
}

function sumWholes(
  column: NumberColumn | WholeColumn,
  groups: Grouping,
  type: 'long' | DecimalType,
  ansi: boolean,
): WholeArray {
  const { values, validity } = column;
  const numbers = wholeNumbersOf(column);
  const limit = type === 'long' ? Number.MAX_SAFE_INTEGER : limitOf(decimalParts(type).precision);
  const sums = numbers && sumNumbers(numbers, validity, groups, limit);
  if (sums) return narrowest(sums);

  const entries = wideEntries(type);
  const words = halvesOf(values instanceof BigInt64Array ? values : widen(values, entries));
  const limbs = sumWords(words, 2 * entries, validity, groups);
  if (type !== 'long') checkDigits(limbs, type);
  else if (ansi && limbs.some((limb, i) => i % 2 === 1 && limb !== (limb | 0)))
    throw overflow('A sum', type);
  const wide = unfilled(BigInt64Array, entries * groups.count);
  halvesOf(wide).set(limbs);
  return narrowHalves(halvesOf(wide), 2 * entries, null) ?? wide;
}

function sumOf(given: ColumnData, groups: Grouping, { type, ansi }: AggregateCall): ColumnData {
  const column = given as NumberColumn | WholeColumn;
  const validity = groupsWithValues(column.validity, groups);
  if (type === 'long' || isDecimal(type))
    return wholeColumn(type, sumWholes(column, groups, type, ansi), validity);
  const doubles = asDoubles((column as NumberColumn).values);
  const sums = sumNumbers(doubles, column.validity, groups, Infinity) as Float64Array;
  return numberColumn('double', sums, validity);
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
