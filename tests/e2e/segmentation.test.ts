import { expect, test } from 'vitest';
import { DATASETS, downloaded, expectAccessible, hasDatasets, openApp, runJob } from './app.ts';

test('the filters are linked, and k-means can be stepped through', async () => {
  const page = await openApp('#/jobs/segmentation');
  expect(await runJob(page)).toMatch(/customers fall into \d clusters, with strong structure/);
  const card = page.getByRole('button', { name: /The centre/ }).last();
  const [size] = (await card.innerText()).match(/\d+ customers/);
  await card.click();
  await page.getByText(`Showing ${size}`).waitFor();
  await page.getByText(`${size}, by total spent`).waitFor();
  expect((await downloaded(page, 'Download the customers as CSV')).trim().split('\n')).toHaveLength(
    parseInt(size) + 1,
  );
  await page.getByRole('img', { name: 'The ten largest segments' }).locator('rect').first().click();
  await expect
    .poll(() => page.getByLabel('Segment', { exact: true }).inputValue())
    .toMatch(/^\d{3}$/);
  await page.getByRole('button', { name: 'Next step' }).click();
  await page.getByText('Iteration 1: each customer goes to the nearest centre').waitFor();
  await expectAccessible(page);
});

// The figures are those that Spark printed for this file.
test.skipIf(!hasDatasets)("Online Retail gives Spark's numbers", async () => {
  const page = await openApp('#/jobs/segmentation');
  await page.locator('input[type=file]').setInputFiles(`${DATASETS}/online_retail.csv.gz`);
  await page.getByText('541,909 rows').waitFor({ timeout: 60_000 });
  expect(await runJob(page)).toMatch(
    /Rows used\s+406,829\s+Customers\s+4,372\s+Clusters\s+3\s+Silhouette\s+0\.8045/,
  );
  await page.reload();
  await page.getByLabel('Segment', { exact: true }).selectOption('111');
  await page.getByText('Showing 484 customers').waitFor();
  await page.getByLabel('Search customers').fill('17389');
  await page.getByRole('table', { name: 'Customers' }).getByText('31300.08').waitFor();
});
