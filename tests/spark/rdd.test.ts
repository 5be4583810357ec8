// The same cases, in Python, are in record_rdd.py.
import { expect, test } from 'vitest';
import { useCluster } from '../support/cluster.ts';
import recorded from './fixtures/rdd-cases.json';

const sc = (await useCluster()).sparkContext;
const add = (a, b) => a + b;
const ascending = async (rdd) => (await rdd.collect()).sort((a, b) => a - b);
const byText = async (rdd) =>
  (await rdd.collect()).sort((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1));

const numbers = sc.range(1, 61, 1, 3);
const thirds = numbers.map((n) => n / 3 + (n % 7));
const fives = sc.range(0, 81, 5, 2);
const marks = sc.parallelize(
  [
    ['ayu', 80],
    ['budi', 65],
    ['ayu', 90],
    ['citra', 72],
    ['budi', 70],
    ['ayu', 55],
  ],
  2,
);
const towns = sc.parallelize(
  [
    ['ayu', 'Bogor'],
    ['budi', 'Medan'],
    ['dewi', 'Solo'],
    ['ayu', 'Depok'],
  ],
  2,
);

const CASES = {
  range: () => sc.range(10, -3, -3, 2).glom().collect(),
  'with index': () =>
    numbers.mapPartitionsWithIndex((i, ns) => [[i, ns.reduce(add)]], { add }).collect(),
  coalesce: () => sc.range(0, 10, 1, 5).coalesce(2).glom().collect(),
  fold: () => numbers.fold(100, add),
  aggregate: () =>
    numbers.aggregate(
      [1, 0],
      (t, n) => [t[0] + n, t[1] + 1],
      (a, b) => [a[0] + b[0], a[1] + b[1]],
    ),
  treeAggregate: () => numbers.treeAggregate(100, add, add),
  treeReduce: () => sc.range(1, 11, 1, 4).treeReduce((a, b) => a * b),
  async stats() {
    const stats = await thirds.stats();
    return [stats.mean(), stats.variance(), stats.sampleStdev(), stats.min(), stats.max()];
  },
  'even histogram': () => thirds.histogram(4),
  histogram: () => numbers.histogram([5, 10, 10.5, 50]),
  top: () => Promise.all([numbers.top(3), numbers.top(3, { key: (n) => n % 9 })]),
  takeOrdered: () => numbers.takeOrdered(4, (n) => -(n % 5)),
  'min and max': () => Promise.all([thirds.min(), thirds.max(), numbers.max((n) => n % 10)]),
  sample: () => numbers.sample(false, 0.3, 4).collect(),
  'sample with replacement': () => numbers.sample(true, 0.7, { seed: 2 ** 40 + 1 }).collect(),
  'sample many times': () => sc.range(0, 3, 1, 1).sample(true, 25, -5).count(),
  takeSample: () => Promise.all([false, true].map((again) => numbers.takeSample(again, 7, 11))),
  'takeSample of all': () => fives.takeSample(false, 99, 3),
  randomSplit: () => Promise.all(numbers.randomSplit([2, 1, 1], 4).map((part) => part.collect())),
  groupBy: () =>
    numbers
      .groupBy((n) => n % 4)
      .glom()
      .collect(),
  distinct: () => ascending(numbers.union(fives).distinct()),
  intersection: () => ascending(numbers.intersection(fives)),
  subtract: () => ascending(sc.union([fives, fives]).subtract(numbers)),
  cartesian: () =>
    sc
      .range(0, 3, 1, 2)
      .cartesian(sc.range(5, 8, 1, 2))
      .glom()
      .collect(),
  zip: () => fives.zip(fives.map((n) => n * n)).take(3),
  zipWithIndex: () =>
    fives
      .filter((n) => n % 2)
      .zipWithIndex()
      .collect(),
  zipWithUniqueId: () => fives.zipWithUniqueId().collect(),
  countByValue: async () => [...(await numbers.map((n) => n % 7).countByValue())].sort(),
  partitionBy: () =>
    fives
      .keyBy((n) => n)
      .partitionBy(3, (key) => Math.floor(key / 10))
      .keys()
      .glom()
      .collect(),
  'sorted within': () =>
    fives
      .keyBy((n) => n)
      .repartitionAndSortWithinPartitions({ numPartitions: 2, ascending: false })
      .keys()
      .glom()
      .collect(),
  empty: () =>
    Promise.all([sc.emptyRDD().getNumPartitions(), sc.emptyRDD().sum(), sc.emptyRDD().isEmpty()]),
  foldByKey: () => byText(marks.foldByKey(1, add)),
  aggregateByKey: () =>
    byText(
      marks.aggregateByKey(
        [],
        (ms, m) => [...ms, m],
        (a, b) => a.concat(b),
      ),
    ),
  combineByKey: () =>
    byText(
      marks.combineByKey(
        (m) => -m,
        add,
        (a, b) => a * b,
      ),
    ),
  flatMapValues: () => towns.flatMapValues((town) => town.split('o')).collect(),
  leftOuterJoin: () => byText(marks.leftOuterJoin(towns)),
  rightOuterJoin: () => byText(marks.rightOuterJoin(towns)),
  fullOuterJoin: () => byText(marks.fullOuterJoin(towns)),
  cogroup: () => byText(marks.cogroup(towns)),
  subtractByKey: () => byText(marks.subtractByKey(towns)),
  sortByKey: () => marks.sortByKey(false).collect(),
  'sortByKey by length': () =>
    marks
      .sortByKey({ keyfunc: (key) => key.length })
      .values()
      .collect(),
  sampleByKey: () => marks.sampleByKey(false, { ayu: 0.5, budi: 0.9, citra: 0 }, 3).collect(),
  lookup: () => marks.lookup('ayu'),
  countByKey: async () => [...(await marks.countByKey())],
  collectAsMap: async () => [...(await marks.collectAsMap())],
  reduceByKeyLocally: async () => [...(await marks.reduceByKeyLocally((a, b) => Math.max(a, b)))],
};

test.each(Object.entries(recorded))("%s gives PySpark's answer", async (name, answer) => {
  expect(await CASES[name]()).toEqual(answer);
});
