import { existsSync, readFileSync } from 'node:fs';
import axe from 'axe-core';
import { expect, onTestFinished } from 'vitest';
import { openSite } from '../../scripts/site.js';

export { dropFile } from '../../scripts/site.js';

export const DATASETS = '../shared/datasets';
export const hasDatasets = existsSync(DATASETS);

/** The built app in a new browser profile. An uncaught error, or a call to another host, fails the test. */
export async function openApp(hash = '', prepare = undefined) {
  // The offline copy and the animations cost a third of a short test. site.test.ts has both.
  const site = await openSite('dist/app', { serviceWorkers: 'block', reducedMotion: 'reduce' });
  const page = await site.context.newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on(
    'request',
    (request) =>
      /^http/.test(request.url()) &&
      !request.url().startsWith(site.url) &&
      faults.push(request.url()),
  );
  onTestFinished(async () => {
    await site.close();
    expect(faults).toEqual([]);
  });
  if (prepare) await page.addInitScript(prepare);
  await page.goto(site.url + hash);
  return page;
}

export async function runJob(page) {
  await page.getByRole('button', { name: 'Run the job' }).click();
  const failure = page.locator('.run').getByRole('alert');
  await page
    .getByText(/^\s*Below is\s+the run/)
    .or(failure)
    .first()
    .waitFor({ timeout: 90_000 });
  expect(await failure.allInnerTexts()).toEqual([]);
  return page.getByLabel('Finding').innerText();
}

export async function downloaded(page, button, encoding = 'utf8') {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: button }).first().click(),
  ]);
  return readFileSync(await download.path(), encoding);
}

/** Clicks something that opens the file picker, and picks a file with this content. */
export async function chooseFile(page, opener, name, content) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), opener.click()]);
  await chooser.setFiles({
    name,
    mimeType: 'application/octet-stream',
    buffer: Buffer.from(content),
  });
}

/** In both themes, and with no sideways scrolling on a phone. */
export async function expectAccessible(page) {
  await page.evaluate(axe.source);
  for (const [colorScheme, width] of [
    ['dark', 360],
    ['light', 1360],
  ]) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 860 });
    // Charts are drawn again for the new width and theme, a little later.
    await page.waitForTimeout(400);
    const pageWidth = () => page.evaluate(() => document.documentElement.scrollWidth);
    await expect.poll(pageWidth, { timeout: 10_000 }).toBeLessThanOrEqual(width);
    const { violations } = await page.evaluate(() => window.axe.run({ exclude: ['svg *'] }));
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
  }
}

export function figuresIn(text) {
  return text.match(/\d[\d.,]*\d/g) ?? text;
}

/** By default in TypeScript, which every browser and every form of the site can run. */
export async function openLesson(page, title, language = 'TypeScript') {
  const link = page.getByRole('link', { name: title });
  const choice = page.getByLabel('Language');
  await link.click();
  const heading = page.getByRole('heading', { name: (await link.innerText()).slice('1. '.length) });
  await heading.waitFor();
  if ((await choice.inputValue()) === language) return;
  const earlier = await heading.elementHandle();
  await choice.selectOption(language);
  await earlier.waitForElementState('hidden');
  await heading.waitFor();
}

/** Makes a notebook on the Notebook page, and gives its first cell the keyboard. */
export async function newTypeScriptNotebook(page) {
  await page.getByRole('button', { name: 'New', exact: true }).click();
  await page.getByLabel('Name').waitFor();
  await page.getByLabel('Language').selectOption('TypeScript');
  await page.getByRole('textbox', { name: 'Code cell' }).click();
  await page.getByText('Saved', { exact: true }).waitFor();
}

export async function runLesson(page, number, language = undefined) {
  await page.getByRole('link', { name: 'Notebook', exact: true }).click();
  await openLesson(page, new RegExp(`^${number}\\. `), language);
  await page.getByRole('button', { name: 'Run all' }).click();
  await page.getByRole('button', { name: 'Stop' }).waitFor();
  await page.getByRole('button', { name: 'Run all' }).waitFor({ timeout: 60_000 });
  expect(await page.getByRole('alert').allInnerTexts()).toEqual([]);
}
