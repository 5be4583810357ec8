import { expect, test } from 'vitest';
import {
  DATASETS,
  downloaded,
  dropFile,
  expectAccessible,
  hasDatasets,
  openApp,
  runJob,
} from './app.ts';

test('a model is trained, watched, retrained and served, and all of it outlives a reload', async () => {
  const page = await openApp('#/jobs/churn');
  if (hasDatasets) {
    await dropFile(page, `${DATASETS}/telco_churn.csv`);
    await page.getByText('7,043 rows').waitFor();
  }
  expect(await runJob(page)).toMatch(/^Version 1 is the champion, with an AUC of 0\.8/);
  const day = (number) =>
    page
      .getByRole('group', { name: 'Day by day' })
      .getByRole('row', { name: new RegExp(`^${number} `) });
  await page.getByLabel('What the coming batches bring').selectOption('none');
  await page.getByRole('button', { name: 'Next day' }).click();
  await day(1).getByText('No drift').waitFor();
  await page.getByLabel('What the coming batches bring').selectOption('feature');
  await page.getByLabel('The column that drifts').selectOption('MonthlyCharges');
  await page.getByRole('button', { name: 'Next day' }).click();

  // In mid-run: the monitor has found the drift, and training is under way.
  await day(2).getByText('Drift in MonthlyCharges').waitFor();
  await page.reload();
  await day(2)
    .getByText(/Version 2, /)
    .waitFor();
  await page.getByRole('img', { name: 'MonthlyCharges, before and now' }).waitFor();
  await expectAccessible(page);

  await page.getByRole('link', { name: 'Score a customer' }).click();
  await page.getByLabel('tenure').fill('70');
  await page.getByLabel('Contract').selectOption('Two year');
  await page.getByRole('button', { name: 'Score this row' }).click();
  await expect
    .poll(() => page.getByLabel('Answer').innerText(), { timeout: 10_000 })
    .toMatch(/prediction No\s+probability \d\d\.\d%/);
  await dropFile(page, 'public/datasets/synthetic_ratings.csv');
  await page
    .getByRole('alert')
    .getByText(/column/)
    .waitFor();
  await page
    .getByLabel('Or score a whole table')
    .selectOption(hasDatasets ? '/data/telco_churn.csv' : '/samples/synthetic_subscribers.csv');
  expect(await downloaded(page, /Download Predictions/)).toMatch(
    /^\ufeffprediction,probability,(probability_(No|Yes),){2}customerID/,
  );
  await expectAccessible(page);
  await page.reload();
  await expect
    .poll(() => page.getByRole('table', { name: 'Versions' }).getByRole('row').count(), {
      timeout: 10_000,
    })
    .toBe(3);

  await page.getByRole('link', { name: 'Workflows' }).click();
  await page.getByRole('button', { name: 'no_drift in run 1: succeeded' }).waitFor();
  await page.getByRole('button', { name: 'detect_drift in run 2: succeeded' }).click();
  await page.getByLabel('Task', { exact: true }).getByText('MonthlyCharges has drifted').waitFor();
  await expectAccessible(page);
});

test('jobs log their runs, which can be searched, compared and registered', async () => {
  const page = await openApp('#/jobs/naive-bayes');
  await runJob(page);
  await page.getByRole('combobox', { name: /^modelType/ }).selectOption('bernoulli');
  await page.getByRole('button', { name: 'Run the job' }).click();
  await page.getByRole('alert').waitFor();
  await page.getByRole('link', { name: 'Models' }).click();
  await page.getByRole('checkbox').nth(1).check();
  await page.getByRole('checkbox').first().check();
  await page.getByRole('row', { name: 'params.modelType gaussian bernoulli' }).waitFor();
  await expectAccessible(page);
  await page.getByRole('checkbox').first().uncheck();
  await page.getByLabel('Filter').fill('metrics.accuracy > 0.9');
  await page.keyboard.press('Enter');
  await page.getByText('of 1 run.').waitFor();
  await page.getByLabel('Name to register it under').fill('iris');
  await page.getByRole('button', { name: 'Register its model' }).click();
  await page.getByRole('button', { name: 'Score this row' }).click();
  await page.getByLabel('Answer').getByText('versicolor').waitFor();
});
