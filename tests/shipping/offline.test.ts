import { expect, test } from 'vitest';
import { runJob, runLesson } from '../e2e/app.ts';
import { FINDING, newPage, staticHost } from '../e2e/static-host.ts';

const SITE = { folder: 'dist/app', base: '/courses/big data/' };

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
