import { expect, test } from 'vitest';
import { functions as F, ml, Window } from '../../../src/index.ts';
import { useCluster } from '../../support/cluster.ts';
import { expectError } from '../../support/expect.ts';

const spark = await useCluster();
const df = spark.createDataFrame([
  { a: 1, b: 2 },
  { a: 2, b: 5 },
]);
const a = F.col('a');
const rdd = spark.sparkContext.parallelize([1, 2]);

test.each([
  [() => df.filter(a.gt(0), a.lt(2)), /filter\(\) takes one argument, but got 2.*\.and\(\)/],
  [() => df.union(df, df), /a\.union\(b\)\.union\(c\)/],
  [() => df.distinct('a'), /dropDuplicates/],
  [() => df.crossJoin(df, 'a'), /use join/],
  [() => df.join(df.alias('o'), a.gt(0), a.lt(2)), /third argument/],
  [() => df.limit(1, 2), /limit/],
  [() => df.count('a'), /count takes its options/],
  [() => df.collect({ limit: 1 }), /no option "limit"/],
  [() => df.take(1, { signal: true }), /AbortController/],
  [() => df.groupBy('a').count('b'), /F\.count/],
  [() => df.groupBy().pivot('a', [1]).pivot('b', [2]), /only once/],
  [() => df.orderBy('a', 'b', { ascending: [false] }), /1 directions for 2 columns/],
  [() => df.orderBy('a', { ascending: 'false' }), /true or false/],
  [() => df.unionByName(df, { allowMissing: true }), /allowMissingColumns/],
  [() => df.randomSplit([1, 1], { sed: 1 }), /seed/],
  [() => df.sample(0.5, 1, true), /withReplacement first/],
  [() => df.dropDuplicates({ subsets: ['a'] }), /subset/],
  [() => df.replace(1, 2, { columns: ['a'] }), /no option "columns"/],
  [() => df.replace([1], [2, 3]), /2 new values for 1/],
  [() => df.show(1, 'no'), /truncate/],
  [() => a.gt(0).and(a.lt(2), a.lt(1)), /a\.and\(b\)\.and\(c\)/],
  [() => F.when(a.gt(0), 1).when(a.gt(1), 2, 3), /otherwise/],
  [() => F.desc('a', 'b'), /desc\(\) takes one/],
  [() => F.count('a', 'b'), /count\(\) takes one/],
  [() => F.udf((x) => x, { type: 'long' }), /returnType/],
  [() => Window.rowsBetween(0, 1, 2), /rowsBetween/],
  [() => rdd.groupByKey(2, 3), /groupByKey/],
  [() => rdd.collect({ limit: 1 }), /no option "limit"/],
])('refuses %s', (call, message) => expectError(call, 'INVALID_ARGUMENT', message));

test.each([
  [() => df.corr('a', 'b', 'spearman'), /Correlation\.corr/],
  [() => df.corr('a', 'b', { method: 'spearman' }), /spearman/],
  [() => df.explain('codegen'), /codegen/],
])('names what is lacking in %s', (call, message) =>
  expectError(call, 'UNSUPPORTED_FEATURE', message),
);

test('only a generator takes several aliases', () =>
  expectError(() => df.select(a.alias('x', 'y')), 'TYPE_MISMATCH', /one alias/));

test("a function may be handed to an array's map", () =>
  expect(df.select(['b', 'a'].map(F.col)).columns).toEqual(['b', 'a']));

test('a vector is read by position, in a UDF too', async () => {
  const vectors = spark.createDataFrame([
    { v: ml.Vectors.dense([4, 5, 6]) },
    { v: ml.Vectors.sparse(3, [0, 2], [7, 9]) },
  ]);
  const read = F.udf((v) => [v[1], v[2], v[-3], v.length, Math.max(...v)], {
    returnType: 'array<double>',
  });
  expect(await vectors.select(read('v').alias('got')).collect()).toEqual([
    { got: [5, 6, 4, 3, 6] },
    { got: [0, 9, 7, 3, 9] },
  ]);
  const beyond = vectors.select(F.udf((v) => v[3], 'double')('v'));
  await expectError(() => beyond.collect(), 'UDF_FAILED', /size 3 has no entry 3/);
  await expectError(() => (ml.Vectors.dense([1])[0] = 2), 'INVALID_ARGUMENT', /cannot be changed/);
});

test('a double, such as a prediction, can be a position in an array', async () => {
  const name = F.lit(['zero', 'one', 'two']).getItem(a.cast('double')).alias('name');
  expect(await df.select(name).collect()).toEqual([{ name: 'one' }, { name: 'two' }]);
});
