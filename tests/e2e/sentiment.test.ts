import { expect, test } from 'vitest';
import { chooseFile, expectAccessible, openApp, runJob } from './app.ts';

test('the sentiment job explains itself, and scores typed text after a reload', async () => {
  const page = await openApp('#/jobs/sentiment');
  expect(await runJob(page)).toMatch(/does best, and is right for \d\d\.\d% of \d+ test reviews/);
  await page.reload();
  await page.getByRole('img', { name: 'The most negative words' }).getByText('stale').waitFor();
  await page.getByLabel('A review to score').fill('Terrible <img src=x> and stale, a waste');
  const verdict = page.getByLabel('Verdict');
  await verdict.getByText('Negative', { exact: true }).waitFor();
  expect(await verdict.locator('mark').allInnerTexts()).toEqual(['Terrible', 'stale,', 'waste']);
  expect(await verdict.innerText()).toContain('<img src=x>');
  await expectAccessible(page);
});

test("on a user's table it asks, marks its guesses, undoes a loss and knows its ignorance", async () => {
  const page = await openApp('#/jobs/sentiment');
  const texts = ['Barangnya enak dan cepat', 'Barangnya gak enak', 'Barangnya biasa saja'];
  const lines = Array.from({ length: 180 }, (_, i) => `${texts[i % 3]},${'BAC'[i % 3]}`);
  const runButton = page.getByRole('button', { name: 'Run the job' });
  await page.getByLabel('Neutral rating').waitFor();
  const dropZone = page.locator('label', { hasText: /Drop .* here/ });
  await chooseFile(page, dropZone, 'toko.csv', ['ulasan,kelas', ...lines].join('\n'));
  await page.getByText('Which values of "kelas" are positive').waitFor();
  expect(await runButton.isDisabled()).toBe(true);
  expect(await page.getByLabel('Written in').inputValue()).toBe('indonesian');
  await page.getByLabel('"B" is').selectOption('Positive');
  await page.getByLabel('"A" is').selectOption('Negative');

  await page.getByText('Edit the contractions and slang').click();
  await page.getByRole('textbox', { name: 'Contractions and slang' }).fill('oops');
  await page.keyboard.press('Tab');
  await page.getByRole('alert').getByText('Line 1 of the contractions').first().waitFor();
  expect(await runButton.isDisabled()).toBe(true);
  await page.getByRole('button', { name: 'Use the built-in list' }).dblclick();

  const finding = await runJob(page);
  expect(finding).toContain('whether "kelas" is positive ("B")');
  expect(finding).toContain('"kelas" is taken as the rating');
  expect(finding).toContain('Dropped 60 rows of 180');

  const verdict = page.getByLabel('Verdict');
  await page.getByLabel('A review to score').pressSequentially('zzqx');
  await verdict.getByText('knows no word of this text').waitFor();
  await page.keyboard.type(' tdk enak');
  expect(await verdict.innerText()).not.toContain('knows no word');
  await verdict.getByText('Negative', { exact: true }).waitFor();

  await page.getByRole('button', { name: 'Count them as negative' }).dblclick();
  await page.getByText('Dropped 60 rows').waitFor({ state: 'detached', timeout: 60_000 });
  expect(await page.getByLabel('"C" is').inputValue()).toBe('Negative');
  expect(await verdict.innerText()).toBe('');
});
