import { expect, test } from 'vitest';
import { churnJob } from '../../src/jobs/churn/index.ts';
import { retentionJob } from '../../src/jobs/retention/index.ts';
import { segmentationJob } from '../../src/jobs/segmentation/index.ts';
import { sentimentJob } from '../../src/jobs/sentiment/index.ts';
import { toolJob, TOOLS } from '../../src/jobs/workbench/index.ts';
import { notebookOf } from '../../src/notebook/job-steps/index.ts';
import { useCluster } from '../support/cluster.ts';
import { expectClose } from '../support/expect.ts';
import { notebookOn, storeSample } from './run.ts';

const spark = await useCluster();
const tools = TOOLS.map(toolJob);

/** A job's sample, with names that would break out of careless code. */
async function awkward(job) {
  const sample = job.sample === 'iris.csv' ? 'synthetic_customers.csv' : job.sample;
  const text = await (await spark.fs.get(await storeSample(spark, sample))).text();
  const path = `/it's "\${x}" ${job.id}.csv`;
  const renamed = text.replace(
    /\b(Age|Country|Text|tenure|rating)\b/,
    (name) => `${name} '\`\${x}\\.`,
  );
  await spark.fs.put(new Blob([renamed]), path, { overwrite: true });
  return path;
}

async function runSteps(job, wanted = {}) {
  const path = await awkward(job);
  const table = await spark.read.load(path);
  const { survey, settings } = await job.survey(table, wanted);
  const run = notebookOn(spark);
  const views = [];
  for (const { kind, source } of notebookOf(job, { path, readOptions: {}, survey, settings })
    .cells) {
    if (kind === 'code') views.push(...(await run(source)));
    expect(
      views.filter((view) => view.kind === 'error'),
      source,
    ).toEqual([]);
  }
  return {
    views,
    runJob: () => job.run(table, survey, settings, { spark, folder: `/${crypto.randomUUID()}` }),
  };
}

test.each([
  {},
  {
    scale: false,
    remedy: 'under',
    derived: [{ kind: 'ratio', of: 'Products_Purchased', to: 'Products_Viewed' }],
  },
])("the retention notebook gives the job's own scores, with %j", async (wanted) => {
  const { views, runJob } = await runSteps(retentionJob, wanted);
  const { models, baseline } = await runJob();
  expectClose(
    views.at(-1).chart.rows,
    [...models, baseline].map(({ name, accuracy }) => [name, accuracy]),
  );
});

test("the classic sentiment notebook gives the job's own scores", async () => {
  const { views, runJob } = await runSteps(sentimentJob);
  expectClose(
    views.at(-1).chart.rows.map(([, f1]) => f1),
    (await runJob()).models.map(({ f1 }) => f1),
  );
});

test.each(
  [
    [sentimentJob, { preset: 'tuned', replacements: 'gr8 = great' }],
    [segmentationJob, {}],
    [
      segmentationJob,
      { keepReturns: false, wholeRows: false, invoice: '', edges: { Recency: [1, 2, 3] } },
    ],
    [churnJob, { batchRows: 500 }],
    ...tools.map((job) => [job, {}]),
    [tools[1], { blanks: 'mean' }],
    [tools[3], { blanks: 'zero' }],
  ].map(([job, wanted]) => [job.id, wanted, job]),
)('every cell of the %s notebook runs, with %j', async (_, wanted, job) => {
  expect((await runSteps(job, wanted)).views.length).toBeGreaterThan(1);
});
