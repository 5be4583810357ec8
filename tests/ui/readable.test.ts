import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exactRows } from '../../src/notebook/exact-rows.ts';
import { categoryAxis, numberTick } from '../../src/ui/charts/axes.ts';
import { pairChart } from '../../src/ui/charts/pairs.ts';
import { profileOf } from '../../src/ui/data/profile.ts';
import { columnsFault, saveTable } from '../../src/ui/data/save-table.ts';
import { csvOf } from '../../src/ui/parts/download.ts';
import { exactText, roundingFor, shortenedApart } from '../../src/ui/parts/labels.ts';
import { useCluster } from '../support/cluster.ts';

const spark = await useCluster();

test.each([
  ['-6.200012D', '-6.200012'],
  ['1.5e-12', '1.5e-12'],
  ['2024', '2024'],
  ['9007199254740993', '9007199254740993'],
  ['12345678901234567.891BD', '12345678901234567.891'],
  ['CAST(0.1 AS FLOAT)', '0.1'],
  ["CAST('NaN' AS FLOAT)", 'NaN'],
  ["TIMESTAMP '2024-03-01 10:00:00.000001'", '2024-03-01 10:00:00.000001'],
  ["TIMESTAMP '2024-03-01 00:00:00'", '2024-03-01 00:00:00'],
  ["DATE '2024-03-01'", '2024-03-01'],
  ["CAST('hi' AS BINARY)", '0x6869'],
  ["array(double('NaN'), NULL)", '[NaN, null]'],
  ["array('a, b', 'null', NULL)", '["a, b", "null", null]'],
  ['struct(array(0.1F) AS float, 1 AS `a: b`)', '{float: ["0.1"], a: b: 1}'],
  ['NULL', 'null'],
  ["'null'", '"null"'],
  ["''", '""'],
  ["'Bogor '", '"Bogor "'],
  ["'a\\nb'", '"a\\nb"'],
  ["'a\u00a0b'", '"a\\u{a0}b"'],
  [`'"Good"'`, '"Good"'],
])('%s is shown as %s', async (sql, text) => {
  const [[cell]] = await exactRows(await spark.sql(`SELECT ${sql}`), 1);
  expect(exactText(cell)).toBe(text);
});

test('no text looks like another, or like null', () => {
  const text = fc.string({
    unit: fc.constantFrom('"', ' ', '\\', 'n', '\n', 'null'),
    maxLength: 4,
  });
  fc.assert(
    fc.property(text, (cell) => {
      const shown = exactText(cell);
      expect(shown).not.toBe('null');
      if (shown !== cell) expect(exactText(shown)).not.toBe(shown);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('rounding and shortening keep values apart', () => {
  const close = [-6.200012, -6.200049, 1 / 3];
  expect(close.map(roundingFor(close))).toEqual(['-6.20001', '-6.20005', '0.33333']);
  const names = ['Kabupaten Bogor, north', 'Kabupaten Bogor, south', 'Kota Medan and more', 'Bali'];
  expect(shortenedApart(names, 12)).toEqual([
    'Kabu…, north',
    'Kabu…, south',
    'Kota Medan …',
    'Bali',
  ]);
  const crossed = ['Bogor', 'Garut'].flatMap((town) =>
    ['north', 'south'].map((side) => `Kabupaten ${town}, ${side}`),
  );
  expect(new Set(shortenedApart(crossed, 12)).size).toBe(4);
});

test.each([
  [[2020, 2021], '2020 2021'],
  [[0, 20_000], '0 20K'],
  [[100_001, 100_002], '100001 100002'],
  [[-6.20001, -6.20002], '-6.20001 -6.20002'],
  [[1e-9, 1e18], '1e-9 1e+18'],
])('the ticks %j read %s', (ticks, text) => {
  expect(ticks.map(numberTick).join(' ')).toBe(text);
});

test('an axis of names writes all of a few, and some of many', () => {
  const names = Array.from({ length: 260 }, (_, i) => `Product number ${i}`);
  expect(categoryAxis(names.slice(0, 3), 800, 58).scale.ticks).toEqual([0, 1, 2]);
  expect(categoryAxis(names, 300, 58).scale.ticks.length).toBeLessThan(9);
});

test("a chart's download has its rows as they are, drawn or not", () => {
  const rows = [
    [-6.200012, '-9007199254740993'],
    [2, null],
  ];
  const chart = pairChart({ kind: 'bars', title: 'y', isDated: false, columns: ['x', 'y'], rows });
  expect(csvOf(chart.data)).toBe('x,y\n-6.200012,-9007199254740993\n2,\n');
  expect(chart.note).toBe('Not drawn: 1 row with a missing value.');
});

test.each([
  ['(-6.200012D), (-6.200049D)', { summary: '-6.20005 to -6.20001' }],
  ['(123456.7), (123457.9)', { summary: '123456.7 to 123457.9' }],
  ['(9007199254740993), (9007199254740995)', { summary: '9007199254740993 to 9007199254740995' }],
  ["(1D), (double('NaN')), (NULL)", { summary: 'always 1', nulls: 1, nonFinite: 1 }],
  ["(''), (''), ('a')", { summary: 'most often ""' }],
  [
    "(DATE '2024-03-01'), (DATE '2024-03-02')",
    {
      bars: [
        { label: 'from 2024-03-01', count: 1 },
        { label: 'from 2024-03-02', count: 1 },
      ],
    },
  ],
  [
    "(TIMESTAMP '2024-03-01 08:00:00'), (TIMESTAMP '2024-03-01 09:30:00')",
    { summary: '2024-03-01 08:00:00 to 2024-03-01 09:30:00' },
  ],
])('the profile of %s', async (values, expected) => {
  const column = await spark.sql(`SELECT * FROM VALUES ${values} AS t(v)`);
  expect(await profileOf(column, {})).toMatchObject(expected);
});

test('a result is saved only under a free name that SQL can read', async () => {
  const result = await spark.sql('SELECT count(*), 1.5 AS `a b` FROM VALUES (1), (2) AS t(v)');
  await saveTable(spark, result, 'kept');
  await expect(saveTable(spark, spark.range(5), 'KEPT')).rejects.toThrow('already a table');
  await expect(saveTable(spark, result, 'order')).rejects.toThrow('a word of SQL');
  await expect(saveTable(spark, result, 'my table')).rejects.toThrow('only letters');
  expect(await exactRows(await spark.sql('SELECT * FROM kept'), 9)).toEqual([[2, 1.5]]);
  expect(columnsFault(['id', 'n', 'ID'])).toContain('more than one column named "id"');
});
