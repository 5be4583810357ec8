import { expect, onTestFinished, test } from 'vitest';
import { functions as F, ml, Percik } from '../../src/index.ts';
import { workerSpawner } from '../../src/workers/threads.ts';
import workerScript from '../../src/workers/main.ts?script';
import { expectError } from '../support/expect.ts';
import { record, start } from './start.ts';

async function customers(spark) {
  await spark.fs.put(
    await (await fetch('/datasets/synthetic_customers.csv')).blob(),
    '/customers.csv',
  );
  return spark.read.csv('/customers.csv');
}

/** Everything that three models learn from shuffled rows in several partitions. */
async function learn(table) {
  const assembler = new ml.VectorAssembler({
    inputCols: ['Age', 'Num_Interactions', 'Time_Spent_on_Site', 'Satisfaction_Score'],
    outputCol: 'features',
  });
  const [train] = assembler.transform(table.dropna().dropDuplicates()).randomSplit([0.8, 0.2], 42);
  const params = { labelCol: 'Retention_Status_Encoded' };
  const linear = await new ml.LogisticRegression(params).fit(train);
  const tree = await new ml.DecisionTreeClassifier(params).fit(train);
  const forest = await new ml.RandomForestClassifier(params).fit(train);
  expect(await train.getNumPartitions()).toBeGreaterThan(3);
  return [
    linear.coefficients,
    linear.intercept,
    tree.rootNode,
    forest.trees.map(({ rootNode }) => rootNode),
  ];
}

test('one executor and four give the same models, bit for bit', async () => {
  const [one, four] = [await start({ executors: 1 }), await start({ executors: 4 })];
  const tasks = record(four, 'taskEnd');
  expect(await learn(await customers(four))).toEqual(await learn(await customers(one)));
  expect(new Set(tasks.map(({ executorId }) => executorId)).size).toBe(4);
});

test('the models are the same while executors are killed', async () => {
  const spark = await start({ executors: 3 });
  const table = await customers(spark);
  const undisturbed = await learn(table);
  const lost = record(spark, 'executorLost');
  let started = 0;
  spark.cluster.on('taskStart', ({ executorId }) => {
    if (++started % 41 === 0 && started < 400)
      spark.cluster.killExecutor(executorId).catch(() => {});
  });
  expect(await learn(table)).toEqual(undisturbed);
  expect(lost.length).toBeGreaterThan(3);
  expect(await spark.cluster.executors()).toHaveLength(3);
});

test('fits that start together on one small partition spread, and give the same models', async () => {
  const spark = await start();
  const rows = spark.range(0, 300, 1, 1).withColumn('x', F.rand(1));
  const assembler = new ml.VectorAssembler({ inputCols: ['x'], outputCol: 'features' });
  const points = assembler.transform(rows).cache();
  const fit = async (seed) => (await new ml.KMeans({ k: 4, seed }).fit(points)).summary;
  const inTurn = [await fit(1), await fit(2), await fit(3)];
  const tasks = record(spark, 'taskEnd');
  await spark.cluster.setSlowMotion(5);
  expect(await Promise.all([1, 2, 3].map(fit))).toEqual(inTurn);
  expect(new Set(tasks.map(({ executorId }) => executorId)).size).toBe(2);
});

test('tasks go to cached partitions, and only lost ones are computed again', async () => {
  const spark = await start();
  const cached = spark.range(0, 8000, 1, 8).withColumn('twice', F.col('id').times(2)).cache();
  const tasks = record(spark, 'taskEnd');
  async function homes() {
    tasks.length = 0;
    expect(await cached.count()).toBe(8000);
    return tasks.toSorted((a, b) => a.partition - b.partition).map(({ executorId }) => executorId);
  }
  const first = await homes();
  expect(await homes()).toEqual(first);
  await spark.cluster.killExecutor(first[0]);
  const after = await homes();
  expect(first.map((home, i) => after[i] === home)).toEqual(first.map((home) => home !== first[0]));
  cached.unpersist();
  await expect
    .poll(async () => (await spark.cluster.executors()).map(({ heldPartitions }) => heldPartitions))
    .toEqual([0, 0]);
});

test('a job reports its stages, tasks and progress', async () => {
  const spark = await start();
  const [jobs, stages, ends, tasks] = ['jobEnd', 'stageStart', 'stageEnd', 'taskEnd'].map((name) =>
    record(spark, name),
  );
  const fractions = [];
  const groups = spark.range(0, 3000, 1, 3).groupBy(F.col('id').mod(300)).count();
  expect(
    await groups.collect({ onProgress: ({ fraction }) => fractions.push(fraction) }),
  ).toHaveLength(300);
  expect(stages.map(({ name, tasks }) => [name.includes('shuffle'), tasks])).toEqual([
    [false, 3],
    [false, 3],
    [true, 3],
  ]);
  expect([...jobs, ...ends, ...tasks].map(({ status }) => status)).toEqual(
    Array(13).fill('succeeded'),
  );
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect([fractions.length > 4, fractions.at(-1)]).toEqual([true, 1]);
});

test('a job can be stopped, and leaves nothing behind', async () => {
  const spark = await start();
  const controller = new AbortController();
  const [jobs, tasks] = [record(spark, 'jobEnd'), record(spark, 'taskStart')];
  spark.cluster.on('taskEnd', () => controller.abort());
  const huge = spark.range(0, 1e9, 1, 5000).distinct();
  await expectError(() => huge.count({ signal: controller.signal }), 'ABORTED');
  expect([jobs[0].status, tasks.length < 100]).toEqual(['aborted', true]);
  await expect
    .poll(async () => (await spark.cluster.executors()).map(({ heldPartitions }) => heldPartitions))
    .toEqual([0, 0]);
  expect(await spark.range(5).count()).toBe(5);
});

test('no call hangs when the cluster stops', async () => {
  const spark = await start();
  const running = spark
    .range(0, 1e10, 1, 50_000)
    .count()
    .catch(({ code }) => code);
  await spark.stop();
  expect(await running).toMatch(/ABORTED|CLUSTER_STOPPED/);
  await expectError(() => spark.fs.ls('/'), 'CLUSTER_STOPPED');
});

test("an executor's error keeps its class, code and message", async () => {
  const spark = await start();
  const rows = spark.createDataFrame([{ age: 3 }, { age: null }]);
  const assembled = new ml.VectorAssembler({ inputCols: ['age'], outputCol: 'v' }).transform(rows);
  await expectError(() => assembled.collect(), 'NULL_FEATURE', /"age".*Imputer/);
});

test('a file that is replaced under a query is not misread', async () => {
  const spark = await start({ executors: 1 });
  const table = await customers(spark);
  await spark.fs.put(new Blob(['a\n1\n']), '/customers.csv', { overwrite: true });
  await spark.cluster.killExecutor('executor-1');
  await expectError(() => table.count(), 'FILE_CHANGED', /customers\.csv/);
});

/** A cluster whose workers run `prelude` first. */
async function startWith(prelude) {
  const script = new Blob([`if (name === 'percik-executor') { ${prelude} }\n`, workerScript], {
    type: 'text/javascript',
  });
  const spark = await Percik.startOn(workerSpawner(script), {
    name: crypto.randomUUID(),
    executors: 1,
  });
  onTestFinished(() => spark.stop());
  return spark;
}

test('a task that keeps ending its executor fails the job', async () => {
  const spark = await startWith(
    'Blob.prototype.slice = () => ({ arrayBuffer: () => new Promise(() => close()) });',
  );
  await expectError(
    () => spark.read.csv(new Blob(['a\n1\n'])),
    'EXECUTOR_LOST',
    /brought down 4 executors/,
  );
  expect(await spark.range(5).count()).toBe(5);
});

test('executors that cannot start give an error', async () => {
  const spark = await startWith('throw new Error("no luck");');
  await expectError(() => spark.range(5).count(), 'UNSUPPORTED_ENVIRONMENT', /no luck/);
});
