// Writes every screen of the built app to screenshots/, light and dark, wide and narrow.
// An argument is a pattern for the names of the screens to write.
import { openSite } from './site.js';

const VIEWS = { wide: { width: 1360, height: 860 }, narrow: { width: 360, height: 740 } };

const site = await openSite();
const page = await site.context.newPage();
page.on('pageerror', (error) => console.error(error));

async function shoot(name) {
  if (!new RegExp(process.argv[2] ?? '').test(name)) return;
  for (const [size, viewport] of Object.entries(VIEWS)) {
    await page.setViewportSize(viewport);
    for (const colorScheme of ['light', 'dark']) {
      await page.emulateMedia({ colorScheme });
      await page.waitForTimeout(colorScheme === 'light' ? 1200 : 100);
      await page.screenshot({
        path: `screenshots/${name}-${size}-${colorScheme}.png`,
        fullPage: true,
      });
    }
  }
}

async function job(id) {
  await page.goto(`${site.url}#/jobs/${id}`);
  await page.getByText('2. Confirm the columns').waitFor();
  await shoot(`${id}-start`);
  await page.getByRole('button', { name: 'Run the job' }).click();
  await page.getByLabel('Finding').waitFor();
  await shoot(`${id}-result`);
}

await job('retention');
await job('sentiment');
await page.getByLabel('A review to score').fill('Lovely coffee, but the box was stale and bitter.');
await shoot('sentiment-result');
for (const id of ['naive-bayes', 'kmeans', 'statistics', 'pca', 'als', 'tf-idf']) await job(id);
await job('churn');
const started = performance.now();
await page.getByRole('button', { name: 'Play 30 days' }).click();
await page.getByRole('button', { name: 'Next day' }).waitFor({ timeout: 300_000 });
console.log(`Thirty days took ${Math.round((performance.now() - started) / 1000)} s.`);
await shoot('churn-result');
await page.goto(`${site.url}#/workflows`);
await shoot('workflows');
await page.goto(`${site.url}#/models`);
for (const row of [0, 1, 2]) await page.getByRole('checkbox').nth(row).check();
await shoot('runs');
await page.goto(`${site.url}#/models/registry`);
await page.getByRole('button', { name: 'Score this row' }).click();
await shoot('registry');
await job('segmentation');
await page.getByRole('link', { name: 'Preview' }).click();
await page.getByText('most often').first().waitFor();
await page.getByText('How it is read').click();
await page
  .getByRole('textbox', { name: 'SQL' })
  .fill(
    'SELECT Country, round(sum(Quantity * UnitPrice)) AS revenue FROM synthetic_invoices GROUP BY 1 ORDER BY 2 DESC;',
  );
await page.getByRole('button', { name: 'Run the query' }).click();
await shoot('data');
await site.close();
