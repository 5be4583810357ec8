import { expect } from 'vitest';
import { functions as F, ml, Window } from '../../src/index.ts';

/** Columns of every layout, with nulls and skew, in many partitions. */
function tableOn(spark) {
  const id = F.col('id');
  const rows = spark.range(0, 6000, 1, 12).select(
    id,
    F.when(id.mod(17).gt(0), id.times(id).mod(97).cast('integer')).alias('key'),
    F.when(id.mod(11).gt(0), F.concat(F.lit('word '), id.mod(900))).alias('text'),
    F.sin(id).alias('x'),
    F.cos(id.times(1.7)).alias('y'),
    id.div(8).cast('decimal(20,3)').alias('amount'),
    F.when(id.mod(5).gt(0), F.array(F.struct(id, F.lit('a').alias('letter')))).alias('nested'),
    F.sin(id)
      .plus(F.cos(id.times(5)))
      .gt(0)
      .cast('double')
      .alias('label'),
  );
  const words = new ml.Tokenizer({ inputCol: 'filled', outputCol: 'words' }).transform(
    rows.withColumn('filled', F.coalesce('text', F.lit(''))),
  );
  const counts = new ml.HashingTF({
    inputCol: 'words',
    outputCol: 'counts',
    numFeatures: 512,
  }).transform(words);
  return new ml.VectorAssembler({ inputCols: ['x', 'y'], outputCol: 'features' }).transform(counts);
}

const fitting = (estimator) => async (table) =>
  (await estimator.fit(table)).transform(table).collect();

export const WORKS = {
  cache: async (table) => [
    await table.cache().count(),
    await table.collect(),
    void table.unpersist(),
  ],
  sort: (table) => table.orderBy(F.desc('text'), 'x').collect(),
  group: (table) =>
    table
      .groupBy('text')
      .agg(F.sum('x'), F.sum('amount'), F.collect_list('nested'), F.countDistinct('key'))
      .collect(),
  distinct: (table) => table.select('key', 'text').distinct().collect(),
  join: (table) =>
    table.join(table.groupBy('text').agg(F.avg('y').alias('mean')), 'text', 'full').collect(),
  window: (table) =>
    table.select('id', F.sum('x').over(Window.partitionBy('key').orderBy('y'))).collect(),
  gather: (table) => table.repartition(1).collect(),
  'RDD cache': async (table) => {
    const rows = table.drop('counts').rdd.cache();
    return [await rows.count(), await rows.collect(), void rows.unpersist()];
  },
  'RDD shuffle': (table) => {
    const pairs = table.select('text', 'x').rdd.map((row) => [row.text, row.x]);
    return pairs
      .reduceByKey((a, b) => a + b)
      .join(pairs.groupByKey(5))
      .sortBy(([, [sum]]) => sum)
      .collect();
  },
  logistic: fitting(new ml.LogisticRegression()),
  sparse: fitting(new ml.LinearSVC({ featuresCol: 'counts', maxIter: 5 })),
  kmeans: fitting(new ml.KMeans({ k: 5 })),
  forest: fitting(new ml.RandomForestClassifier({ numTrees: 3 })),
  boosting: fitting(new ml.GBTClassifier({ maxIter: 3 })),
  als: (table) =>
    fitting(new ml.ALS({ userCol: 'key', itemCol: 'id', ratingCol: 'x', maxIter: 2, rank: 2 }))(
      table.dropna({ subset: ['key'] }),
    ),
};

/** With no room at all, and with room for a few partitions, the answer is the in-memory one, and nothing is left. */
export async function expectSameWhenSpilled(spark, work) {
  spark.conf.set('percik.shuffle.partitionRows', 700);
  spark.conf.set('percik.join.broadcastRows', 1);
  const outcomes = [];
  for (const budget of ['1g', 1, '40k']) {
    let spilled = 0;
    spark.conf.set('percik.memory.budget', budget);
    const unsubscribe = spark.cluster.on(
      'taskEnd',
      ({ metrics }) => (spilled += metrics.spilledBytes),
    );
    outcomes.push([
      JSON.stringify(await work(tableOn(spark)), (_, value) =>
        value?.toArray ? String(value) : value,
      ),
      spilled > 0,
    ]);
    unsubscribe();
  }
  expect(outcomes.map(([answer, hasSpilled]) => [answer === outcomes[0][0], hasSpilled])).toEqual([
    [true, false],
    [true, true],
    [true, true],
  ]);
  await expect
    .poll(async () =>
      (await spark.cluster.executors()).map(
        ({ memoryBytes, spilledBytes }) => memoryBytes + spilledBytes,
      ),
    )
    .toEqual([0, 0]);
}
