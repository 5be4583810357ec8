import { expect, test } from 'vitest';
import { SAMPLES } from '../../scripts/samples/index.js';
import { functions as F, ml } from '../../src/index.ts';
import { judgeText } from '../../src/jobs/sentiment/explain.ts';
import { sentimentJob } from '../../src/jobs/sentiment/index.ts';
import { useCluster } from '../support/cluster.ts';
import { expectError } from '../support/expect.ts';
import { fileAt, hasDatasets, runJob } from './run.ts';

const spark = await useCluster();
const sample = (await spark.read.csv(new Blob([SAMPLES['synthetic_reviews.csv']()]))).cache();
const run = (table, wanted) => runJob(spark, sentimentJob, table, wanted);
const rows = (count, make) =>
  spark.createDataFrame(Array.from({ length: count }, (_, i) => make(i)));

test(
  'on the sample it finds the columns and the deciding words, and the tuned preset does better',
  { timeout: 90_000 },
  async () => {
    const [{ settings, result }, tuned] = [
      await run(sample),
      await run(sample, { preset: 'tuned' }),
    ];
    expect(settings).toMatchObject({ text: 'Text', rating: 'Score', neutral: 3 });
    const count = (condition) => sample.filter(condition.and(F.col('Text').isNotNull())).count();
    expect(result.balance).toMatchObject({
      positive: await count(F.col('Score').gt(3)),
      negative: await count(F.col('Score').lt(3)),
    });
    expect(result.models[0].beatsBaseline).toBe(true);
    expect(result.terms.negative.map(({ term }) => term)).toContain('stale');
    expect(result.topics.reduce((sum, { share }) => sum + share, 0)).toBeCloseTo(1);
    expect(tuned.result.models[0].f1).toBeGreaterThan(result.models[0].f1);

    const { probability, pieces } = await judgeText(
      spark,
      await ml.load(spark, result.modelPath),
      'The  tea was <b>stale</b> and bitter',
    );
    expect(pieces.map(({ text }) => text).join('')).toBe('The  tea was <b>stale</b> and bitter');
    expect([probability < 0.5, pieces[0].effect, pieces[6].effect < 0]).toEqual([true, 0, true]);
  },
);

test('labels may be words, some of them neither', async () => {
  const table = rows(90, (i) => ({
    label: ['Positif', 'negatif', 'netral'][i % 3],
    text: `${['enak sekali', 'basi dan mahal', 'biasa'][i % 3]} ${i}`,
  }));
  const { settings, result } = await run(table, {
    stopWords: 'indonesian',
    cleaning: ['stripDigits'],
  });
  expect([settings.positive, settings.negative, result.balance, result.models[0].accuracy]).toEqual(
    [['Positif'], ['negatif'], { positive: 30, negative: 30, dropped: 30 }, 1],
  );
});

test('text that cleaning empties gives the baseline, and says so', async () => {
  const { result } = await run(rows(60, (i) => ({ text: `${i}!`, stars: i % 3 ? 5 : 1 })));
  expect([result.finding[0], result.terms, result.topics]).toEqual([
    expect.stringMatching(/^No model beats/),
    { positive: [], negative: [] },
    [],
  ]);
});

test('a table that cannot be learnt from is refused', async () => {
  await expectError(() => run(rows(9, (i) => ({ x: i }))), 'INVALID_ARGUMENT', /no text/);
  await expectError(
    () =>
      run(
        rows(30, (i) => ({ text: `fine ${i}`, stars: 4 + (i % 2) })),
        { rating: 'stars', neutral: 3 },
      ),
    'ONE_CLASS_LABEL',
    /30 positive.*0 negative/,
  );
  await expectError(
    () => run(sample, { replacements: 'gr8 = great\noops' }),
    'INVALID_ARGUMENT',
    /Line 2.*"oops"/,
  );
});

test.runIf(hasDatasets)(
  'on real reviews the classic preset beats the baseline',
  { timeout: 90_000 },
  async () => {
    const { result } = await run(
      await spark.read.csv(fileAt('../shared/datasets/food_reviews.csv.gz')),
    );
    expect(result.models[0].f1).toBeGreaterThan(0.88);
  },
);
