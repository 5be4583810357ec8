import type {
  ColumnData,
  DecimalColumn,
  NarrowArray,
  Validity,
  WholeArray,
} from '../columns/column.ts';
import { intersectValidity, isValid, withNull } from '../columns/validity.ts';
import { bigintReader, wholeColumn, wholeNumbersOf, wholesFromCells } from '../columns/wholes.ts';
import { combineExactly, largestSize, rowMask } from '../compute/arithmetic.ts';
import type { Operator } from '../compute/arithmetic.ts';
import { divideWide } from '../compute/long-division.ts';
import { divideRounding, shiftDigits, withinDigits } from '../compute/scaling.ts';
import { asDecimalType, castTo } from '../expressions/coerce.ts';
import { byRowWith, evaluateSides } from '../expressions/evaluators.ts';
import type { Call, Expr } from '../expressions/expr.ts';
import type { Frame } from '../expressions/frame.ts';
import {
  decimalOf,
  decimalParts,
  isDecimal,
  isIntegral,
  MAX_PRECISION,
} from '../types/data-type.ts';
import type { DataType, DecimalType } from '../types/data-type.ts';
import { divideHalfUp, rescale, withinPrecision } from '../types/values/decimal.ts';
import { divisionByZero, overflow } from './ansi.ts';
import { withoutZeroDivisors } from './divisors.ts';

/** Where a result needs more than 38 digits, Spark gives up places, but keeps this many. */
const KEPT_PLACES = 6;

/** A whole constant counts for only the digits that it has, unless it is a byte. */
export function asDecimalOperand(arg: Expr): Expr {
  if (arg.kind !== 'literal' || !isIntegral(arg.type) || arg.type === 'byte')
    return castTo(arg, asDecimalType(arg.type));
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

interface Operation {
  readonly operator: Operator;
  readonly left: DecimalColumn;
  readonly right: DecimalColumn;
  /** Of the result. */
  readonly type: DecimalType;
  readonly validity: Validity;
  readonly frame: Frame;
}

function scaleOf({ type }: { readonly type: DecimalType }): number {
  return decimalParts(type).scale;
}

function operationOf(operator: Operator, call: Call, frame: Frame): Operation {
  const [left, right] = evaluateSides<DecimalColumn>(call, frame);
  let validity = intersectValidity([left, right]);
  if (operator === '/' || operator === '%') validity = withoutZeroDivisors(right, validity, frame);
  return { operator, left, right, type: call.type as DecimalType, validity, frame };
}

function shifted(column: DecimalColumn, digits: number): NarrowArray | undefined {
  const values = wholeNumbersOf(column);
  return values && shiftDigits(values, digits);
}

/** The quotients at a scale, if every divisor, made whole for that, is below `divisorLimit`. */
function narrowQuotients(
  { left, right, frame }: Operation,
  scale: number,
  divisorLimit = Infinity,
): NarrowArray | undefined {
  const digits = scale + scaleOf(right) - scaleOf(left);
  const dividends = shifted(left, Math.max(digits, 0));
  const divisors = dividends && shifted(right, Math.max(-digits, 0));
  if (!dividends || !divisors || largestSize(divisors) >= divisorLimit) return undefined;
  return divideRounding(dividends, divisors, frame.length, 'half up');
}

function wideQuotients({ left, right, type, frame }: Operation): BigInt64Array | undefined {
  const { precision, scale } = decimalParts(type);
  const digits = scale + scaleOf(right) - scaleOf(left);
  const dividends = wholeNumbersOf(left);
  const divisors = wholeNumbersOf(right);
  if (!dividends || !divisors || digits < 0) return undefined;
  return divideWide(dividends, divisors, digits, precision, frame.length);
}

/** A result's type has room for any result below 2^53, so only that limit is checked. */
function inDoubles(operation: Operation): WholeArray | undefined {
  const { operator, left, right, frame } = operation;
  if (operator === '/')
    return narrowQuotients(operation, scaleOf(operation)) ?? wideQuotients(operation);
  const isProduct = operator === '*';
  const places = isProduct
    ? scaleOf(left) + scaleOf(right)
    : Math.max(scaleOf(left), scaleOf(right));
  const a = shifted(left, isProduct ? 0 : places - scaleOf(left));
  const b = a && shifted(right, isProduct ? 0 : places - scaleOf(right));
  const exact = a && b && combineExactly(operator, a, b, frame.length);
  return exact && shiftDigits(exact, scaleOf(operation) - places);
}

function inBigints({ operator, left, right, type, validity: given, frame }: Operation): ColumnData {
  const { precision, scale } = decimalParts(type);
  const leftScale = scaleOf(left);
  const rightScale = scaleOf(right);
  const places = Math.max(leftScale, rightScale);
  const exact = (a: bigint, b: bigint): bigint => {
    if (operator === '*') return rescale(a * b, leftScale + rightScale, scale);
    const x = rescale(a, leftScale, places);
    const y = rescale(b, rightScale, places);
    if (operator === '/') return divideHalfUp(rescale(x, 0, scale), y);
    return rescale(operator === '+' ? x + y : operator === '-' ? x - y : x % y, places, scale);
  };
  const readLeft = bigintReader(left);
  const readRight = bigintReader(right);
  const cells = new Array<bigint | null>(frame.length).fill(null);
  let validity: Validity = given?.slice() ?? null;
  for (let row = 0; row < cells.length; row++) {
    if (!isValid(given, row)) continue;
    const result = exact(readLeft(row & rowMask(left)), readRight(row & rowMask(right)));
    cells[row] = withinPrecision(result, precision);
    if (cells[row] !== null) continue;
    if (frame.ansi) throw overflow('A result', type);
    validity = withNull(validity, row, cells.length);
  }
  return wholeColumn(type, wholesFromCells(type, cells), validity);
}

function perform(operation: Operation): ColumnData {
  const values = inDoubles(operation);
  return values ? wholeColumn(operation.type, values, operation.validity) : inBigints(operation);
}

export function decimalArithmetic(operator: Operator, call: Call, frame: Frame): ColumnData {
  return perform(operationOf(operator, call, frame));
}

/** `div` for decimals. A quotient of `/` would not do, as it may have been rounded up. */
export const wholeQuotients = byRowWith(({ args }, { ansi }) => {
  const [leftScale, rightScale] = args.map(({ type }) => decimalParts(type as DecimalType).scale);
  return (dividend: bigint, divisor: bigint) => {
    if (divisor === 0n && ansi) throw divisionByZero();
    if (divisor === 0n) return null;
    const quotient = rescale(dividend, 0, rightScale) / rescale(divisor, 0, leftScale);
    const wrapped = BigInt.asIntN(64, quotient);
    if (ansi && wrapped !== quotient) throw overflow('A quotient', 'long');
    return wrapped;
  };
});

/**
 * Evaluates what is about to be rounded half up to `scale` places. A quotient of decimals, as in an
 * average, may come back at that scale already, which spares the many places of its own type.
 */
export function evaluateForRounding(expr: Expr, frame: Frame, scale: number): ColumnData {
  if (expr.kind !== 'call' || expr.name !== 'numeric /' || !isDecimal(expr.type))
    return frame.evaluate(expr);
  const operation = operationOf('/', expr, frame);
  const own = decimalParts(expr.type);
  const dropped = own.scale - scale;
  if (dropped <= 0 || scale < 0) return perform(operation);
  // A quotient that is not a tie is at least 1 / (2 * divisor) from one. With a divisor below this
  // limit, rounding to its own scale cannot make it a tie, so rounding once gives the same answer.
  const quotients = narrowQuotients(operation, scale, 10 ** dropped);
  const precision = own.precision - dropped;
  const fitted = quotients && precision > 0 && withinDigits(quotients, precision);
  return fitted
    ? wholeColumn(decimalOf(precision, scale), fitted, operation.validity)
    : perform(operation);
}
