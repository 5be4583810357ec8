// Moves the decimal point of unscaled whole numbers, exactly, without bigints.
import type { NarrowArray } from '../columns/column.ts';
import { unfilled } from '../columns/scratch.ts';
import type { RoundingMode } from '../types/values/decimal.ts';
import { combineExactly, largestSize, rowMask } from './arithmetic.ts';

/** The powers of ten that a double holds exactly. */
export const EXACT_POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Every whole number of this many digits is below 2^53. */
const NARROW_DIGITS = 15;

/** The largest size that both fits in so many digits and is below 2^53. */
export function limitOf(precision: number): number {
  return precision > NARROW_DIGITS ? Number.MAX_SAFE_INTEGER : EXACT_POWERS[precision] - 1;
}

/** The values, or nothing if one has more than `precision` digits. */
export function withinDigits(values: NarrowArray, precision: number): NarrowArray | undefined {
  return precision > NARROW_DIGITS || largestSize(values) <= limitOf(precision)
    ? values
    : undefined;
}

/** Adds so many zeros, or drops digits if that is negative. Nothing if doubles cannot do it exactly. */
export function shiftDigits(
  values: NarrowArray,
  digits: number,
  mode: RoundingMode = 'half up',
): NarrowArray | undefined {
  if (digits === 0) return values;
  if (Math.abs(digits) > NARROW_DIGITS) return undefined;
  const unit = Float64Array.of(EXACT_POWERS[Math.abs(digits)]);
  if (digits > 0) return combineExactly('*', values, unit, values.length);
  return divideRounding(values, unit, values.length, mode);
}

/** The quotients, rounded to whole numbers. An operand may be a constant, and a zero divisor gives 0. */
export function divideRounding(
  dividends: NarrowArray,
  divisors: NarrowArray,
  length: number,
  mode: RoundingMode,
): Float64Array {
  const out = unfilled(Float64Array, length);
  const dividendMask = rowMask(dividends);
  const divisorMask = rowMask(divisors);
  const isHalfUp = mode === 'half up';
  for (let i = 0; i < length; i++) {
    const dividend = dividends[i & dividendMask];
    const divisor = divisors[i & divisorMask];
    const size = Math.abs(dividend);
    const unit = Math.abs(divisor);
    const whole = Math.floor(size / unit);
    const rest = size - whole * unit;
    const isNegative = dividend < 0 !== divisor < 0;
    const away = isHalfUp ? 2 * rest >= unit : roundsAway(mode, whole, rest, unit, isNegative);
    const rounded = whole + Number(away);
    out[i] = unit === 0 ? 0 : isNegative ? 0 - rounded : rounded;
  }
  return out;
}

function roundsAway(
  mode: RoundingMode,
  whole: number,
  rest: number,
  unit: number,
  isNegative: boolean,
): boolean {
  if (mode === 'half even') return 2 * rest > unit || (2 * rest === unit && whole % 2 === 1);
  return rest > 0 && isNegative === (mode === 'floor');
}

/**
 * Rounds a double that has been multiplied by a power of ten. NaN if it is so near a tie, or so
 * large, that the error of multiplying could have changed which way it goes.
 */
export function nearestWhole(scaled: number): number {
  const nearest = Math.floor(scaled + 0.5);
  return Math.abs(scaled) < 1e12 && Math.abs(scaled - nearest) < 0.499 ? nearest + 0 : NaN;
}
