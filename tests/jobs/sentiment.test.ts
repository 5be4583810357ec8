import { expect, test } from 'vitest';
import { SAMPLES } from '../../scripts/samples/index.js';
import { functions as F, ml } from '../../src/index.ts';
import { sentimentJob } from '../../src/jobs/sentiment/index.ts';
import { judgeText } from '../../src/jobs/sentiment/verdict.ts';
import { useCluster } from '../support/cluster.ts';
import { expectError } from '../support/expect.ts';
import { fileAt, hasDatasets, runJob } from './run.ts';

const spark = await useCluster();
const sample = (await spark.read.csv(new Blob([SAMPLES['synthetic_reviews.csv']()]))).cache();
const run = (table, wanted) => runJob(spark, sentimentJob, table, wanted);
const rows = (count, make) =>
  spark.createDataFrame(Array.from({ length: count }, (_, i) => make(i)));
const judgeOf = async ({ modelPath, vocabularyPath }) => ({
  model: await ml.load(spark, modelPath),
  vocabulary: await spark.read.parquet(vocabularyPath),
});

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
      await judgeOf(result),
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

test.each([
  ['Russian', 'other', 'товар хороший', 'товар ужасный', 'ужасный'],
  // These differ only in a vowel mark.
  ['Hindi', 'other', 'यह दिल है', 'यह दाल है', 'दाल'],
  ['Vietnamese', 'other', 'hàng tốt', 'hàng tót'.normalize('NFD'), 'tót'],
  // These have the same characters, in another order.
  ['Chinese', 'unspaced', '质量好不贵', '质量不好贵', '不好'],
  ['Thai', 'unspaced', 'สินค้าดีมาก', 'สินค้าไม่ดี', 'ไม่'],
  ['Indonesian', 'indonesian', 'barangnya enak', 'barangnya gak enak', 'tidak'],
])('reviews in %s are told apart with the defaults', async (_, language, good, bad, blamed) => {
  const table = rows(150, (i) => ({ text: i % 3 ? good : bad, rating: i % 3 ? 5 : 1 }));
  const { settings, result } = await run(table);
  expect([settings.language, result.models[0].accuracy]).toEqual([language, 1]);
  expect(result.terms.negative.map(({ term }) => term)).toContain(blamed);
  expect(result.finding[1]).toContain('from "text" whether "rating" is positive (above 3)');
});

test('the finding names the step that empties the text, and its undo mends that', async () => {
  const table = rows(150, (i) => ({ text: i % 3 ? 'хороший!' : 'ужасный!', stars: i % 3 ? 5 : 1 }));
  const { settings, result } = await run(table, { language: 'english' });
  expect([result.finding[0], result.terms, result.topics]).toEqual([
    'The cleaning step "Strip non-ASCII" emptied 100.0% of the reviews.',
    { positive: [], negative: [] },
    [],
  ]);
  const undone = await run(table, { ...settings, ...result.rowLosses[0].undo.settings });
  expect([undone.result.models[0].accuracy, undone.result.rowLosses]).toEqual([1, []]);
});

test('each large loss of rows names its column, and can be undone', async () => {
  // Of 100 reviews, 5 have no rating, 19 are neutral and 19 have no text. The first 25 come twice.
  const table = rows(125, (row) => {
    const i = row % 100;
    const stars = i >= 95 ? 99 : [1, 3, 5, 5, 5][i % 5];
    const review = i % 5 === 4 ? ' ' : stars === 5 ? 'the best tea' : 'the worst stale tea';
    return { review_id: i, review, stars };
  });
  const { settings, result } = await run(table);
  expect(result.rowLosses.map(({ sentence }) => sentence)).toEqual([
    expect.stringMatching(/^Dropped 25 rows of 125 .* repeat .*"review_id"/),
    expect.stringMatching(/^Dropped 19 rows .*"stars" is 3/),
    expect.stringMatching(/^Dropped 19 rows .*"review" is blank/),
  ]);
  expect(result.notes[0]).toMatch(/^Dropped 5 rows .*"stars" is blank or 99/);
  expect(result.finding[0]).toMatch(/^With \d+ test reviews, there are too few/);

  const undoes = result.rowLosses.map(({ undo }) => undo.settings);
  const undone = (await run(table, Object.assign({}, settings, ...undoes))).result;
  expect([undone.balance, undone.rowLosses]).toEqual([
    { positive: 72, negative: 48, dropped: 5 },
    [],
  ]);
});

test('a typed text with no known word gets no answer, even if its hash is known', async () => {
  const table = rows(60, (i) => ({ text: i % 2 ? 'the good tea' : 'the bad tea', label: i % 2 }));
  const judge = await judgeOf((await run(table)).result);
  const hashing = new ml.HashingTF();
  const spelt = (n) => `zq${n.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit])}x`;
  let n = 0;
  while (hashing.indexOf(spelt(n)) !== hashing.indexOf('good')) n++;
  const verdicts = [];
  for (const text of ['zzqx', spelt(n), 'the 12!', 'zzqx good'])
    verdicts.push(await judgeText(spark, judge, text));
  expect(verdicts[1].probability).toBeGreaterThan(0.9);
  expect(verdicts.map(({ ignorance }) => ignorance)).toEqual([
    'unknownWords',
    'unknownWords',
    'noWords',
    undefined,
  ]);
});

test('a handful of reviews is too few to judge, with the tuned preset too', async () => {
  const table = rows(10, (i) => ({ text: i % 2 ? 'good tea' : 'bad tea', label: i % 2 }));
  const { result } = await run(table, { preset: 'tuned' });
  expect([result.finding[0], result.isWarning]).toEqual([expect.stringMatching(/too few/), true]);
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
