import fc from 'fast-check';
import { expect, test } from 'vitest';
import { functions as F } from '../../../src/index.ts';
import { useCluster, withSettings } from '../../support/cluster.ts';
import { rowsOf } from '../../support/expect.ts';

const spark = await useCluster();

const SHUFFLING = { 'percik.join.broadcastRows': 10, 'percik.shuffle.partitionRows': 500 };

const table = (rows, keys, name) =>
  spark.range(0, rows, 1, 3).selectExpr(`id % ${keys} AS k`, `id AS ${name}`);

async function lastJob() {
  return spark.cluster.job((await spark.cluster.jobs())[0].id);
}

async function planAsRun(df) {
  await df.collect();
  return (await lastJob()).plans[0].physical;
}

const count = (text, word) => text.split(word).length - 1;

test('explain shows a broadcast, and the shuffle between the two halves of an aggregate', () => {
  const totals = table(500, 7, 'a')
    .join(table(7, 7, 'b'), 'k')
    .groupBy('b')
    .sum('a');
  const lines = totals.explain().split('\n');
  expect(
    lines.map((line) => line.replace(/^[ :+-]*/, '')).filter((line) => /Exch|Hash/.test(line)),
  ).toEqual([
    'HashAggregate(keys=[b], functions=[sum(a)])',
    'Exchange hashpartitioning(b, 1)',
    'HashAggregate(keys=[b], functions=[partial_sum(a)])',
    'BroadcastHashJoin [k], [k], Inner, BuildRight',
    'BroadcastExchange HashedRelationBroadcastMode(k)',
  ]);
});

test('a join and a group on one key shuffle each side once', () =>
  withSettings(spark, SHUFFLING, async () => {
    const totals = table(1000, 100, 'a')
      .join(table(200, 100, 'b'), 'k')
      .groupBy('k')
      .count();
    const plan = await planAsRun(totals);
    expect([count(plan, 'ShuffledHashJoin'), count(plan, 'Exchange')]).toEqual([1, 2]);
    expect(count(totals.explain(), 'Exchange')).toBe(2);
    expect(await rowsOf(totals.select('count').distinct())).toEqual([[20]]);
  }));

test('a side that lies by the keys already is not shuffled again', () =>
  withSettings(spark, SHUFFLING, async () => {
    const sizes = table(3000, 1000, 'a').groupBy('k').count();
    const joined = sizes.join(table(2000, 1000, 'b'), 'k');
    expect(count(await planAsRun(joined), 'Exchange')).toBe(2);
    expect(await rowsOf(joined.agg(F.sum('count')))).toEqual([[6000]]);
  }));

test('real counts overrule an estimate, and the job records what ran', () =>
  withSettings(spark, SHUFFLING, async () => {
    const few = table(900, 900, 'b').filter('sqrt(b) < 2');
    const joined = table(900, 900, 'a').join(few, F.expr('a = b')).select('a');
    expect(joined.explain()).toMatch(/isFinalPlan=false.*ShuffledHashJoin/s);
    expect(await planAsRun(joined)).toMatch(/isFinalPlan=true.*BroadcastHashJoin/s);
  }));

test('each executor fetches a broadcast side once, however many tasks probe it', async () => {
  const joined = spark.range(0, 400, 1, 40).join(spark.range(100), 'id');
  expect(await joined.count()).toBe(100);
  const { metrics } = (await lastJob()).stages.at(-1);
  expect(metrics.rowsIn).toBeLessThanOrEqual(400 + 2 * 100);
});

test('a subplan that is used twice runs once', async () => {
  const totals = table(900, 9, 'a').groupBy('k').agg(F.sum('a').alias('total'));
  const best = totals.join(totals.agg(F.max('total').alias('total')), 'total');
  expect(await rowsOf(best)).toEqual([[45_350, 8]]);
  const { stages } = await lastJob();
  expect(stages.filter(({ name }) => name.startsWith('range'))).toHaveLength(1);
});

test("a small side's keys filter the other side below its aggregate", async () => {
  const sizes = spark.range(0, 40_000, 1, 4).groupBy('id').count();
  const joined = spark.range(5).join(sizes, 'id', 'left');
  expect(await planAsRun(joined)).toMatch(/partial_count[^\n]*\n[^\n]*dynamicpruning/);
  expect(await rowsOf(joined)).toEqual([0, 1, 2, 3, 4].map((id) => [id, 1]));
});

const SIZES = { tiny: 12, small: 300, large: 10_500 };
for (const [name, rows] of Object.entries(SIZES)) {
  spark
    .range(0, rows, 1, 2)
    .selectExpr('nullif(id, 3) AS k', 'CAST(id * 7 % 9000 AS INT) AS j', 'id % 5 AS v')
    .createOrReplaceTempView(name);
}

const KEY = fc.constantFrom('k', 'j');

function joinOf([left, right, how, own, other]) {
  const hasRight = !/SEMI|ANTI/.test(how);
  const columns = hasRight ? 'l.k, r.j, coalesce(l.v, 7) + coalesce(r.v, 9) AS v' : 'l.*';
  return `SELECT ${columns} FROM (${left}) l ${how} JOIN (${right}) r ON l.${own} = r.${other}`;
}

function queries(depth) {
  const leaf = fc.constantFrom(...Object.keys(SIZES)).map((name) => `SELECT * FROM ${name}`);
  if (depth === 0) return leaf;
  const inner = queries(depth - 1);
  const how = fc.constantFrom('', '', 'LEFT', 'RIGHT', 'FULL', 'LEFT SEMI', 'LEFT ANTI');
  const joined = fc.tuple(inner, fc.oneof(leaf, inner), how, KEY, KEY).map(joinOf);
  const grouped = inner.map(
    (from) => `SELECT k, max(j) AS j, sum(v) AS v FROM (${from}) GROUP BY k`,
  );
  const ranked = inner.map(
    (from) => `SELECT k, j, count(*) OVER (PARTITION BY j) AS v FROM (${from})`,
  );
  return fc.oneof(joined, joined, joined, grouped, ranked);
}

// A cache can be sampled later, so it is filled with none of the planner's liberties.
test('a query that is free to take the fastest way gives the rows that a cache of it holds', () =>
  fc.assert(
    fc.asyncProperty(queries(3), fc.constantFrom(100_000, 500), async (text, broadcastRows) => {
      const settings = {
        'percik.join.broadcastRows': broadcastRows,
        'percik.shuffle.partitionRows': 5000,
      };
      await withSettings(spark, settings, async () => {
        const rows = await spark.sql(text);
        const digest = () => rowsOf(rows.selectExpr('count(*)', 'sum(hash(k, j, v))'));
        const free = await digest();
        rows.cache();
        expect(free).toEqual(await digest());
        rows.unpersist();
      });
    }),
    { seed: 16, numRuns: Number(process.env.PERCIK_RUNS ?? 30) },
  ));

test('a small table that makes a large join is shuffled before it, by a key of the groups', async () => {
  const rows = (name) =>
    spark.range(0, 12_000, 1, 1).selectExpr('id % 1000 AS k', `id % 300 AS ${name}`).cache();
  const pairs = rows('a').join(rows('b'), 'k').groupBy('a', 'b').count();
  const plan = await planAsRun(pairs);
  expect(plan).toMatch(/BroadcastHashJoin.*Exchange hashpartitioning\(a, 4\)/s);
  expect(plan).not.toContain('partial_');
  // Each key has 12 rows, which take three values four times each. Ten keys share those values.
  expect(await rowsOf(pairs.groupBy('count').count())).toEqual([[10 * 4 * 4, 900]]);
});

test('the top rows are those that a whole sort puts first, ties included', async () => {
  const values = fc.array(fc.integer({ min: -20, max: 20 }), { minLength: 100, maxLength: 300 });
  const shape = fc.record({
    count: fc.integer({ min: 1, max: 6 }),
    sign: fc.constantFrom(1, -1),
    type: fc.constantFrom('int', 'bigint', 'double', 'decimal(30,2)'),
  });
  await fc.assert(
    fc.asyncProperty(values, shape, async (numbers, { count, sign, type }) => {
      const rows = numbers.map((value, id) => ({ value, id }));
      const key = F.col('value').cast(type);
      const top = spark.createDataFrame(rows).orderBy(sign > 0 ? key : key.desc());
      const sorted = rows.toSorted((a, b) => sign * (a.value - b.value));
      expect(await top.limit(count).collect()).toEqual(sorted.slice(0, count));
    }),
    { seed: 5, numRuns: 30 },
  );
});
