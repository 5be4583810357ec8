// Dates and timestamps as counts since 1970.
import { numberColumn } from '../../columns/column.ts';
import type { LongColumn, NumberColumn } from '../../columns/column.ts';
import { asDoubles, longsFromNumbers } from '../../columns/longs.ts';
import { wholeNumbersOf } from '../../columns/wholes.ts';
import { combineExactly } from '../../compute/arithmetic.ts';
import { ArgumentError, castTo } from '../../expressions/coerce.ts';
import type { Evaluator } from '../../expressions/definitions.ts';
import { byColumn, byRow } from '../../expressions/evaluators.ts';
import type { Expr } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { isIntegral } from '../../types/data-type.ts';
import { roundDigits } from '../../types/values/decimal.ts';
import { timestampFromUnits, timestampToLong } from '../../types/values/timestamps.ts';
import { withDefaultPattern } from '../dates.ts';
import { define, family } from '../define.ts';
import { areExact, checkedTimestamp } from './moving.ts';

/** Counts units of 10 to the power `digits` microseconds, rounding down. */
function counting(digits: number): Evaluator {
  const unit = 10 ** digits;
  const countRows = byRow((time: number) => roundDigits(timestampToLong(time), digits, 'floor'));
  return (call, frame) => {
    const { values, validity } = frame.evaluate(call.args[0]) as NumberColumn;
    const times = asDoubles(values);
    if (!areExact(times)) return countRows(call, frame);
    return longsFromNumbers(
      times.map((time) => Math.floor(time / unit)),
      validity,
    );
  };
}

export const unix_seconds = define({
  name: 'unix_seconds',
  doc: 'The whole seconds since 1970.',
  params: ['col timestamp'],
  returns: 'long',
  evaluate: counting(6),
});

export const unix_millis = define({
  name: 'unix_millis',
  doc: 'The whole milliseconds since 1970.',
  params: ['col timestamp'],
  returns: 'long',
  evaluate: counting(3),
});

export const unix_micros = define({
  name: 'unix_micros',
  doc: 'The microseconds since 1970.',
  params: ['col timestamp'],
  returns: 'long',
  evaluate: counting(0),
});

function wholeCount([count]: Expr[]): Expr[] {
  if (isIntegral(count.type) || count.type === 'void') return [castTo(count, 'long')];
  throw new ArgumentError(`its col must be a whole number, but is ${count.type}. Cast it to long.`);
}

function fromCounts(perSecond: bigint): Evaluator {
  const unit = Float64Array.of(Number(1_000_000n / perSecond));
  const convertRows = byRow((count: bigint) =>
    checkedTimestamp(timestampFromUnits(count, perSecond)),
  );
  return (call, frame) => {
    const column = frame.evaluate(call.args[0]) as LongColumn;
    const counts = wholeNumbersOf(column);
    const times = counts && combineExactly('*', counts, unit, frame.length);
    return times ? numberColumn('timestamp', times, column.validity) : convertRows(call, frame);
  };
}

export const timestamp_millis = define({
  name: 'timestamp_millis',
  doc: 'Milliseconds since 1970 as a timestamp.',
  params: ['col any'],
  coerce: wholeCount,
  returns: 'timestamp',
  evaluate: fromCounts(1000n),
});

export const timestamp_micros = define({
  name: 'timestamp_micros',
  doc: 'Microseconds since 1970 as a timestamp.',
  params: ['col any'],
  coerce: wholeCount,
  returns: 'timestamp',
  evaluate: fromCounts(1_000_000n),
});

const relabel = byColumn<NumberColumn>(([{ values, validity }], { type }) =>
  numberColumn(type as 'date' | 'integer', values, validity),
);

export const unix_date = define({
  name: 'unix_date',
  doc: 'The days since 1970.',
  params: ['col date'],
  returns: 'integer',
  evaluate: relabel,
});

export const date_from_unix_date = define({
  name: 'date_from_unix_date',
  doc: 'Days since 1970 as a date.',
  params: ['days integer'],
  returns: 'date',
  evaluate: relabel,
});

export const to_unix_timestamp = define({
  name: 'to_unix_timestamp',
  doc: 'The same as `unix_timestamp`, with the format as a column.',
  params: ['timestamp any', 'format? string'],
  format: withDefaultPattern('to_unix_timestamp'),
  rewrite: (args) => makeCall('unix_timestamp', args),
});

export const EPOCH_FUNCTIONS = family(
  unix_seconds,
  unix_millis,
  unix_micros,
  timestamp_millis,
  timestamp_micros,
  unix_date,
  date_from_unix_date,
  to_unix_timestamp,
);
