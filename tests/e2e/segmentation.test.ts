import { expect, test } from 'vitest';
import {
  chooseFile,
  DATASETS,
  downloaded,
  expectAccessible,
  hasDatasets,
  openApp,
  runJob,
} from './app.ts';

test('the filters are linked, and k-means can be stepped through', async () => {
  const page = await openApp('#/jobs/segmentation');
  expect(await runJob(page)).toMatch(/customers fall into \d clusters, with strong structure/);
  const card = page.getByRole('button', { name: /The centre:/ }).last();
  const [size] = (await card.innerText()).match(/\d+ customers/);
  await card.click();
  await page.getByText(`Showing ${size}`).waitFor();
  await page.getByText(`${size}, by total spent`).waitFor();
  expect((await downloaded(page, 'Download the customers as CSV')).trim().split('\n')).toHaveLength(
    parseInt(size) + 1,
  );
  await page
    .getByRole('img', { name: /ten largest segments|by segment/ })
    .locator('rect')
    .first()
    .click();
  await expect
    .poll(() => page.getByLabel('Segment', { exact: true }).inputValue())
    .toMatch(/^\d{3}$/);
  await page.getByRole('button', { name: 'Next step' }).click();
  await page.getByText('Iteration 1: each customer goes to the nearest centre').waitFor();
  await expectAccessible(page);
});

test('a guess, a refused edge and a loss of rows are all in plain sight', async () => {
  const lines = Array.from(
    { length: 120 },
    (_, i) =>
      `Orang ${i % 30},2024-0${(i % 9) + 1}-1${i % 7},${1000 + ((i * 37) % 90) * 500},${i % 4 ? 'ok' : ''}`,
  );
  const page = await openApp('#/jobs/segmentation');
  const csv = `Nama,Tanggal,Total,Catatan\n${lines.join('\n')}\n`;
  await chooseFile(page, page.locator('label', { hasText: 'Drop a file here' }), 'warung.csv', csv);
  await page.getByRole('note').getByText('"Nama" is taken as the customer').waitFor();

  const edges = page.getByLabel('Monetary', { exact: true });
  await edges.pressSequentially('500, 1,000, 2,000');
  await page.getByRole('button', { name: 'Run the job' }).click();
  await page.getByText('cannot run until the field "Monetary"').waitFor();
  await page.getByLabel('Drop rows with a blank in any column').check();
  await page.getByText('no separator for thousands').waitFor();
  expect(await edges.inputValue()).toBe('500, 1,000, 2,000');
  expect(await page.getByLabel('Finding').count()).toBe(0);

  await edges.fill('50000, 90000, 120000');
  expect(await runJob(page)).toMatch(/Unsure guess[^]*30 of 120 rows[^]*"Catatan" is blank/);
  await page.getByRole('button', { name: 'Ignore blanks in unused columns' }).dblclick();
  await page.getByText('Dropped 0 incomplete rows').waitFor();
  const everyone = (await downloaded(page, 'Download Every customer as CSV')).trim().split('\n');
  expect(everyone[0]).toContain('Customer,Recency,Frequency,Monetary,Segment,Cluster');
  expect(everyone).toHaveLength(31);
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
