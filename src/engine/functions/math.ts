import { columnOf } from '../columns/build.ts';
import { numberColumn } from '../columns/column.ts';
import type { ColumnData, NumberArray, NumberColumn } from '../columns/column.ts';
import { integralColumn } from '../columns/integrals.ts';
import { asDoubles, narrowest } from '../columns/longs.ts';
import { valuesOf } from '../columns/read.ts';
import { unfilled } from '../columns/scratch.ts';
import { isWholeColumn, wholeNumbersOf } from '../columns/wholes.ts';
import { castTo } from '../expressions/coerce.ts';
import { byColumn, byDouble, byTwoDoubles } from '../expressions/evaluators.ts';
import { literal } from '../expressions/expr.ts';
import { makeCall } from '../expressions/make-call.ts';
import { definitionOfType, isIntegral } from '../types/data-type.ts';
import { overflow } from './ansi.ts';
import { define, exposeAs, family, printedAs } from './define.ts';
import type { ColumnFunction } from './define.ts';
import type { Definition } from '../expressions/definitions.ts';

const ONE_DOUBLE = ['col double'] as const;

export function ofDouble(
  name: string,
  doc: string,
  compute: (value: number) => number | null,
  printed = name.toUpperCase(),
): ColumnFunction<typeof ONE_DOUBLE> {
  const evaluate = byDouble(compute);
  return define({
    name,
    doc,
    params: ONE_DOUBLE,
    nullable: true,
    format: printedAs(printed),
    evaluate,
  });
}

function above(
  bound: number,
  compute: (value: number) => number,
): (value: number) => number | null {
  return (value) => (value <= bound ? null : compute(value));
}

export const sqrt = ofDouble('sqrt', 'The square root.', Math.sqrt);
export const cbrt = ofDouble('cbrt', 'The cube root.', Math.cbrt);
export const exp = ofDouble('exp', 'e to the power of the value.', Math.exp);
export const expm1 = ofDouble('expm1', 'e to the power of the value, less one.', Math.expm1);
export const ln = ofDouble(
  'ln',
  'The natural logarithm; null unless positive.',
  above(0, Math.log),
  'ln',
);
export const log10 = ofDouble('log10', 'The logarithm to base 10.', above(0, Math.log10));
export const log2 = ofDouble(
  'log2',
  'The logarithm to base 2.',
  above(0, (x) => Math.log(x) / Math.LN2),
);
export const log1p = ofDouble('log1p', 'The natural logarithm of one more.', above(-1, Math.log1p));
export const sin = ofDouble('sin', 'The sine of an angle in radians.', Math.sin);
export const cos = ofDouble('cos', 'The cosine of an angle in radians.', Math.cos);
export const tan = ofDouble('tan', 'The tangent of an angle in radians.', Math.tan);
export const asin = ofDouble('asin', 'The inverse sine, in radians.', Math.asin);
export const acos = ofDouble('acos', 'The inverse cosine, in radians.', Math.acos);
export const atan = ofDouble('atan', 'The inverse tangent, in radians.', Math.atan);
export const sinh = ofDouble('sinh', 'The hyperbolic sine.', Math.sinh);
export const cosh = ofDouble('cosh', 'The hyperbolic cosine.', Math.cosh);
export const tanh = ofDouble('tanh', 'The hyperbolic tangent.', Math.tanh);
export const degrees = ofDouble('degrees', 'Radians as degrees.', (x) => x * (180 / Math.PI));
export const radians = ofDouble('radians', 'Degrees as radians.', (x) => x * (Math.PI / 180));
export const signum = ofDouble('signum', '-1, 0 or 1, by the sign of the value.', Math.sign);
export const sign = ofDouble('sign', 'The same as `signum`.', Math.sign, 'sign');

export const log = define({
  name: 'log',
  doc: 'The natural logarithm, or with two arguments the logarithm to the base given first.',
  params: ['arg1 double', 'arg2? double'],
  rewrite: (args) => {
    const [first, second] = args.map((arg) => makeCall('ln', [arg]));
    return second ? makeCall('/', [second, first]) : first;
  },
  format: (args) => printedAs(args.length > 1 ? 'LOG' : 'ln')(args),
});

export const pow = define({
  name: 'pow',
  aliases: ['power'],
  doc: 'The first value to the power of the second.',
  params: ['col1 double', 'col2 double'],
  format: printedAs('POWER'),
  evaluate: byTwoDoubles(Math.pow),
});

export const power = exposeAs('power', ['col1 double', 'col2 double']);

export const atan2 = define({
  name: 'atan2',
  doc: 'The angle of the point whose y and x are given, in radians.',
  params: ['col1 double', 'col2 double'],
  format: printedAs('ATAN2'),
  evaluate: byTwoDoubles((y, x) => Math.atan2(y + 0, x + 0)),
});

export const hypot = define({
  name: 'hypot',
  doc: 'The distance of a point from the origin, given its x and y.',
  params: ['col1 double', 'col2 double'],
  format: printedAs('HYPOT'),
  evaluate: byTwoDoubles(Math.hypot),
});

function sizesOf(values: NumberArray): Float64Array {
  const doubles = asDoubles(values);
  const sizes = unfilled(Float64Array, doubles.length);
  for (let row = 0; row < sizes.length; row++) sizes[row] = Math.abs(doubles[row]);
  return sizes;
}

function absolute(column: ColumnData, ansi: boolean): ColumnData {
  const { type, validity } = column;
  if (type === 'double')
    return numberColumn(type, sizesOf((column as NumberColumn).values), validity);
  const wholes = wholeNumbersOf(column);
  const sizes = wholes && narrowest(sizesOf(wholes));
  if (sizes && isWholeColumn(column)) return { ...column, values: sizes };
  const { range } = definitionOfType(type);
  const fitted = sizes && range && integralColumn(type, sizes, validity);
  if (fitted) return fitted;
  const cells = (valuesOf(column) as (number | bigint | null)[]).map((value) => {
    const isLeast = range !== undefined && value !== null && value <= range.least;
    if (isLeast && ansi) throw overflow(`abs(${value})`, type);
    // The least whole number of a type has no opposite, and stays as it is.
    if (value === null || isLeast) return value;
    return typeof value === 'number' ? Math.abs(value) : value < 0n ? -value : value;
  });
  return columnOf(type, cells);
}

export const abs = define({
  name: 'abs',
  doc: 'The absolute value.',
  params: ['col numeric'],
  evaluate: byColumn(([column], _, { ansi }) => absolute(column, ansi)),
});

export const pmod = define({
  name: 'pmod',
  doc: 'The remainder, made positive by adding the divisor.',
  params: ['dividend any', 'divisor any'],
  rewrite: ([dividend, divisor]) => {
    const remainder = makeCall('%', [dividend, divisor]);
    // Spark adds the narrower types as integers, so they do not wrap around.
    const widened =
      isIntegral(remainder.type) && remainder.type !== 'long'
        ? castTo(remainder, 'integer')
        : remainder;
    const lifted = makeCall('%', [makeCall('+', [widened, divisor]), divisor]);
    const isNegative = makeCall('<', [remainder, literal(0, 'integer')]);
    return makeCall('when', [isNegative, castTo(lifted, remainder.type), remainder]);
  },
});

const mod: Definition = {
  name: 'mod',
  doc: 'The remainder, with the sign of the dividend. SQL only.',
  params: ['dividend any', 'divisor any'],
  rewrite: (args) => makeCall('%', args),
};

export const pi = define({
  name: 'pi',
  doc: 'The number π.',
  params: [],
  format: printedAs('PI'),
  rewrite: () => literal(Math.PI, 'double'),
});

export const e = define({
  name: 'e',
  doc: "Euler's number.",
  params: [],
  format: printedAs('E'),
  rewrite: () => literal(Math.E, 'double'),
});

export const MATH_FUNCTIONS = family(
  sqrt,
  cbrt,
  exp,
  expm1,
  ln,
  log10,
  log2,
  log1p,
  sin,
  cos,
  tan,
  asin,
  acos,
  atan,
  sinh,
  cosh,
  tanh,
  degrees,
  radians,
  signum,
  sign,
  log,
  pow,
  atan2,
  hypot,
  abs,
  pmod,
  mod,
  pi,
  e,
);
