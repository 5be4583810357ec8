import { PercikError } from '../../../common/errors.ts';
import type { ErrorCode } from '../../../common/errors.ts';
import { constantColumn } from '../../columns/build.ts';
import type { ColumnData } from '../../columns/column.ts';
import { concat } from '../../columns/concat.ts';
import { rowRange } from '../../columns/take.ts';
import type { Operator } from '../../compute/arithmetic.ts';
import { asDecimalType, castTo } from '../../expressions/coerce.ts';
import { childrenOf } from '../../expressions/expr.ts';
import type { Expr } from '../../expressions/expr.ts';
import { Frame } from '../../expressions/frame.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { isIntegral, isNumeric } from '../../types/data-type.ts';
import { define, family } from '../define.ts';
import type { ColumnFunction } from '../define.ts';

const FAULTS: readonly ErrorCode[] = ['ARITHMETIC_OVERFLOW', 'DIVIDE_BY_ZERO', 'INVALID_CAST'];

function unlessFaulty(operation: Expr, frame: Frame): ColumnData | undefined {
  try {
    return frame.evaluate(operation);
  } catch (error) {
    if (error instanceof PercikError && FAULTS.includes(error.code)) return undefined;
    throw error;
  }
}

/** Halves the rows until each one that fails is alone. */
function withNullForFaults(operation: Expr, frame: Frame): ColumnData {
  const { length } = frame;
  const result = unlessFaulty(operation, frame);
  if (result || length <= 1) return result ?? constantColumn(operation.type, null, length);
  const halves = [rowRange(0, length >> 1), rowRange(length >> 1, length)];
  return concat(halves.map((rows) => withNullForFaults(operation, frame.take(rows))));
}

/** The operands are computed first, so that their own errors are not hidden. */
function attempt(operator: Operator, args: readonly Expr[], frame: Frame): ColumnData {
  const batch = { length: frame.length, columns: frame.evaluateAll(args) };
  const inMode = (ansi: boolean): Frame => Frame.of(batch, { ids: [0, 1], ansi });
  const operands = args.map((arg, id): Expr =>
    arg.kind === 'literal' ? arg : { kind: 'field', id, type: arg.type, nullable: arg.nullable },
  );
  const operation = makeCall(operator, operands);
  if (!isNumeric(operation.type)) return withNullForFaults(operation, inMode(true));
  // Outside ANSI mode, the only fault that gives no null is a whole number that wraps around.
  if (operator === '%' || !isIntegral(operation.type)) return inMode(false).evaluate(operation);
  const decimals = operands.map((operand) => castTo(operand, asDecimalType(operand.type)));
  const exact = makeCall('try_cast', [makeCall(operator, decimals)], operation.type);
  return unlessFaulty(operation, inMode(true)) ?? inMode(false).evaluate(exact);
}

const OPERANDS = ['left any', 'right any'] as const;

function trying(name: string, operator: Operator, doc: string): ColumnFunction<typeof OPERANDS> {
  return define({
    name,
    doc,
    params: OPERANDS,
    coerce: (args) => {
      const operation = makeCall(operator, args);
      return isNumeric(operation.type) ? [...childrenOf(operation)] : args;
    },
    returns: (args) => makeCall(operator, args).type,
    nullable: true,
    evaluate: ({ args }, frame) => attempt(operator, args, frame),
  });
}

export const try_add = trying('try_add', '+', 'The sum; null if it is too large for its type.');
export const try_subtract = trying(
  'try_subtract',
  '-',
  'The difference; null if it is too large for its type.',
);
export const try_multiply = trying(
  'try_multiply',
  '*',
  'The product; null if it is too large for its type.',
);
export const try_divide = trying(
  'try_divide',
  '/',
  'The quotient; null for a zero divisor, even in ANSI mode.',
);
export const try_mod = trying(
  'try_mod',
  '%',
  'The remainder; null for a zero divisor, even in ANSI mode.',
);

export const TRY_ARITHMETIC_FUNCTIONS = family(
  try_add,
  try_subtract,
  try_multiply,
  try_divide,
  try_mod,
);
