import { expect, test } from 'vitest';
import { expectAccessible, openApp, runJob } from './app.ts';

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
