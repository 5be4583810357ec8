import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { chooseFile, downloaded, expectAccessible, openApp } from './app.ts';
import { newPage, staticHost } from './static-host.ts';

const CUSTOMERS = readFileSync('public/datasets/synthetic_customers.csv');
const WARNING = /Safari clears a site.*seven\s+days/s;

function countRequests() {
  const persist = navigator.storage.persist.bind(navigator.storage);
  window.requests = 0;
  navigator.storage.persist = () => {
    window.requests++;
    return persist();
  };
}

async function expectAsksOnlyAfter(page, upload) {
  expect(await page.evaluate(() => window.requests)).toBe(0);
  expect(await page.getByText(WARNING).count()).toBe(0);
  await upload();
  await page.getByText(WARNING).waitFor();
  expect(await page.evaluate(() => window.requests)).toBe(1);
}

const uploadTable = (page) =>
  chooseFile(page, page.locator('label', { hasText: /Drop .* here/ }), 'mine.csv', CUSTOMERS);

test("the app asks to keep a user's own file, however it came, and offers a backup", async () => {
  const page = await openApp('', countRequests);
  const open = async (hash) => {
    await page.evaluate((hash) => (location.hash = hash), hash);
    await page.reload();
  };
  await page.getByText('2. Confirm the columns').waitFor();
  await expectAsksOnlyAfter(page, () => uploadTable(page));
  await expectAccessible(page);
  expect(await downloaded(page, 'Back up now', 'latin1')).toContain('mine.csv');
  await page.getByRole('button', { name: 'Dismiss' }).click();
  await uploadTable(page);
  await page.waitForURL(/mine%20\(2\)/);
  expect(await page.getByText(WARNING).count()).toBe(0);

  await open('#/cluster/storage');
  await page.getByLabel('Shell command').fill('hdfs dfs -put notes.txt /');
  const run = page.getByRole('button', { name: 'Run', exact: true });
  await expectAsksOnlyAfter(page, () => chooseFile(page, run, 'notes.txt', 'Mine'));

  await open('#/notebook');
  const notebook = JSON.stringify({ nbformat: 4, nbformat_minor: 5, metadata: {}, cells: [] });
  const importer = page.getByRole('button', { name: /^Import/ });
  await page.locator('.cm-content').first().waitFor();
  await expectAsksOnlyAfter(page, () => chooseFile(page, importer, 'mine.ipynb', notebook));
});

test("a widget asks for the reader's file, and not for the page's", async () => {
  const host = await staticHost({
    folder: 'dist/app',
    files: {
      'index.html': `<script defer src="widget/percik-lab.js"></script>
        <percik-lab src="datasets/synthetic_customers.csv" style="width: 420px"></percik-lab>`,
    },
  });
  const page = await newPage();
  await page.addInitScript(countRequests);
  await page.goto(host.url);
  await page.getByText('2. Confirm the columns').waitFor();
  await expectAsksOnlyAfter(page, () => uploadTable(page));
  expect(await downloaded(page, 'Back up now', 'latin1')).toContain('mine.csv');
});
