import { expect, test } from 'vitest';
import {
  chooseFile,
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

test('what is shown follows the champion, the drift choice, other tabs and a restored backup', async () => {
  const page = await openApp('#/jobs/churn');
  const click = (name, on = page) => on.getByRole('button', { name, exact: true }).click();
  const dayIs = (day, on = page) => on.getByRole('heading', { name: `Day ${day}` }).waitFor();
  const plan = page.getByLabel('What the coming batches bring');
  const finding = page.getByLabel('Finding');
  const rows = Array.from({ length: 400 }, (_, i) => {
    const months = (i * 37) % 101;
    const side = months + (i % 11) * 4 < 50 ? 'merah' : 'biru';
    return `${months},${i % 5 === 0 ? '' : i % 7},${side}`;
  });
  await page.getByLabel('Rows a day').waitFor();
  await dropFile(page, 'tim.csv', ['bulan,panggilan,tim', ...rows].join('\n'));
  await page.getByText('Which value of "tim"').waitFor();
  await page.getByLabel('Positive class').selectOption('merah');
  await page.getByLabel('Rows a day').fill('500');
  await page.keyboard.press('Tab');
  expect(await runJob(page)).toMatch(/predicting "tim".*Dropped 80 of 400 rows/s);
  await click('Keep them, and fill the blanks');
  await finding.getByText('Version 2 is the champion').waitFor();

  await page.getByRole('link', { name: 'Cluster → Storage' }).click();
  const backup = await downloaded(page, 'Download a backup', null);
  await page.goBack();
  await plan.selectOption('none');
  await page.getByRole('button', { name: 'Play 30 days' }).dblclick();
  await dayIs(1);
  await plan.selectOption('relation');
  await finding.getByText(/is the champion.* test rows of day \d/).waitFor();
  const [dialog] = await Promise.all([
    page.waitForEvent('dialog').then(async (asked) => (await asked.dismiss(), asked)),
    page.evaluate(() => location.reload()),
  ]);
  expect(dialog.type()).toBe('beforeunload');
  await click('Stop');

  await page.getByRole('link', { name: 'Watch the workflows' }).click();
  await page.getByRole('link', { name: 'churn_train' }).click();
  await click('clean in run 2: succeeded');
  await page.getByRole('button', { name: 'Clear and run again' }).dblclick();
  await page.getByRole('button', { name: 'keep_champion in run 2: succeeded' }).waitFor();
  await click('compare in run 2: succeeded');
  await page.getByText('A model of day 0 does not replace a later one.').waitFor();
  await page.goto(page.url().replace(/#.*/, '#/jobs/churn'));
  await page.reload();
  expect(await plan.inputValue()).toBe('relation');

  const other = await page.context().newPage();
  await other.goto(page.url().replace(/#.*/, '#/cluster/storage'));
  const restore = other.getByRole('button', { name: 'Restore a backup' });
  await chooseFile(other, restore, 'backup.tar', backup);
  await Promise.all([
    other.waitForEvent('load'),
    other.getByRole('button', { name: /^Replace/ }).click(),
  ]);
  await dayIs(0);
  await finding.getByText('Version 2 is the champion').waitFor();
  await click('Next day');
  await dayIs(1);
  await page.getByRole('button', { name: 'Next day' }).waitFor();
  await other.goto(page.url());
  await click('Next day', other);
  await dayIs(2);

  await click('Run the job', other);
  await page.getByText('has taken the place of this run').waitFor();
  await other.getByRole('heading', { name: 'Day 0' }).waitFor();
  await click('Show the stored run');
  await dayIs(0);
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
  await page.getByLabel('Answer').getByText('versicolor', { exact: true }).waitFor();
});
