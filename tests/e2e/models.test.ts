import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { chooseFile, expectAccessible, openApp, runJob } from './app.ts';

const button = (page, name) => page.getByRole('button', { name });

async function confirm(page, name, question) {
  await button(page, name).click();
  await button(page, question).click();
}

/** Runs naive Bayes on Iris, and registers the newest run's model. */
async function addVersion(page, version) {
  await runJob(page);
  await page.getByRole('link', { name: 'Models' }).click();
  await page.getByRole('checkbox').first().check();
  await page.getByLabel('Name to register it under').fill('iris');
  await button(page, 'Register its model').dblclick();
  await page.getByRole('heading', { name: `Score with version ${version}` }).waitFor();
}

test('answers belong to the version that gave them, and ticks to runs that exist', async () => {
  const page = await openApp('#/jobs/naive-bayes');
  const jobAddress = page.url();
  await addVersion(page, 1);
  await page.goto(jobAddress);
  await page.getByRole('checkbox', { name: 'SepalLength' }).uncheck();
  await addVersion(page, 2);
  await button(page, 'Make champion: version 1').click();
  await page.getByRole('heading', { name: 'Score with version 1' }).waitFor();
  expect(await button(page, /Make champion/).count()).toBe(2);

  const answer = page.getByLabel('Answer');
  await page.getByLabel('PetalLength').fill('1.4');
  await page.getByLabel('PetalWidth').fill('0.2');
  await page.keyboard.press('Enter');
  await answer.getByText('Scored by iris version 1').waitFor();
  expect(await answer.innerText()).toMatch(/prediction setosa[^]*probability_virginica 0\.0%/);
  const csv =
    'SepalLength,SepalWidth,PetalLength,PetalWidth,prediction\n5,3,1.4,0.2,mine\n6,3,,2,b\n';
  await chooseFile(page, page.locator('label', { hasText: 'Drop a file here' }), 'mine.csv', csv);
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    button(page, /Download Predictions/).click(),
  ]);
  expect(download.suggestedFilename()).toBe('predictions-for-mine-csv-by-iris-version-1.csv');
  expect(readFileSync(await download.path(), 'utf8')).toMatch(/^.prediction_2,.*\nsetosa,.*,mine/);
  await expectAccessible(page);

  const other = await page.context().newPage();
  await other.goto(page.url());
  await button(other, 'Make champion: version 2').click();
  await page.getByRole('heading', { name: 'Score with version 2' }).waitFor();
  expect(await answer.innerText()).toBe('');
  expect(await button(page, /Download Predictions/).count()).toBe(0);
  expect(await page.getByLabel('SepalLength').count()).toBe(0);
  expect(await page.getByLabel('PetalLength').inputValue()).toBe('1.4');
  expect(await page.getByLabel('PetalWidth').inputValue()).toBe('0.2');

  await button(page, 'Make champion: version 1').click();
  await button(page, 'Roll champion back to version 2').dblclick();
  await button(page, 'Roll champion back to version 1').waitFor();
  await confirm(page, 'Remove the alias champion', /Remove @champion/);
  await expect.poll(() => page.getByText('@champion').count()).toBe(0);

  await page.getByRole('link', { name: 'Runs', exact: true }).click();
  await page.getByRole('checkbox').nth(0).check();
  await page.getByRole('checkbox').nth(1).check();
  await page.reload();
  await page.getByRole('heading', { name: '2 runs compared' }).waitFor();
  await other.getByRole('link', { name: 'Runs', exact: true }).click();
  await other.getByRole('checkbox').first().check();
  await confirm(other, 'Delete', /Delete 1 run/);
  await page.getByText('1 run ticked').waitFor();
  await page.getByLabel('Filter').fill('accuracy >>');
  await page.keyboard.press('Enter');
  await page.getByRole('alert').waitFor();
  expect(await page.getByRole('table', { name: 'Runs' }).count()).toBe(0);
});
