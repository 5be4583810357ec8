import { isInterval, isTemporal } from '../types/data-type.ts';
import { ArgumentError } from './coerce.ts';
import type { Expr } from './expr.ts';

/** Functions of numbers that also take intervals. Each has a second definition, `name of times`. */
const TAKE_INTERVALS: ReadonlySet<string> = new Set([
  ...['+', '-', '*', '/', 'div', 'negative', 'positive'],
  ...['abs', 'sign', 'signum', 'sum', 'avg', 'try_sum', 'try_avg', 'sequence', 'width_bucket'],
  ...['median', 'percentile', 'percentile_approx', 'discrete percentile'],
]);

const NEED_AN_ORDER: ReadonlySet<string> = new Set([
  '<',
  '<=',
  '>',
  '>=',
  'min',
  'max',
  'least',
  'greatest',
]);

/** No number of days is a month, so calendar intervals are only ever equal or not. */
export function checkOrdered(exprs: readonly Expr[]): void {
  if (exprs.some(({ type }) => type === 'interval'))
    throw new ArgumentError(
      'Calendar intervals have no order. Use make_dt_interval or make_ym_interval.',
    );
}

function isOfTimes(name: string, args: readonly Expr[]): boolean {
  const types = args.map(({ type }) => type);
  if (types.some(isInterval)) return true;
  if (['sequence', 'sum', 'avg'].includes(name)) return types.includes('timestamp');
  if (types.includes('void') && types.some(isTemporal)) return name === '+' || name === '-';
  return name === '-' && (isTemporal(types[1]) || types[0] === 'timestamp');
}

/** The definition that takes over where a function of numbers is given times, if it is. */
export function timeFormOf(name: string, args: readonly Expr[]): string | undefined {
  if (NEED_AN_ORDER.has(name)) checkOrdered(args);
  return TAKE_INTERVALS.has(name) && isOfTimes(name, args) ? `${name} of times` : undefined;
}
