import { readFileSync } from 'node:fs';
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

const PATIENTLY = { timeout: 20_000 };

const cells = (page, title) =>
  page
    .getByRole('group', { name: title, exact: true })
    .locator('tbody tr')
    .allInnerTexts()
    .then((rows) => rows.map((row) => row.split('\t').map((cell) => cell.trim())));

async function setField(page, name, value) {
  const field = page.getByRole('spinbutton', { name: new RegExp(`^${name} `) });
  await field.fill(String(value));
  await field.blur();
}

test('naive Bayes trains, and its downloaded model predicts another file', async () => {
  const page = await openApp('#/jobs/naive-bayes');
  expect(await runJob(page)).toMatch(/right for (9\d|100)\.\d% of \d+ test rows/);
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: 'Download model.percik' }).click(),
  ]);
  await page.getByLabel('Upload a model file').setInputFiles({
    name: 'mine.percik',
    mimeType: 'application/octet-stream',
    buffer: readFileSync(await download.path()),
  });
  await page.getByText('The model reads the columns').waitFor();
  await dropFile(
    page,
    'new.csv',
    'PetalWidth,PetalLength,SepalWidth,SepalLength\n0.2,1.4,3.5,5.1\n2.3,6.1,3.0,7.7\n',
  );
  await page.getByText('2 rows, 4 columns').waitFor();
  expect(await runJob(page)).toMatch(/Predicted "Species" for 2 rows/i);
  expect((await cells(page, 'result')).map((row) => row[0])).toEqual(['setosa', 'virginica']);
  await expectAccessible(page);
});

test('k-means refuses a bad k, and exports its statistics', async () => {
  const page = await openApp('#/jobs/kmeans');
  await setField(page, 'k', 1);
  await page.getByRole('button', { name: 'Run the job' }).click();
  await page.getByText('cannot run until the field "k" is corrected').waitFor();
  await page.getByRole('alert').getByText(/2/).waitFor();
  await setField(page, 'k', 151);
  await page.getByText('k is 151, but there are only 150 rows').waitFor();
  expect(await page.getByRole('button', { name: 'Run the job' }).isDisabled()).toBe(true);
  await setField(page, 'k', 3);
  await page.getByLabel('min', { exact: true }).uncheck();
  expect(await runJob(page)).toMatch(/150 rows fall into 3 clusters/);
  expect(await downloaded(page, 'Download clusters.txt')).toMatch(
    /^cluster +column +centre +count +mean +max +sample deviation\n/,
  );
  await expectAccessible(page);
});

test("a user's table keeps its columns and rows, and is offered only models that fit", async () => {
  const page = await openApp('#/jobs/kmeans');
  const shops = Array.from({ length: 20 }, (_, i) => [
    i % 2 ? 'Jawa' : 'Bali',
    i % 3 ? 'ya' : 'tidak',
    i + 0.5,
    i < 5 ? '' : 40.5 - i,
  ]);
  await dropFile(page, 'shops.csv', ['Cluster,buka,omzet,biaya', ...shops].join('\n'));
  await page.getByText('20 rows, 4 columns').waitFor();
  await setField(page, 'restarts', 1);
  expect(await runJob(page)).toContain('Dropped 5 of 20 rows for blanks in "biaya" (5).');
  await page.getByRole('button', { name: 'Fill the blanks with the mean instead' }).click();
  await page.getByText(/^20 rows fall into 3 clusters/).waitFor();
  expect(await downloaded(page, 'Download result as CSV')).toMatch(
    /cluster_2,Cluster,buka,omzet,biaya\n(\d,(Jawa|Bali),.*\n){20}$/,
  );

  const model = page.getByRole('combobox', { name: /^Model/ });
  const offered = () => model.locator('option').allInnerTexts();
  await model.selectOption('/output/kmeans-2/model.percik');
  await page.getByText('The model reads the columns').waitFor();
  await dropFile(page, 'other.csv', 'x,y\n1,2\n3,4\n5,7\n');
  await page.getByText('cannot run until the field "Model" is corrected').waitFor();
  await model.selectOption('');
  await expect.poll(offered, PATIENTLY).toEqual(['Fit a new one']);
  await page.getByText('cannot run until').waitFor({ state: 'hidden' });

  await page.goto(page.url().replace(/#.*/, '#/jobs/naive-bayes?data=/data/shops.csv'));
  await page.getByRole('note').getByText('"buka" was taken as the label').waitFor();
  expect(await runJob(page)).toMatch(/predicting "buka"[^]*too few to judge[^]*Unsure guess/);
  await page.reload();
  await page.getByLabel('Finding').getByText('Unsure guess').waitFor();
  await model.locator('option').nth(1).waitFor({ state: 'attached' });
  expect(await offered()).toEqual(['Fit a new one', '/output/naive-bayes/model.percik']);
});

// The centres and the sum are scikit-learn's.
test.skipIf(!hasDatasets)(
  "k-means finds the known centres of UCI's Iris, without its Id",
  async () => {
    const page = await openApp('#/jobs/kmeans');
    await dropFile(page, `${DATASETS}/iris.csv`);
    await page.getByText('looks like an ID').waitFor();
    expect(await runJob(page)).toContain('78.940841');
    expect((await cells(page, 'Centres')).map((row) => row.slice(1).join(' ')).sort()).toEqual([
      '38 6.85 3.0737 5.7421 2.0711',
      '50 5.006 3.418 1.464 0.244',
      '62 5.9016 2.7484 4.3935 1.4339',
    ]);
  },
);

test('statistics are saved as a table that the Data page opens', async () => {
  const page = await openApp('#/jobs/statistics');
  await dropFile(page, 'small.csv', 'x,y\n0,1.5\n2,\n4,2.5\n');
  await page.getByText('3 rows, 2 columns').waitFor();
  await runJob(page);
  expect(await cells(page, 'result')).toEqual([
    ['x', '3', '2', '4', '0', '4', '2'],
    ['y', '2', '2', '0.5', '1.5', '2.5', '2'],
  ]);
  await page.getByRole('link', { name: '/output/statistics' }).click();
  await page.getByRole('link', { name: 'result' }).click();
  await page.getByText('2 rows, 7 columns').waitFor();
});

test('PCA plots the projection', async () => {
  const page = await openApp('#/jobs/pca');
  expect(await runJob(page)).toMatch(/2 components keep 97\.8% of the variance/);
  await expect
    .poll(() => page.getByRole('img', { name: 'The projection' }).locator('circle').count())
    .toBe(150);
  expect(await cells(page, 'result')).toHaveLength(100);
  expect((await downloaded(page, 'Download result as CSV')).trim().split('\n')).toHaveLength(151);
});

test('ALS trains, and its stored model recommends to a list of users', async () => {
  const page = await openApp('#/jobs/als');
  await setField(page, 'rank', 4);
  expect(await runJob(page)).toMatch(/mean squared error is 0\.\d+[^]*Rank\s+4/);
  await page.getByLabel('The userId to look up').pressSequentially('2');
  await page.keyboard.press('Enter');
  await expect.poll(() => cells(page, 'Recommended to 2'), PATIENTLY).toHaveLength(10);
  expect(await downloaded(page, 'Download Recommended to 2 as CSV')).toMatch(
    /userId,place,movieId,prediction\n(2,.*\n){10}$/,
  );
  await page.getByLabel('The userId to look up').pressSequentially('x');
  await page.getByRole('button', { name: 'Look up' }).dblclick();
  await page.getByText(/The model knows no "(2x|x2)"/).waitFor();
  await dropFile(page, 'users.csv', 'userId\n1\n2\n');
  await page.getByText('2 rows, 1 column').waitFor();
  await page.getByRole('combobox', { name: 'Model' }).selectOption('/output/als/model.percik');
  await runJob(page);
  expect(await cells(page, 'result')).toHaveLength(20);
});

test('TF-IDF takes a file of one document a line', async () => {
  const page = await openApp('#/jobs/tf-idf');
  await dropFile(page, 'notes.txt', 'red apple, red cherry\ngreen apple, green pear\n');
  await page.getByText('2 rows, 1 column').waitFor();
  await setField(page, 'numFeatures', 4096);
  expect(await runJob(page)).toMatch(
    /2 documents in "value" became vectors of 4,096 features, of which 5 are used/,
  );
  expect((await cells(page, 'result')).map((row) => row[0])).toEqual([
    '["red","cherry"]',
    '["green","pear"]',
  ]);
});
