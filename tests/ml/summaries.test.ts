import { expect, test } from 'vitest';
import { functions as F, ml } from '../../src/index.ts';
import { nonnegativeSolver } from '../../src/ml/optimize/nonnegative.ts';
import { useCluster } from '../support/cluster.ts';
import { expectClose, expectError } from '../support/expect.ts';
import { stageInput } from './stages.ts';

const spark = await useCluster();
const df = stageInput(spark);

async function tasksOf(work) {
  let tasks = 0;
  const stop = spark.cluster.on('taskStart', () => tasks++);
  await work();
  stop();
  return tasks;
}

test('a summary reads its rows only when it is asked, and only once', async () => {
  const model = await new ml.LinearRegression().fit(df);
  expect(await tasksOf(() => [model.summary.objectiveHistory, model.summary.residuals])).toBe(0);
  expect(await tasksOf(() => model.summary.r2)).toBeGreaterThan(0);
  expect(await tasksOf(() => model.summary.meanAbsoluteError)).toBe(0);
});

test('a loaded model keeps its history, and is judged on rows that it is given', async () => {
  const model = await new ml.LogisticRegression({ maxIter: 3 }).fit(df);
  const loaded = await ml.load(spark, await model.toBlob());
  expect([model.hasSummary, loaded.hasSummary]).toEqual([true, false]);
  expect(loaded.summary.objectiveHistory).toEqual(model.summary.objectiveHistory);
  await expectError(() => loaded.summary.accuracy, 'INVALID_MODEL', /was loaded.*evaluate/);
  expect(await (await loaded.evaluate(df)).accuracy).toBe(await model.summary.accuracy);
  await expectError(() => loaded.evaluate(df.limit(0)), 'EMPTY_DATA');
});

test('a training summary is of the model as it was fitted, with the columns that it leaves out', async () => {
  const model = await new ml.LogisticRegression({ maxIter: 3, predictionCol: '' }).fit(df);
  const fitted = await (await model.evaluate(df)).recallByLabel;
  model.setThreshold(1);
  expect(await model.summary.recallByLabel).toEqual(fitted);
  expect(await (await model.evaluate(df)).recallByLabel).toEqual([1, 0]);
});

test('a coefficient that the rows do not fix has no standard error', async () => {
  const twice = new ml.VectorAssembler({ inputCols: ['a', 'a'], outputCol: 'twice' }).transform(df);
  const { summary } = await new ml.LinearRegression({ featuresCol: 'twice' }).fit(twice);
  await expectError(() => summary.tValues, 'INVALID_MODEL', /follows from the others/);
});

test.each(['euclidean', 'cosine'])(
  'the %s cost of settled centres is that of their fit',
  async (distanceMeasure) => {
    const rows = df.filter('a > 0');
    const model = await new ml.KMeans({ k: 3, tol: 1e-15, distanceMeasure }).fit(rows);
    expectClose(await model.computeCost(rows), model.summary.trainingCost);
  },
);

test('a row of zeros has no cosine distance', () =>
  expectError(
    () => new ml.KMeans({ distanceMeasure: 'cosine' }).fit(df),
    'INVALID_FEATURE',
    /zeros/,
  ));

test('weights of 1 grow the same forest as none', async () => {
  const forest = new ml.RandomForestRegressor({ numTrees: 3 });
  const weighted = await forest.fit(df.withColumn('w', F.lit(1)), { weightCol: 'w' });
  expect(weighted.toDebugString).toBe((await forest.fit(df)).toDebugString);
});

test('a nonnegative solution holds at 0 only what would go below it', () => {
  const target = Float64Array.of(-1, 4, 1);
  expect(nonnegativeSolver(3)(Float64Array.of(2, 0, 0, -1, 2, 0, 0, 1, 2), target)).toBe(true);
  expectClose([...target], [2 / 3, 7 / 3, 0]);
});

test('extractParamMap lists the values that a copy takes', () => {
  const regression = new ml.LinearRegression({ maxIter: 7 });
  const map = regression.extractParamMap({ regParam: 0.5 });
  const values = Object.fromEntries(map.map(({ name, value }) => [name, value]));
  expect(values).toMatchObject({ maxIter: 7, regParam: 0.5, solver: 'auto' });
  expect(values).not.toHaveProperty('weightCol');
  expect(regression.copy(map).explainParam(regression.regParam)).toMatch(/current: 0.5/);
});
