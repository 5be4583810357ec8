// Holds the paths in doubles to plain bigint calculations, in every width of array.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { concat } from '../../../src/engine/columns/concat.ts';
import { pack, unpack } from '../../../src/engine/columns/pack.ts';
import { valuesOf } from '../../../src/engine/columns/read.ts';
import { groupRows } from '../../../src/engine/compute/group-rows.ts';
import { hashRows } from '../../../src/engine/compute/hash-rows.ts';
import { castTo } from '../../../src/engine/expressions/coerce.ts';
import { definitionOf } from '../../../src/engine/expressions/definitions.ts';
import { literal } from '../../../src/engine/expressions/expr.ts';
import { decimalParts } from '../../../src/engine/types/data-type.ts';
import { caster } from '../../../src/engine/types/values/cast.ts';
import {
  call,
  columnIn,
  evaluated,
  field,
  forAll,
  wholeCells,
  WIDTHS,
} from '../../support/expressions.ts';

const ROWS = 6;
const DECIMALS = [
  'decimal(4,2)',
  'decimal(9,0)',
  'decimal(15,2)',
  'decimal(18,6)',
  'decimal(25,2)',
  'decimal(38,10)',
  'decimal(38,0)',
];
const BITS = { integer: 32, long: 64 };

const size = (value) => (value < 0n ? -value : value);
const ten = (power) => 10n ** BigInt(power);
const scaleOf = (type) => (type in BITS ? 0 : decimalParts(type).scale);
const asCell = (type, value) => (type === 'integer' && value !== null ? Number(value) : value);

function halfUp(top, bottom) {
  const rounded = (2n * size(top) + size(bottom)) / (2n * size(bottom));
  return top < 0n !== bottom < 0n ? -rounded : rounded;
}

function operandOf(type) {
  const most =
    type in BITS ? 2n ** BigInt(BITS[type] - 1) - 1n : ten(decimalParts(type).precision) - 1n;
  const least = type in BITS ? -most - 1n : -most;
  return fc
    .tuple(wholeCells(least, most, ROWS), fc.constantFrom(...WIDTHS))
    .map(([wholes, width]) => {
      const cells = wholes.map((value) => asCell(type, value));
      return { type, wholes, cells, column: columnIn(type, cells, width) };
    });
}

const operand = (types) => fc.constantFrom(...types).chain(operandOf);
const pairOfOneType = (types) =>
  fc.constantFrom(...types).chain((type) => fc.tuple(operandOf(type), operandOf(type)));
const constantSide = fc.constantFrom(-1, -1, 0, 1);

/** The two sides as expressions and as values by row, with one of them perhaps a constant. */
function sidesOf(operands, constant) {
  return operands.map(({ type, cells, wholes }, i) =>
    i === constant
      ? { expr: literal(cells[0], type), wholes: wholes.map(() => wholes[0]) }
      : { expr: field(i, type), wholes },
  );
}

/** `FAILS` marks a row that is null, or else wraps, but is an error in ANSI mode. */
const FAILS = Symbol('fails');

function expectInBothModes(expr, columns, results, lenient = () => null) {
  expect(evaluated(expr, columns)).toEqual(
    results.map((result, row) => (result === FAILS ? lenient(row) : result)),
  );
  if (results.includes(FAILS)) expect(() => evaluated(expr, columns, true)).toThrow(/ansi/);
  else expect(evaluated(expr, columns, true)).toEqual(results);
}

function decimalResult(operator, a, b, [left, right], type) {
  if (a === null || b === null) return null;
  if (b === 0n && '/%'.includes(operator)) return FAILS;
  const x = a * ten(scaleOf(right));
  const y = b * ten(scaleOf(left));
  const unit = ten(scaleOf(left) + scaleOf(right));
  const top = {
    '+': () => x + y,
    '-': () => x - y,
    '*': () => a * b,
    '/': () => x,
    '%': () => x % y,
  }[operator]();
  const result = halfUp(top * ten(scaleOf(type)), operator === '/' ? y : unit);
  return size(result) < ten(decimalParts(type).precision) ? result : FAILS;
}

test.each([...'+-*/%'])('decimal %s is exact', (operator) =>
  forAll(250, operand(DECIMALS), operand(DECIMALS), constantSide, (left, right, constant) => {
    const [a, b] = sidesOf([left, right], constant);
    const expr = call(operator, a.expr, b.expr);
    const results = a.wholes.map((value, row) =>
      decimalResult(operator, value, b.wholes[row], [left.type, right.type], expr.type),
    );
    expectInBothModes(expr, [left.column, right.column], results);
  }),
);

test('a quotient that is then rounded is rounded twice, as in Spark', () =>
  forAll(400, operand(DECIMALS), operand(DECIMALS), fc.nat(8), (left, right, places) => {
    const quotient = call('/', field(0, left.type), field(1, right.type));
    const dropped = Math.max(0, scaleOf(quotient.type) - places);
    const exact = left.wholes.map((value, row) => {
      const result = decimalResult(
        '/',
        value,
        right.wholes[row],
        [left.type, right.type],
        quotient.type,
      );
      return result === FAILS ? null : result;
    });
    const columns = [left.column, right.column];
    expect(evaluated(call('round', quotient, literal(places, 'integer')), columns)).toEqual(
      exact.map((value) => value && halfUp(value, ten(dropped))),
    );
    const type = `decimal(12,${places})`;
    expect(evaluated(castTo(quotient, type), columns)).toEqual(
      exact.map((value) => caster(quotient.type, type, false)(value)),
    );
  }));

test('a quotient just under a tie is carried over it by the first rounding', () => {
  const quotient = call('/', field(0, 'decimal(38,0)'), field(1, 'decimal(38,0)'));
  const columns = [
    columnIn('decimal(38,0)', [4_999_996n]),
    columnIn('decimal(38,0)', [10_000_000n]),
  ];
  expect(evaluated(quotient, columns)).toEqual([500_000n]);
  expect(evaluated(call('round', quotient), columns)).toEqual([1n]);
});

test.each(['+', '-', '*', '%', 'div'])(
  'integer and long %s wraps, or fails in ANSI mode',
  (operator) =>
    forAll(200, pairOfOneType(Object.keys(BITS)), constantSide, (operands, constant) => {
      const [a, b] = sidesOf(operands, constant);
      const expr = call(operator, a.expr, b.expr);
      const exact = a.wholes.map((x, row) => {
        const y = b.wholes[row];
        if (x === null || y === null) return null;
        if (y === 0n && ['%', 'div'].includes(operator)) return FAILS;
        return {
          '+': () => x + y,
          '-': () => x - y,
          '*': () => x * y,
          '%': () => x % y,
          div: () => x / y,
        }[operator]();
      });
      const wrapped = exact.map((value) =>
        typeof value === 'bigint' ? BigInt.asIntN(BITS[expr.type], value) : null,
      );
      const results = exact.map((value, row) =>
        value === wrapped[row] ? asCell(expr.type, value) : FAILS,
      );
      expectInBothModes(
        expr,
        operands.map(({ column }) => column),
        results,
        (row) => asCell(expr.type, wrapped[row]),
      );
    }),
);

const EXACT_TYPES = [...DECIMALS, 'integer', 'long'];

function expectCastOfEachCell({ type, cells, column }, to) {
  const expr = castTo(field(0, type), to);
  const strict = cells.map((cell) =>
    cell === null ? null : (caster(type, to, true)(cell) ?? FAILS),
  );
  expectInBothModes(expr, [column], strict, (row) => caster(type, to, false)(cells[row]));
}

test('a column of exact numbers is cast as its single values are', () =>
  forAll(
    600,
    operand(EXACT_TYPES),
    fc.constantFrom(...EXACT_TYPES, 'double', 'float'),
    expectCastOfEachCell,
  ));

const double = fc.oneof(
  { weight: 6, arbitrary: fc.integer({ min: -99_999, max: 99_999 }).map((n) => n / 1000) },
  fc.constantFrom(-0, -0.001, 1.005, 2.5, 2 ** 31, -(2 ** 31) - 0.5, 2 ** 53, NaN, Infinity),
  fc.double(),
);
const doubles = fc.array(fc.option(double), { minLength: 3, maxLength: 3 });

test('a column of doubles is cast as its single values are', () =>
  forAll(500, doubles, fc.constantFrom(...EXACT_TYPES, 'float'), (cells, to) =>
    expectCastOfEachCell({ type: 'double', cells, column: columnIn('double', cells) }, to),
  ));

test('doubles are rounded by the digits that they print with', () =>
  forAll(
    200,
    fc.array(fc.integer({ min: -99_999, max: 99_999 }), { minLength: 1 }),
    (thousandths) => {
      const columns = [
        columnIn(
          'double',
          thousandths.map((n) => n / 1000),
        ),
      ];
      const value = field(0, 'double');
      const expected = (compute) => thousandths.map(compute);
      expect(evaluated(call('round', value, literal(2, 'integer')), columns)).toEqual(
        expected((n) => Number(halfUp(BigInt(n), 10n)) / 100),
      );
      expect(evaluated(call('floor', value), columns)).toEqual(
        expected((n) => BigInt(Math.floor(n / 1000))),
      );
      expect(evaluated(call('ceil', value), columns)).toEqual(
        expected((n) => BigInt(Math.ceil(n / 1000))),
      );
    },
  ));

const floorOf = (value, unit) => (value - (((value % unit) + unit) % unit)) / unit;
const ROUNDINGS = {
  round: halfUp,
  floor: floorOf,
  ceil: (value, unit) => -floorOf(-value, unit),
  bround(value, unit) {
    const away = halfUp(value, unit);
    return 2n * size(value % unit) === unit && away % 2n !== 0n ? value / unit : away;
  },
};

test.each(Object.keys(ROUNDINGS))('%s of decimals is exact', (name) =>
  forAll(
    150,
    operand(DECIMALS.slice(0, -1)),
    fc.integer({ min: -2, max: 7 }),
    ({ type, wholes, column }, places) => {
      const unit = ten(Math.max(0, scaleOf(type) - places));
      expect(evaluated(call(name, field(0, type), literal(places, 'integer')), [column])).toEqual(
        wholes.map((value) => value && ROUNDINGS[name](value, unit) * ten(Math.max(0, -places))),
      );
    },
  ),
);

test('abs is exact, and the least integer or long has none', () =>
  forAll(150, operand(EXACT_TYPES), ({ type, wholes, cells, column }) => {
    const isLeast = (value) => type in BITS && value === -(2n ** BigInt(BITS[type] - 1));
    const results = wholes.map((value) =>
      isLeast(value) ? FAILS : asCell(type, value && size(value)),
    );
    expectInBothModes(call('abs', field(0, type)), [column], results, (row) => cells[row]);
  }));

test('sums are exact beyond 2^53', () =>
  forAll(
    500,
    operand(EXACT_TYPES),
    fc.constantFrom(1, 2),
    fc.boolean(),
    ({ type: from, wholes, column }, count, ansi) => {
      const { type } = call('sum', field(0, from));
      const ids = Int32Array.from(wholes, (_, row) => row % count);
      const sums = new Array(count).fill(null);
      wholes.forEach((value, row) => {
        if (value !== null) sums[ids[row]] = (sums[ids[row]] ?? 0n) + value;
      });
      const run = () =>
        valuesOf(definitionOf('sum').aggregate.partial([column], { ids, count }, { type, ansi }));
      const wrapped = sums.map((sum) => (sum && type === 'long' ? BigInt.asIntN(64, sum) : sum));
      const overflows = sums.some(
        (sum, id) => (ansi && sum !== wrapped[id]) || size(sum ?? 0n) >= ten(38),
      );
      if (overflows) expect(run).toThrow(/too large/);
      else expect(run()).toEqual(wrapped);
    },
  ));

test('batches of different widths join up, group, hash and pack alike', () =>
  forAll(200, pairOfOneType([...DECIMALS, 'long']), ([first, second]) => {
    const { type } = first;
    const cells = [...first.cells, ...second.cells];
    const joined = concat([first.column, second.column]);
    expect(valuesOf(joined)).toEqual(cells);
    const distinct = [...new Set(cells)];
    expect([...groupRows([joined], cells.length).ids]).toEqual(
      cells.map((cell) => distinct.indexOf(cell)),
    );
    expect(hashRows([first.column], ROWS)).toEqual(
      hashRows([columnIn(type, first.cells, 'wide')], ROWS),
    );
    const runs = unpack(pack({ length: ROWS, columns: [first.column] }, Int32Array.of(0, 1, ROWS)));
    expect(runs.flatMap(({ columns }) => valuesOf(columns[0]))).toEqual(first.cells);
  }));
