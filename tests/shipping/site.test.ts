import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'vite';
import { expect, test } from 'vitest';
import { sizeBudget } from '../../scripts/vite/size-budget.js';
import { downloaded, dropFile, runJob, runLesson } from '../e2e/app.ts';
import { FINDING, newFolder, newPage, staticHost } from '../e2e/static-host.ts';

const SITE = { folder: 'dist/app', base: '/courses/big data/' };
const CUSTOMERS = readFileSync('public/datasets/synthetic_customers.csv', 'utf8');

test('under a sub-path, a first result takes under 600 kB and no other origin', async () => {
  const [host, page] = [await staticHost(SITE), await newPage()];
  const asked = [];
  page.context().on('request', (request) => asked.push(request.url()));
  // The offline copy comes after the result, and is not counted.
  await page.addInitScript(() => delete Navigator.prototype.serviceWorker);
  await page.goto(host.url);
  expect(await runJob(page)).toMatch(FINDING);
  await page.locator('figure svg').first().waitFor();
  expect(host.gzippedBytes()).toBeLessThan(600_000);
  expect(host.requests.filter(({ body }) => body === undefined)).toEqual([]);
  expect(
    asked.filter((url) => !url.startsWith(encodeURI(host.url)) && !/^(blob|data):/.test(url)),
  ).toEqual([]);
});

test("no request, link or embed code carries a user's data", async () => {
  const [host, page] = [await staticHost(SITE), await newPage()];
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  const asked = [];
  page
    .context()
    .on('request', (request) => /^http/.test(request.url()) && asked.push(request.url()));
  await page.goto(host.url);
  await page.getByText('2. Confirm the columns').waitFor();
  await dropFile(
    page,
    'secretname.csv',
    CUSTOMERS.replaceAll('Urban', 'secretvalue').replace('Age', 'secretcolumn'),
  );
  await page.waitForURL(/secretname/);
  await page.getByLabel('Resampling').selectOption('over');
  await runJob(page);
  await downloaded(page, 'Download for Spark', null);
  const copied = async (name) => {
    await page.getByRole('button', { name }).click();
    return page.evaluate(() => navigator.clipboard.readText());
  };
  const [link, embed] = [await copied('Copy link'), await copied('Copy embed code')];
  await page.getByRole('link', { name: 'Preview' }).click();
  await page.getByRole('button', { name: 'Run the query' }).click();
  await page.getByLabel('Result', { exact: true }).waitFor();

  const sent = host.requests.map(({ method, url, headers, sent }) => ({
    method,
    url,
    headers,
    sent,
  }));
  expect(JSON.stringify([sent, asked])).not.toContain('secret');
  expect(
    sent.filter(
      ({ method, url, sent }) => method !== 'GET' || sent || /\?(?!__WB_REVISION__=\w+$)/.test(url),
    ),
  ).toEqual([]);
  expect(asked.filter((url) => !url.startsWith(encodeURI(host.url)))).toEqual([]);
  expect(link).not.toMatch(/secretname|secretvalue/);
  expect(embed).toMatch(
    /<script defer src='.*widget\/percik-lab\.js'>.*<percik-lab job='retention' src='secretname\.csv'/s,
  );
  expect(embed).not.toContain('secretvalue');

  const visitor = await newPage();
  await visitor.goto(link);
  expect(await visitor.getByLabel('Resampling').inputValue()).toBe('over');
  expect(await visitor.getByLabel('Finding').count()).toBe(0);
});

test('a new version is offered, and waits for jobs and other tabs', async () => {
  const [host, page] = [await staticHost(SITE), await newPage()];
  await page.goto(host.url);
  await runJob(page);
  await page.getByText('Ready to work offline').waitFor();
  host.files['index.html'] = readFileSync('dist/app/index.html', 'utf8').replace(
    '<html',
    '<html data-version="next"',
  );
  host.files['sw.js'] = readFileSync('dist/app/sw.js', 'utf8').replace(
    /(?<=index\.html.,revision:.)/,
    'next',
  );
  await page.goto(`${host.url}#/cluster`);
  await page.reload();
  const [update, version] = [
    page.getByRole('button', { name: 'Update and reload' }),
    () => page.getAttribute('html', 'data-version'),
  ];
  await update.waitFor();
  expect(await version()).toBe(null);

  await page.getByLabel('Slow motion').selectOption('1000');
  await page.getByRole('button', { name: 'Run a demonstration job' }).click();
  expect(await update.isDisabled()).toBe(true);
  await page.getByLabel('Slow motion').selectOption('0');
  const other = await page.context().newPage();
  await other.goto(host.url);
  await other.getByText('2. Confirm the columns').waitFor();
  expect(await other.getAttribute('html', 'data-version')).toBe(null);
  await update.click();
  await page.getByText("Close Percik's other tabs first").waitFor();
  await other.close();
  await expect
    .poll(() =>
      page.evaluate(
        async () =>
          (await navigator.locks.query()).held.filter(({ name }) => name.endsWith('tabs')).length,
      ),
    )
    .toBe(1);
  await Promise.all([page.waitForEvent('load'), update.click()]);
  expect(await version()).toBe('next');
  await page.getByRole('link', { name: 'Jobs' }).click();
  expect(await page.getByLabel('Finding').innerText()).toMatch(FINDING);
});

test('the single file runs from disk, lazy parts included', async () => {
  const page = await newPage();
  await page.context().setOffline(true);
  await page.goto(pathToFileURL(resolve('dist/app/percik.html')).href);
  expect(await runJob(page)).toMatch(FINDING);
  await page.getByRole('link', { name: 'Segments' }).click();
  await page.getByText('What the job does').waitFor();
  expect(await runJob(page)).toMatch(/customers fall into/);
  await runLesson(page, 2);
  await page.getByRole('link', { name: 'Jobs' }).click();
  await page.reload();
  expect(await page.getByLabel('Finding').innerText()).toMatch(FINDING);
});

test('a build that passes its size budget fails', async () => {
  const budget = sizeBudget({ what: 'It', kilobytes: 0.1, isFetched: () => true });
  const options = { outDir: newFolder(), lib: { entry: 'src/common/errors.ts', formats: ['es'] } };
  await expect(
    build({ configFile: false, logLevel: 'silent', plugins: [budget], build: options }),
  ).rejects.toThrow(/of a budget of/);
});

test('a browser that lacks something is told so', async () => {
  const [host, page] = [await staticHost(SITE), await newPage()];
  await page.addInitScript(() => delete window.DecompressionStream);
  await page.goto(host.url);
  expect(await page.getByRole('alert').innerText()).toMatch(/lacks compression streams/);
});
