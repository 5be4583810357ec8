import fc from 'fast-check';
import { expect, test } from 'vitest';
import { columnOf } from '../../../src/engine/columns/build.ts';
import { concat } from '../../../src/engine/columns/concat.ts';
import { valuesOf } from '../../../src/engine/columns/read.ts';
import { take } from '../../../src/engine/columns/take.ts';
import { groupRows } from '../../../src/engine/compute/group-rows.ts';
import { sortRows } from '../../../src/engine/compute/sort-rows.ts';
import { compareValues } from '../../../src/engine/types/values/compare.ts';

const VALUES = {
  boolean: fc.boolean(),
  integer: fc.oneof(fc.integer(), fc.nat(3)),
  long: fc.oneof(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.bigInt(-2n, 2n)),
  double: fc.oneof(fc.double(), fc.constantFrom(0, -0, NaN, 1)),
  'decimal(30,2)': fc.bigInt(-(10n ** 29n), 10n ** 29n),
  string: fc.oneof(fc.string({ unit: 'grapheme', maxLength: 3 }), fc.constantFrom('', 'a', 'ab')),
  'array<integer>': fc.array(fc.option(fc.nat(2)), { maxLength: 2 }),
};

const column = (length) =>
  fc.constantFrom(...Object.keys(VALUES)).chain((type) =>
    fc.record({
      type: fc.constant(type),
      cells: fc.array(fc.option(VALUES[type]), { minLength: length, maxLength: length }),
    }),
  );
const table = fc
  .nat(150)
  .chain((length) => fc.array(column(length), { minLength: 1, maxLength: 3 }));
const check = (property) => fc.assert(property, { seed: 7, numRuns: 150 });

test('cutting a column and joining it again gives its values back', () =>
  check(
    fc.property(column(20), fc.nat(20), ({ type, cells }, cut) => {
      const joined = concat([
        columnOf(type, cells.slice(0, cut)),
        columnOf(type, cells.slice(cut)),
      ]);
      expect(valuesOf(take(joined, Int32Array.from(cells.keys()).reverse()))).toEqual(
        cells.toReversed(),
      );
    }),
  ));

test('the radix sort agrees with a stable comparison sort', () =>
  check(
    fc.property(table, fc.boolean(), fc.boolean(), (columns, descending, nullsFirst) => {
      const rows = [...columns[0].cells.keys()];
      const order = (a, b) =>
        a === null || b === null
          ? compareValues(a, b) * (nullsFirst ? 1 : -1)
          : compareValues(a, b) * (descending ? -1 : 1);
      const expected = rows.toSorted(
        (a, b) => columns.map(({ cells }) => order(cells[a], cells[b])).find(Boolean) ?? 0,
      );
      const keys = columns.map(({ type, cells }) => columnOf(type, cells));
      expect([
        ...sortRows(
          keys,
          keys.map(() => ({ descending, nullsFirst })),
          rows.length,
        ),
      ]).toEqual(expected);
    }),
  ));

test('rows share a group exactly when their keys are equal', () =>
  check(
    fc.property(table, (columns) => {
      const rows = [...columns[0].cells.keys()];
      const { ids, firstRows } = groupRows(
        columns.map(({ type, cells }) => columnOf(type, cells)),
        rows.length,
      );
      const firstEqual = (row) =>
        rows.find((other) =>
          columns.every(({ cells }) => compareValues(cells[row], cells[other]) === 0),
        );
      expect(rows.map((row) => firstRows[ids[row]])).toEqual(rows.map(firstEqual));
    }),
  ));
