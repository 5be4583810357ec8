import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SAMPLES } from '../../scripts/samples/index.js';
import { retentionJob } from '../../src/jobs/retention/index.ts';
import { isBeyondChance } from '../../src/jobs/score.ts';
import { useCluster } from '../support/cluster.ts';
import { expectError } from '../support/expect.ts';
import { runJob } from './run.ts';

const spark = await useCluster();

const run = (table, wanted) => runJob(spark, retentionJob, table, wanted);

const rows = (count, make) =>
  spark.createDataFrame(Array.from({ length: count }, (_, i) => make(i)));

test.each(Object.keys(SAMPLES))('%s is what its script writes', (name) => {
  expect(readFileSync(`public/datasets/${name}`, 'utf8') === SAMPLES[name]()).toBe(true);
});

test('on the sample, it leaves out the ID and the second label, and beats the baseline', async () => {
  const text = SAMPLES['synthetic_customers.csv']();
  const { settings, result } = await run(await spark.read.csv(new Blob([text])));
  const lines = text.trim().split('\n');
  expect(settings.label).toBe('Retention_Status');
  expect(result.notes).toEqual([
    'Left out Customer_ID: it looks like an ID.',
    'Left out Retention_Status_Encoded: it gives the label away.',
    `Dropped ${lines.length - new Set(lines).size} repeated rows.`,
  ]);
  expect(result.models.map(({ beatsBaseline }) => beatsBaseline)).toEqual([true, true, true, true]);
  expect(
    (await (await spark.fs.get(result.predictions.path)).text()).trim().split('\n'),
  ).toHaveLength(result.testRows + 1);
  for (const { above, confusion } of result.models)
    expect([above[0][50], above[1][50]]).toEqual([confusion[0][1], confusion[1][1]]);
});

test.each(['over', 'under', 'smote'])(
  '%s finds more of a rare class, and leaves the test rows alone',
  async (remedy) => {
    const table = rows(1500, (i) => ({
      x: Math.sin(i * i),
      churn: Math.sin(i * i) + 2 * Math.cos(i * i * i) > 2.3,
    }));
    const [{ result: plain }, { result }] = [await run(table), await run(table, { remedy })];
    expect(result.baseline).toEqual(plain.baseline);
    expect(result.models[0].classes[1].recall).toBeGreaterThan(
      plain.models[0].classes[1].recall + 0.3,
    );
  },
);

test('cross-validation chooses the depth that the data needs', async () => {
  const bits = (i) => [0, 1, 2, 3, 4].map((bit) => (i >> bit) & 1);
  const table = rows(640, (i) => ({
    id: i,
    ...Object.fromEntries(bits(i).map((bit, j) => [`b${j}`, bit])),
    churn: bits(i).filter(Boolean).length > 2,
  }));
  const { result } = await run(table, { folds: 3 });
  expect(result.models[1].validation).toEqual({
    param: 'maxDepth',
    value: 5,
    mean: 1,
    deviation: 0,
  });
});

test('a label is given away by a copy, a threshold or a blank, but not by a strong feature', async () => {
  const table = rows(400, (i) => {
    const left = i % 5 === 0;
    return {
      row: i,
      copy: left ? 'gone' : 'here',
      score: (left ? 1000.5 : 0.5) + i,
      exitFee: left ? i * 1.5 : null,
      strong: Number(left !== (i % 17 === 0)),
      'Has Churned': left,
    };
  });
  const { survey, settings } = await retentionJob.survey(table, {});
  expect([settings.label, settings.features]).toEqual(['Has Churned', ['strong']]);
  expect(survey.candidates.map(({ objection }) => objection)).toEqual([
    'looks like an ID',
    ...Array(3).fill('gives the label away'),
    undefined,
  ]);
});

test('it works on awkward names, three classes, blanks and derived columns', async () => {
  const table = rows(300, (i) => ({
    features: (i * 7) % 31,
    'a.b `c`': i % 11 ? (i * 3.5) % 13 : null,
    prediction: i % 13 ? ['x', '<b>y</b>', '=z'][i % 3] : null,
    'a b c': i % 2 === 0,
    label: i % 29 ? ['low', 'mid', 'Mid '][Math.floor((((i * 7) % 31) + (i % 9)) / 14)] : null,
  }));
  const derived = [
    { kind: 'ratio', of: 'a.b `c`', to: 'features' },
    { kind: 'flag', of: 'features', above: 20 },
  ];
  const { result } = await run(table, { label: 'label', derived, scale: false });
  expect(result.features.map(({ name }) => name)).toEqual([
    'features',
    'a.b `c`',
    'prediction',
    'a b c',
    'a.b `c` / features',
    'features > 20',
  ]);
  expect(result.features[2].categories).toContain('Unknown');
  expect(result.notes.join(' ')).toMatch(
    /"Mid " and "mid" differ only in case or spacing.*11 rows with no label/,
  );
  expect([
    result.coefficients.length,
    result.models[0].curves.length,
    result.after.rows.flat().includes(null),
  ]).toEqual([3, 3, false]);
  expect(await (await spark.fs.get(result.predictions.path)).text()).toContain(",'=z,");
});

test('with no signal, the first sentence says that no model beats the baseline', async () => {
  const { result } = await run(
    rows(600, (i) => ({ noise: Math.sin(i * i), churn: Math.cos(i * i * i) > 0.6 })),
  );
  expect(result.finding[0]).toMatch(/^No model beats the baseline.*always answering "false"/);
});

test("McNemar's test tells a lucky lead from a real one", () => {
  expect([
    isBeyondChance(0, 0),
    isBeyondChance(3, 1),
    isBeyondChance(30, 22),
    isBeyondChance(30, 10),
  ]).toEqual([false, false, false, true]);
});

test('a table that cannot be learnt from is refused', async () => {
  await expectError(
    () => run(rows(50, (i) => ({ x: i % 9, churn: 'No' }))),
    'ONE_CLASS_LABEL',
    /"No".*"churn"/,
  );
  await expectError(
    () => run(rows(50, (i) => ({ x: i + 0.5 }))),
    'INVALID_LABEL',
    /No column can be the label/,
  );
  await expectError(
    () => run(rows(50, (i) => ({ id: i, churn: i % 2 }))),
    'INVALID_ARGUMENT',
    /No feature/,
  );
});
