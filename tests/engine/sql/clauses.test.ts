import { expect, test } from 'vitest';
import { explanation } from '../../../src/engine/api/session.ts';
import { functions as F, toPySpark } from '../../../src/index.ts';
import { useCluster, withSettings } from '../../support/cluster.ts';

const spark = await useCluster();
const planOf = ({ plan, session }) => explanation(plan, session, false);
const countTo = (end) =>
  `WITH RECURSIVE up(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM up WHERE n < ${end}) SELECT * FROM up`;

test('a cube reads its input once', () => {
  const cube = spark.range(9).cube('id', F.col('id').mod(2)).count();
  expect(planOf(cube).match(/Range|Expand.*/g)).toEqual([
    expect.stringContaining('into 4 rows'),
    'Range',
  ]);
});

test('a cube of too many keys is refused before its sets are made', () => {
  const keys = Array.from({ length: 40 }, (_, i) => F.col('id').plus(i));
  expect(() => spark.range(1).cube(keys)).toThrow(/more than 4096 ways/);
});

test.each([
  ['SELECT v FROM range(2, 4), LATERAL (VALUES (id), (id * 10)) t(v)', [2, 3, 20, 30]],
  // One row for each smaller number, and one for their total if there are any.
  [
    'SELECT (SELECT count(*) FROM (SELECT 1 FROM range(4) WHERE id < r.id GROUP BY ROLLUP (id))) v FROM range(3) r',
    [0, 2, 3],
  ],
])('%s reads the outer query, though Spark refuses to', async (text, values) => {
  const rows = await (await spark.sql(`${text} ORDER BY v`)).collect();
  expect(rows.map(({ v }) => v)).toEqual(values);
});

test('a hint has a table broadcast that is too large for it', async () => {
  await withSettings(spark, { 'percik.join.broadcastRows': 1 }, async () => {
    const join = 'a.id FROM range(9) a JOIN range(9) b ON a.id = b.id WHERE a.id > 1';
    expect(planOf(await spark.sql(`SELECT ${join}`))).not.toContain('Broadcast');
    const hinted = await spark.sql(`SELECT /*+ BROADCAST(a) */ ${join}`);
    expect(planOf(hinted)).toMatch(/BroadcastHashJoin.*BuildLeft/);
    expect(await hinted.count()).toBe(7);
    const rows = spark.range(9);
    expect(planOf(rows.join(F.broadcast(rows), 'id'))).toMatch(/BroadcastHashJoin.*BuildRight/);
  });
});

test('a hint sets the number of partitions', async () => {
  const rows = await spark.sql('SELECT /*+ REPARTITION(3) */ * FROM range(9)');
  expect(await rows.getNumPartitions()).toBe(3);
});

test.each([
  ['spark.sql.cteRecursionLevelLimit', /more than 4 levels/],
  ['spark.sql.cteRecursionRowLimit', /more than 4 rows/],
])('%s bounds a recursion', async (key, message) => {
  await withSettings(spark, { [key]: 4 }, async () => {
    expect(await (await spark.sql(countTo(4))).count()).toBe(4);
    await expect((await spark.sql(countTo(5))).count()).rejects.toThrow(message);
  });
});

test('a recursion does not cut wider values down to its first type', async () => {
  const halves = spark.sql(countTo(3).replace('n + 1', 'n + 0.5'));
  await expect(halves).rejects.toThrow(/starts as integer, but goes on as decimal/);
});

test('each limit on a recursion ends it for itself', async () => {
  const sums = await spark.sql(`
    WITH RECURSIVE up(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM up)
    SELECT (SELECT sum(n) FROM (TABLE up LIMIT 4)) a, (SELECT sum(n) FROM (TABLE up LIMIT 1 OFFSET 1)) b`);
  expect(await sums.collect()).toEqual([{ a: 10, b: 2 }]);
});

test('a recursion is exported only as data, up to its limit', async () => {
  const results = { first: await spark.sql(`${countTo(1000)} LIMIT 3`) };
  await expect(toPySpark({ results })).rejects.toThrow(/recursive query "up" cannot be translated/);
  const { notes } = await toPySpark({ results, materialize: true });
  expect(notes.join()).toContain('travel as data');
});

test('a recursion with no end can be stopped', async () => {
  const endless = await spark.sql(
    'WITH RECURSIVE up(n) MAX RECURSION LEVEL -1 AS (SELECT 1 UNION ALL SELECT n FROM up) SELECT * FROM up',
  );
  const stop = new AbortController();
  const counting = endless.count({ signal: stop.signal, onProgress: () => stop.abort() });
  await expect(counting).rejects.toMatchObject({ code: 'ABORTED' });
});

test.each([
  ['SELECT 1 AS a |> SELECT a', 'the pipe syntax'],
  ['FROM range(3) |> WHERE id > 1', 'the pipe syntax'],
  ["SELECT TRANSFORM(id) USING 'cat' FROM range(3)", 'TRANSFORM'],
  ['SELECT * FROM range(3) a ASOF JOIN range(3) b MATCH_CONDITION (a.id > b.id)', 'ASOF JOIN'],
  ['SELECT * FROM range(3) a JOIN range(3) b APPROX NEAREST 1 BY DISTANCE 1', 'APPROX NEAREST'],
  ['SELECT * FROM t VERSION AS OF 1', 'VERSION AS OF'],
  ['SELECT * FROM t FOR TIMESTAMP AS OF 1', 'FOR TIMESTAMP'],
  ["SELECT * FROM t WITH ('header' = 'true')", 'options after a table'],
  ['SELECT * FROM UNNEST(array(1)) WITH ORDINALITY', 'the table function unnest'],
])('%s is refused by name', async (text, name) => {
  await expect(spark.sql(text)).rejects.toThrow(`Percik does not have ${name}`);
});
