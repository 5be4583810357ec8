import { tableFromIPC, tableToIPC } from 'apache-arrow';
import { beforeEach, expect, test, vi } from 'vitest';
import { functions as F, ml } from '../../../src/index.ts';
import { useCluster, withSettings } from '../../support/cluster.ts';
import { expectError, rowsOf } from '../../support/expect.ts';

const spark = await useCluster();
const orders = spark.createDataFrame([
  { id: 1, 'unit.price': 2.5, city: 'Bogor' },
  { id: 2, city: null },
]);

beforeEach(() => void vi.spyOn(console, 'log').mockImplementation(() => {}));

test('types are inferred from objects, and a name may hold a dot', async () => {
  expect(orders.schema.map(({ type }) => type)).toEqual(['long', 'double', 'string']);
  expect(await rowsOf(orders.select('unit.price', '`unit.price`'))).toEqual([
    [2.5, 2.5],
    [null, null],
  ]);
});

test('every type survives collect, and a trip through Arrow', async () => {
  const schema =
    'b boolean, i int, l long, f float, d double, m decimal(9,2), s string, y binary, day date, t timestamp, a array<string>, p struct<x:int>';
  const full = {
    b: true,
    i: -1,
    l: 2n ** 62n,
    f: 0.5,
    d: 0.1,
    m: -12.34,
    s: '😀',
    y: Uint8Array.of(0, 255),
    day: new Date('1969-07-20'),
    t: new Date('2024-02-29T10:20:30.456Z'),
    a: ['x', null],
    p: { x: 1 },
  };
  const rows = [full, Object.fromEntries(Object.keys(full).map((key) => [key, null]))];
  const df = spark.createDataFrame(rows, schema);
  expect(await df.collect()).toEqual(rows);
  const table = tableFromIPC(tableToIPC(await df.toArrow()));
  expect([
    table.getChild('s').get(0),
    table.getChild('l').get(0),
    table.getChild('d').nullCount,
  ]).toEqual(['😀', 2n ** 62n, 1]);
  const back = spark.createDataFrame(table);
  expect([back.schema, await back.collect()]).toEqual([df.schema, rows]);
});

test('a vector goes to Arrow as a list', async () => {
  const table = await spark.createDataFrame([{ v: ml.Vectors.sparse(3, [1], [4]) }]).toArrow();
  expect([...table.getChild('v').get(0)]).toEqual([0, 4, 0]);
});

test('a column named __proto__ is only a column', async () => {
  const [row] = await spark.range(1).toDF('__proto__').collect();
  expect([Object.keys(row), Object.getPrototypeOf(row)]).toEqual([['__proto__'], Object.prototype]);
});

test('explain shows pruned columns and a pushed filter', async () => {
  const df = await spark.read.csv(new File(['a,b,c\n1,2,3\n'], 'abc.csv'));
  expect(
    df
      .groupBy('a')
      .agg(F.sum('b'), F.max('c'))
      .filter(F.col('a').gt(0))
      .select('sum(b)')
      .explain()
      .split('\n'),
  ).toEqual([
    '== Physical Plan ==',
    'AdaptiveSparkPlan isFinalPlan=false',
    '+- Project [sum(b)]',
    '   +- HashAggregate(keys=[a], functions=[sum(b)])',
    '      +- Exchange hashpartitioning(a, 1)',
    '         +- HashAggregate(keys=[a], functions=[partial_sum(b)])',
    '            +- Filter (a > 0)',
    '               +- FileScan csv abc.csv [a, b]',
  ]);
});

test('a sort over many partitions is total, and a limit takes from its start', () =>
  withSettings(spark, { 'percik.shuffle.partitionRows': 100 }, async () => {
    const sorted = spark
      .range(0, 1000, 1, 7)
      .select(F.col('id').times(37).mod(1000).alias('x'))
      .orderBy(F.desc('x'));
    const expected = Array.from({ length: 1000 }, (_, i) => [999 - i]);
    expect([await sorted.getNumPartitions(), await rowsOf(sorted)]).toEqual([10, expected]);
    expect(await rowsOf(sorted.limit(5))).toEqual(expected.slice(0, 5));
    expect(await rowsOf(sorted.offset(395).limit(210))).toEqual(expected.slice(395, 605));
  }));

test('take computes only the partitions that it needs', async () => {
  const partitions = new Set();
  const unsubscribe = spark.cluster.on('taskStart', ({ partition }) => partitions.add(partition));
  expect(await spark.range(0, 1e9, 1, 10_000).take(2)).toEqual([{ id: 0 }, { id: 1 }]);
  unsubscribe();
  expect(partitions.size).toBe(1);
});

test.each([
  [() => orders.select('citty'), 'UNKNOWN_COLUMN', /"citty".*Did you mean "city"/],
  [
    () => orders.select(F.col('id').alias('a'), F.col('city').alias('a')).select('a'),
    'AMBIGUOUS_COLUMN',
    /"a"/,
  ],
  [
    () => orders.select(F.sqrt(F.isnull('id'))),
    'TYPE_MISMATCH',
    /SQRT.*must be numeric, but is boolean/,
  ],
  [() => orders.filter(F.col('id') > 1), 'INVALID_ARGUMENT', /Use its methods/],
  [() => orders.withColumn('one', 1), 'INVALID_ARGUMENT', /F\.lit/],
  [() => orders.filter(F.sum('id').gt(1)), 'INVALID_QUERY', /aggregate/],
  [() => orders.dropna({ subsets: ['id'] }), 'INVALID_ARGUMENT', /Did you mean "subset"/],
  [() => orders.randomSplit([1, -1]), 'INVALID_ARGUMENT', /weights/],
  [() => orders.limit(-1), 'INVALID_ARGUMENT', /0 or more/],
  [() => F.col('id').cast('integr'), 'INVALID_ARGUMENT', /Did you mean "integer"/],
  [() => spark.createDataFrame([{ a: 1 }, { a: 'x' }]), 'TYPE_MISMATCH', /"a" holds both/],
  [() => spark.conf.set('spark.sql.ansi', true), 'INVALID_ARGUMENT', /spark\.sql\.ansi\.enabled/],
])('a mistake is thrown at once: %s', (make, code, message) => {
  expect(make).toThrow();
  return expectError(make, code, message);
});
