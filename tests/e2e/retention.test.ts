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

test('a first visit is one click from a result', async () => {
  const page = await openApp();
  expect(await runJob(page)).toMatch(/does best.*beats the baseline.*Left out Customer_ID/s);
  await expect.poll(() => page.locator('figure svg').count(), { timeout: 20_000 }).toBe(18);
  expect(await page.getByRole('img', { name: 'ROC curve' }).count()).toBe(4);
  expect(await downloaded(page, 'Download The decision tree as SVG')).toMatch(
    /^<svg.*Satisfaction_/s,
  );
  expect(await downloaded(page, 'Download Actual against predicted as CSV')).toMatch(
    /^\ufeffActual,Logistic regression,Decision tree,Random forest,Boosted trees,Customer_ID/,
  );
  await expectAccessible(page);
});

test('a page that is slow to arrive is not taken over by the one that was left', async () => {
  const page = await openApp('#/jobs/segmentation', () => delete Navigator.prototype.serviceWorker);
  await page.getByText('2. Confirm the columns').waitFor();
  await page.route('**/DataPage*.js', async (route) => {
    await page.waitForTimeout(2000);
    await route.continue();
  });
  await page.getByRole('link', { name: 'Data', exact: true }).click();
  await page.getByRole('heading', { name: 'Data', level: 1 }).waitFor();
  expect(page.url()).toMatch(/#\/data$/);
});

// The figures are those that Spark printed for this file.
test.skipIf(!hasDatasets)(
  "the real file gives Spark's numbers, which survive a reload",
  async () => {
    const features = [
      'Age',
      'Gender_Encoded',
      'Num_Interactions',
      'Feedback_Score',
      'Products_Purchased',
      'Time_Spent_on_Site',
      'Satisfaction_Score',
    ];
    const page = await openApp();
    await dropFile(page, `${DATASETS}/customer_experience_data.csv`);
    await page.getByText('1,000 rows, 14 columns').waitFor();
    await page.getByLabel('Label to predict').selectOption('Retention_Status_Encoded');
    await page.getByRole('checkbox', { name: 'Retention_Status', exact: true }).waitFor();
    for (const box of await page.getByRole('group', { name: 'Features' }).locator('label').all()) {
      await box.getByRole('checkbox').setChecked(features.includes((await box.innerText()).trim()));
    }
    await runJob(page);

    async function expectResult() {
      const finding = await page.getByLabel('Finding').innerText();
      expect(finding).toMatch(/^No model beats the baseline/);
      expect(finding).toMatch(
        /Training rows\s+838\s+Test rows\s+162.*Left out Retention_Status: it gives the label away/s,
      );
      const scores = await page.getByRole('group', { name: 'Scores on the test rows' }).innerText();
      expect(scores).toMatch(
        /Baseline\s+0\.7037.*Logistic regression\s+0\.7037.*Decision tree\s+0\.6481/s,
      );
    }
    await expectResult();
    await page.reload();
    await page.getByText('1,000 rows, 14 columns').waitFor();
    await expectResult();
    expect(
      await page
        .getByRole('group', { name: 'Features' })
        .getByRole('checkbox', { checked: true })
        .count(),
    ).toBe(7);
    await page.getByRole('link', { name: 'Preview' }).click();
    expect((await downloaded(page, 'Download customer_experience_data.csv')).length).toBe(66_061);
  },
);

test('bad files are explained, and the page goes on working', async () => {
  const page = await openApp();
  await page.getByText('2. Confirm the columns').waitFor();
  await dropFile(page, 'empty.csv', '');
  await page.getByRole('alert').getByText('/data/empty.csv is empty').waitFor();
  await dropFile(
    page,
    'photo.csv',
    new Uint8Array(3000).map((_, i) => i * i),
  );
  await page.getByRole('alert').getByText('/data/photo.csv holds binary data').waitFor();
  await dropFile(
    page,
    'loyal.csv',
    `age,churn\n${Array.from({ length: 40 }, (_, i) => `${20 + (i % 9)},No`).join('\n')}`,
  );
  await page.getByRole('button', { name: 'Run the job' }).click();
  await page.getByRole('alert').getByText('nothing to tell apart').waitFor();
  await page.getByLabel('Table').selectOption({ index: 0 });
  await page.getByRole('button', { name: 'Add a ratio' }).click();
  expect(await runJob(page)).toMatch(/Features\s+12/);
});

test('a file dropped while the page is still starting is not displaced by the sample', async () => {
  const page = await openApp('', () => {
    new MutationObserver((_, observer) => {
      const zone = document.querySelector('input[type=file]');
      if (!zone) return;
      observer.disconnect();
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(['age,stays\n30,yes\n41,no\n30,no\n'], 'early.csv'));
      zone.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    }).observe(document, { childList: true, subtree: true });
  });
  await page.getByText('2. Confirm the columns').waitFor();
  expect(await page.getByLabel('Table').inputValue()).toBe('/data/early.csv');
});

test('the threshold slider trades one class for the other', async () => {
  const page = await openApp();
  await page.getByLabel('Resampling').selectOption('smote');
  expect(await runJob(page)).toContain('SMOTE evened out the classes');
  await page.getByRole('slider').press('End');
  const row = page
    .getByRole('group', { name: 'Scores at this threshold' })
    .getByRole('row', { name: /Boosted trees/ });
  expect(await row.innerText()).toMatch(/1\.0000\s+0\.\d+\s+0\.0000\s+0\.0000\s*$/);
});

test("on a user's table, guesses are marked or asked, and refused input blocks the run", async () => {
  const lines = Array.from({ length: 400 }, (_, row) => {
    const i = row % 300;
    const area = 40 + ((i * 37) % 211);
    const kind = area + ((i * i) % 97) > 190 ? 'villa' : 'flat';
    return [`H-${i}`, area, i % 5, kind, 900 + ((i * i * 31) % 1009)].join();
  });
  const page = await openApp();
  await page.setViewportSize({ width: 1280, height: 800 });
  await page.getByText('2. Confirm the columns').waitFor();
  await dropFile(page, 'homes.csv', ['code,area,Actual,kind,price', ...lines].join('\n'));
  await page.getByRole('note').getByText('"price" cannot be chosen').waitFor();
  const price = page.getByLabel('Label to predict').locator('option[value=price]');
  expect(await price.textContent()).toMatch(/price: it has \d+ different numbers/);

  const runButton = page.getByRole('button', { name: 'Run the job' });
  expect(await runButton.isDisabled()).toBe(true);
  await page.getByLabel('Positive class').selectOption('flat');

  await page.getByRole('button', { name: 'Add a ratio' }).dblclick();
  await page.getByRole('button', { name: 'Add a flag' }).click();
  await page.getByLabel('Is above').press('ControlOrMeta+a');
  await page.keyboard.type('1e');
  await page.keyboard.press('Tab');
  await page.getByRole('button', { name: 'Remove derived column 1' }).dblclick();
  await runButton.click();
  await page.getByText('until the field "Is above" is corrected').waitFor();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.type('150');
  await page.keyboard.press('Tab');
  expect(await runJob(page)).toMatch(
    /predicting "kind".*Unsure guess.*100 of 400 rows repeat.*Features\s+4\s+Positive class\s+flat/s,
  );

  await page.getByRole('button', { name: 'Keep them and run again' }).dblclick();
  await page.getByText('Kept 100 repeated rows').waitFor();
  await page.reload();
  await page.getByText('Answer "flat" when').waitFor();
  expect(await page.getByLabel('Positive class').inputValue()).toBe('flat');
  expect(await page.getByLabel('Drop repeated rows').isChecked()).toBe(false);
  const tree = page.getByRole('img', { name: 'The decision tree' });
  const overhang = await tree.evaluate((svg) => {
    const ends = [...svg.querySelectorAll('text')].map(
      (text) => text.getBoundingClientRect().right,
    );
    return Math.max(...ends) - svg.parentElement.getBoundingClientRect().right;
  });
  expect(overhang).toBeLessThanOrEqual(0);
  expect(await downloaded(page, 'Download Actual against predicted as CSV')).toMatch(
    /^\ufeffActual_2,.*,code,area,Actual,kind,price/,
  );
});
