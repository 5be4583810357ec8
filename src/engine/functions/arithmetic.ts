import { longColumn, numberColumn } from '../columns/column.ts';
import type { ColumnData, LongColumn, NumberColumn, Validity } from '../columns/column.ts';
import { intersectValidity, isValid, withNull } from '../columns/validity.ts';
import { wideValuesOf } from '../columns/wholes.ts';
import { castTo, unify } from '../expressions/coerce.ts';
import type { Definition, Evaluator } from '../expressions/definitions.ts';
import { literal } from '../expressions/expr.ts';
import type { Expr } from '../expressions/expr.ts';
import { makeCall } from '../expressions/make-call.ts';
import { isDecimal, isFloating } from '../types/data-type.ts';
import { divisionByZero, overflow } from './ansi.ts';
import { asDecimalOperand, decimalArithmetic, decimalResultType } from './decimal-arithmetic.ts';
import type { Operator } from './decimal-arithmetic.ts';
import { family, infix } from './define.ts';

function doubles(operator: Operator, a: ArrayLike<number>, b: ArrayLike<number>): Float64Array {
  const out = new Float64Array(a.length);
  if (operator === '+') for (let i = 0; i < out.length; i++) out[i] = a[i] + b[i];
  else if (operator === '-') for (let i = 0; i < out.length; i++) out[i] = a[i] - b[i];
  else if (operator === '*') for (let i = 0; i < out.length; i++) out[i] = a[i] * b[i];
  else if (operator === '/') for (let i = 0; i < out.length; i++) out[i] = a[i] / b[i];
  else for (let i = 0; i < out.length; i++) out[i] = a[i] % b[i];
  return out;
}

function integers(operator: Operator, a: Int32Array, b: Int32Array): Int32Array {
  const out = new Int32Array(a.length);
  if (operator === '+') for (let i = 0; i < out.length; i++) out[i] = a[i] + b[i];
  else if (operator === '-') for (let i = 0; i < out.length; i++) out[i] = a[i] - b[i];
  else if (operator === '*') for (let i = 0; i < out.length; i++) out[i] = Math.imul(a[i], b[i]);
  else for (let i = 0; i < out.length; i++) out[i] = a[i] % b[i];
  return out;
}

const EXACT: Record<Operator, (a: bigint, b: bigint) => bigint> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b === 0n ? 0n : a / b),
  '%': (a, b) => (b === 0n ? 0n : a % b),
};

function longs(operator: Operator, a: BigInt64Array, b: BigInt64Array): BigInt64Array {
  const out = new BigInt64Array(a.length);
  // asIntN lets the compiler use machine words instead of making bigints.
  if (operator === '+')
    for (let i = 0; i < out.length; i++) out[i] = BigInt.asIntN(64, a[i] + b[i]);
  else if (operator === '-')
    for (let i = 0; i < out.length; i++) out[i] = BigInt.asIntN(64, a[i] - b[i]);
  else if (operator === '*')
    for (let i = 0; i < out.length; i++) out[i] = BigInt.asIntN(64, a[i] * b[i]);
  else for (let i = 0; i < out.length; i++) out[i] = EXACT[operator](a[i], b[i]);
  return out;
}

type Operand = NumberColumn | LongColumn;

function withoutZeroDivisors(
  { values, length }: Operand,
  given: Validity,
  ansi: boolean,
): Validity {
  const zero = values instanceof BigInt64Array ? 0n : 0;
  let validity: Validity = given?.slice() ?? null;
  for (let row = 0; row < length; row++) {
    if (values[row] !== zero || !isValid(given, row)) continue;
    if (ansi) throw divisionByZero();
    validity = withNull(validity, row, length);
  }
  return validity;
}

function checkOverflow(operator: Operator, left: Operand, right: Operand, result: Operand): void {
  for (let row = 0; row < result.length; row++) {
    const [a, b] = [BigInt(left.values[row]), BigInt(right.values[row])];
    if (isValid(result.validity, row) && EXACT[operator](a, b) !== BigInt(result.values[row])) {
      throw overflow(`${a} ${operator} ${b}`, result.type);
    }
  }
}

function compute(operator: Operator, left: Operand, right: Operand, ansi: boolean): ColumnData {
  let validity = intersectValidity([left, right]);
  if (operator === '/' || operator === '%') validity = withoutZeroDivisors(right, validity, ansi);
  const [a, b] = [left, right].map((side) =>
    side.layout === 'long' ? wideValuesOf(side) : side.values,
  ) as never[];
  if (left.type === 'double') return numberColumn('double', doubles(operator, a, b), validity);
  if (left.type === 'float') {
    return numberColumn('float', new Float32Array(doubles(operator, a, b)), validity);
  }
  const result =
    left.type === 'long'
      ? longColumn(longs(operator, a, b), validity)
      : numberColumn('integer', integers(operator, a, b), validity);
  if (ansi) checkOverflow(operator, left, right, result);
  return result;
}

function arithmetic(operator: Operator): Evaluator {
  const exact = decimalArithmetic(operator);
  return (call, frame) => {
    if (isDecimal(call.type)) return exact(call, frame);
    const [left, right] = frame.evaluateAll(call.args) as Operand[];
    return compute(operator, left, right, frame.ansi);
  };
}

function operands(operator: Operator, given: Expr[]): Expr[] {
  const types = given.map(({ type }) => type);
  if (types.some(isDecimal) && !types.some(isFloating)) return given.map(asDecimalOperand);
  return operator === '/' ? given.map((arg) => castTo(arg, 'double')) : unify(given);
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
    format: infix(operator),
    rewrite: ([left, right]) => {
      if (left.type === 'date' && right.type === 'integer' && '+-'.includes(operator)) {
        return makeCall(operator === '+' ? 'date_add' : 'date_sub', [left, right]);
      }
      if (left.type === 'integer' && right.type === 'date' && operator === '+')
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
  coerce: (args) =>
    args.some(({ type }) => type !== 'integer' && type !== 'long')
      ? args
      : args.map((arg) => castTo(arg, 'long')),
  rewrite: (args) =>
    args.every(({ type }) => type === 'long')
      ? { kind: 'call', name: 'long div', args, type: 'long', nullable: true }
      : castTo(makeCall('/', args), 'long'),
  format: infix('div'),
};

const longDiv: Definition = {
  name: 'long div',
  params: [],
  format: infix('div'),
  evaluate: arithmetic('/'),
};

const negative: Definition = {
  name: 'negative',
  params: ['value numeric'],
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
  format: ([value]) => `negative(${value})`,
};

export const ARITHMETIC_FUNCTIONS = family(...OPERATORS, div, longDiv, negative);
