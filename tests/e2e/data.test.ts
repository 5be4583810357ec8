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

test('the import panel overrules what was detected, and remembers that for the file', async () => {
  const page = await openApp('#/data');
  await dropFile(page, 'visits.csv', 'day,n\n03/04/2024,1\n05/06/2024,2\n');
  await page.getByText('was read month first').waitFor();
  await page.getByRole('cell', { name: '2024-03-04' }).waitFor();
  await page.getByLabel('Day before month').selectOption('Yes');
  await page.getByRole('cell', { name: '2024-04-03' }).waitFor();
  await page.getByRole('button', { name: 'Rename visits.csv' }).click();
  await page.getByLabel('New name').fill('kept.csv');
  await page.keyboard.press('Enter');
  await page.getByRole('heading', { name: 'kept.csv' }).waitFor();
  await page.reload();
  await page.getByRole('cell', { name: '2024-04-03' }).waitFor();
  expect(await page.getByText('How it is read').innerText()).toContain('changed by you');
});

test('the SQL box completes names, points at mistakes, and charts its result', async () => {
  const page = await openApp('#/data');
  await dropFile(page, 'My visits.csv', 'town,visit count\n=Bogor,3\nMedan,4\n=Bogor,5\n');
  const editor = page.getByRole('textbox', { name: 'SQL' });
  await editor.getByText('my_visits').waitFor();
  await page.getByRole('cell', { name: 'Medan' }).waitFor();
  await editor.fill('SELECT town, sum(');
  await editor.pressSequentially('visit');
  await page.getByRole('option', { name: 'visit count' }).click();
  await page.keyboard.press('Control+Enter');
  await page.getByRole('alert').getByText('expected ")", but the text ends').waitFor();
  await editor.pressSequentially(') AS total FROM my_visits GROUP BY 1 ORDER BY 2');
  await page.getByRole('button', { name: 'Run the query' }).click();
  await page.getByRole('img', { name: 'total by town' }).waitFor();
  expect(await downloaded(page, 'Download the result as CSV')).toBe(
    "\ufefftown,total\nMedan,4\n'=Bogor,8\n",
  );
  await expectAccessible(page);
});

test('files keep their names and their reading through moves, tabs and notebooks', async () => {
  const page = await openApp('#/data');
  const button = (name) => page.getByRole('button', { name, exact: true });
  const files = page.getByRole('region', { name: 'Files' });
  async function query(on, text) {
    await on.getByRole('textbox', { name: 'SQL' }).fill(text);
    await on.keyboard.press('Control+Enter');
  }
  await dropFile(page, 'sales.csv', 'day,n\n04/09/2023,1\n05/06/2023,2\n');
  await page.getByText('set “Day before month” to Yes').waitFor();
  await page.getByLabel('Header rows').fill('1.5');
  await page.keyboard.press('Enter');
  await page.getByText('must be a whole number from 1 to 100').waitFor();
  await page.getByLabel('Day before month').selectOption('Yes');
  await page.getByRole('cell', { name: '2023-09-04' }).waitFor();
  await dropFile(page, '_sales.json', '{"n":77}\n');
  await page.getByText('means /data/sales.csv, so this file is sales_json').waitFor();

  await button('New folder').dblclick();
  await page.keyboard.type('old');
  await page.keyboard.press('Enter');
  await files.getByRole('link', { name: 'old/' }).waitFor();
  await button('Move sales.csv').click();
  await page.getByLabel('Move sales.csv to').selectOption('/data/old');
  await button('Move').dblclick();
  await page.getByLabel('Move sales.csv to').waitFor({ state: 'detached' });

  const other = await page.context().newPage();
  await other.goto(page.url().replace(/\?.*/, ''));
  await query(other, 'CREATE TABLE sales AS SELECT day FROM sales, (SELECT * FROM iris LIMIT 1)');
  await other.getByText('For the file, write files.sales').waitFor();
  await page.bringToFront();
  await button('Rename sales.json').click();
  await page.keyboard.type('kept');
  await page.keyboard.press('Enter');
  await page.getByRole('heading', { name: 'kept.json' }).waitFor();
  await query(other, 'SELECT * FROM sales_json');
  await other.getByText('renamed to /data/kept.json').waitFor();
  await other.close();

  await page.goto(page.url().replace(/=.*/, '=/warehouse/sales'));
  await page.getByRole('cell', { name: '2023-09-04' }).waitFor();
  expect(await files.getByRole('button', { name: /^(Rename|Move|Delete|New)/ }).count()).toBe(0);
  const cell = {
    cell_type: 'code',
    metadata: {},
    outputs: [],
    source: '%%sql\nSELECT * FROM files.sales, (SELECT count(*) FROM synthetic_customers)',
  };
  const metadata = { language_info: { name: 'typescript' } };
  await dropFile(page, 'mine.ipynb', JSON.stringify({ nbformat: 4, metadata, cells: [cell] }));
  await page.getByText('is a saved table, so what you dropped was stored in /data').waitFor();
  await button('Rename mine.ipynb').click();
  await page.getByLabel('New name').fill('mine');
  await page.keyboard.press('Enter');
  await page.getByText('must end in .ipynb').waitFor();
  await page.keyboard.press('Escape');
  await page.getByRole('link', { name: 'Open this notebook' }).click();
  await button('Run all').click();
  await page.getByRole('cell', { name: '2023-09-04' }).waitFor();
});

test('a second drop waits for the first, and both files are kept', async () => {
  const page = await openApp('#/data');
  await page.getByText(/^Drop .* here/).evaluate((zone) => {
    for (const name of ['first.csv', 'second.csv']) {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(['a,b\n1,2\n'], name));
      zone.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    }
  });
  await page.getByRole('heading', { name: 'second.csv' }).waitFor();
  expect(await page.getByRole('link', { name: /^(first|second)\.csv$/ }).count()).toBe(2);
});
