import { allocate, longColumn, numberColumn } from '../columns/column.ts';
import type { ColumnData, LongColumn, NumberColumn, Validity } from '../columns/column.ts';
import { spareBitsOf, wrapAround } from '../columns/integrals.ts';
import { asDoubles, narrowest } from '../columns/longs.ts';
import { unfilled } from '../columns/scratch.ts';
import { intersectValidity, isValid } from '../columns/validity.ts';
import { wholeNumbersOf, wideValuesOf } from '../columns/wholes.ts';
import { combineDoubles, combineExactly, combineInts, rowMask } from '../compute/arithmetic.ts';
import type { Operator } from '../compute/arithmetic.ts';
import { asDecimalType, castTo, unify } from '../expressions/coerce.ts';
import type { Definition, Evaluator } from '../expressions/definitions.ts';
import { evaluateSides } from '../expressions/evaluators.ts';
import { literal } from '../expressions/expr.ts';
import type { Expr } from '../expressions/expr.ts';
import type { Frame } from '../expressions/frame.ts';
import { makeCall } from '../expressions/make-call.ts';
import { isDecimal, isFloating, isIntegral } from '../types/data-type.ts';
import { overflow } from './ansi.ts';
import {
  asDecimalOperand,
  decimalArithmetic,
  decimalResultType,
  wholeQuotients,
} from './decimal-arithmetic.ts';
import { define, exposeAs, family, infix } from './define.ts';
import { withoutZeroDivisors } from './divisors.ts';

const EXACT: Record<Operator, (a: bigint, b: bigint) => bigint> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b === 0n ? 0n : a / b),
  '%': (a, b) => (b === 0n ? 0n : a % b),
};

function combineLongs(
  operator: Operator,
  a: BigInt64Array,
  b: BigInt64Array,
  length: number,
): BigInt64Array {
  const out = unfilled(BigInt64Array, length);
  const maskA = rowMask(a);
  const maskB = rowMask(b);
  // asIntN lets the compiler use machine words instead of making bigints.
  if (operator === '+')
    for (let i = 0; i < length; i++) out[i] = BigInt.asIntN(64, a[i & maskA] + b[i & maskB]);
  else if (operator === '-')
    for (let i = 0; i < length; i++) out[i] = BigInt.asIntN(64, a[i & maskA] - b[i & maskB]);
  else if (operator === '*')
    for (let i = 0; i < length; i++) out[i] = BigInt.asIntN(64, a[i & maskA] * b[i & maskB]);
  else for (let i = 0; i < length; i++) out[i] = EXACT[operator](a[i & maskA], b[i & maskB]);
  return out;
}

type Operand = NumberColumn | LongColumn;

function checkOverflow(operator: Operator, left: Operand, right: Operand, result: Operand): void {
  for (let row = 0; row < result.length; row++) {
    const a = BigInt(left.values[row & rowMask(left)]);
    const b = BigInt(right.values[row & rowMask(right)]);
    if (isValid(result.validity, row) && EXACT[operator](a, b) !== BigInt(result.values[row])) {
      throw overflow(`${a} ${operator} ${b}`, result.type);
    }
  }
}

function onFloating(
  operator: Operator,
  left: NumberColumn,
  right: NumberColumn,
  validity: Validity,
  { length }: Frame,
): ColumnData {
  const doubles = combineDoubles(operator, asDoubles(left.values), asDoubles(right.values), length);
  if (left.type === 'double') return numberColumn('double', doubles, validity);
  const floats = allocate('float', length);
  floats.set(doubles);
  return numberColumn('float', floats, validity);
}

function onIntegers(
  operator: Operator,
  left: NumberColumn,
  right: NumberColumn,
  validity: Validity,
  { length, ansi }: Frame,
): ColumnData {
  const a = left.values as Int32Array;
  const b = right.values as Int32Array;
  const { type } = left;
  const most = 2 ** (31 - (operator === '%' ? 0 : spareBitsOf(type))) - 1;
  const exact = ansi || operator === '%' ? combineExactly(operator, a, b, length, most) : undefined;
  if (exact) return numberColumn(type, narrowest(exact), validity);
  // A remainder always fits, and `/` has made doubles of its operands.
  const wrapped = combineInts(operator as '+' | '-' | '*', a, b, length);
  wrapAround(wrapped, type);
  const result = numberColumn(type, wrapped, validity);
  if (ansi) checkOverflow(operator, left, right, result);
  return result;
}

function onLongs(
  operator: Operator,
  left: LongColumn,
  right: LongColumn,
  validity: Validity,
  { length, ansi }: Frame,
): ColumnData {
  const a = wholeNumbersOf(left);
  const b = a && wholeNumbersOf(right);
  const exact = a && b && combineExactly(operator, a, b, length);
  if (exact) return longColumn(exact, validity);
  const wrapped = combineLongs(operator, wideValuesOf(left), wideValuesOf(right), length);
  const result = longColumn(wrapped, validity);
  if (ansi) checkOverflow(operator, left, right, result);
  return result;
}

function arithmetic(operator: Operator): Evaluator {
  return (call, frame) => {
    if (isDecimal(call.type)) return decimalArithmetic(operator, call, frame);
    const [left, right] = evaluateSides<Operand>(call, frame);
    let validity = intersectValidity([left, right]);
    if (operator === '/' || operator === '%')
      validity = withoutZeroDivisors(right, validity, frame);
    if (left.layout === 'long')
      return onLongs(operator, left, right as LongColumn, validity, frame);
    const compute = isIntegral(left.type) ? onIntegers : onFloating;
    return compute(operator, left, right as NumberColumn, validity, frame);
  };
}

function operands(operator: Operator, given: Expr[]): Expr[] {
  const types = given.map(({ type }) => type);
  if (types.some(isDecimal) && !types.some(isFloating)) return given.map(asDecimalOperand);
  return operator === '/' ? given.map((arg) => castTo(arg, 'double')) : unify(given);
}

function countsDays({ type }: Expr): boolean {
  return isIntegral(type) && type !== 'long';
}

/** Spark names the column of a time plus or minus an interval without brackets. */
function movesTime(operator: Operator, [left, right]: string[]): boolean {
  const interval = /^(INTERVAL '|make_\w*interval\()/;
  return '+-'.includes(operator) && interval.test(right) && !interval.test(left);
}

function operatorDefinitions(operator: Operator): Definition[] {
  const numeric = `numeric ${operator}`;
  const onNumbers: Definition = {
    name: numeric,
    params: ['left numeric', 'right numeric'],
    coerce: (args) => operands(operator, args),
    returns: ([a, b]) => (isDecimal(a.type) ? decimalResultType(operator, a.type, b.type) : a.type),
    nullable: (args) =>
      '/%'.includes(operator) || args.some(({ type, nullable }) => nullable || isDecimal(type)),
    format: infix(operator),
    evaluate: arithmetic(operator),
  };
  const onAnyTypes: Definition = {
    name: operator,
    params: ['left any', 'right any'],
    format: (args) =>
      movesTime(operator, args) ? args.join(` ${operator} `) : infix(operator)(args),
    rewrite: ([left, right]) => {
      if (left.type === 'date' && countsDays(right) && '+-'.includes(operator)) {
        return makeCall(operator === '+' ? 'date_add' : 'date_sub', [left, right]);
      }
      if (countsDays(left) && right.type === 'date' && operator === '+')
        return makeCall('date_add', [right, left]);
      const typed = (arg: Expr, other: Expr): Expr =>
        arg.type === 'void' && other.type !== 'string' ? castTo(arg, other.type) : arg;
      return makeCall(numeric, [typed(left, right), typed(right, left)]);
    },
  };
  return [onNumbers, onAnyTypes];
}

const OPERATORS = (['+', '-', '*', '/', '%'] as const).flatMap(operatorDefinitions);

const div: Definition = {
  name: 'div',
  params: ['left numeric', 'right numeric'],
  rewrite: (given) => {
    const types = given.map(({ type }) => type);
    if (types.some(isFloating)) return castTo(makeCall('/', given), 'long');
    const args = given.map((arg) =>
      castTo(arg, types.some(isDecimal) ? asDecimalType(arg.type) : 'long'),
    );
    return { kind: 'call', name: 'long div', args, type: 'long', nullable: true };
  },
  format: infix('div'),
};

const longDiv: Definition = {
  name: 'long div',
  params: [],
  format: infix('div'),
  evaluate: (call, frame) =>
    (isDecimal(call.args[0].type) ? wholeQuotients : arithmetic('/'))(call, frame),
};

export const negative = define({
  name: 'negative',
  doc: 'The value with the opposite sign.',
  params: ['col numeric'],
  rewrite: ([value]) => ({
    kind: 'call',
    name: 'numeric *',
    args: [
      value,
      castTo(literal(-1, 'integer'), isDecimal(value.type) ? 'decimal(1,0)' : value.type),
    ],
    type: value.type,
    nullable: value.nullable,
  }),
});

export const negate = exposeAs('negative', ['col any']);

const unaryMinus: Definition = {
  name: 'unary -',
  params: ['value any'],
  rewrite: (args) => makeCall('negative', args),
  format: ([value]) => `(- ${value})`,
};

export const positive = define({
  name: 'positive',
  doc: 'The value as it is.',
  params: ['col any'],
  rewrite: (args) => castTo(args[0], makeCall('negative', args).type),
  format: ([value]) => `(+ ${value})`,
});

export const ARITHMETIC_FUNCTIONS = family(
  ...OPERATORS,
  div,
  longDiv,
  negative,
  unaryMinus,
  positive,
);
