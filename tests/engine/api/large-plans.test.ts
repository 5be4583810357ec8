// Each size is past what recursion survives, and no larger.
import { describe, expect, test, vi } from 'vitest';
import { functions as F, toPySpark } from '../../../src/index.ts';
import { useCluster, withSettings } from '../../support/cluster.ts';
import { expectError } from '../../support/expect.ts';

const spark = await useCluster();
vi.spyOn(console, 'log').mockImplementation(() => {});

const upTo = (count) => Array.from({ length: count }, (_, i) => i + 1);
const repeat = (times, first, next) => upTo(times).reduce((value, i) => next(value, i), first);
const cells = async (df) => (await df.collect()).flatMap(Object.values);
const id = F.col('id');

describe('unions', () => {
  test('a loop of them is one, in order', async () => {
    const one = (i) => spark.range(1).select(F.lit(-i).alias('b'), F.lit(i).alias('a'));
    const df = repeat(300, one(0).select('a', 'b'), (all, i) => all.unionByName(one(i)));
    expect(df.explain(true).split('\n\n')[0].match(/Union/g)).toHaveLength(1);
    expect(await cells(df.select('a'))).toEqual([0, ...upTo(300)]);
  });

  test('a long condition is not copied into each of many', () => {
    const all = repeat(300, spark.range(1), (df) => df.union(spark.range(1)));
    const df = all.filter(repeat(300, id.eq(0), (any, i) => any.or(id.eq(i))));
    expect(df.explain().match(/Filter/g)).toHaveLength(1);
  });

  test('an inner one keeps its cache', async () => {
    const draw = F.udf(() => Math.random(), 'double');
    const part = () => spark.range(1).select(draw('id'));
    const inner = part().union(part());
    const outer = inner.union(part());
    const kept = await cells(inner.cache());
    expect((await cells(outer)).slice(0, 2)).toEqual(kept);
  });

  test('in SQL, with and without ALL', async () => {
    const parts = upTo(150).map((i) => `SELECT ${i % 7}`);
    expect(await (await spark.sql(parts.join(' UNION '))).count()).toBe(7);
    const mixed =
      'SELECT 1 UNION SELECT 1 UNION ALL SELECT 1 UNION ALL SELECT 2 EXCEPT ALL SELECT 2';
    expect(await cells(await spark.sql(mixed))).toEqual([1, 1]);
  });
});

describe('expressions', () => {
  test("chains of AND and OR have Spark's names", () => {
    const [a, b, c] = [1, 2, 3].map((i) => id.eq(i));
    const df = spark.range(1).select(a.or(b).or(c), a.and(b.and(c)));
    expect(df.columns).toEqual([
      '(((id = 1) OR (id = 2)) OR (id = 3))',
      '((id = 1) AND ((id = 2) AND (id = 3)))',
    ]);
  });

  test('a grouping key may be a part of such a chain', async () => {
    const df = await spark.sql(
      'SELECT count(*) > 1 AND id BETWEEN 1 AND 2 FROM range(5) GROUP BY id BETWEEN 1 AND 2 ORDER BY 1',
    );
    expect(await cells(df)).toEqual([false, true]);
  });

  test.each([
    ['OR', id.eq(0), (all, i) => all.or(id.eq(2 * i)), [true, false, true]],
    ['OR, nested to the right', id.eq(0), (all, i) => id.eq(2 * i).or(all), [true, false, true]],
    ['plus', id, (all) => all.plus(id), [0, 2001, 4002]],
    ['minus, nested to the right', id, (all) => F.lit(1).minus(all), [0, 1, 2]],
    ['when', F.when(id.eq(0), 0), (all, i) => all.when(id.eq(i), -i), [0, -1, -2]],
    ['otherwise', F.lit(0), (all, i) => F.when(id.eq(i), -i).otherwise(all), [0, -1, -2]],
    ['casts', id, (all, i) => all.cast(i % 2 ? 'string' : 'double'), [0, 1, 2]],
  ])('2,000 of %s', async (_, first, next, expected) => {
    expect(await cells(spark.range(3).select(repeat(2000, first, next)))).toEqual(expected);
  });

  test('a deep sum of aggregates, in SQL', async () => {
    const sum = upTo(1000).map((i) => `max(id * ${i})`);
    const df = await spark.sql(`SELECT ${sum.join(' + ')} FROM range(3)`);
    expect(await cells(df)).toEqual([1000 * 1001]);
  });

  test('a deep branch is computed only for its own rows', async () => {
    const share = repeat(300, F.lit(6).div(id), (all) => all.plus(1));
    const df = spark.range(3).select(repeat(300, F.when(id.gt(0), share), (all) => all.minus(1)));
    const found = await withSettings(spark, { 'spark.sql.ansi.enabled': true }, () => cells(df));
    expect(found).toEqual([null, 6, 3]);
  });
});

describe('chains of steps', () => {
  const counted = (steps) =>
    repeat(steps, spark.range(2).withColumn('x', id).drop('id'), (df) =>
      df.withColumn('x', F.col('x').plus(1)),
    );

  test('run, and are explained with a bounded indent', async () => {
    const df = counted(3000);
    expect(await cells(df)).toEqual([3000, 3001]);
    const lines = df.explain(true).split('\n');
    expect(Math.max(...lines.map((line) => line.search(/\w/)))).toBeLessThan(200);
  });

  test('a filter reaches back through them, or says what is missing', async () => {
    expect(await cells(counted(100).filter('id = 1'))).toEqual([101]);
    await expectError(() => counted(3000).filter('idd = 1'), 'UNKNOWN_COLUMN', /"idd"/);
  });

  test('are exported as short statements', async () => {
    const sum = repeat(2000, F.col('x'), (all) => all.plus(1));
    const { files } = await toPySpark({ results: { rows: counted(2000).select(sum.alias('y')) } });
    const script = await files['job.py'].text();
    expect(script.match(/\+ 1\b/g)).toHaveLength(4000);
    const longest = Math.max(...script.split('\n\n').map((part) => part.split('+ 1').length));
    expect(longest).toBeLessThan(300);
  });

  test('a step that is used twice is printed once', () => {
    const df = repeat(30, spark.range(2), (last) => last.union(last).distinct());
    const [logical] = df.explain(true).split('\n\n');
    expect(logical.match(/Union/g)).toHaveLength(30);
    expect(logical.match(/Reused #\d+/g)).toHaveLength(29);
  });

  test('of an RDD', async () => {
    const rdd = repeat(4000, spark.sparkContext.parallelize([0], 1), (last) =>
      last.map((n) => n + 1),
    );
    expect(await rdd.collect()).toEqual([4000]);
    expect(rdd.toDebugString().split('\n')).toHaveLength(4001);
  });

  test('an RDD that is used twice is made and printed once', async () => {
    const pairs = spark.sparkContext.parallelize([['k', 1]], 1);
    const rdd = repeat(30, pairs, (last) => last.join(last).mapValues(([a, b]) => a + b));
    expect(await rdd.collect()).toEqual([['k', 2 ** 30]]);
    expect(rdd.toDebugString().match(/as above/g)).toHaveLength(29);
  });

  test('a cached loop is made again when its executors are lost', async () => {
    const df = repeat(1500, spark.range(2), (last) =>
      last.repartition(1).select(id.plus(1).alias('id')).cache(),
    );
    expect(await cells(df)).toEqual([1500, 1501]);
    for (const executor of await spark.cluster.executors())
      await spark.cluster.killExecutor(executor.id);
    expect(await cells(df)).toEqual([1500, 1501]);
  });
});

test('columns of a wide table are found by name, in any case, and by reference', async () => {
  const names = upTo(200).map((i) => `c${i}`);
  const df = spark.createDataFrame([upTo(200)], names);
  expect(await cells(df.select(names.map((name) => name.toUpperCase())))).toEqual(upTo(200));
  expect(await cells(df.alias('t').select(names.map((name) => df.col(name))))).toEqual(upTo(200));
  expect(df.drop(names.slice(1)).columns).toEqual(['c1']);
  expect(await cells(df.summary('max'))).toEqual(['max', ...upTo(200).map(String)]);
});

test.each([
  [/10,000 deep/, () => spark.range(1).select(repeat(10_001, id, (all) => all.plus(1)))],
  [/200,000 operations/, () => spark.range(1).select(repeat(60, id, (all) => all.plus(all)))],
  [/400 deep/, () => spark.range(1).select(repeat(401, id, (all) => F.when(id.gt(0), all)))],
  [/50,000 steps/, () => repeat(50_000, spark.range(1), (df) => df.limit(1))],
  [/50,000 columns/, () => spark.range(1).select(upTo(50_001).map(() => id))],
  [/100,000 tables/, () => repeat(60, spark.range(1), (df) => df.union(df))],
  [
    /20,000,000 columns in all/,
    () => repeat(10_000, spark.range(1).select(upTo(2001).map(() => id)), (df) => df.limit(1)),
  ],
])('the limit of %s is kept', (message, build) => expectError(build, 'LIMIT_EXCEEDED', message));
