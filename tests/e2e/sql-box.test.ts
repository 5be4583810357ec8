import { expect, test } from 'vitest';
import { downloaded, dropFile, expectAccessible, newTypeScriptNotebook, openApp } from './app.ts';

const CSV = 'plan,rating,lat\nbasic,4,-6.200012\npro,5,-6.200049\n';
const MONTHS =
  "SELECT concat(2000 + id DIV 12, '-', lpad(id % 12 + 1, 2, '0')) AS month, 100000 + id AS sold FROM range(260)";

const editorOf = (page) => page.getByRole('textbox', { name: 'SQL' });
const textOf = async (page) => (await page.locator('.cm-line').allTextContents()).join('\n');

async function run(page, query) {
  await editorOf(page).fill(query);
  await page.keyboard.press('Control+Enter');
}

/** The labels of the chart that run into each other, or out of the picture. */
function unreadableLabels(chart) {
  return chart.evaluate((svg) => {
    const frame = svg.getBoundingClientRect();
    const labels = [...svg.querySelectorAll('text')].map((label) => ({
      text: label.textContent,
      box: label.getBoundingClientRect(),
    }));
    const meet = (a, b) =>
      a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    const isOutside = (box) => box.left < frame.left - 2 || box.right > frame.right + 2;
    return labels
      .filter(({ box }, i) => isOutside(box) || labels.slice(0, i).some((it) => meet(it.box, box)))
      .map(({ text }) => text);
  });
}

test('a query is typed over several lines, kept in each tab, run and saved', async () => {
  const page = await openApp('#/data');
  const { keyboard } = page;
  await dropFile(page, 'plans.csv', CSV);
  await page.getByRole('cell', { name: '-6.200049' }).waitFor();
  await editorOf(page).getByText('plans').click();
  await keyboard.press('Control+a');
  for (const line of ['SELECT plan', 'FROM plans', 'WHERE rating IN (', '4, 5']) {
    await keyboard.type(line, { delay: 40 });
    // A person's pause, in which the suggestions open.
    await page.waitForTimeout(350);
    await keyboard.press('Enter');
  }
  await keyboard.type(') ORDER BY rati', { delay: 40 });
  await page.getByRole('option', { name: 'rating', exact: true }).waitFor();
  await page.waitForTimeout(200);
  await keyboard.press('ArrowDown');
  await keyboard.press('Enter');
  const typed = await textOf(page);
  expect(typed.replace(/^ +/gm, '')).toBe(
    'SELECT plan\nFROM plans\nWHERE rating IN (\n4, 5\n) ORDER BY rating',
  );

  const runButton = page.getByRole('button', { name: 'Run the query' });
  await runButton.dblclick();
  const result = page.getByRole('table', { name: 'Result' });
  await result.getByText('pro').waitFor();
  expect(await runButton.evaluate((button) => button === document.activeElement)).toBe(true);

  for (const answer of ['Saved.', 'There is already a table named kept']) {
    await page.getByRole('button', { name: 'Save as a table' }).click();
    await keyboard.type('Kept\n');
    await page.getByText(answer).waitFor();
  }
  await editorOf(page).press('Control+End');
  await keyboard.type(' DESC');
  await page.getByText('belongs to the earlier one').waitFor();
  await expectAccessible(page);

  const other = await page.context().newPage();
  await other.goto(page.url());
  await editorOf(other).fill('SELECT * FROM kept');
  await other.close();
  await page.getByRole('link', { name: 'Models' }).click();
  await page.goBack();
  await page.reload();
  await expect.poll(() => textOf(page), { timeout: 20_000 }).toBe(`${typed} DESC`);
  await page.getByText('History', { exact: true }).click();
  expect(await page.getByLabel('Earlier queries').locator('code').allInnerTexts()).toEqual([
    'SELECT * FROM kept',
    'SELECT plan FROM plans WHERE rating IN ( 4, 5 ) ORDER BY rating DESC',
    'SELECT plan FROM plans WHERE rating IN ( 4, 5 ) ORDER BY rating',
  ]);
  await page.getByRole('button', { name: /^SELECT \* FROM kept/ }).click();
  await keyboard.press('Control+Enter');
  await result.getByText('basic').waitFor();
});

test('without Web Storage the text outlives the page, and charts and notebook tables can be read', async () => {
  const page = await openApp('#/data', () => {
    for (const name of ['localStorage', 'sessionStorage'])
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException('Refused', 'SecurityError');
        },
      });
  });
  await run(page, '-- how\nexplain SELECT 1');
  await page.locator('pre', { hasText: /plan/i }).waitFor();
  await page.getByText('does not let Percik store your queries').waitFor();

  await run(page, MONTHS);
  const chart = page.getByRole('img', { name: 'sold by month' });
  await chart.getByText('100100').waitFor();
  for (const width of [360, 1280]) {
    await page.setViewportSize({ width, height: 860 });
    await page.waitForTimeout(500);
    expect(await unreadableLabels(chart)).toEqual([]);
  }
  await run(page, 'SELECT id, id * 2 AS twice FROM range(2500)');
  const csv = await downloaded(page, 'Download twice by id as CSV');
  expect(csv.trim().split('\n').at(-1)).toBe('2499,4998');

  await page.getByRole('link', { name: 'Models' }).click();
  await page.goBack();
  await editorOf(page).getByText('2500').waitFor();

  await page.getByRole('link', { name: 'Notebook', exact: true }).click();
  await newTypeScriptNotebook(page);
  await page.keyboard.type('const own = spa');
  await page.getByRole('option', { name: 'spark', exact: true }).waitFor();
  await page.waitForTimeout(200);
  await page.keyboard.press('Enter');
  expect(await textOf(page)).toMatch(/own = spa\n *$/);
  await page.keyboard.press('Control+a');
  await page.keyboard.type(
    "const sql = String(`\nSELECT 1\n`)\nspark.createDataFrame([\n{ lat: -6.200012, town: 'null' }\n])",
  );
  await page.keyboard.press('Control+Enter');
  await page.getByRole('row', { name: '-6.200012 "null"' }).waitFor();
});
