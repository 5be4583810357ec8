import fc from 'fast-check';
import { expect, test } from 'vitest';
import { useCluster } from '../../support/cluster.ts';
import { byValues, RandomQueries } from './random-subqueries.ts';

const spark = await useCluster();

test('subqueries give what nested loops give', async () => {
  const value = fc.constantFrom(null, 0, 1, 2, 3);
  const table = fc.array(fc.tuple(value, value), { maxLength: 7, size: 'max' });
  const tables = fc.record({ a: table, b: table, c: table });
  const property = fc.asyncProperty(tables, fc.gen(), async (rows, draw) => {
    for (const [name, own] of Object.entries(rows))
      spark.createDataFrame(own, 'x int, y int').createOrReplaceTempView(name);
    const queries = new RandomQueries(rows, (bound) => draw(fc.nat, bound - 1));
    const { sql, run } = queries.query([], 2, 'x, y');
    const found = await (await spark.sql(sql)).collect();
    const numbers = found.map(({ x, y }) =>
      [x, y].map((cell) => (cell === null ? null : Number(cell))),
    );
    expect(numbers.sort(byValues), sql).toEqual(run({}).toSorted(byValues));
  });
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? 150),
    unbiased: true,
    endOnFailure: true,
  });
});
