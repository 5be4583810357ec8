import { expect, test } from 'vitest';
import { expectAccessible, openApp } from './app.ts';

/** Presses Tab until the control has the focus, which must be visible. */
async function tabTo(page, control) {
  await expect.poll(() => control.isEnabled(), { timeout: 30_000 }).toBe(true);
  const element = await control.elementHandle();
  const hasFocus = () => element.evaluate((own) => own === document.activeElement);
  for (let presses = 0; presses < 200 && !(await hasFocus()); presses++)
    await page.keyboard.press('Tab');
  expect(await hasFocus()).toBe(true);
  expect(await element.evaluate((own) => getComputedStyle(own).outlineStyle)).not.toBe('none');
}

test('a job is set up, run, read as code and traced, by keyboard alone', async () => {
  const page = await openApp();
  const press = async (role, name, key = 'Enter') => {
    await tabTo(page, page.getByRole(role, { name }).first());
    await page.keyboard.press(key);
  };
  await press('checkbox', /^Age/, 'Space');
  await press('button', 'Run the job');
  expect(await page.getByLabel('Finding').innerText()).toMatch(/Features\s+10/);

  await press('button', 'Show code');
  expect(await page.getByRole('region', { name: 'PySpark code' }).innerText()).toContain(
    '.randomSplit([0.8, 0.2], 42)',
  );
  await expectAccessible(page);
  await press('button', 'TypeScript');
  await page.getByRole('region', { name: 'TypeScript code' }).waitFor();
  await page.keyboard.press('Escape');
  expect(await page.evaluate(() => document.activeElement.textContent)).toBe('Show code');

  await press('link', 'Models');
  await page.getByRole('table', { name: 'Runs' }).waitFor();
  await press('link', 'Cluster');
  await press('button', /^Kill/);
  await page.getByText(/was killed/).waitFor();
});
