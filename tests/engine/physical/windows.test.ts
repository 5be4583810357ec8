import { expect, test } from 'vitest';
import { functions as F, Window } from '../../../src/index.ts';
import { useCluster } from '../../support/cluster.ts';

const spark = await useCluster();
const ROWS = 50_000;
const numbers = spark.range(ROWS).select(F.col('id').cast('int').alias('x'));
const total = async (table, column) =>
  Number((await table.agg(F.sum(column).alias('n')).first()).n);

test('rows share the set of their whole partition', async () => {
  const sets = numbers.withColumn('s', F.collect_set('x').over(Window.partitionBy()));
  expect(await total(sets, F.size('s'))).toBe(ROWS ** 2);
  expect(await total(sets.repartition(3), F.array_position('s', F.col('x')))).toBe(
    (ROWS * (ROWS + 1)) / 2,
  );
  await expect(sets.collect()).rejects.toMatchObject({ code: 'OUT_OF_MEMORY' });
});

test.each(['collect_list', 'collect_set'])('growing frames of %s share one list', async (name) => {
  const lists = numbers.withColumn('s', F[name]('x').over(Window.orderBy('x'))).cache();
  expect(await total(lists, F.size('s'))).toBe((ROWS * (ROWS + 1)) / 2);
  expect(await total(lists, F.element_at('s', -1))).toBe((ROWS * (ROWS - 1)) / 2);
});

test('a limit stops a window whose frames can share nothing', async () => {
  const rest = Window.orderBy('x').rowsBetween(0, Window.unboundedFollowing);
  const rows = await numbers.select(F.size(F.collect_set('x').over(rest)).alias('n')).take(2);
  expect(rows).toEqual([{ n: ROWS }, { n: ROWS - 1 }]);
});

test('an exploded row keeps its array without a copy for each item', async () => {
  const items = numbers.agg(F.collect_list('x').alias('all')).withColumn('x', F.explode('all'));
  expect(await total(items, F.col('all').getItem(F.col('x')))).toBe((ROWS * (ROWS - 1)) / 2);
});

test.each([
  [-Infinity, 0],
  [-Infinity, -2],
  [-20, 3],
  [2, Infinity],
])('frames from %d to %d hold the values of their rows', async (start, end) => {
  const rows = Array.from({ length: 60 }, (_, id) => [id, id % 2, id % 7 ? (id * id) % 11 : null]);
  const window = Window.partitionBy('key').orderBy('id').rowsBetween(start, end);
  const found = await spark
    .createDataFrame(rows, 'id int, key int, x int')
    .select(
      'id',
      F.collect_list('x').over(window).alias('list'),
      F.collect_set('x').over(window).alias('set'),
      F.count('x').over(window).cast('int').alias('count'),
    )
    .orderBy('id')
    .collect();
  const expected = rows.map(([id, key]) => {
    const list = rows
      .filter((row) => row[1] === key && row[0] >= id + 2 * start && row[0] <= id + 2 * end)
      .flatMap((row) => row[2] ?? []);
    return { id, list, set: [...new Set(list)], count: list.length };
  });
  expect(found).toEqual(expected);
});
