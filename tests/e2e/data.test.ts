import { expect, test } from 'vitest';
import { downloaded, dropFile, expectAccessible, openApp } from './app.ts';

const CSV = 'city,visits\n<script>alert(1)</script>,3\nBogor,\n';

test('a file is stored, previewed, renamed, downloaded and deleted', async () => {
  const page = await openApp('#/data');
  await dropFile(page, 'visits #1.csv', CSV);
  const grid = page.getByRole('table', { name: 'Rows of visits #1.csv' });
  await grid.getByText('1 null').waitFor();
  expect(await grid.innerText()).toMatch(
    /city\s+string.*visits\s+integer.*<script>alert\(1\)<\/script>/s,
  );
  await expectAccessible(page);

  await dropFile(page, 'visits #1.csv', 'other\n1\n');
  await page.getByRole('heading', { name: 'visits #1 (2).csv' }).waitFor();
  await page.getByRole('button', { name: 'Rename visits #1.csv' }).click();
  await page.getByLabel('New name').fill('kept.csv');
  await page.keyboard.press('Enter');
  await page.getByRole('button', { name: 'Delete visits #1 (2).csv' }).click();
  await page.getByRole('button', { name: 'Delete', exact: true }).click();
  await page.getByRole('heading', { name: 'visits #1 (2).csv' }).waitFor({ state: 'detached' });

  await page.reload();
  expect(await downloaded(page, 'Download kept.csv')).toBe(CSV);
  expect(await page.getByRole('button', { name: /^Rename/ }).count()).toBe(1);
});

test('where IndexedDB is refused, the app works from memory and says so', async () => {
  const page = await openApp('#/data', () => {
    const { Blob } = window;
    const refusal =
      'indexedDB.open = () => { throw new DOMException("Refused", "SecurityError"); };';
    window.Blob = class extends Blob {
      constructor(parts, options) {
        super(options?.type === 'text/javascript' ? [refusal, ...parts] : parts, options);
      }
      static [Symbol.hasInstance] = (value) => value instanceof Blob;
    };
  });
  await dropFile(page, 'visits.csv', CSV);
  await page.getByText('2 rows, 2 columns').waitFor();
  expect(await page.getByRole('note').first().innerText()).toMatch(/Nothing will be kept/);
});
