// Year-month and day-time intervals: making, adding and scaling them.
import { PercikError } from '../../../common/errors.ts';
import { intersectValidity } from '../../columns/validity.ts';
import { wholeNumbersOf } from '../../columns/wholes.ts';
import { combineExactly } from '../../compute/arithmetic.ts';
import { unify } from '../../expressions/coerce.ts';
import type { Definition, Evaluator } from '../../expressions/definitions.ts';
import { byRow, byRowWith, evaluateSides } from '../../expressions/evaluators.ts';
import { decimalParts, isDecimal, isFloating } from '../../types/data-type.ts';
import type { SpanType } from '../../types/definition.ts';
import { divideHalfUp, powerOfTen } from '../../types/values/decimal.ts';
import { DAY, HOUR, MINUTE } from '../../types/values/interval.ts';
import { define, family, infix } from '../define.ts';
import { withSeconds } from './calendar-intervals.ts';
import { fullSpan, intervalOverflow, spanColumn, spanValue } from './spans.ts';
import type { Count } from './spans.ts';

export const make_ym_interval = define({
  name: 'make_ym_interval',
  doc: 'An interval of years and months.',
  params: ['years? integer=0', 'months? integer=0'],
  returns: 'interval year to month',
  evaluate: byRow((years: number, months: number) =>
    spanValue('interval month', BigInt(12 * years + months)),
  ),
});

export const make_dt_interval = define({
  name: 'make_dt_interval',
  doc: 'An interval of days, hours, minutes and seconds.',
  params: ['days? integer=0', 'hours? integer=0', 'mins? integer=0', 'secs? decimal(38,6)'],
  returns: 'interval day to second',
  format: withSeconds('make_dt_interval', 4),
  evaluate: byRow((...given: Count[]) => {
    const [days, hours, minutes, micros = 0n] = given.map(BigInt);
    return spanValue('interval second', days * DAY + hours * HOUR + minutes * MINUTE + micros);
  }),
});

/** A typed loop where both sides are whole numbers that doubles hold, and otherwise `general`. */
function exactly(operator: '+' | '-' | '*', general: Evaluator): Evaluator {
  return (call, frame) => {
    if (isDecimal(call.args[1].type)) return general(call, frame);
    const sides = evaluateSides(call, frame);
    const [a, b] = sides.map(wholeNumbersOf);
    const counts = a && b && combineExactly(operator, a, b, frame.length);
    const column = counts && spanColumn(call.type as SpanType, counts, intersectValidity(sides));
    return column ?? general(call, frame);
  };
}

function summing(operator: '+' | '-'): Definition {
  const sign = operator === '+' ? 1n : -1n;
  const general = byRowWith(
    ({ type }) =>
      (a: Count, b: Count) =>
        spanValue(type, BigInt(a) + sign * BigInt(b)),
  );
  return {
    name: `interval ${operator}`,
    params: ['left any', 'right any'],
    coerce: unify,
    format: infix(operator),
    evaluate: exactly(operator, general),
  };
}

function checkDivisor(divisor: Count): void {
  if (Number(divisor) !== 0) return;
  throw new PercikError(
    'DIVIDE_BY_ZERO',
    'A row divides an interval by zero. Filter such rows out, or use try_divide.',
  );
}

/** Halves are rounded away from zero. */
function nearest(count: number): bigint {
  if (!Number.isFinite(count)) throw intervalOverflow();
  return BigInt(Math.sign(count) * Math.round(Math.abs(count)));
}

function scaling(operator: '*' | '/'): Definition {
  const general = byRowWith(({ type, args: [, { type: numberType }] }) => {
    const unit = powerOfTen(isDecimal(numberType) ? decimalParts(numberType).scale : 0);
    const times = (count: Count, factor: Count): bigint =>
      isFloating(numberType)
        ? nearest(Number(count) * Number(factor))
        : divideHalfUp(BigInt(count) * BigInt(factor), unit);
    const over = (count: Count, divisor: Count): bigint => {
      checkDivisor(divisor);
      if (isFloating(numberType)) return nearest(Number(count) / Number(divisor));
      return divideHalfUp(BigInt(count) * unit, BigInt(divisor));
    };
    const scale = operator === '*' ? times : over;
    return (count: Count, number: Count) => spanValue(type, scale(count, number));
  });
  return {
    name: `interval ${operator}`,
    params: ['interval any', 'number numeric'],
    returns: ([{ type }]) => fullSpan(type),
    format: infix(operator),
    evaluate: operator === '*' ? exactly(operator, general) : general,
  };
}

export const SPAN_ARITHMETIC_FUNCTIONS = family(
  make_ym_interval,
  make_dt_interval,
  summing('+'),
  summing('-'),
  scaling('*'),
  scaling('/'),
);
