import fc from 'fast-check';
import { expect, test } from 'vitest';
import { columnOf } from '../../../src/engine/columns/build.ts';
import { JoinTable } from '../../../src/engine/compute/join/join-table.ts';

const among = (...values) => fc.constantFrom(...values, null);

/** The ranges reach each kind of index, and the two sides may hold one type in different widths. */
const KEYS = [
  ['integer', among(-2, -1, 0, 1, 2)],
  ['integer', among(0, 31, 32, 63, 64, 1_000_000, 1_000_001)],
  ['integer', among(-(2 ** 31), 0, 5, 2 ** 31 - 1)],
  ['long', among(1n, 2n, 2n ** 32n + 1n, -(2n ** 32n) + 2n)],
  ['long', among(1n, 2n ** 53n - 1n, 2n ** 53n, 2n ** 53n + 1n, -(2n ** 63n))],
  ['decimal(38,2)', among(0n, 150n, 2n ** 40n, 10n ** 30n, 10n ** 30n + 1n)],
  ['double', among(0, -0, NaN, 1.5, Infinity)],
  ['boolean', among(true, false)],
  ['string', among('', 'a', 'ab', 'é')],
  ['array<integer>', among([], [1], [1, null], [1, 2])],
];

const textOf = (value) =>
  JSON.stringify(value, (_, part) => (typeof part === 'object' ? part : `${part}`));

const joins = fc.array(fc.constantFrom(...KEYS), { maxLength: 3 }).chain((keys) => {
  const side = fc.array(fc.tuple(...keys.map(([, values]) => values)), { maxLength: 25 });
  return fc.record({
    types: fc.constant(keys.map(([type]) => type)),
    nullSafe: fc.tuple(...keys.map(() => fc.boolean())),
    build: side,
    probe: side,
  });
});

test('a join table gives the pairs that a nested loop does, in its order', () => {
  fc.assert(
    fc.property(joins, ({ types, nullSafe, build, probe }) => {
      const batchOf = (rows) => ({
        length: rows.length,
        columns: types.map((type, i) =>
          columnOf(
            type,
            rows.map((row) => row[i]),
          ),
        ),
      });
      const matches = (a, b) =>
        a.every((value, i) => (value !== null || nullSafe[i]) && textOf(value) === textOf(b[i]));
      const expected = probe.flatMap((own, i) =>
        build.flatMap((other, j) => (matches(own, other) ? [[i, j]] : [])),
      );
      const table = new JoinTable(batchOf(build), nullSafe);
      for (const [i, screen] of table.screens.entries()) {
        const passed = screen?.passing(batchOf(probe).columns[i], null);
        if (passed)
          expect([...passed]).toEqual(expect.arrayContaining(expected.map(([row]) => row)));
      }
      const most = Math.max(probe.length, 1);
      const isAccepted = (row, other) => (row + other) % 3 === 0;
      const any = table.anyMatches(
        table.index.find(batchOf(probe)),
        most,
        ({ probeRows, buildRows }) =>
          Int32Array.from(probeRows.keys()).filter((i) => isAccepted(probeRows[i], buildRows[i])),
      );
      expect([...any].map((other, row) => other >= 0 && isAccepted(row, other))).toEqual(
        probe.map((_, row) => expected.some((pair) => pair[0] === row && isAccepted(...pair))),
      );
      const pieces = [...table.matches(table.index.find(batchOf(probe)), most)];
      expect(pieces.every(({ probeRows }) => probeRows.length <= most)).toBe(true);
      expect(
        pieces.flatMap(({ probeRows, buildRows }) =>
          [...probeRows].map((row, i) => [row, buildRows[i]]),
        ),
      ).toEqual(expected);
    }),
    { seed: 16, numRuns: 1500 },
  );
});
