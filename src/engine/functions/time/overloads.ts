// What operators and functions of numbers do with intervals and times. `timeFormOf` sends calls here.
import { ArgumentError, castTo, unify } from '../../expressions/coerce.ts';
import type { Definition } from '../../expressions/definitions.ts';
import { literal } from '../../expressions/expr.ts';
import { probabilitiesOf } from '../aggregates/quantiles.ts';
import type { Expr } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { isInterval, isNumeric, isTemporal } from '../../types/data-type.ts';
import { isDayTime, isSpan, isYearMonth } from '../../types/values/interval.ts';
import { family } from '../define.ts';
import { calendarParts } from './calendar-intervals.ts';
import { fullSpan } from './spans.ts';

function overload(name: string, params: string[], rewrite: (args: Expr[]) => Expr): Definition {
  return { name: `${name} of times`, params, rewrite };
}

function mismatch(args: readonly Expr[], cure: string): ArgumentError {
  return new ArgumentError(`it cannot take ${args.map(({ type }) => type).join(' and ')}. ${cure}`);
}

function isTime({ type }: Expr): boolean {
  return isTemporal(type) || type === 'string';
}

/** Whether it turns a date into a timestamp. */
function hasTimeOfDay(interval: Expr): boolean {
  if (isDayTime(interval.type)) return interval.type !== 'interval day';
  const written = interval.kind === 'literal' && interval.value;
  return typeof written === 'string' && calendarParts(written).micros !== 0n;
}

function move(operator: '+' | '-', time: Expr, interval: Expr): Expr {
  const staysDate = time.type === 'date' && !hasTimeOfDay(interval);
  return makeCall(`time ${operator}`, [staysDate ? time : castTo(time, 'timestamp'), interval]);
}

function addOrSubtract(operator: '+' | '-', args: Expr[]): Expr {
  const [left, right] = args;
  if (isTime(left) && isInterval(right.type)) return move(operator, left, right);
  if (operator === '+' && isTime(right) && isInterval(left.type))
    return move(operator, right, left);
  if (args.every(({ type }) => isSpan(type) || type === 'void'))
    return makeCall(`interval ${operator}`, args);
  if (args.every(({ type }) => type === 'interval' || type === 'void'))
    return makeCall(`calendar ${operator}`, args);
  const time = args.find(({ type }) => isTemporal(type));
  if (operator === '+' && time && args.some(({ type }) => type === 'void'))
    return literal(null, 'timestamp');
  if (operator === '-' && time && args.every((arg) => isTime(arg) || arg.type === 'void'))
    return makeCall(
      'time between',
      args.map((arg) => (isTemporal(arg.type) ? arg : castTo(arg, time.type))),
    );
  throw mismatch(
    args,
    'Add an interval, such as INTERVAL 3 DAYS, to a time or to another interval.',
  );
}

function scale(operator: '*' | '/', interval: Expr, number: Expr): Expr {
  if (!isInterval(interval.type) || isInterval(number.type))
    throw mismatch([interval, number], 'Multiply or divide an interval by a number.');
  return makeCall(`${isSpan(interval.type) ? 'interval' : 'calendar'} ${operator}`, [
    interval,
    number,
  ]);
}

function negate(interval: Expr): Expr {
  return castTo(scale('*', interval, literal(-1, 'integer')), interval.type);
}

/** An interval as its exact number of months or seconds. */
function toNumber(interval: Expr): Expr {
  if (isYearMonth(interval.type)) return castTo(castTo(interval, 'interval month'), 'long');
  if (isDayTime(interval.type)) return castTo(castTo(interval, 'interval second'), 'decimal(19,6)');
  throw mismatch([interval], 'Give a year-month or a day-time interval.');
}

/** With `orNull`, a sum that is too large is null. */
function sum(interval: Expr, orNull = false): Expr {
  const total = makeCall('sum', [toNumber(interval)]);
  const unit = isYearMonth(interval.type) ? 'interval month' : 'interval second';
  return castTo(orNull ? makeCall('try_cast', [total], unit) : castTo(total, unit), interval.type);
}

function average(interval: Expr, orNull = false): Expr {
  const exact = castTo(interval, isSpan(interval.type) ? fullSpan(interval.type) : interval.type);
  return makeCall('interval /', [sum(exact, orNull), makeCall('count', [toNumber(interval)])]);
}

function absolute(interval: Expr): Expr {
  const isNegative = makeCall('<', [toNumber(interval), literal(0, 'integer')]);
  return makeCall('when', [isNegative, negate(interval), interval]);
}

/** Intervals of one kind as whole numbers of one unit. */
function toCounts(args: Expr[]): Expr[] {
  if (args.some(({ type }) => isNumeric(type))) throw mismatch(args, 'Give intervals for all.');
  return unify(args).map((interval) => {
    const number = toNumber(interval);
    if (isYearMonth(interval.type)) return number;
    return castTo(makeCall('*', [number, literal(1_000_000, 'integer')]), 'long');
  });
}

const ONE = ['interval any'];
const TWO = ['left any', 'right any'];

/** A timestamp counts as its seconds since 1970. */
function aggregating(name: string, ofIntervals: (interval: Expr) => Expr): Definition {
  return overload(name, ONE, ([value]) =>
    value.type === 'timestamp' ? makeCall(name, [castTo(value, 'double')]) : ofIntervals(value),
  );
}

/** Any part of a month or of a microsecond is dropped. */
function quantile(name: string): Definition {
  return overload(name, ['col any', '...others? any'], ([interval, ...others]) => {
    const count = makeCall(name, [...toCounts([interval]), ...others]);
    if (!isNumeric(count.type)) {
      const [percentages, ...rest] = others;
      const each = [probabilitiesOf(percentages)]
        .flat()
        .map((share) => makeCall(name, [interval, literal(share, 'double'), ...rest]));
      return makeCall('when', [makeCall('isnotnull', [count]), makeCall('array', each)]);
    }
    const unit = isYearMonth(interval.type)
      ? literal(1, 'interval month')
      : literal(1n, 'interval second');
    const result = scale('*', unit, castTo(count, 'long'));
    return name === 'percentile_approx' ? castTo(result, interval.type) : result;
  });
}

export const TIME_OVERLOADS = family(
  overload('+', TWO, (args) => addOrSubtract('+', args)),
  overload('-', TWO, (args) => addOrSubtract('-', args)),
  overload('*', TWO, ([a, b]) => (isInterval(a.type) ? scale('*', a, b) : scale('*', b, a))),
  overload('/', TWO, ([interval, divisor]) => scale('/', interval, divisor)),
  overload('div', TWO, (args) => makeCall('div', toCounts(args))),
  overload('negative', ONE, ([interval]) => negate(interval)),
  overload('positive', ONE, ([interval]) => interval),
  overload('abs', ONE, ([interval]) => absolute(interval)),
  overload('sign', ONE, ([interval]) => makeCall('sign', [toNumber(interval)])),
  overload('signum', ONE, ([interval]) => makeCall('signum', [toNumber(interval)])),
  aggregating('sum', sum),
  aggregating('avg', average),
  aggregating('try_sum', (interval) => sum(interval, true)),
  aggregating('try_avg', (interval) => average(interval, true)),
  ...['median', 'percentile', 'percentile_approx', 'discrete percentile'].map(quantile),
  overload('width_bucket', ['v any', 'min any', 'max any', 'numBucket long'], (args) =>
    makeCall('width_bucket', [...toCounts(args.slice(0, 3)), args[3]]),
  ),
);
