// Each job is downloaded from the built app, and run unedited by spark-submit.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { functions as F } from '../../src/index.ts';
import { cleaned, fitForest, scoresOf, usedRows } from '../../src/jobs/churn/model.ts';
import { retentionJob } from '../../src/jobs/retention/index.ts';
import { segmentationJob } from '../../src/jobs/segmentation/index.ts';
import { sentimentJob } from '../../src/jobs/sentiment/index.ts';
import { toolJob, TOOLS } from '../../src/jobs/workbench/index.ts';
import { DATASETS, downloaded, hasDatasets, openApp } from '../e2e/app.ts';
import { fileAt } from '../jobs/run.ts';
import { useCluster } from '../support/cluster.ts';
import { expectSameRows, isShort, outputOf, run, written } from './real-spark.ts';
import { standaloneCluster } from './standalone.ts';

const spark = await useCluster();
const OPS_BIN = join(process.env.OPS_PYTHON ?? '', '..');
const sample = (name) => `public/datasets/synthetic_${name}.csv`;
const real = (name, instead) => (hasDatasets ? `${DATASETS}/${name}` : sample(instead));

async function unzipped(page, button) {
  const entries = Object.entries(unzipSync(await downloaded(page, button, null)));
  return written(
    Object.fromEntries(entries.map(([path, bytes]) => [path.replace(/^[^/]*\//, ''), bytes])),
  );
}

async function fromApp(id, file) {
  const page = await openApp(`#/jobs/${id}`);
  page.setDefaultTimeout(180_000);
  await page.getByText('2. Confirm the columns').waitFor();
  await page.locator('input[type=file]').first().setInputFiles(file);
  await page.waitForURL(/data=\/data\//);
  return { page, folder: await unzipped(page, 'Download for Spark') };
}

/** The same job here, for the tables that it shares. */
async function workOf(job, file) {
  const table = await spark.read.load(fileAt(file));
  const { survey, settings } = await job.survey(table, {});
  let work;
  await job.run(table, survey, settings, {
    spark,
    folder: `/runs/${crypto.randomUUID()}`,
    share: (given) => (work = given),
  });
  return work;
}

async function expectSameWork(
  folder,
  { results, metrics = {} },
  { tolerance = undefined, view = (table) => table } = {},
) {
  for (const [name, table] of Object.entries(results))
    await expectSameRows(view(await outputOf(spark, folder, name)), view(table), { tolerance });
  if (Object.keys(metrics).length === 0) return;
  for (const { name, value } of await (await outputOf(spark, folder, 'metrics')).collect())
    expect(value, name).toBeCloseTo(await metrics[name].evaluator.evaluate(metrics[name].of), 6);
}

const submit = (folder, ...options) => run('spark-submit', [...options, 'job.py'], { cwd: folder });

test('retention gives the same split and predictions', async () => {
  const file = real('customer_experience_data.csv', 'customers');
  const { folder } = await fromApp('retention', file);
  await submit(folder);
  await expectSameWork(folder, await workOf(retentionJob, file));
});

test.skipIf(isShort)(
  'segmentation gives the same table on a standalone cluster of two workers',
  async () => {
    const file = real('online_retail.csv.gz', 'invoices');
    const [{ folder }, { url, workers }] = [
      await fromApp('segmentation', file),
      await standaloneCluster(),
    ];
    const paths = ['--input', `file://${folder}/data`, '--output', `file://${folder}/output`];
    await run('spark-submit', ['--master', url, join(folder, 'job.py'), ...paths]);
    for (const log of workers) expect(log.text).toContain('Asked to launch executor');
    await expectSameWork(folder, await workOf(segmentationJob, file));
  },
);

test.skipIf(isShort)('sentiment gives the same predictions', async () => {
  const file = real('food_reviews.csv.gz', 'reviews');
  const { folder } = await fromApp('sentiment', file);
  await submit(folder);
  await expectSameWork(folder, await workOf(sentimentJob, file));
});

const TOOL_FILES = { als: sample('ratings'), 'tf-idf': sample('reviews') };

test.skipIf(isShort).each(TOOLS)('the workbench gives the same for $title', async (tool) => {
  const file = TOOL_FILES[tool.id] ?? real('iris.csv', 'customers');
  const { folder } = await fromApp(tool.id, file);
  await submit(folder);
  const views = {
    // An axis may point either way.
    pca: (table) => table.withColumns({ PC1: F.abs('PC1'), PC2: F.abs('PC2') }),
    // Items that score nearly alike may change places.
    als: (table) =>
      table.columns.includes('place')
        ? table.select(table.columns[0], 'place', 'prediction')
        : table.select(table.columns.slice(1), 'prediction'),
    'tf-idf': (table) => table.drop('tfIdf'),
  };
  await expectSameWork(folder, await workOf(toolJob(tool), file), {
    view: views[tool.id],
    tolerance: tool.id === 'als' ? 1e-3 : 1e-7,
  });
});

test.skipIf(isShort)(
  'churn gives the same forest, and Airflow takes the drift branch',
  async () => {
    const file = real('telco_churn.csv', 'subscribers');
    const { page, folder } = await fromApp('churn', file);
    await submit(folder);
    const setting = (name) => JSON.parse(new URLSearchParams(page.url().split('?')[1]).get(name));
    const goal = {
      label: setting('label'),
      features: setting('features'),
      seed: 42,
      classes: ['No', 'Yes'],
      dropRepeats: setting('dropRepeats'),
      dropLookAlikes: setting('dropLookAlikes'),
      dropBlanks: setting('dropBlanks'),
    };
    const table = usedRows(await spark.read.load(fileAt(file)), goal);
    const [train, test] = cleaned(table, goal).randomSplit([0.8, 0.2], 42);
    await expectSameWork(folder, { results: { test } });
    await expectSameRows(
      await outputOf(spark, folder, 'scores'),
      scoresOf(await fitForest(train, goal, {}), test, goal),
    );

    const env = {
      AIRFLOW_HOME: join(folder, 'airflow-home'),
      AIRFLOW__CORE__DAGS_FOLDER: join(folder, 'airflow'),
      AIRFLOW__CORE__LOAD_EXAMPLES: 'false',
    };
    const airflow = (...args) => run(join(OPS_BIN, 'airflow'), args, { env, cwd: folder });
    const listed = async (...args) =>
      JSON.parse(/^\[\{.*\]$/m.exec(await airflow(...args, '-o', 'json'))[0]);
    await airflow('db', 'migrate');
    await airflow('dags', 'reserialize');
    await airflow('dags', 'test', 'churn_train', '2025-01-01');
    for (const id of ['churn_simulate', 'churn_monitor'])
      await airflow('dags', 'test', id, '2025-01-02');
    const [{ run_id: runId }] = await listed('dags', 'list-runs', 'churn_monitor');
    const tasks = await listed('tasks', 'states-for-dag-run', 'churn_monitor', runId);
    expect(Object.fromEntries(tasks.map(({ task_id, state }) => [task_id, state]))).toEqual({
      detect_drift: 'success',
      branch: 'success',
      trigger_training: 'success',
      no_drift: 'skipped',
    });
    expect(await listed('dags', 'list-runs', 'churn_train')).toHaveLength(2);
    await airflow('dags', 'test', 'churn_train', '2025-01-02');
    expect(existsSync(join(folder, 'work/models'))).toBe(true);
  },
);

test.skipIf(isShort)('runs appear in MLflow, once', async () => {
  const { page } = await fromApp('sentiment', sample('reviews'));
  await page.getByRole('link', { name: 'Models' }).click();
  const folder = await unzipped(page, 'Download for MLflow');
  const options = {
    cwd: folder,
    env: { MLFLOW_TRACKING_URI: `sqlite:///${folder}/mlflow.db`, MLFLOW_DISABLE_TELEMETRY: 'true' },
  };
  expect(await run(process.env.OPS_PYTHON, ['load_runs.py'], options)).toContain('Loaded 1 of 1');
  expect(await run(process.env.OPS_PYTHON, ['load_runs.py'], options)).toContain('Loaded 0 of 1');
  const asking = `import json, mlflow
client = mlflow.MlflowClient()
[found] = client.search_runs([client.get_experiment_by_name("Review sentiment").experiment_id])
print(json.dumps([found.info.status, found.data.params["preset"], found.data.metrics["accuracy"],
    len(client.get_metric_history(found.info.run_id, "loss")), [each.path for each in client.list_artifacts(found.info.run_id)]]))`;
  const [status, preset, accuracy, steps, artifacts] = JSON.parse(
    (await run(process.env.OPS_PYTHON, ['-c', asking], options)).trim().split('\n').at(-1),
  );
  expect([status, preset, artifacts]).toEqual(['FINISHED', 'classic', ['model.percik']]);
  expect(steps).toBeGreaterThan(5);
  expect(await page.getByRole('table', { name: 'Runs' }).innerText()).toContain(
    accuracy.toFixed(2).slice(0, 3),
  );
});
