// Casts among numbers, dates and timestamps, a whole array at a time. Each gives nothing if some
// value does not fit, or is too large for doubles, and so leaves that column to the general way.
import { allocate, longColumn, numberColumn } from '../columns/column.ts';
import type {
  ColumnData,
  NarrowArray,
  NumberArray,
  NumberColumn,
  Validity,
} from '../columns/column.ts';
import { integralColumn } from '../columns/integrals.ts';
import { asDoubles, longsToNumbers, narrowest } from '../columns/longs.ts';
import { unfilled } from '../columns/scratch.ts';
import { isValid } from '../columns/validity.ts';
import { wholeColumn, wholeNumbersOf } from '../columns/wholes.ts';
import { combineDoubles, combineExactly } from '../compute/arithmetic.ts';
import {
  EXACT_POWERS,
  limitOf,
  nearestWhole,
  shiftDigits,
  withinDigits,
} from '../compute/scaling.ts';
import { asDecimalType } from '../expressions/coerce.ts';
import { decimalParts, isDecimal, isFloating, isIntegral, isInterval } from '../types/data-type.ts';
import type { DataType, DecimalType } from '../types/data-type.ts';
import { MICROS_PER_DAY } from '../types/values/calendar.ts';
import { parseDecimal } from '../types/values/decimal.ts';
import { isDayTime, isSpan, lastFieldSize } from '../types/values/interval.ts';
import { secondOf } from '../types/values/timestamps.ts';

function floating(to: 'float' | 'double', numbers: NumberArray, validity: Validity): NumberColumn {
  if (to === 'double') return numberColumn(to, asDoubles(numbers), validity);
  const floats = allocate(to, numbers.length);
  floats.set(numbers);
  return numberColumn(to, floats, validity);
}

function fromExact(
  { type, validity }: ColumnData,
  values: NarrowArray,
  to: DataType,
): ColumnData | undefined {
  const { precision, scale } = decimalParts(asDecimalType(type));
  if (isDecimal(to)) {
    const target = decimalParts(to);
    const shifted = shiftDigits(values, target.scale - scale);
    const alwaysFits =
      target.scale >= scale && target.precision - target.scale >= precision - scale;
    const fitted = shifted && (alwaysFits ? shifted : withinDigits(shifted, target.precision));
    return fitted && wholeColumn(to, fitted, validity);
  }
  if (scale >= EXACT_POWERS.length) return undefined;
  const unit = Float64Array.of(EXACT_POWERS[scale]);
  if (to === 'float' || to === 'double') {
    // Both sides are exact, so the quotient is the nearest double.
    const numbers =
      scale > 0 ? combineDoubles('/', asDoubles(values), unit, values.length) : values;
    return floating(to, numbers, validity);
  }
  if (!isIntegral(to)) return undefined;
  const wholes = scale > 0 ? combineExactly('/', values, unit, values.length) : values;
  return wholes && integralColumn(to, wholes, validity);
}

/** Doubles as whole numbers, rounded towards zero (0), down (-1) or up (1), if all are below 2^53. */
export function toWholeNumbers(
  column: NumberColumn,
  direction: -1 | 0 | 1,
): Float64Array | undefined {
  const values = asDoubles(column.values);
  const wholes = unfilled(Float64Array, values.length);
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    const whole =
      direction === 0 ? Math.trunc(value) : direction < 0 ? Math.floor(value) : Math.ceil(value);
    if (Math.abs(whole) <= Number.MAX_SAFE_INTEGER) wholes[row] = whole + 0;
    else if (isValid(column.validity, row)) return undefined;
    else wholes[row] = 0;
  }
  return wholes;
}

function toDecimals(column: NumberColumn, to: DecimalType): ColumnData | undefined {
  const { precision, scale } = decimalParts(to);
  if (scale >= EXACT_POWERS.length) return undefined;
  const values = asDoubles(column.values);
  const unscaled = unfilled(Float64Array, values.length);
  const unit = EXACT_POWERS[scale];
  const limit = limitOf(precision);
  for (let row = 0; row < values.length; row++) {
    let whole = nearestWhole(values[row] * unit);
    if (whole !== whole) whole = Number(parseDecimal(String(values[row]), scale) ?? NaN);
    if (Math.abs(whole) <= limit) unscaled[row] = whole;
    else if (isValid(column.validity, row)) return undefined;
    else unscaled[row] = 0;
  }
  return wholeColumn(to, narrowest(unscaled), column.validity);
}

function fromFloating(column: NumberColumn, to: DataType): ColumnData | undefined {
  if (to === 'float' || to === 'double') return floating(to, column.values, column.validity);
  if (isDecimal(to)) return toDecimals(column, to);
  if (!isIntegral(to)) return undefined;
  const wholes = toWholeNumbers(column, 0);
  return wholes && integralColumn(to, wholes, column.validity);
}

/** The day that each timestamp is in. */
export function daysOf(timestamps: Float64Array): Int32Array {
  const days = unfilled(Int32Array, timestamps.length);
  for (let row = 0; row < days.length; row++)
    days[row] = Math.floor(timestamps[row] / MICROS_PER_DAY);
  return days;
}

/** The second that each timestamp is in. What is no timestamp, as a null row may hold, gives 0. */
export function secondsOf(timestamps: Float64Array): Float64Array {
  const seconds = unfilled(Float64Array, timestamps.length);
  for (let row = 0; row < seconds.length; row++) {
    const second = secondOf(timestamps[row]);
    seconds[row] = Math.abs(second) <= Number.MAX_SAFE_INTEGER ? second + 0 : 0;
  }
  return seconds;
}

/** The timestamp at which each day starts. */
export function midnightsOf(days: NumberArray): Float64Array {
  return combineDoubles('*', asDoubles(days), Float64Array.of(MICROS_PER_DAY), days.length);
}

function castSpans(column: ColumnData, to: DataType): ColumnData | undefined {
  const { type: from, validity } = column;
  const counts = wholeNumbersOf(column);
  if (!counts) return undefined;
  if (isSpan(from) && isIntegral(to)) {
    const unit = Float64Array.of(Number(lastFieldSize(from)));
    const wholes = combineExactly('/', counts, unit, counts.length);
    return wholes && integralColumn(to, wholes, validity);
  }
  // What remains are the casts that leave a count of microseconds as it is.
  const isMicros = (type: DataType): boolean =>
    isDecimal(type) ? decimalParts(type).scale === 6 : type.endsWith('second');
  if (isDayTime(to) && isMicros(to) && (isDayTime(from) || isMicros(from)))
    return wholeColumn(to, counts, validity);
  if (!isDecimal(to) || !isMicros(to) || !isMicros(from)) return undefined;
  const fitted = withinDigits(counts, decimalParts(to).precision);
  return fitted && wholeColumn(to, fitted, validity);
}

export function castNumbers(column: ColumnData, to: DataType): ColumnData | undefined {
  const { type: from, validity } = column;
  if (isInterval(from) || isInterval(to)) return castSpans(column, to);
  if (column.layout === 'long' && to === 'double')
    return floating(to, longsToNumbers(column.values), validity);
  if (column.layout === 'number' && !isIntegral(from)) {
    const { values } = column;
    if (isFloating(from)) return fromFloating(column, to);
    if (from === 'timestamp' && to === 'date')
      return numberColumn(to, daysOf(asDoubles(values)), validity);
    if (from === 'timestamp' && to === 'long')
      return longColumn(narrowest(secondsOf(asDoubles(values))), validity);
    if (from === 'date' && to === 'timestamp')
      return numberColumn(to, midnightsOf(values), validity);
    if (from !== 'boolean') return undefined;
    const ints = unfilled(Int32Array, values.length);
    ints.set(values);
    return fromExact(numberColumn('integer', ints, validity), ints, to);
  }
  const wholes = wholeNumbersOf(column);
  return wholes && fromExact(column, wholes, to);
}
