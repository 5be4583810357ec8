// Writes every screen of the built app to screenshots/, light and dark, wide and narrow.
// The `readme` tour renews docs/screenshot.png. Arguments name the tours to take; with none, all are.
import { openSite } from './site.js';

const VIEWS = { wide: { width: 1360, height: 860 }, narrow: { width: 360, height: 740 } };

const site = await openSite();
const page = await site.context.newPage();
page.on('pageerror', (error) => console.error(error));

async function shoot(name, fullPage = true) {
  for (const [size, viewport] of Object.entries(VIEWS)) {
    await page.setViewportSize(viewport);
    for (const colorScheme of ['light', 'dark']) {
      await page.emulateMedia({ colorScheme });
      await page.waitForTimeout(colorScheme === 'light' ? 1200 : 100);
      await page.screenshot({
        path: `screenshots/${name}-${size}-${colorScheme}.png`,
        fullPage,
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

const TOURS = {
  async retention() {
    await job('retention');
    await page.getByRole('button', { name: 'Show code' }).click();
    await page.getByText('SparkSession').first().waitFor();
    await shoot('code', false);
    await page.keyboard.press('Escape');
  },
  async readme() {
    await page.setViewportSize({ width: 1280, height: 720 });
    await page.emulateMedia({ colorScheme: 'light' });
    await page.goto(`${site.url}#/jobs/retention`);
    await page.getByRole('button', { name: 'Run the job' }).click();
    await page.locator('figure svg').first().waitFor();
    await page.mouse.move(0, 0);
    await page.waitForTimeout(2000);
    await page.screenshot({ path: 'docs/screenshot.png' });
  },
  async widget() {
    await page.route('**/course.html', (route) =>
      route.fulfill({
        contentType: 'text/html',
        body: `<!doctype html><h1>Week 4</h1><p>Find the segments.</p><script src="widget/percik-lab.js"></script>
          <percik-lab job="segmentation" hide="code" autorun></percik-lab>`,
      }),
    );
    await page.goto(`${site.url}course.html`);
    await page.getByLabel('Finding').waitFor();
    await shoot('widget', false);
  },
  async sentiment() {
    await job('sentiment');
    await page
      .getByLabel('A review to score')
      .fill('Lovely coffee, but the box was stale and bitter.');
    await shoot('sentiment-result');
  },
  async workbench() {
    for (const id of ['naive-bayes', 'kmeans', 'statistics', 'pca', 'als', 'tf-idf']) await job(id);
  },
  async churn() {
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
  },
  async segmentation() {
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
  },
  async scaling() {
    await page.goto(`${site.url}#/cluster/scaling`);
    await page.getByRole('button', { name: 'Run the experiment' }).click();
    await page
      .getByRole('button', { name: 'Run the experiment', disabled: false })
      .waitFor({ timeout: 120_000 });
    await shoot('scaling');
  },
  async cluster() {
    for (const lesson of ['blocks', 'word-count']) {
      await page.goto(`${site.url}#/notebook?path=/notebooks/lessons/python/${lesson}.ipynb`);
      await page
        .getByRole('heading', { name: new RegExp(`^${lesson.slice(0, 4)}`, 'i'), level: 1 })
        .waitFor();
      await page.getByRole('button', { name: 'Run all' }).click();
      await page.getByRole('button', { name: 'Run all' }).waitFor();
      await shoot(`notebook-${lesson}`);
    }
    await page.goto(`${site.url}#/cluster`);
    await page.getByLabel('Slow motion').selectOption('300');
    await page.getByRole('button', { name: 'Run a demonstration job' }).click();
    await page.waitForTimeout(700);
    await page.getByRole('button', { name: /^Kill/ }).first().click();
    await page.getByText('The two answers').waitFor();
    await shoot('cluster');
    await page.getByRole('link', { name: 'Storage' }).click();
    await page.getByRole('button', { name: 'Stop node-2' }).click();
    await page.getByLabel('Shell command').fill('hdfs dfs -ls -R /');
    await page.keyboard.press('Enter');
    await shoot('storage');
    await page.getByRole('button', { name: 'Start node-2' }).click();
  },
};

try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(TOURS))
    await TOURS[name]();
} finally {
  await site.close();
}
