import { expect, test, vi } from 'vitest';
import { functions as F, toPySpark } from '../../../src/index.ts';
import { useCluster } from '../../support/cluster.ts';
import { expectError } from '../../support/expect.ts';

const spark = await useCluster();
vi.spyOn(console, 'log').mockImplementation(() => {});

const jobsNamed = async (name) => (await spark.cluster.jobs()).filter((job) => job.name === name);

test('a checkpoint has the same rows, types and partitions', async () => {
  const df = spark
    .range(0, 7, 1, 4)
    .filter('id NOT IN (1, 2)')
    .selectExpr(
      'id',
      "if(id = 3, NULL, concat('é', id)) AS text",
      'array(id, NULL) AS list',
      'struct(id / 4 AS share, id > 3 AS late) AS pair',
      'CAST(id * 1.25 AS decimal(30, 2)) AS money',
      'NULL AS nothing',
    );
  const placed = (table) => table.withColumn('at', F.spark_partition_id()).collect();
  const saved = await df.checkpoint();
  expect(saved.schema).toEqual(df.schema);
  expect(await placed(saved)).toEqual(await placed(df));
  expect(await saved.select('money', df.col('id')).collect()).toEqual(
    await df.select('money', 'id').collect(),
  );
  expect(await saved.count()).toBe(5);
});

test.each([true, false])('the rounds of a loop stay the same size (eager: %s)', async (eager) => {
  let df = spark.range(3).withColumn('x', F.lit(1));
  const plans = new Set();
  for (let round = 0; round < 5; round++) {
    df = await df.withColumn('x', F.col('x').times(2)).localCheckpoint(eager);
    plans.add(df.explain(true));
  }
  expect(plans.size).toBe(1);
  expect(await df.rdd.map(({ x }) => x).collect()).toEqual([32, 32, 32]);
});

test('a checkpoint that is not eager is saved once, by the first action', async () => {
  const before = (await jobsNamed('checkpoint')).length;
  const draw = F.udf(() => Math.random(), 'double');
  const lazy = spark.range(4).select(draw('id').alias('x')).checkpoint({ eager: false });
  const derived = lazy.select('x');
  expect(await jobsNamed('checkpoint')).toHaveLength(before);
  expect(await derived.collect()).toEqual(await lazy.collect());
  expect(await jobsNamed('checkpoint')).toHaveLength(before + 1);
});

test('its rows outlive every executor, and none is held there', async () => {
  const draw = F.udf(() => Math.random(), 'double');
  const saved = await spark.range(0, 8, 1, 4).select(draw('id')).checkpoint();
  const rows = await saved.collect();
  for (const { id } of await spark.cluster.executors()) await spark.cluster.killExecutor(id);
  expect(await saved.collect()).toEqual(rows);
  expect(await spark.cluster.caches()).toEqual([]);
});

test('the export to PySpark carries its rows', async () => {
  const saved = await spark.range(3).checkpoint();
  const { files, notes } = await toPySpark({ results: { rows: saved.filter('id > 0') } });
  expect(notes).toEqual([expect.stringContaining('checkpoint')]);
  expect(Object.keys(files)).toContain('data/checkpoint/part-00000.parquet');
});

test('arguments are obeyed or refused', async () => {
  const df = spark.range(1);
  await expectError(() => df.checkpoint('yes' as never), 'INVALID_ARGUMENT', /eager/);
  await expectError(() => df.checkpoint({ signal: AbortSignal.abort() }), 'ABORTED', /stopped/);
  await expectError(
    () => df.checkpoint({ eager: false, onProgress() {} }),
    'INVALID_ARGUMENT',
    /action/,
  );
  spark.sparkContext.setCheckpointDir('/checkpoints');
  expect(spark.sparkContext.getCheckpointDir()).toBe('/checkpoints');
});
