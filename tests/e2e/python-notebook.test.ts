import { expect, test } from 'vitest';
import { chooseFile, downloaded, expectAccessible, openApp } from './app.ts';
import {
  dropOn,
  expectColabOutputs,
  fixture,
  importColabNotebook,
  runAll,
} from './support/colab-notebook.ts';

const button = (page, name) => page.getByRole('button', { name, exact: true });
const lastCell = (page) => page.getByRole('group', { name: /^Cell \d/ }).last();

async function typeInNewCell(page, source) {
  await lastCell(page).focus();
  await button(page, 'Add a cell').click();
  await lastCell(page).locator('.cm-focused').waitFor();
  await page.keyboard.insertText(source);
  return lastCell(page);
}

async function runInNewCell(page, source) {
  const cell = await typeInNewCell(page, source);
  await page.keyboard.press('Control+Enter');
  return cell;
}

async function uploadsAMissingFile(page) {
  const cell = await runInNewCell(
    page,
    "def towns():\n    return spark.read.text('C:/week 3/towns.txt')\nprint(towns().count(), 'towns')",
  );
  expect(await cell.getByRole('alert').innerText()).toMatch(
    /^Traceback.*line 3.*line 2, in towns.*AnalysisException: .*towns\.txt/s,
  );
  await expectAccessible(page);
  await chooseFile(page, button(page, 'Upload towns.txt'), 'towns (1).txt', 'Bogor\nDepok\n');
  await button(page, 'Run the cell again').click();
  await cell.getByText('2 towns').waitFor();
}

async function completesAndHelps(page) {
  const cell = await typeInNewCell(page, "'🍞', sized.");
  await page.keyboard.type('dropD', { delay: 30 });
  await page
    .getByRole('option', { name: /^dropDuplicates/ })
    .first()
    .waitFor();
  // The list takes no key in the moment after it opens.
  await page.waitForTimeout(200);
  await page.keyboard.press('Tab');
  await cell.getByText("'🍞', sized.dropDuplicates").waitFor();
  await page.keyboard.press('Shift+Tab');
  await cell.getByRole('status').getByText('subset').waitFor();
}

async function stopsAndRestarts(page) {
  const endless = await runInNewCell(
    page,
    "def spin(number):\n    while True: pass\nprint('begun')\nsc.parallelize([1]).map(spin).collect()",
  );
  await endless.locator('pre.text').waitFor();
  await button(page, 'Stop').click();
  await endless.getByRole('alert').getByText('stopped before it finished').waitFor();
  const asking = await runInNewCell(page, 'LARGE * 101');
  await asking.getByText('1010').waitFor();
  await button(page, 'Restart').click();
  await asking.getByRole('button', { name: /^Run cell/ }).click();
  await asking.getByRole('alert').getByText("name 'LARGE' is not defined").waitFor();
}

test('a Colab notebook that is dropped with its CSV runs, and is there after a reload', async () => {
  const page = await openApp('#/data');
  await importColabNotebook(page, 'label:has(input[type=file])');
  expect(await page.getByLabel('Language').inputValue()).toBe('Python');
  expectColabOutputs(await runAll(page));
  await uploadsAMissingFile(page);
  await completesAndHelps(page);
  await stopsAndRestarts(page);

  await page.getByText('Saved', { exact: true }).waitFor();
  await page.reload();
  await page.getByRole('cell', { name: 'Bandung' }).waitFor();
  expectColabOutputs(await page.getByRole('region', { name: 'Notebook' }).innerText());
  const { metadata, cells } = JSON.parse(await downloaded(page, 'Export'));
  expect([metadata.kernelspec.language, cells[0].metadata.tags]).toEqual([
    'python',
    ['percik-set-up'],
  ]);
});

test('a browser without stack switching is told so, and keeps SQL and TypeScript', async () => {
  const page = await openApp('#/jobs', () => delete WebAssembly.Suspending);
  const program =
    '# Databricks notebook source\n# MAGIC %sql SELECT 6 * 7\n# COMMAND ----------\nimport prices';
  await dropOn(page, 'label:has(input[type=file])', [
    { name: 'prices.py', text: 'BUN = 2' },
    { name: 'week 4.py', text: program },
    fixture('orders.csv'),
  ]);
  await page.getByRole('note').getByText('This browser cannot run Python').waitFor();
  await page.getByText('Stored: /data/prices.py').waitFor();
  expect(await page.getByRole('link', { name: 'prices' }).count()).toBe(0);
  await button(page, 'Run all').click();
  await page.getByRole('cell', { name: '42' }).waitFor();
  await page.getByRole('alert').getByText('cannot run Python').waitFor();

  await button(page, 'New').click();
  await page.getByRole('link', { name: 'Untitled' }).waitFor();
  await expect.poll(() => page.getByLabel('Language').inputValue()).toBe('TypeScript');
});
