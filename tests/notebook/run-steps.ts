import { expect } from 'vitest';
import { notebookOf } from '../../src/notebook/job-steps/index.ts';
import { notebookOn, storeSample } from './run.ts';

/** A job's sample, with names that would break out of careless code. */
async function awkward(spark, job) {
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

/** Runs every cell of a job's notebook. `valueOf` gives a variable of it, to compare with the job's result. */
export async function runSteps(spark, job, wanted = {}) {
  const path = await awkward(spark, job);
  const table = await spark.read.load(path);
  const { survey, settings } = await job.survey(table, wanted);
  const run = notebookOn(spark);
  const views = [];
  for (const { kind, source } of notebookOf(job, { path, readOptions: {}, survey, settings })
    .cells) {
    if (kind === 'code') views.push(...(await run(source)));
    expect(
      views.filter(({ kind }) => kind === 'error' || kind === 'warning'),
      source,
    ).toEqual([]);
  }
  return {
    views,
    valueOf: async (expression) => JSON.parse((await run(`JSON.stringify(${expression})`))[0].text),
    runJob: () => job.run(table, survey, settings, { spark, folder: `/${crypto.randomUUID()}` }),
  };
}
