import { longColumn, numberColumn } from '../../columns/column.ts';
import type { LongColumn, NumberColumn } from '../../columns/column.ts';
import { halvesOf } from '../../columns/longs.ts';
import { unfilled } from '../../columns/scratch.ts';
import { intersectValidity } from '../../columns/validity.ts';
import { narrowHalves, wideValuesOf } from '../../columns/wholes.ts';
import { rowMask } from '../../compute/arithmetic.ts';
import { invalidArgument } from '../../../common/arguments.ts';
import { ArgumentError, castTo, unify } from '../../expressions/coerce.ts';
import type { Definition, Evaluator } from '../../expressions/definitions.ts';
import { byColumn, byRowWith, evaluateSides } from '../../expressions/evaluators.ts';
import { literal } from '../../expressions/expr.ts';
import type { Expr } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { definitionOfType, isIntegral } from '../../types/data-type.ts';
import { define, exposeAs, family, infix } from '../define.ts';
import type { ColumnFunction } from '../define.ts';

type Whole = NumberColumn | LongColumn;

function whole(arg: Expr): Expr {
  if (isIntegral(arg.type)) return arg;
  if (arg.type === 'void') return castTo(arg, 'integer');
  throw new ArgumentError(`it takes whole numbers, but one is ${arg.type}. Cast it to long.`);
}

function byBits(
  onInts: (a: number, b: number) => number,
  onLongs: (a: bigint, b: bigint) => bigint,
): Evaluator {
  return (call, frame) => {
    const { length } = frame;
    const [left, right] = evaluateSides<Whole>(call, frame);
    const validity = intersectValidity([left, right]);
    const leftMask = rowMask(left);
    const rightMask = rowMask(right);
    if (left.layout === 'number') {
      const ints = unfilled(Int32Array, length);
      const others = right.values as Int32Array;
      for (let row = 0; row < length; row++)
        ints[row] = onInts(left.values[row & leftMask], others[row & rightMask]);
      return numberColumn(left.type, ints, validity);
    }
    const a = wideValuesOf(left);
    const b = wideValuesOf(
      right.layout === 'long' ? right : longColumn(right.values as Int32Array),
    );
    const longs = unfilled(BigInt64Array, length);
    for (let row = 0; row < length; row++)
      longs[row] = onLongs(a[row & leftMask], b[row & rightMask]);
    return longColumn(narrowHalves(halvesOf(longs), 2, validity) ?? longs, validity);
  };
}

function operator(name: string, evaluate: Evaluator): Definition {
  return {
    name,
    params: ['left any', 'right any'],
    coerce: (args) => unify(args).map(whole),
    format: infix(name),
    evaluate,
  };
}

const and = operator(
  '&',
  byBits(
    (a, b) => a & b,
    (a, b) => a & b,
  ),
);
const or = operator(
  '|',
  byBits(
    (a, b) => a | b,
    (a, b) => a | b,
  ),
);
const xor = operator(
  '^',
  byBits(
    (a, b) => a ^ b,
    (a, b) => a ^ b,
  ),
);

export const bitwise_not = define({
  name: 'bitwise_not',
  aliases: ['~'],
  doc: 'The whole number with every bit flipped. SQL has `~`.',
  params: ['col any'],
  coerce: (args) => args.map(whole),
  rewrite: ([value]) => makeCall('^', [value, castTo(literal(-1, 'integer'), value.type)]),
  format: ([value]) => `~${value}`,
});

export const bitwiseNOT = exposeAs('bitwise_not', ['col any']);

const SHIFT = ['col numeric', 'numBits integer plain'] as const;

function shift(name: string, doc: string, evaluate: Evaluator): ColumnFunction<typeof SHIFT> {
  return define({
    name,
    doc,
    params: SHIFT,
    coerce: ([value, bits]) => [value.type === 'long' ? value : castTo(value, 'integer'), bits],
    evaluate,
  });
}

// As in Java, only the low bits of the distance count.
export const shiftleft = shift(
  'shiftleft',
  'The bits moved to the left. SQL also has `<<`.',
  byBits(
    (value, bits) => value << bits,
    (value, bits) => value << (bits & 63n),
  ),
);

export const shiftright = shift(
  'shiftright',
  'The bits moved to the right, keeping the sign. SQL also has `>>`.',
  byBits(
    (value, bits) => value >> bits,
    (value, bits) => value >> (bits & 63n),
  ),
);

export const shiftrightunsigned = shift(
  'shiftrightunsigned',
  'The bits moved to the right, with zeros coming in. SQL also has `>>>`.',
  byBits(
    (value, bits) => value >>> bits,
    (value, bits) => BigInt.asUintN(64, value) >> (bits & 63n),
  ),
);

export const shiftLeft = exposeAs('shiftleft', SHIFT);
export const shiftRight = exposeAs('shiftright', SHIFT);
export const shiftRightUnsigned = exposeAs('shiftrightunsigned', SHIFT);

const SHIFT_OPERATORS = Object.entries({
  '<<': 'shiftleft',
  '>>': 'shiftright',
  '>>>': 'shiftrightunsigned',
}).map(([name, spelled]): Definition => ({
  name,
  params: ['left any', 'right any'],
  rewrite: (args) => makeCall(spelled, args),
  format: infix(name),
}));

function onesIn(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export const bit_count = define({
  name: 'bit_count',
  doc: 'How many bits of a whole number or a boolean are set.',
  params: ['col any'],
  coerce: ([value]) => [castTo(value.type === 'boolean' ? value : whole(value), 'long')],
  returns: 'integer',
  evaluate: byColumn<LongColumn>(([column]) => {
    const halves = halvesOf(wideValuesOf(column));
    const counts = unfilled(Int32Array, column.length);
    for (let row = 0; row < counts.length; row++)
      counts[row] = onesIn(halves[2 * row]) + onesIn(halves[2 * row + 1]);
    return numberColumn('integer', counts, column.validity);
  }),
});

const BIT_AT = ['col any', 'pos integer'] as const;

export const bit_get = define({
  name: 'bit_get',
  aliases: ['getbit'],
  doc: 'The bit at a position, counted from 0 at the right.',
  params: BIT_AT,
  coerce: ([value, position]) => [whole(value), position],
  returns: 'byte',
  evaluate: byRowWith(({ args: [{ type }] }) => {
    const width = definitionOfType(type).range?.bits ?? 0;
    return (value: number | bigint, position: number) => {
      if (position >= 0 && position < width)
        return Number((BigInt(value) >> BigInt(position)) & 1n);
      throw invalidArgument(
        `The type ${type} has no bit at position ${position}. Give one from 0 to ${width - 1}.`,
      );
    };
  }),
});

export const getbit = exposeAs('getbit', BIT_AT);

export const BIT_FUNCTIONS = family(
  and,
  or,
  xor,
  bitwise_not,
  shiftleft,
  shiftright,
  shiftrightunsigned,
  ...SHIFT_OPERATORS,
  bit_count,
  bit_get,
);
