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
  expect(await runJob(page)).toMatch(/Predicted a class for 2 rows/);
  expect((await cells(page, 'result')).map((row) => row[0])).toEqual(['setosa', 'virginica']);
  await expectAccessible(page);
});

test('k-means refuses a bad k, and exports its statistics', async () => {
  const page = await openApp('#/jobs/kmeans');
  await setField(page, 'k', 1);
  await page.getByRole('alert').getByText('It stays at 3').waitFor();
  await page.getByLabel('min', { exact: true }).uncheck();
  expect(await runJob(page)).toMatch(/150 rows fall into 3 clusters/);
  expect(await downloaded(page, 'Download clusters.txt')).toMatch(
    /^cluster +column +centre +count +mean +max +sample deviation\n/,
  );
  await expectAccessible(page);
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
  await page.getByLabel('Blank cells').selectOption('zero');
  await runJob(page);
  expect((await cells(page, 'result'))[0]).toEqual(['x', '3', '2', '4', '0', '4', '2']);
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
    /2 documents became vectors of 4,096 features, of which 5 are used/,
  );
  expect((await cells(page, 'result')).map((row) => row[0])).toEqual([
    '["red","cherry"]',
    '["green","pear"]',
  ]);
});
