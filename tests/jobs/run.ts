import { existsSync, readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { runTracked } from '../../src/jobs/tracked.ts';

export const hasDatasets = existsSync('../shared/datasets');

export const fileAt = (path) => new File([readFileSync(path)], path.split('/').at(-1));

/** Surveys a table and runs a job on it, as the app does. What it gives must survive JSON. */
export async function runJob(spark, job, table, wanted = {}) {
  const { survey, settings } = await job.survey(table, wanted);
  const folder = `/runs/${crypto.randomUUID()}`;
  const result = await runTracked(job, table, survey, settings, { spark, folder });
  expect(JSON.parse(JSON.stringify([settings, result]))).toEqual([settings, result]);
  return { survey, settings, result };
}
