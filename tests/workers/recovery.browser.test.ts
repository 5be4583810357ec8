import { expect, test } from 'vitest';
import { functions as F } from '../../src/index.ts';
import { expectError, rowsOf } from '../support/expect.ts';
import { record, start } from './start.ts';

const fields = (events, name) => events.map((event) => event[name]);

test('only the shuffle outputs of a lost executor are made again', async () => {
  const spark = await start();
  await spark.cluster.setSlowMotion(30);
  const [stages, tasks] = [record(spark, 'stageStart'), record(spark, 'taskEnd')];
  spark.cluster.on(
    'stageStart',
    () => stages.length === 2 && spark.cluster.killExecutor('executor-1'),
  );
  const pairs = spark.sparkContext.parallelize([...Array(80).keys()], 8).map((n) => [n % 2, n]);
  expect(await pairs.reduceByKey((a, b) => a + b, 2).collect()).toEqual([
    [0, 1560],
    [1, 1600],
  ]);
  const [first, again] = stages
    .filter(({ name }) => !name.includes('shuffle'))
    .map(({ stageId }) => tasks.filter((task) => task.stageId === stageId));
  const lost = first.filter(({ executorId }) => executorId === 'executor-1');
  expect(lost.length).toBeLessThan(8);
  expect(fields(again, 'partition').sort()).toEqual(fields(lost, 'partition').sort());
  expect(stages.at(-1).parents.toSorted((a, b) => a - b)).toEqual([
    first[0].stageId,
    again[0].stageId,
  ]);
});

test('a task gets four tries, and then fails its job with the cause', async () => {
  const spark = await start({ executors: 1 });
  const tasks = record(spark, 'taskEnd');
  const failing = (times) =>
    spark.sparkContext.parallelize([times], 1).map((n) => {
      globalThis[`tries${n}`] = (globalThis[`tries${n}`] ?? 0) + 1;
      if (globalThis[`tries${n}`] <= n) throw new Error('flaky');
      return n;
    });
  expect(await failing(3).collect()).toEqual([3]);
  await expectError(() => failing(4).collect(), 'UDF_FAILED', /flaky/);
  expect(fields(tasks, 'status').join()).toBe(
    'failed,failed,failed,succeeded,failed,failed,failed,failed',
  );
  expect((await spark.cluster.jobs())[0]).toMatchObject({
    status: 'failed',
    faultCount: 4,
    error: expect.stringContaining('flaky'),
  });
});

test('killed executors are not counted against a task', async () => {
  const spark = await start({ executors: 1 });
  await spark.cluster.setSlowMotion(100);
  const tasks = record(spark, 'taskEnd');
  spark.cluster.on(
    'taskStart',
    ({ executorId }) => tasks.length < 6 && spark.cluster.killExecutor(executorId),
  );
  expect(await spark.range(5).count()).toBe(5);
  expect(fields(tasks, 'status')).toEqual([...Array(6).fill('lost'), 'succeeded']);
});

test('a stuck executor is replaced, and its task runs again', async () => {
  const spark = await start({ executors: 1 });
  spark.conf.set('percik.executor.timeoutSeconds', 1);
  const lost = record(spark, 'executorLost');
  // An executor remembers the mark, so only the first one hangs.
  await spark.sparkContext
    .parallelize([1], 1)
    .map(() => (globalThis.hangs = true))
    .count();
  const hanging = F.udf((id) => {
    while (globalThis.hangs);
    return id;
  }, 'long');
  expect(await rowsOf(spark.range(2).select(hanging('id')))).toEqual([[0], [1]]);
  expect(lost).toEqual([{ executorId: 'executor-1', reason: 'stuck' }]);
});

test('Stop frees the executors from a function that never returns', async () => {
  const spark = await start();
  const [lost, controller] = [record(spark, 'executorLost'), new AbortController()];
  const endless = F.udf(() => {
    for (;;);
  });
  const unsubscribe = spark.cluster.on('taskStart', () => controller.abort());
  await expectError(
    () => spark.range(0, 4, 1, 4).select(endless('id')).collect({ signal: controller.signal }),
    'ABORTED',
  );
  unsubscribe();
  expect(await spark.range(0, 4, 1, 4).count()).toBe(4);
  expect(fields(lost, 'reason')).toEqual(['stopped', 'stopped']);
});

test('executors come and go while a job runs', async () => {
  const spark = await start({ executors: 1 });
  await expectError(
    () => spark.cluster.removeExecutor('executor-1'),
    'INVALID_ARGUMENT',
    /last executor/,
  );
  await spark.cluster.setSlowMotion(50);
  const counting = spark.range(0, 4000, 1, 40).distinct().count();
  const added = await spark.cluster.addExecutor();
  await spark.cluster.removeExecutor('executor-1');
  await spark.cluster.setSlowMotion(0);
  expect([await counting, fields(await spark.cluster.executors(), 'id')]).toEqual([4000, [added]]);
});

test("a job's record has its plans, and each stage's rows and bytes", async () => {
  const spark = await start();
  const text = 'word\n'.repeat(1000);
  await spark.fs.put(new Blob([text]), '/words.txt');
  const words = await spark.read.text('/words.txt');
  await words
    .select('value')
    .filter("value <> ''")
    .repartition(2)
    .groupBy('value')
    .count()
    .collect();
  const { plans, stages, tasks, taskCount } = await spark.cluster.job(
    (await spark.cluster.jobs())[0].id,
  );
  expect([plans[0].logical, plans[0].optimized]).toEqual([
    expect.stringMatching(/Filter.*Project/s),
    expect.stringMatching(/Filter[^\n]*\n[^\n]*Scan text/),
  ]);
  expect(stages[0].metrics).toMatchObject({
    rowsIn: 1000,
    rowsOut: 1000,
    readBytes: text.length,
    shuffleBytes: 0,
  });
  expect(stages.at(-1).metrics).toMatchObject({ rowsIn: 2, rowsOut: 1, readBytes: 0 });
  expect([stages.at(-1).metrics.shuffleBytes > 0, tasks.length]).toEqual([true, taskCount]);
});

test('a deep plan and a large checkpoint outlive the workers that made them', async () => {
  const spark = await start();
  let df = spark.range(0, 100_000, 1, 2);
  for (let i = 0; i < 3000; i++) df = df.withColumn('x', F.col('id').plus(i));
  let sum = F.col('x');
  for (let i = 0; i < 2000; i++) sum = sum.plus(1);
  const saved = await df.checkpoint();
  for (const { id } of await spark.cluster.executors()) await spark.cluster.killExecutor(id);
  expect(await saved.filter('id >= 99999').select(sum.alias('y')).collect()).toEqual([
    { y: 99_999 + 2999 + 2000 },
  ]);
});
