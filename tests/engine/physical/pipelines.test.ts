import { expect, test } from 'vitest';
import { columnOf } from '../../../src/engine/columns/build.ts';
import { exportRows, takeBatch } from '../../../src/engine/columns/take.ts';
import { valueBytes } from '../../../src/engine/columns/value-bytes.ts';
import { numberColumn } from '../../../src/engine/columns/column.ts';
import { HeldBatches } from '../../../src/engine/physical/operators/pieces.ts';
import { functions as F } from '../../../src/index.ts';
import { useCluster, withSettings } from '../../support/cluster.ts';
import { expectError, rowsOf } from '../../support/expect.ts';

const spark = await useCluster();
const alone = await useCluster({ executors: 1 });

const side = (rows, keys, name) =>
  spark.range(rows).select(F.col('id').mod(keys).alias(`${name}_key`), F.col('id').alias(name));

const numbers = (count) => Array.from({ length: count }, (_, i) => i);

/** The count of a join's rows, and the sums and counts of its two sides' values. */
function summaryByLoops(how, matches, lefts, rights) {
  const pairs = lefts.flatMap((a) => rights.filter((b) => matches(a, b)).map((b) => [a, b]));
  const [matchedLeft, matchedRight] = [0, 1].map((i) => new Set(pairs.map((pair) => pair[i])));
  const rows = pairs.concat(
    ['left', 'full'].includes(how) ? lefts.filter((a) => !matchedLeft.has(a)).map((a) => [a]) : [],
    ['right', 'full'].includes(how)
      ? rights.filter((b) => !matchedRight.has(b)).map((b) => [undefined, b])
      : [],
  );
  const present = [0, 1].map((i) => rows.map((row) => row[i]).filter((n) => n !== undefined));
  const sums = present.map((values) => values.reduce((sum, n) => sum + n, 0));
  return [rows.length, ...sums, ...present.map(({ length }) => length)];
}

test.each(['inner', 'left', 'right', 'full'])(
  'a %s join that fills several pieces loses no row and pads each once',
  async (how) => {
    const [left, right] = [side(900, 3, 'a'), side(700, 2, 'b')];
    const joined = left.join(right, F.expr('a_key = b_key AND a % 7 > 0 AND a > b - 50'), how);
    const summary = joined.selectExpr('count(*) n', 'sum(a)', 'sum(b)', 'count(a)', 'count(b)');
    const matches = (a, b) => a % 3 === b % 2 && a % 7 > 0 && a > b - 50;
    const expected = [summaryByLoops(how, matches, numbers(900), numbers(700))];
    await withSettings(spark, { 'percik.optimizer.enabled': false }, async () => {
      expect(await rowsOf(summary)).toEqual(expected);
      await withSettings(spark, { 'percik.join.broadcastRows': 1 }, async () =>
        expect(await rowsOf(summary)).toEqual(expected),
      );
    });
  },
);

test('groups, distinct rows, the top rows and samples come out right from many pieces', async () => {
  const pairs = side(600, 1, 'a').join(side(500, 1, 'b'), F.expr('a_key = b_key'));
  expect(await rowsOf(pairs.groupBy(F.expr('b % 2 AS odd')).count().orderBy('odd'))).toEqual([
    [0, 150_000],
    [1, 150_000],
  ]);
  expect(await pairs.selectExpr('a + b').distinct().count()).toBe(1099);
  expect(await rowsOf(pairs.orderBy(F.expr('b').desc(), 'a').select('a', 'b').limit(2))).toEqual([
    [0, 499],
    [1, 499],
  ]);
  const numbered = pairs.select(F.monotonically_increasing_id().alias('n'));
  expect(await rowsOf(numbered.agg(F.max('n')))).toEqual([[299_999]]);
  const drawn = (rows) => rows.sample({ fraction: 0.01, seed: 3 }).count();
  expect(await drawn(pairs)).toBe(await drawn(spark.range(0, 300_000, 1, 1)));
});

test('a limit stops a join of ten billion rows, and an explode of a billion', async () => {
  const pairs = side(100_000, 1, 'a').join(side(100_000, 1, 'b'), F.expr('a_key = b_key'));
  expect(await rowsOf(pairs.select('a', 'b').offset(100_001).limit(1))).toEqual([[1, 1]]);
  const list = spark.range(20_000).agg(F.collect_list('id').alias('all'));
  const items = spark.range(50_000).crossJoin(list).select('id', F.explode('all'));
  expect(await rowsOf(items.offset(20_002).limit(1))).toEqual([[1, 2]]);
});

test('sums over the pieces of a join have the same bits on one executor as on two', async () => {
  const query = `SELECT sum(sqrt(a.id) / (b.id + 7))
    FROM (SELECT id, id % 100 AS k FROM range(0, 400000, 1, 4)) a JOIN range(260) b ON a.k = b.id % 65`;
  expect(await rowsOf(await spark.sql(query))).toEqual(await rowsOf(await alone.sql(query)));
});

test('the size that a plan goes by is the same whether or not rows share their buffers', () => {
  const texts = columnOf('string', ['a', null, 'long and unused', 'bc']);
  const lists = columnOf('array<integer>', [[1, 2], null, [3, 4, 5], []]);
  const batch = { length: 4, columns: [texts, lists] };
  const rows = Int32Array.of(0, 0, 1, 3);
  for (const { columns } of [takeBatch(batch, rows), exportRows(batch, rows)])
    expect(columns.map(valueBytes)).toEqual([4 * 8 + 4, (4 + 4) * 8]);
});

test('a task refuses to hold more than a gigabyte of one partition', async () => {
  const piece = { length: 2 ** 20, columns: [numberColumn('double', new Float64Array(2 ** 20))] };
  const held = new HeldBatches();
  for (let pieces = 0; pieces <= 128; pieces++) held.add(piece);
  await expectError(() => held.add(piece), 'LIMIT_EXCEEDED', /One partition.*repartition/);
});
