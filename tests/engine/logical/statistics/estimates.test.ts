import { expect, test } from 'vitest';
import { refTo } from '../../../../src/engine/expressions/expr.ts';
import { Estimates } from '../../../../src/engine/logical/statistics/estimates.ts';
import { functions as F } from '../../../../src/index.ts';
import { useCluster } from '../../../support/cluster.ts';

const spark = await useCluster();

const rowsOf = (df) => new Estimates().rows(df.plan);
const distinctOf = (df, name) =>
  new Estimates().distinct(df.plan, [refTo(df.plan.output.find((field) => field.name === name))]);

/** An estimate is good enough within a factor of 1.5. */
function expectNear(estimate, truth) {
  expect(estimate).toBeGreaterThan(truth / 1.5);
  expect(estimate).toBeLessThan(truth * 1.5);
}

// Four lines an order, lying together. A part has one of two suppliers.
const lines = spark.createDataFrame(
  Array.from({ length: 40_000 }, (_, row) => {
    const part = (row * 7919) % 1000;
    return [(row >> 2) * 10, part, (part + ((row / 1000) & 1)) % 100, `kind ${row % 8}`];
  }),
  'orderId int, part int, supplier int, kind string',
);

test.each([
  ['orderId', 10_000],
  ['part', 1000],
  ['kind', 8],
])('the distinct values of %s are told from a sample', (name, truth) =>
  expectNear(distinctOf(lines, name), truth),
);

test.each([
  ["kind LIKE '%3'", 5000],
  ['part < 100 AND part < 200', 4000],
  ['part < 10 OR part >= 900', 4400],
])('%s is tried on the sample', (condition, truth) =>
  expectNear(rowsOf(lines.filter(condition)), truth),
);

test('a join on a compound key keeps the rows of the table that refers to it', () => {
  const offers = spark.createDataFrame(
    Array.from({ length: 2000 }, (_, row) => [row >> 1, ((row >> 1) + (row & 1)) % 100]),
    'p int, s int',
  );
  expectNear(rowsOf(lines.join(offers, F.expr('part = p AND supplier = s'))), 40_000);
});

test('a range on both keys of a join counts once', () => {
  const parts = spark.range(1000).filter('id < 100');
  expectNear(rowsOf(lines.filter('part < 100').join(parts, F.expr('part = id'))), 4000);
});

test('files say what opening them has learnt', async () => {
  const csv = await spark.read.csv(new File([`n\n${'1\n'.repeat(300)}`], 'ones.csv'));
  expectNear(rowsOf(csv), 300);
  await lines.write.parquet('/lines');
  const parquet = await spark.read.parquet('/lines');
  expect(rowsOf(parquet)).toBe(40_000);
  expectNear(distinctOf(parquet, 'part'), 1000);
  expectNear(rowsOf(parquet.filter('part >= 750')), 10_000);
});
