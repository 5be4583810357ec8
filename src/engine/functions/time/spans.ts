// What the functions of year-month and day-time intervals share.
import { PercikError } from '../../../common/errors.ts';
import type { ColumnData, NarrowArray, Validity } from '../../columns/column.ts';
import { numberColumn } from '../../columns/column.ts';
import { narrowest } from '../../columns/longs.ts';
import { wholeColumn } from '../../columns/wholes.ts';
import type { DataType } from '../../types/data-type.ts';
import type { SpanType } from '../../types/definition.ts';
import { fitsBits, isYearMonth } from '../../types/values/interval.ts';

/** Months as a number, or microseconds as a bigint. */
export type Count = number | bigint;

/** The type of the same kind that has every field. */
export function fullSpan(type: DataType): SpanType {
  return isYearMonth(type) ? 'interval year to month' : 'interval day to second';
}

/** An interval never wraps around or turns to null, whatever the mode. */
export function intervalOverflow(): PercikError {
  return new PercikError(
    'ARITHMETIC_OVERFLOW',
    'An interval is too long for its type. Check the numbers that it is made from.',
  );
}

export function spanValue(type: DataType, count: bigint): Count {
  if (!fitsBits(isYearMonth(type) ? 32 : 64, count)) throw intervalOverflow();
  return isYearMonth(type) ? Number(count) : count;
}

/** Nothing if a count of months does not fit. */
export function spanColumn(
  type: SpanType,
  counts: NarrowArray,
  validity: Validity,
): ColumnData | undefined {
  if (!isYearMonth(type)) return wholeColumn(type, counts, validity);
  const months = narrowest(counts);
  return months instanceof Int32Array ? numberColumn(type, months, validity) : undefined;
}
