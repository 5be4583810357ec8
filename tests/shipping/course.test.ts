import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { runJob, runLesson } from '../e2e/app.ts';
import { FINDING, newFolder, newPage, staticHost } from '../e2e/static-host.ts';

const SITE = { folder: 'dist/app', base: '/courses/big data/' };
const CUSTOMERS = readFileSync('public/datasets/synthetic_customers.csv', 'utf8');

test(
  'after one visit, every job and lesson runs with the host gone',
  { timeout: 240_000 },
  async () => {
    const [host, page] = [await staticHost(SITE), await newPage()];
    await page.goto(host.url);
    await runJob(page);
    await page.getByText('Ready to work offline').waitFor();
    const session = await page.context().newCDPSession(page);
    expect((await session.send('Page.getInstallabilityErrors')).installabilityErrors).toEqual([]);
    host.stop();
    await page.context().setOffline(true);
    for (const link of ['index.html?week=1', '?fbclid=a&utm_source=b#/jobs', '']) {
      await page.goto(host.url + link);
      await page.getByText('2. Confirm the columns').waitFor();
    }
    expect(await runJob(page)).toMatch(FINDING);
    for (const job of [
      'segmentation',
      'sentiment',
      'churn',
      'naive-bayes',
      'kmeans',
      'statistics',
      'pca',
      'als',
      'tf-idf',
    ]) {
      await page.goto(`${host.url}#/jobs/${job}`);
      await page.getByText('What the job does').waitFor();
      expect(await runJob(page)).toMatch(/\d/);
    }
    for (const number of [1, 2, 3, 4, 5]) await runLesson(page, number);
  },
);

test("a lecturer's folder adds data sets and notebooks to the site and the single file", async () => {
  const [course, folder] = [newFolder(), newFolder()];
  writeFileSync(join(course, 'Week 1 #ä.csv'), CUSTOMERS.split('\n').slice(0, 301).join('\n'));
  writeFileSync(
    join(course, 'Week 1.md'),
    '# Hello, class\n\n```ts\n(await spark.read.load(await sample("Week 1 #ä.csv"))).count();\n```\n',
  );
  execFileSync(process.execPath, ['scripts/build-site.js', folder], {
    env: { ...process.env, NODE_ENV: 'production', PERCIK_COURSE: course },
  });
  const page = await newPage();
  for (const url of [
    (await staticHost({ folder })).url,
    pathToFileURL(join(folder, 'percik.html')).href,
  ]) {
    await page.goto(url);
    await page.getByText('2. Confirm the columns').waitFor();
    await page.getByLabel('Table').selectOption('/samples/Week 1 #ä.csv');
    await page.getByText('300 rows').waitFor();
    await page.getByRole('link', { name: 'Notebook' }).click();
    await page.getByRole('heading', { name: 'Hello, class' }).waitFor();
    await page.getByRole('button', { name: 'Run all' }).click();
    await page.getByText('300', { exact: true }).waitFor();
  }
});
