import fc from 'fast-check';
import { expect, test } from 'vitest';
import { functions as F } from '../../../src/index.ts';
import { useCluster } from '../../support/cluster.ts';
import { expectError, rowsOf } from '../../support/expect.ts';

const spark = await useCluster();
const sc = spark.sparkContext;
const inOrder = (items) => items.map((item) => JSON.stringify(item)).sort();

test('words are counted, sorted, saved and read again', async () => {
  await spark.fs.put(new Blob(['to be or\r\nnot to be\nthat is it to\n']), '/hamlet.txt');
  const counts = sc
    .textFile('hdfs://host:9000/hamlet.txt', 3)
    .flatMap((line) => line.split(' '))
    .map((word) => [word, 1])
    .reduceByKey((a, b) => a + b)
    .sortBy(([word, count]) => [-count, word]);
  expect(await counts.take(3)).toEqual([
    ['to', 3],
    ['be', 2],
    ['is', 1],
  ]);
  expect([await counts.count(), await counts.getNumPartitions()]).toEqual([7, 3]);
  await counts.saveAsTextFile('/counts');
  expect((await spark.fs.ls('/counts')).map(({ path }) => path.slice(8))).toEqual([
    '_SUCCESS',
    'part-00000',
    'part-00001',
    'part-00002',
  ]);
  expect((await sc.textFile('/counts').collect()).map((line) => JSON.parse(line))).toEqual(
    await counts.collect(),
  );
  await expectError(() => counts.saveAsTextFile('/counts'), 'PATH_EXISTS', /\/counts/);
});

test('shuffles agree with plain loops, for keys of any kind', async () => {
  const key = fc.constantFrom(0, -7, 1, 1.5, '1', '', 'null', null, true, [1, 'a'], [1], {
    a: 1,
    b: 2,
  });
  const pairs = fc.array(fc.tuple(key, fc.nat(99)), { maxLength: 30 });
  const slices = fc.integer({ min: 1, max: 5 });
  const property = fc.asyncProperty(pairs, pairs, slices, slices, async (left, right, m, n) => {
    const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
    const groups = left
      .filter(([k], i) => left.findIndex(([other]) => same(k, other)) === i)
      .map(([k]) => [k, left.filter(([other]) => same(k, other)).map(([, v]) => v)]);
    const rdd = sc.parallelize(left, m);
    expect(inOrder(await rdd.groupByKey(n).collect())).toEqual(inOrder(groups));
    expect(inOrder(await rdd.reduceByKey((a, b) => a + b, n).collect())).toEqual(
      inOrder(groups.map(([k, vs]) => [k, vs.reduce((a, b) => a + b)])),
    );
    expect(inOrder(await rdd.join(sc.parallelize(right, n)).collect())).toEqual(
      inOrder(
        left.flatMap(([k, v]) =>
          right.filter(([other]) => same(k, other)).map(([, w]) => [k, [v, w]]),
        ),
      ),
    );
    expect(
      await rdd.sortBy(([, v]) => v % 7, { ascending: false, numPartitions: n }).collect(),
    ).toEqual(left.toSorted(([, a], [, b]) => (b % 7) - (a % 7)));
  });
  await fc.assert(property, { seed: 7, numRuns: 40 });
});

test('partitions are even slices, and whole keys go by their remainder', async () => {
  const numbers = sc.parallelize([1, 2, 3, 4, 5], 2);
  expect(await numbers.glom().collect()).toEqual([
    [1, 2],
    [3, 4, 5],
  ]);
  expect(
    await numbers
      .map((n) => [n, n])
      .groupByKey(3)
      .mapValues((values) => values.length)
      .glom()
      .collect(),
  ).toEqual([
    [[3, 1]],
    [
      [1, 1],
      [4, 1],
    ],
    [
      [2, 1],
      [5, 1],
    ],
  ]);
  const sums = numbers.mapPartitions(function* (items) {
    yield items.reduce((a, b) => a + b);
  });
  expect([
    await sums.collect(),
    await numbers.filter((n) => n % 2).reduce((a, b) => a * b),
    await numbers.first(),
  ]).toEqual([[3, 12], 15, 1]);
});

test('outer variables and broadcast values reach a function by name, or as its last argument', async () => {
  const [words, common, name] = [
    sc.parallelize(['a', 'cat', 'the', 'hat']),
    sc.broadcast(new Set(['a', 'the'])),
    '!',
  ];
  const rare = words.filter((word) => !common.value.has(word), { common });
  expect(await rare.map((word, outer) => word + outer.name, { name }).collect()).toEqual([
    'cat!',
    'hat!',
  ]);
  await expectError(
    () => words.map((word) => word + name).collect(),
    'UDF_FAILED',
    /uses "name".*map\(fn, \{ name \}\)/,
  );
});

test('an RDD and a DataFrame turn into each other', async () => {
  const late = sc.parallelize([...Array(500).fill(['a', 1]), [null, 2.5]], 3);
  const df = await late.toDF(['word', 'n']);
  expect(df.schema).toEqual([
    { name: 'word', type: 'string' },
    { name: 'n', type: 'double' },
  ]);
  expect(await rowsOf(df.filter(F.col('n').gt(0)).agg(F.sum('n')))).toEqual([[502.5]]);
  const doubled = spark.range(3).rdd.map(({ id }) => ({ twice: id * 2 }));
  expect(await (await doubled.toDF('twice integer')).collect()).toEqual([
    { twice: 0 },
    { twice: 2 },
    { twice: 4 },
  ]);
});

test('a cached RDD is computed once, and the lineage says so', async () => {
  const pairs = sc.parallelize([1, 2, 3], 2).map((n) => [n, Math.random()]);
  const grouped = pairs.groupByKey(1);
  pairs.cache();
  expect(await grouped.collect()).toEqual(await grouped.collect());
  expect(grouped.toDebugString()).toBe(
    '(1) groupByKey\n +-(2) map (n) => [n, Math.random()] [cached]\n    |  parallelize',
  );
  expect(await spark.cluster.caches()).toMatchObject([
    { partitions: 2, heldPartitions: 2, pinned: true },
  ]);
  pairs.unpersist();
  await expect.poll(() => spark.cluster.caches()).toEqual([]);
});

test.each([
  [
    () => sc.parallelize([1]).groupByKey().count(),
    'TYPE_MISMATCH',
    /needs \[key, value\] pairs, but met 1/,
  ],
  [
    () =>
      sc
        .parallelize([1, 'a'])
        .sortBy((x) => x)
        .count(),
    'TYPE_MISMATCH',
    /cannot order/,
  ],
  [
    () =>
      sc
        .parallelize([1])
        .flatMap((x) => x)
        .count(),
    'UDF_FAILED',
    /Return an array/,
  ],
  [
    () =>
      sc
        .parallelize([1])
        .map(() => () => 1)
        .collect(),
    'INVALID_ARGUMENT',
    /plain data/,
  ],
  [
    () =>
      sc
        .parallelize([[1, 1]])
        .mapValues(() => () => 1)
        .groupByKey()
        .count(),
    'INVALID_ARGUMENT',
    /plain data/,
  ],
  [() => sc.parallelize([]).reduce((a) => a), 'EMPTY_DATA', /empty RDD/],
  [() => sc.parallelize([]).toDF(), 'EMPTY_DATA', /Give toDF a schema/],
  [
    () =>
      sc
        .range(4)
        .zip(sc.range(0, 4, 1, 3))
        .count(),
    'INVALID_ARGUMENT',
    /2 and 3 partitions/,
  ],
  [() => sc.range(4).zip(sc.range(6)).count(), 'INVALID_ARGUMENT', /as many items/],
  [() => sc.parallelize(['1']).sum(), 'TYPE_MISMATCH', /sum needs numbers/],
  [() => sc.range(4).pipe, 'UNSUPPORTED_FEATURE', /does not have RDD.pipe/],
  [() => sc.accumulator([]), 'INVALID_ARGUMENT', /addInPlace/],
  [() => sc.parallelize(3), 'INVALID_ARGUMENT', /Give an array/],
  [() => sc.parallelize([1]).map(Math.abs), 'INVALID_ARGUMENT', /Write it out/],
  [() => sc.broadcast(() => 1), 'INVALID_ARGUMENT', /no function/],
  [() => sc.textFile('/none.txt').count(), 'PATH_NOT_FOUND', /none\.txt/],
])('mistake %# is explained', (work, code, message) => expectError(work, code, message));

test('helpers reach a function, and each other, with its variables', async () => {
  const least = 2;
  const isEven = (n) => n === 0 || isOdd(n - 1);
  const isOdd = (n) => n !== 0 && isEven(n - 1);
  class Counter {
    static count(n) {
      return n >= least ? n : 0;
    }
  }
  const outer = { isEven, isOdd, Counter, least };
  const evens = sc.range(7).filter((n) => isEven(n), outer);
  expect(await evens.reduce((a, b) => Counter.count(a) + Counter.count(b), outer)).toBe(12);
  await expectError(
    () =>
      sc
        .range(3)
        .map((n) => isOdd(n), { isOdd })
        .count(),
    'UDF_FAILED',
    /uses "isEven"/,
  );
});

test('an accumulator counts each partition once an action, and a cached one once', async () => {
  const seen = sc.accumulator(0);
  const words = sc.accumulator(['start'], { zero: () => [], addInPlace: (a, b) => a.concat(b) });
  const counted = sc.range(0, 10, 1, 4).map((n) => (seen.add(1), [n % 3, n]), { seen });
  await counted.sortByKey().count();
  expect(seen.value).toBe(10);
  await counted.cache().count();
  await counted.join(counted).count();
  expect(seen.value).toBe(20);
  counted.unpersist();
  await (await counted.toDF('key int, n int')).count();
  expect(seen.value).toBe(30);
  await sc.parallelize([...'abcde'], 3).foreach((letter) => words.add([letter]), { words });
  expect(words.value).toEqual(['start', ...'abcde']);
  await expectError(() => counted.foreach(() => seen.value, { seen }), 'UDF_FAILED', /only add/);
  expect(seen.value).toBe(30);
});

test('whole files come with their paths, and items can be read a partition at a time', async () => {
  await spark.fs.put(new Blob(['one\ntwo']), '/texts/a.txt');
  await spark.fs.put(new Blob(['três']), '/texts/b.txt');
  const items = [];
  for await (const item of sc.wholeTextFiles('/texts').toLocalIterator()) items.push(item);
  expect(items).toEqual([
    ['/texts/a.txt', 'one\ntwo'],
    ['/texts/b.txt', 'três'],
  ]);
});

test('an RDD with no partitions can be shuffled, joined and made a table', async () => {
  const none = sc.emptyRDD();
  expect(await none.groupByKey().sortByKey().collect()).toEqual([]);
  expect(
    await sc
      .parallelize([[1, 2]])
      .leftOuterJoin(none)
      .collect(),
  ).toEqual([[1, [2, null]]]);
  expect(await spark.createDataFrame(none, 'n int').count()).toBe(0);
});

test('repartition loses nothing, and evens the partitions out', async () => {
  const parts = await sc.range(0, 12, 1, 2).repartition(3).glom().collect();
  expect(parts.map(({ length }) => length)).toEqual([4, 4, 4]);
  expect(parts.flat().sort((a, b) => a - b)).toEqual([...Array(12).keys()]);
});
