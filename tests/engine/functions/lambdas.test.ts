import { expect, test } from 'vitest';
import { functions as F, toPySpark, Window } from '../../../src/index.ts';
import { useCluster } from '../../support/cluster.ts';

const spark = await useCluster();
const table = spark.createDataFrame([[2, [1, 2, 3]]], 'n int, a array<int>');

test('a lambda is exported as one, with names that hide nothing', async () => {
  const result = table.selectExpr('transform(a, F -> filter(a, (`b c`, i) -> `b c` < F + n)) r');
  const script = await (await toPySpark({ results: { result } })).files['job.py'].text();
  expect(script.replace(/\s+/g, '').replaceAll(',)', ')')).toContain(
    'F.transform("a",lambdax:F.filter("a",lambdax2,y2:x2<x+F.col("n")))',
  );
});

test('a function that returns no column is refused', () => {
  expect(() => F.transform('a', () => 1)).toThrow(/returns a column/);
});

test('a variable is refused outside its lambda, and in a subquery', async () => {
  let escaped;
  F.transform('a', (x) => (escaped = x));
  expect(() => table.select(escaped)).toThrow(/only within that lambda/);
  await expect(spark.sql('SELECT filter(array(1), x -> x IN (SELECT 1))')).rejects.toThrow(
    /cannot read a lambda's variable/,
  );
});

test('a body may be as deep as a loop makes it', async () => {
  const deep = (x) => Array.from({ length: 300 }).reduce((sum) => sum.plus(x), F.col('n'));
  expect(await table.select(F.transform('a', deep).alias('r')).first()).toEqual({
    r: [302, 602, 902],
  });
});

test('shared arrays are handled once, or else in runs of rows', async () => {
  const shared = (rows) =>
    spark.range(rows).withColumn('all', F.collect_list('id').over(Window.partitionBy()));
  const evens = F.size(F.filter('all', (x) => x.mod(2).eq(0)));
  expect(await shared(50_000).filter(evens.eq(25_000)).count()).toBe(50_000);
  const below = F.size(F.filter('all', (x) => x.lt(F.col('id'))));
  expect(
    await shared(1200)
      .filter(below.eq(F.col('id')))
      .count(),
  ).toBe(1200);
});
