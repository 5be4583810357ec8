import { isInterval, isTemporal } from '../types/data-type.ts';
import type { Expr } from './expr.ts';

/** Functions of numbers that also take intervals. Each has a second definition, `name of times`. */
const TAKE_INTERVALS: ReadonlySet<string> = new Set([
  ...['+', '-', '*', '/', 'div', 'negative', 'positive'],
  ...['abs', 'sign', 'signum', 'sum', 'avg', 'sequence', 'width_bucket'],
]);

function isOfTimes(name: string, args: readonly Expr[]): boolean {
  const types = args.map(({ type }) => type);
  if (types.some(isInterval)) return true;
  if (name === 'sequence') return types.includes('timestamp');
  return name === '-' && (isTemporal(types[1]) || types[0] === 'timestamp');
}

/** The definition that takes over where a function of numbers is given times, if it is. */
export function timeFormOf(name: string, args: readonly Expr[]): string | undefined {
  return TAKE_INTERVALS.has(name) && isOfTimes(name, args) ? `${name} of times` : undefined;
}
