import { expect, test } from 'vitest';
import { SAMPLES } from '../../scripts/samples/index.js';
import { ops } from '../../src/index.ts';
import { churnJob } from '../../src/jobs/churn/index.ts';
import { readState } from '../../src/jobs/churn/state.ts';
import { loadModel } from '../../src/score.ts';
import { runSteps } from '../notebook/run-steps.ts';
import { useCluster } from '../support/cluster.ts';
import { expectError } from '../support/expect.ts';
import { loopOn } from './churn.ts';
import { fileAt, hasDatasets, runJob } from './run.ts';

const spark = await useCluster();
const sample = await spark.read.csv(new Blob([SAMPLES['synthetic_subscribers.csv']()]));
const { pass, timeline } = loopOn(spark);
const tableOf = (length, row) => spark.createDataFrame(Array.from({ length }, (_, i) => row(i)));

test('only drift, or a changed relation, leads to training, and each batch joins the history once', async () => {
  const { result } = await runJob(spark, churnJob, sample, { batchRows: 3000 });
  await pass('none');
  await pass('feature', 'MonthlyCharges');
  await pass('relation');
  const days = await timeline();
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
  const { folder } = await readState(spark);
  expect(await (await spark.read.parquet(`${folder}/history/*`)).count()).toBe(4000 + 2 * 3000);
  expect((await spark.tracking.getMetricHistory(result.id, 'psi')).map(({ step }) => step)).toEqual(
    [1, 2, 3],
  );
});

test('a version that is worse than the champion is registered, but not promoted', async () => {
  await runJob(spark, churnJob, sample, { batchRows: 500 });
  const champion = await spark.registry.getModelVersion('models:/churn@champion');
  await pass('none');
  const history = `${(await readState(spark)).folder}/history/day-0000`;
  const flipped = (await spark.read.parquet(history)).replace({ Yes: 'No', No: 'Yes' }, ['Churn']);
  await flipped.write.mode('overwrite').parquet(history);
  await spark.workflows.wait('churn_train', (await spark.workflows.trigger('churn_train')).runId);
  expect((await timeline())[1].trainings.at(-1)).toMatchObject({ isPromoted: false });
  expect(await spark.registry.getModelVersion('models:/churn@champion')).toEqual(champion);
});

test("the notebook gives the job's own numbers, and leaves its state alone", async () => {
  const stored = async () => [
    await readState(spark),
    await spark.fs.du('/jobs').catch(() => 0),
    await spark.registry.searchRegisteredModels(),
    await spark.tracking.searchRuns(),
  ];
  const before = await stored();
  const notebook = await runSteps(spark, churnJob, { batchRows: 500 });
  expect(await stored()).toEqual(before);

  const { quality } = await notebook.runJob();
  await pass('feature');
  const [, { truth, inspection, trainings }] = await timeline();
  expect(
    await notebook.valueOf(
      '[champion.score.quality, drawn.description, drift.psi, today.quality, challenger.score.quality, isPromoted]',
    ),
  ).toEqual([
    quality,
    truth,
    inspection.psi,
    inspection.champion.quality,
    trainings[0].quality,
    trainings[0].isPromoted,
  ]);
});

test('rows that only look alike are kept, with an ID or without, and copies go', async () => {
  const member = (i) => ({
    plan: 'abc'[i % 3],
    city: 'pq'[i % 2],
    left: i % 5 < 2 ? 'ya' : 'tidak',
  });
  const withIds = tableOf(320, (i) => ({ member_id: `M${i % 300}`, ...member(i % 300) }));
  const plain = await runJob(spark, churnJob, tableOf(300, member), { label: 'left' });
  expect(plain.result).toMatchObject({ cleanRows: 300, positive: 'ya', notes: [] });
  const { result } = await runJob(spark, churnJob, withIds, { label: 'left' });
  expect(result.cleanRows).toBe(300);
  expect(result.notes).toContain(
    'Dropped 20 of 320 rows for being the same as another in every column.',
  );
});

test('only blanks in used columns drop rows, and a large loss can be undone', async () => {
  const table = tableOf(200, (i) => ({
    age: 20 + ((i * 7) % 50),
    income: i % 4 === 0 ? null : (i * 13) % 90,
    region: i % 8 === 0 ? null : 'NS'[i % 2],
    fax: i % 2 === 0 ? null : i % 9,
    churn: (i * 7) % 50 < 18 + (i % 9) ? 1 : 0,
  }));
  const wanted = { label: 'churn', features: ['age', 'income', 'region'] };
  const { cleanRows, losses } = (await runJob(spark, churnJob, table, wanted)).result;
  expect([cleanRows, losses[0].sentence]).toEqual([
    150,
    'Dropped 50 of 200 rows for blanks in "income" and "region".',
  ]);
  const undone = await runJob(spark, churnJob, table, { ...wanted, ...losses[0].undo.settings });
  expect(undone.result).toMatchObject({ cleanRows: 200, losses: [] });
});

test('it asks for a positive class that it cannot tell, and says when test rows are too few', async () => {
  const table = tableOf(40, (i) => ({ size: (i * 7) % 11, team: i % 3 ? 'blue' : 'red' }));
  await expectError(
    () => runJob(spark, churnJob, table, { label: 'team' }),
    'INVALID_ARGUMENT',
    /Which value of "team"/,
  );
  const { result } = await runJob(spark, churnJob, table, { label: 'team', positive: 'blue' });
  expect(result.classes).toEqual(['red', 'blue']);
  expect(result.finding.join(' ')).toMatch(/predicting "team".*test rows are too few to judge/);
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
  expect([result.finding[0], (await timeline())[1].trainings.length]).toEqual([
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

test('the exported scripts take the inputs that the Airflow DAGs give them', async () => {
  const table = tableOf(200, (i) => ({
    id: i % 190,
    age: (i % 190) % 37,
    left: (i % 190) % 3 === 0,
  }));
  const { settings } = await churnJob.survey(table, { label: 'left', batchRows: 500 });
  const { files } = await churnJob.forSpark(table, settings, { spark, folder: '/export' });
  const inputs = {
    first_model: ['input'],
    deliver: ['batch'],
    monitor: ['reference', 'batch', 'champion'],
    retrain: ['history', 'batch', 'champion'],
  };
  for (const [script, names] of Object.entries(inputs))
    for (const name of names)
      expect(await files[`airflow/scripts/${script}.py`].text()).toContain(`--${name}`);
});
