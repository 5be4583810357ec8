import { expect, test } from 'vitest';
import { SAMPLES } from '../../scripts/samples/index.js';
import { ops } from '../../src/index.ts';
import { churnJob } from '../../src/jobs/churn/index.ts';
import { nextDay } from '../../src/jobs/churn/loop.ts';
import { timelineOf } from '../../src/jobs/churn/timeline.ts';
import { loadModel } from '../../src/score.ts';
import { useCluster } from '../support/cluster.ts';
import { expectError } from '../support/expect.ts';
import { fileAt, hasDatasets, runJob } from './run.ts';

const spark = await useCluster();
const sample = await spark.read.csv(new Blob([SAMPLES['synthetic_subscribers.csv']()]));
const pass = (kind, column = '') => nextDay(spark, { kind, column });

test('only drift, or a changed relation, leads to training, and each batch joins the history once', async () => {
  const { result } = await runJob(spark, churnJob, sample, { batchRows: 3000 });
  await pass('none');
  await pass('feature', 'MonthlyCharges');
  await pass('relation');
  const days = await timelineOf(spark, result.id);
  expect(
    days.map(({ inspection, trainings }) => [
      inspection?.isDrifted,
      inspection?.hasFallen,
      trainings.map(({ version }) => version),
    ]),
  ).toEqual([
    [undefined, undefined, [1]],
    [false, false, []],
    [true, expect.any(Boolean), [2]],
    [false, true, [3]],
  ]);
  expect(days[2].inspection.column).toBe('MonthlyCharges');

  const [latest] = await spark.workflows.listRuns('churn_simulate');
  await spark.workflows.clear('churn_simulate', latest.runId, 'generate_batch');
  await spark.workflows.settle('churn_simulate');
  expect(await (await spark.read.parquet('/jobs/churn/history/*')).count()).toBe(4000 + 2 * 3000);
  expect((await spark.tracking.getMetricHistory(result.id, 'psi')).map(({ step }) => step)).toEqual(
    [1, 2, 3],
  );
});

test('a version that is worse than the champion is registered, but not promoted', async () => {
  const { result } = await runJob(spark, churnJob, sample, { batchRows: 500 });
  const champion = await spark.registry.getModelVersion('models:/churn@champion');
  await pass('none');
  const history = '/jobs/churn/history/day-0000';
  await (
    await spark.read.parquet(history)
  )
    .replace({ Yes: 'No', No: 'Yes' }, ['Churn'])
    .write.mode('overwrite')
    .parquet(history);
  await spark.workflows.wait('churn_train', (await spark.workflows.trigger('churn_train')).runId);
  expect((await timelineOf(spark, result.id))[1].trainings.at(-1)).toMatchObject({
    isPromoted: false,
  });
  expect(await spark.registry.getModelVersion('models:/churn@champion')).toEqual(champion);
});

test('the champion takes raw rows, with blanks and new categories, with a cluster or without', async () => {
  await runJob(spark, churnJob, sample);
  const rows = (await sample.drop('Churn').take(3)).with(0, {
    ...(await sample.drop('Churn').first()),
    tenure: null,
    Contract: 'For life',
  });
  const served = await ops
    .predict(await spark.registry.loadModel('models:/churn@champion'), spark.createDataFrame(rows))
    .collect();
  expect(served[0]).toEqual({
    prediction: expect.stringMatching(/^(Yes|No)$/),
    probability: expect.any(Number),
    ...rows[0],
  });
  const alone = await loadModel(
    await (await spark.registry.downloadModel('models:/churn@champion')).arrayBuffer(),
  );
  expect(await alone.predict(rows)).toEqual(served);
  expect(await alone.predict(rows.slice(0, 1))).toEqual(served.slice(0, 1));
  await expectError(() => alone.predict([{ tenure: 3 }]), 'UNKNOWN_COLUMN', /gender/);
});

test('it works on three classes and awkward names', async () => {
  const rows = Array.from({ length: 600 }, (_, i) => ({
    'a.b': (i * 37) % 101,
    prediction: i % 3 === 0,
    label: ['x', 'y', 'z'][Math.floor((((i * 37) % 101) + (i % 7) * 6) / 46)],
  }));
  const { result } = await runJob(spark, churnJob, spark.createDataFrame(rows), {
    label: 'label',
    batchRows: 500,
  });
  await pass('feature', 'a.b');
  expect([result.finding[0], (await timelineOf(spark, result.id))[1].trainings.length]).toEqual([
    expect.stringMatching(/an F1 of/),
    1,
  ]);
  await expectError(
    () => runJob(spark, churnJob, spark.createDataFrame(rows.slice(0, 9)), { label: 'label' }),
    'EMPTY_DATA',
    /Only 9 rows/,
  );
});

test.runIf(hasDatasets)(
  'Telco has 7,010 clean rows, and the forest an AUC of 0.82 or more',
  async () => {
    const { result } = await runJob(
      spark,
      churnJob,
      await spark.read.csv(fileAt('../shared/datasets/telco_churn.csv')),
    );
    expect(result.cleanRows).toBe(7010);
    expect(result.quality).toBeGreaterThanOrEqual(0.82);
  },
);
