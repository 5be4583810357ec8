import { asDecimalType, castTo } from '../expressions/coerce.ts';
import type { Evaluator } from '../expressions/definitions.ts';
import { byRowWith } from '../expressions/evaluators.ts';
import type { Expr } from '../expressions/expr.ts';
import { decimalOf, decimalParts, isIntegral, MAX_PRECISION } from '../types/data-type.ts';
import type { DataType, DecimalType } from '../types/data-type.ts';
import { divideHalfUp, rescale, withinPrecision } from '../types/values/decimal.ts';
import { divisionByZero, overflow } from './ansi.ts';

export type Operator = '+' | '-' | '*' | '/' | '%';

/** Where a result needs more than 38 digits, Spark gives up places, but keeps this many. */
const KEPT_PLACES = 6;

/** A whole constant counts for only the digits that it has. */
export function asDecimalOperand(arg: Expr): Expr {
  if (arg.kind !== 'literal' || !isIntegral(arg.type)) return castTo(arg, asDecimalType(arg.type));
  return castTo(arg, decimalOf(String(arg.value).replace('-', '').length, 0));
}

export function decimalResultType(
  operator: Operator,
  left: DataType,
  right: DataType,
): DecimalType {
  const [a, b] = [left, right].map((type) => decimalParts(type as DecimalType));
  const [wholeA, wholeB] = [a.precision - a.scale, b.precision - b.scale];
  const places = Math.max(a.scale, b.scale);
  const [whole, scale] = {
    '+': [Math.max(wholeA, wholeB) + 1, places],
    '-': [Math.max(wholeA, wholeB) + 1, places],
    '*': [wholeA + wholeB + 1, a.scale + b.scale],
    '/': [wholeA + b.scale, Math.max(KEPT_PLACES, a.scale + b.precision + 1)],
    '%': [Math.min(wholeA, wholeB), places],
  }[operator];
  if (whole + scale <= MAX_PRECISION) return decimalOf(whole + scale, scale);
  return decimalOf(MAX_PRECISION, Math.max(MAX_PRECISION - whole, Math.min(scale, KEPT_PLACES)));
}

export function decimalArithmetic(operator: Operator): Evaluator {
  return byRowWith(({ args, type }, { ansi }) => {
    const [left, right] = args.map((arg) => decimalParts(arg.type as DecimalType).scale);
    const { precision, scale } = decimalParts(type as DecimalType);
    const places = Math.max(left, right);
    const exact = (a: bigint, b: bigint): bigint => {
      if (operator === '*') return rescale(a * b, left + right, scale);
      const [x, y] = [rescale(a, left, places), rescale(b, right, places)];
      if (operator === '/') return divideHalfUp(rescale(x, 0, scale), y);
      return rescale(operator === '+' ? x + y : operator === '-' ? x - y : x % y, places, scale);
    };
    return (a: bigint, b: bigint) => {
      const byZero = b === 0n && (operator === '/' || operator === '%');
      const result = byZero ? null : withinPrecision(exact(a, b), precision);
      if (result === null && ansi) throw byZero ? divisionByZero() : overflow('A result', type);
      return result;
    };
  });
}
