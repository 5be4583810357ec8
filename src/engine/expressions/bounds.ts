// Comparisons with a constant number, as ranges. Those on one column can then be tested as one.
import type { ColumnData, NarrowArray } from '../columns/column.ts';
import { asDoubles } from '../columns/longs.ts';
import { wholeNumbersOf } from '../columns/wholes.ts';
import type { Range } from '../compute/select.ts';
import type { Expr } from './expr.ts';

export interface Bound {
  readonly operand: Expr;
  readonly range: Range;
}

const double = new Float64Array(1);
const bits = new BigInt64Array(double.buffer);

/** The next double above a finite one. */
function above(value: number): number {
  if (value === 0) return Number.MIN_VALUE;
  double[0] = value;
  bits[0] += value > 0 ? 1n : -1n;
  return double[0];
}

const RANGES = new Map<string, (constant: number) => Range>([
  ['=', (constant) => ({ least: constant, most: constant })],
  ['<', (constant) => ({ least: -Infinity, most: -above(-constant) })],
  ['<=', (constant) => ({ least: -Infinity, most: constant })],
  ['>', (constant) => ({ least: above(constant), most: Infinity })],
  ['>=', (constant) => ({ least: constant, most: Infinity })],
]);

/** A finite constant that a double holds exactly. */
function numberIn(expr: Expr): number | undefined {
  if (expr.kind !== 'literal') return undefined;
  const { type, value } = expr;
  if (typeof value === 'bigint')
    return Number.isSafeInteger(Number(value)) ? Number(value) : undefined;
  if (typeof value !== 'number') return undefined;
  const stored = type === 'float' ? Math.fround(value) : value;
  return Number.isFinite(stored) ? stored : undefined;
}

export function boundOf(condition: Expr): Bound | undefined {
  if (condition.kind !== 'call') return undefined;
  const rangeFor = RANGES.get(condition.name);
  const constant = rangeFor && numberIn(condition.args[1]);
  if (!rangeFor || constant === undefined) return undefined;
  return { operand: condition.args[0], range: rangeFor(constant) };
}

export function overlap(a: Range, b: Range): Range {
  return { least: Math.max(a.least, b.least), most: Math.min(a.most, b.most) };
}

/** Numbers that compare as the column's values do, if there are such. */
export function comparableNumbersOf(column: ColumnData): NarrowArray | undefined {
  return (
    wholeNumbersOf(column) ?? (column.layout === 'number' ? asDoubles(column.values) : undefined)
  );
}
