import { expect, test } from 'vitest';
import { openApp } from '../../e2e/app.ts';
import { runAll } from '../../e2e/support/colab-notebook.ts';

test.each([
  'retention',
  'segmentation',
  'sentiment',
  'churn',
  'naive-bayes',
  'kmeans',
  'statistics',
  'pca',
  'als',
  'tf-idf',
])('the %s job opens as a Python notebook that runs', async (job) => {
  const page = await openApp(`#/jobs/${job}`);
  await page.getByRole('button', { name: 'Open as a Python notebook' }).click();
  await page.getByRole('heading', { name: 'Results' }).waitFor({ timeout: 120_000 });
  await runAll(page);
  expect(await page.locator('.cell').last().getByRole('row').count()).toBeGreaterThan(1);
});
