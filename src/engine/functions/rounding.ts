import { columnOf, constantColumn } from '../columns/build.ts';
import { longColumn, numberColumn } from '../columns/column.ts';
import type { ColumnData, NumberColumn } from '../columns/column.ts';
import { integralColumn } from '../columns/integrals.ts';
import { asDoubles, narrowest } from '../columns/longs.ts';
import { valuesOf } from '../columns/read.ts';
import { unfilled } from '../columns/scratch.ts';
import { wholeColumn, wholeNumbersOf } from '../columns/wholes.ts';
import { EXACT_POWERS, nearestWhole, shiftDigits } from '../compute/scaling.ts';
import { asDecimalType, castTo } from '../expressions/coerce.ts';
import type { Definition, Evaluator } from '../expressions/definitions.ts';
import { byColumn } from '../expressions/evaluators.ts';
import type { Expr } from '../expressions/expr.ts';
import {
  decimalOf,
  decimalParts,
  isDecimal,
  isFloating,
  isIntegral,
  MAX_PRECISION,
} from '../types/data-type.ts';
import type { DataType } from '../types/data-type.ts';
import { caster } from '../types/values/cast.ts';
import { decimalToNumber, parseDecimal, powerOfTen, roundDigits } from '../types/values/decimal.ts';
import type { RoundingMode } from '../types/values/decimal.ts';
import { castColumn } from './cast.ts';
import { toWholeNumbers } from './cast-numbers.ts';
import { evaluateForRounding } from './decimal-arithmetic.ts';
import { constantOf, define, exposeAs, family, printedAs } from './define.ts';

/** No double has a digit further from the point than this. */
const FURTHEST_PLACE = 345;

/** Rounds the digits that the double prints with, as Spark does: 1.005 becomes 1.01. */
function roundPrinted(value: number, places: number, mode: RoundingMode): number {
  if (!Number.isFinite(value)) return value;
  const [digits, exponent] = value.toExponential().split('e');
  const own = (digits.split('.')[1]?.length ?? 0) - Number(exponent);
  if (own <= places) return value;
  const kept = Math.max(places, -FURTHEST_PLACE);
  return decimalToNumber(
    roundDigits(parseDecimal(String(value), own) ?? 0n, own - kept, mode),
    kept,
  );
}

function placesOf(args: readonly Expr[]): number {
  return args.length > 1 ? Math.max(constantOf<number>(args[1], 'scale'), -FURTHEST_PLACE) : 0;
}

function hasNullScale(args: readonly Expr[]): boolean {
  return args.length > 1 && constantOf(args[1], 'scale') === null;
}

function roundedType(args: Expr[]): DataType {
  const [{ type }, places] = [args[0], placesOf(args)];
  if (!isDecimal(type)) return type;
  const { precision, scale } = decimalParts(type);
  const kept = Math.max(0, Math.min(scale, places));
  const whole = Math.max(precision - scale + 1, 1 - places);
  return decimalOf(Math.min(whole + kept, MAX_PRECISION), kept);
}

function roundDoubles(
  { values, validity }: NumberColumn,
  places: number,
  mode: RoundingMode,
): ColumnData {
  const doubles = asDoubles(values);
  const rounded = unfilled(Float64Array, doubles.length);
  const unit = places >= 0 && places <= 15 ? EXACT_POWERS[places] : NaN;
  for (let row = 0; row < doubles.length; row++) {
    const whole = nearestWhole(doubles[row] * unit);
    rounded[row] = whole === whole ? whole / unit : roundPrinted(doubles[row], places, mode);
  }
  return numberColumn('double', rounded, validity);
}

/** Integers, longs and decimals. */
function roundExact(
  column: ColumnData,
  type: DataType,
  places: number,
  mode: RoundingMode,
): ColumnData {
  const scale = isDecimal(column.type) ? decimalParts(column.type).scale : 0;
  const dropped = Math.max(0, scale - places);
  const zeros = Math.max(0, -places);
  const numbers = wholeNumbersOf(column);
  const kept = numbers && shiftDigits(numbers, -dropped, mode);
  const values = kept && shiftDigits(kept, zeros);
  if (values && (type === 'long' || isDecimal(type)))
    return wholeColumn(type, values, column.validity);
  const fitted = values && integralColumn(type, values, column.validity);
  if (fitted) return fitted;
  const fit = isDecimal(type) ? BigInt : caster('decimal(38,0)', type, false);
  const cells = valuesOf(column).map((value) =>
    value === null
      ? null
      : fit(roundDigits(BigInt(value as bigint), dropped, mode) * powerOfTen(zeros)),
  );
  return columnOf(type, cells);
}

function rounder(mode: RoundingMode): Evaluator {
  return ({ args, type }, frame) => {
    if (hasNullScale(args)) return constantColumn(type, null, frame.length);
    const places = placesOf(args);
    const column =
      mode === 'half up' ? evaluateForRounding(args[0], frame, places) : frame.evaluate(args[0]);
    if (!isFloating(type)) return roundExact(column, type, places, mode);
    return castColumn(roundDoubles(column as NumberColumn, places, mode), type, false);
  };
}

const ROUNDING = {
  params: ['col numeric', 'scale? =integer=0 plain'],
  returns: roundedType,
  nullable: true,
} as const;

export const round = define({
  ...ROUNDING,
  name: 'round',
  doc: 'Rounds to `scale` places, with halves away from zero.',
  evaluate: rounder('half up'),
});

export const bround = define({
  ...ROUNDING,
  name: 'bround',
  doc: 'Rounds to `scale` places, with halves to the even digit.',
  evaluate: rounder('half even'),
});

/** The decimal that Spark makes of a number for a function that takes only decimals. */
export function asDecimal(value: Expr): Expr {
  if (value.type === 'double') return castTo(value, 'decimal(30,15)');
  return castTo(value, value.type === 'float' ? 'decimal(14,7)' : asDecimalType(value.type));
}

function toWhole(mode: 'floor' | 'ceil'): Omit<Definition, 'name' | 'params' | 'doc'> {
  const exact = rounder(mode);
  const toLong = caster('double', 'long', false);
  const inexact = byColumn<NumberColumn>(([column]) => {
    const wholes = toWholeNumbers(column, mode === 'floor' ? -1 : 1);
    if (wholes) return longColumn(narrowest(wholes), column.validity);
    const cells = valuesOf(column).map((value) =>
      value === null ? null : toLong(Math[mode](value as number)),
    );
    return columnOf('long', cells);
  });
  return {
    coerce: ([arg, scale]) => {
      if (scale) return [asDecimal(arg), scale];
      return [isDecimal(arg.type) ? arg : castTo(arg, isIntegral(arg.type) ? 'long' : 'double')];
    },
    returns: (args) => {
      const { type } = args[0];
      if (!isDecimal(type)) return 'long';
      return decimalParts(type).scale === 0 && args.length === 1 ? type : roundedType(args);
    },
    nullable: true,
    format: (args, _, called) =>
      printedAs(args.length > 1 || called !== mode ? called : mode.toUpperCase())(args),
    evaluate: (call, frame) => (call.args[0].type === 'double' ? inexact : exact)(call, frame),
  };
}

const TO_WHOLE = ['col numeric', 'scale? =integer'] as const;

export const floor = define({
  ...toWhole('floor'),
  name: 'floor',
  doc: 'The largest whole number that is not above the value, or such a decimal with `scale` places.',
  params: TO_WHOLE,
});

export const ceil = define({
  ...toWhole('ceil'),
  name: 'ceil',
  aliases: ['ceiling'],
  doc: 'The smallest whole number that is not below the value, or such a decimal with `scale` places.',
  params: TO_WHOLE,
});

export const ceiling = exposeAs('ceiling', TO_WHOLE);

export const ROUNDING_FUNCTIONS = family(round, bround, floor, ceil);
