// The retention job on tables that are unlike its sample.
import { expect, test } from 'vitest';
import { retentionJob } from '../../src/jobs/retention/index.ts';
import { treeChart } from '../../src/ui/jobs/retention/tree-chart.ts';
import { useCluster } from '../support/cluster.ts';
import { expectError } from '../support/expect.ts';
import { fileAt, runJob } from './run.ts';

const spark = await useCluster();

const run = (table, wanted) => runJob(spark, retentionJob, table, wanted);
const stored = (name) => spark.read.load(fileAt(`tests/jobs/tables/${name}.csv`));
const rows = (count, make) =>
  spark.createDataFrame(Array.from({ length: count }, (_, i) => make(i)));
const noise = (i) => Math.sin(i * i);

test('with no ID, rows that are the same are all kept', async () => {
  const table = await stored('passengers');
  const { settings, result } = await run(table);
  expect(settings).toMatchObject({ label: 'Survived', positive: 'Yes', dropRepeats: false });
  expect((await retentionJob.survey(table, {})).doubts).toEqual([]);
  expect(result.trainRows + result.testRows).toBe(2201);
  expect(result.finding[0]).toMatch(/does best at predicting "Survived"/);
  // Sex alone is right for 86.6% of all rows, and two standard errors on a fifth are 3.3 points.
  expect(Math.abs(result.models[1].accuracy - 0.866)).toBeLessThan(0.033);
  expect(result.losses).toEqual([]);
});

test('a price is listed with the reason that it is no label, and the guess is marked', async () => {
  const table = await stored('houses');
  const prices = await table.select('price').distinct().count();
  const { survey, doubts } = await retentionJob.survey(table, {});
  expect(survey.nonLabels).toContainEqual({
    name: 'price',
    reason: `has ${prices} different numbers`,
  });
  expect(doubts).toMatchObject([{ setting: 'label', value: 'garage' }]);
  expect(doubts[0].why).toContain('"price" cannot be chosen');
  expect((await run(table)).result.finding[0]).toContain('"garage"');
});

test('two test rows are too few to judge, and ten folds too many', async () => {
  const table = await stored('tiny');
  expect((await run(table)).result.finding[0]).toBe(
    '2 test rows are too few to judge how well "passed" can be predicted.',
  );
  await expectError(() => run(table, { folds: 10 }), 'EMPTY_DATA', /Set "Cross-validation"/);
});

test.each([
  ['Keterangan', false, { Keterangan: ['Lulus', 'Tidak lulus'], beasiswa: ['ya', 'tidak'] }],
  ['diagnosis', true, { diagnosis: ['M', 'B'], smoker: ['yes', 'no'] }],
  ['Loan_Status', true, { marital_status: ['S', 'M'], Loan_Status: ['Y', 'N'] }],
  ['Species', true, { Species: ['Adelie', 'Gentoo', 'Chinstrap'], sex: ['m', 'f'] }],
  ['Survived', true, { Survived: [0, 1], Pclass: [1, 2, 3], Embarked: ['S', 'C', 'Q'] }],
  ['Exited', true, { Products_Purchased: [1, 2, 3], Exited: [0, 1], Gender: ['M', 'F'] }],
  ['y', false, { default: ['yes', 'no'], y: ['yes', 'no'] }],
  ['drug', false, { Sex: ['M', 'F'], cholesterol: ['high', 'low'], drug: ['A', 'B', 'C'] }],
])('%s is guessed as the label (sure: %s)', async (label, isSure, columns) => {
  const table = rows(60, (i) => ({
    x: noise(i),
    ...Object.fromEntries(
      Object.entries(columns).map(([name, values], j) => [name, values[(i >> j) % values.length]]),
    ),
  }));
  const { settings, doubts } = await retentionJob.survey(table, {});
  expect([settings.label, doubts.length === 0]).toEqual([label, isSure]);
});

test('the positive class is asked for, and turns the coefficients', async () => {
  const table = rows(200, (i) => ({ x: noise(i), kind: noise(i) + noise(i + 7) > 0 ? 'A' : 'B' }));
  const { survey, settings } = await retentionJob.survey(table, {});
  expect(retentionJob.question(survey, settings)).toMatch(/"A" or "B".*Positive class/);
  await expectError(() => run(table), 'INVALID_ARGUMENT', /positive class/);
  const { result: forA } = await run(table, { positive: 'A' });
  const { result: forB } = await run(table, { positive: 'B' });
  expect(forA.classes).toEqual(['B', 'A']);
  expect(forA.coefficients[0][0]).toBeGreaterThan(0);
  expect(forB.coefficients[0][0]).toBeCloseTo(-forA.coefficients[0][0], 4);
});

test('each step that removes many rows says so, with its undo', async () => {
  const table = rows(300, (row) => {
    const i = row % 200;
    return { NIM: 7 * i, x: noise(i), lulus: i < 40 ? ' ' : i % 4 ? 'ya' : 'tidak' };
  });
  const { losses } = (await run(table, { remedy: 'under' })).result;
  expect(losses.map(({ sentence }) => sentence).join(' ')).toMatch(
    /^100 of 300 rows repeat.*"NIM".* 40 of 300 rows have a blank in "lulus".*Under-sampling removed/,
  );
  expect(losses.map(({ undo }) => undo?.settings)).toEqual([
    { dropRepeats: false },
    undefined,
    { remedy: 'none' },
  ]);
  const { result } = await run(table, losses[0].undo.settings);
  expect(result.trainRows + result.testRows).toBe(300 - 2 * 40);
});

test('the finding tells of a class that is too rare to test, or to learn', async () => {
  const ids = rows(200, (id) => ({ id }));
  const wanted = { dropRepeats: false, features: ['x'] };
  const [{ id: lone }] = await ids.randomSplit([0.8, 0.2], 42)[1].take(1);
  const tableOf = (labelOf) => rows(200, (id) => ({ id, x: noise(id), target: labelOf(id) }));

  const rare = await run(
    tableOf((id) => Number(id % 50 === 0)),
    wanted,
  );
  expect(rare.result.finding[0]).toMatch(/^Too few test rows are "1" to judge/);
  const third = await run(
    tableOf((id) => (id === lone ? 'c' : 'ab'[id % 2])),
    wanted,
  );
  expect(third.result.finding[1]).toContain('No model can answer "c"');
  await expectError(
    () =>
      run(
        tableOf((id) => Number(id === lone)),
        wanted,
      ),
    'ONE_CLASS_LABEL',
    /Every training row has "0" in the column "target"/,
  );
});

test("no column of a result takes the name of a user's", async () => {
  const table = rows(80, (i) => ({
    actual: i % 7,
    'Decision tree': i % 3,
    label: i % 5,
    prediction: i % 4,
    features: noise(i),
    'actual > 0': i % 6,
    tags: ['a', String(i % 2)],
    churn: i % 2 === 0,
  }));
  const derived = [{ kind: 'flag', of: 'actual', above: 0 }];
  const { result } = await run(table, { label: 'churn', derived });
  expect(result.predictions.columns).toEqual([
    'Actual_2',
    'Logistic regression',
    'Decision tree_2',
    'Random forest',
    'Boosted trees',
    ...table.columns,
  ]);
  expect(result.after.columns.slice(-2)).toEqual(['actual > 0_2', 'churn']);
});

test("the tree's rules keep their thresholds whole", async () => {
  const table = rows(200, (i) => ({ year: 2015 + (i % 10), churn: i % 10 > 4 }));
  const { result } = await run(table, { features: ['year'] });
  expect(treeChart(result).data.rows.map(([rule]) => rule)).toEqual([
    'year ≤ 2019.5',
    'year > 2019.5',
  ]);
  expect(result.finding[1]).toContain('given away by "year"');
});
