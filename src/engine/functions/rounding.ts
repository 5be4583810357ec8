import { asDecimalType, castTo } from '../expressions/coerce.ts';
import type { Definition, Evaluator } from '../expressions/definitions.ts';
import { byDouble, byRowWith } from '../expressions/evaluators.ts';
import type { Expr } from '../expressions/expr.ts';
import {
  decimalOf,
  decimalParts,
  isDecimal,
  isIntegral,
  MAX_PRECISION,
} from '../types/data-type.ts';
import type { DataType } from '../types/data-type.ts';
import { caster } from '../types/values/cast.ts';
import { decimalToNumber, parseDecimal, powerOfTen, roundDigits } from '../types/values/decimal.ts';
import type { RoundingMode } from '../types/values/decimal.ts';
import { constantOf, define, exposeAs, family, printedAs } from './define.ts';

/** No double has a digit further from the point than this. */
const FURTHEST_PLACE = 345;

/** Rounds the digits that the double prints with, as Spark does: 1.005 becomes 1.01. */
function roundDouble(value: number, places: number, mode: RoundingMode): number {
  if (places >= 0 && places <= 15) {
    const unit = 10 ** places;
    const scaled = Math.abs(value) * unit;
    const nearest = Math.round(scaled);
    // Away from a tie, the error of scaling cannot change which way it goes.
    if (scaled < 1e12 && Math.abs(scaled - nearest) < 0.499) {
      return (value < 0 ? -nearest : nearest) / unit + 0;
    }
  }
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

function rounder(mode: RoundingMode): Evaluator {
  const rowByRow = byRowWith(({ args, type }) => {
    const places = placesOf(args);
    if (type === 'float') return (value: number) => roundDouble(value, places, mode);
    const scale = isDecimal(args[0].type) ? decimalParts(args[0].type).scale : 0;
    const fit = isDecimal(type) ? BigInt : caster('decimal(38,0)', type, false);
    return (value: number | bigint) => {
      const rounded = roundDigits(BigInt(value), Math.max(0, scale - places), mode);
      return fit(rounded * powerOfTen(Math.max(0, -places)));
    };
  });
  return (call, frame) => {
    if (call.type !== 'double' || hasNullScale(call.args)) return rowByRow(call, frame);
    const places = placesOf(call.args);
    const evaluate = byDouble((value) => roundDouble(value, places, mode));
    return evaluate({ ...call, args: [call.args[0]] }, frame);
  };
}

const ROUNDING = {
  params: ['col numeric', 'scale? =integer=0'],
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

/** The decimal that Spark makes of a number before `floor` or `ceil` to a scale. */
function asDecimal(value: Expr): Expr {
  if (value.type === 'double') return castTo(value, 'decimal(30,15)');
  return castTo(value, value.type === 'float' ? 'decimal(14,7)' : asDecimalType(value.type));
}

function toWhole(mode: 'floor' | 'ceil'): Omit<Definition, 'name' | 'params' | 'doc'> {
  const [exact, nearest] = [rounder(mode), Math[mode]];
  const toLong = caster('double', 'long', false);
  const inexact = byRowWith(() => (value: number) => toLong(nearest(value)));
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
    format: (args) => printedAs(args.length > 1 ? mode : mode.toUpperCase())(args),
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
