// Holds conditions, as filters and as columns, to three-valued logic on single values.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rowRange, take } from '../../../src/engine/columns/take.ts';
import { literal } from '../../../src/engine/expressions/expr.ts';
import { compareValues } from '../../../src/engine/types/values/compare.ts';
import {
  call,
  columnIn,
  evaluated,
  field,
  forAll,
  rowsWith,
  selected,
  WIDTHS,
} from '../../support/expressions.ts';

const around = (...edges) => edges.flatMap((edge) => [edge - 1n, edge, -edge, -edge - 1n]);
const CELLS = {
  boolean: [true, false],
  integer: [-(2 ** 31), -1, 0, 1, 2, 5000, 2 ** 31 - 1],
  float: [-1.5, 0, Math.fround(0.1), NaN],
  double: [
    -Infinity,
    -Number.MAX_VALUE,
    -Number.MIN_VALUE,
    -0,
    0,
    1,
    1 + Number.EPSILON,
    Infinity,
    NaN,
  ],
  long: around(1n, 2n ** 31n, 2n ** 53n),
  'decimal(30,2)': around(1n, 2n ** 31n, 2n ** 53n, 2n ** 64n),
  string: ['', 'a', 'ab', 'b', 'é', '\uffff', '😀'],
};
const HOLDS = {
  '=': (order) => order === 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

const connect = (decisive, parts) =>
  parts.includes(decisive) ? decisive : parts.includes(null) ? null : !decisive;
const compare = (name, a, b) =>
  a === null || b === null ? null : HOLDS[name](compareValues(a, b));

/** Each arbitrary gives an expression, and `of`, which calculates it for one row. */
function expressionsOf(type) {
  const constant = fc
    .option(fc.constantFrom(...CELLS[type]), { freq: 12 })
    .map((cell) => ({ expr: literal(cell, type), of: () => cell }));
  const column = fc.nat(1).map((id) => ({ expr: field(id, type), of: (row) => row[id] }));
  const plain = fc.oneof(column, constant);
  const node = (name, parts, calculate) => ({
    expr: call(name, ...parts.map(({ expr }) => expr)),
    of: (row) => calculate(...parts.map(({ of }) => of(row))),
  });
  const comparing = (left, right) =>
    fc
      .tuple(fc.constantFrom(...Object.keys(HOLDS)), left, right)
      .map(([name, ...sides]) => node(name, sides, (a, b) => compare(name, a, b)));
  const several = (part) => fc.array(part, { minLength: 2, maxLength: 4 });
  const among = (value, ...choices) =>
    connect(
      true,
      choices.map((choice) => compare('=', value, choice)),
    );
  const { condition } = fc.letrec((tie) => ({
    condition: fc.oneof(
      { maxDepth: 2 },
      comparing(column, constant),
      comparing(plain, plain),
      fc
        .tuple(column, several(constant))
        .map(([value, choices]) => node('in', [value, ...choices], among)),
      several(plain).map((parts) => node('in', parts, among)),
      column.map((part) => node('isnull', [part], (value) => value === null)),
      tie('condition').map((part) =>
        node('not', [part], (truth) => (truth === null ? null : !truth)),
      ),
      {
        weight: 3,
        arbitrary: several(tie('condition')).map((parts) =>
          node('and', parts, (...truths) => connect(false, truths)),
        ),
      },
      {
        weight: 2,
        arbitrary: several(tie('condition')).map((parts) =>
          node('or', parts, (...truths) => connect(true, truths)),
        ),
      },
    ),
  }));
  const branches = fc
    .tuple(
      fc.array(fc.tuple(condition, plain), { minLength: 1, maxLength: 3 }),
      fc.array(plain, { maxLength: 1 }),
    )
    .map(([pairs, otherwise]) =>
      node('when', [...pairs.flat(), ...otherwise], (...values) => {
        for (let i = 0; i + 1 < values.length; i += 2) if (values[i] === true) return values[i + 1];
        return otherwise.length > 0 ? values.at(-1) : null;
      }),
    );
  const firstValue = several(plain).map((parts) =>
    node('coalesce', parts, (...values) => values.find((value) => value !== null) ?? null),
  );
  const greatest = several(plain).map((parts) =>
    node('greatest', parts, (...values) =>
      values.reduce((best, value) => (compareValues(value, best) > 0 ? value : best)),
    ),
  );
  return { condition, choice: fc.oneof(branches, firstValue, greatest) };
}

function tableOf(type) {
  const widths = fc.array(fc.constantFrom(...WIDTHS), { minLength: 2, maxLength: 2 });
  const rows = fc.subarray([null, ...CELLS[type]], { minLength: 1 }).chain((cells) =>
    fc.array(fc.tuple(fc.constantFrom(...cells), fc.constantFrom(...cells)), {
      maxLength: 20,
      size: 'max',
    }),
  );
  return fc.tuple(rows, widths).map(([cells, chosen]) => ({
    rows: cells,
    columns: chosen.map((width, id) =>
      columnIn(
        type,
        cells.map((row) => row[id]),
        width,
      ),
    ),
  }));
}

test.each(Object.keys(CELLS))('conditions on %s select the rows where they hold', (type) =>
  forAll(200, tableOf(type), expressionsOf(type).condition, ({ rows, columns }, { expr, of }) => {
    const truths = rows.map(of);
    expect(evaluated(expr, columns)).toEqual(truths);
    expect(selected(expr, columns)).toEqual(rowsWith(truths, true));
    expect(selected(expr, columns, { wanted: false })).toEqual(rowsWith(truths, false));
  }),
);

test.each(Object.keys(CELLS))('CASE, coalesce and greatest choose among %s values', (type) =>
  forAll(80, tableOf(type), expressionsOf(type).choice, ({ rows, columns }, { expr, of }) => {
    expect(evaluated(expr, columns)).toEqual(rows.map(of));
  }),
);

const LARGE = 20_000;

test.each(['long', 'string'])(
  'a large batch of %s, whose conditions are reordered, gives the same rows',
  (type) =>
    forAll(25, tableOf(type), expressionsOf(type).condition, ({ rows, columns }, { expr, of }) => {
      fc.pre(rows.length > 0);
      const sources = rowRange(0, LARGE).map((row) => row % rows.length);
      const truths = rows.map(of);
      const expected = rowRange(0, LARGE).filter((row) => truths[sources[row]] === true);
      expect(
        selected(
          expr,
          columns.map((column) => take(column, sources)),
        ).join(),
      ).toBe(expected.join());
    }),
);

test('a guard keeps rows from a condition that would fail, however selective that is', () => {
  const cells = Array.from({ length: LARGE }, (_, row) => row % 100);
  const columns = [columnIn('integer', cells)];
  const divisor = field(0, 'integer');
  const isZero = call('=', divisor, literal(0, 'integer'));
  const isOne = call('>', call('/', literal(100, 'integer'), divisor), literal(99, 'integer'));
  const guarded = call('and', call('not', isZero), isOne);
  expect(selected(guarded, columns, { ansi: true })).toEqual(rowsWith(cells, 1));
  expect(rowsWith(evaluated(guarded, columns, true), true)).toEqual(rowsWith(cells, 1));
  expect(selected(call('or', isZero, isOne), columns, { ansi: true })).toHaveLength(LARGE / 50);
  expect(() => selected(call('and', isOne, call('not', isZero)), columns, { ansi: true })).toThrow(
    /divides by zero/,
  );
});
