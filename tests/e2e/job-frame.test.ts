// What every job's page does, tried on the segmentation job.
import { expect, test } from 'vitest';
import { chooseFile, downloaded, openApp, runJob } from './app.ts';

const purchases = (customers) =>
  `Customer,Date,Amount\n${Array.from(
    { length: 3 * customers },
    (_, i) => `C${i % customers},2024-0${(i % 9) + 1}-1${i % 7},${10 + ((i * 37) % 90)}`,
  ).join('\n')}\n`;

async function upload(page, name, content) {
  await chooseFile(page, page.locator('label', { hasText: 'choose one' }), name, content);
  await expect.poll(() => page.getByLabel('Table').inputValue()).toBe(`/data/${name}`);
}

const runButton = (page) => page.getByRole('button', { name: 'Run the job' });

test('a result and an error belong to their table, and the keyboard keeps its place', async () => {
  const page = await openApp('#/jobs/segmentation');
  await upload(page, 'few.csv', purchases(1));
  await runButton(page).click();
  await page.getByText(/fewer than 2 different customers/).waitFor();

  await upload(page, 'thirty.csv', purchases(30));
  expect(await page.locator('.run').getByRole('alert').count()).toBe(0);
  await expect.poll(() => runButton(page).isEnabled()).toBe(true);
  await runButton(page).focus();
  await page.keyboard.press('Enter');
  await page
    .getByLabel('Finding')
    .getByText(/30 customers/)
    .waitFor();
  await expect
    .poll(() => page.evaluate(() => document.activeElement.innerText))
    .toBe('Run the job');

  await page.getByLabel('Table').selectOption('/data/few.csv');
  await page.getByText('The last run was on thirty.csv').waitFor();
  expect(await page.getByLabel('Finding').count()).toBe(0);
  await page.getByRole('button', { name: 'Show its result' }).click();
  await page
    .getByLabel('Finding')
    .getByText(/30 customers/)
    .waitFor();
});

test('Stop while a table opens goes back to the table before it', async () => {
  const page = await openApp('#/jobs/segmentation');
  await upload(page, 'thirty.csv', purchases(30));
  await page.getByText('90 rows').waitFor();
  await chooseFile(
    page,
    page.locator('label', { hasText: 'choose one' }),
    'big.csv',
    purchases(400_000),
  );
  await page.getByRole('button', { name: 'Stop' }).click();
  expect(await page.getByLabel('Table').inputValue()).toBe('/data/thirty.csv');
  expect(await runJob(page)).toMatch(/30 customers/);
});

test("a run in a second tab leaves the first tab's result whole, and a reload asks first", async () => {
  const page = await openApp('#/jobs/segmentation');
  await upload(page, 'thirty.csv', purchases(30));
  await runJob(page);

  const other = await page.context().newPage();
  await other.goto(page.url());
  await upload(other, 'forty.csv', purchases(40));
  expect(await runJob(other)).toMatch(/40 customers/);
  await other.close();
  const csv = await downloaded(page, /Download.*customers/i);
  expect(csv.trim().split('\n')).toHaveLength(31);

  await page.getByLabel('Table').selectOption({ index: 0 });
  await runButton(page).click();
  const asked = page.waitForEvent('dialog');
  void page.evaluate(() => location.reload());
  const dialog = await asked;
  expect(dialog.type()).toBe('beforeunload');
  await dialog.dismiss();
  await page.getByLabel('Finding').waitFor();
});
