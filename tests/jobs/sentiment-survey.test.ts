import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sentimentJob } from '../../src/jobs/sentiment/index.ts';
import { guessLanguage } from '../../src/jobs/sentiment/language.ts';
import { guessNeutral } from '../../src/jobs/sentiment/scale.ts';
import { guessSides } from '../../src/jobs/sentiment/sides.ts';
import { useCluster } from '../support/cluster.ts';
import { fileAt, runJob } from './run.ts';

const spark = await useCluster();
const TABLES = '../shared/tables';

/** Each column goes round its values, or is a function of the row's number. */
function tableOf(columns) {
  const cell = (values, i) => (Array.isArray(values) ? values[i % values.length] : values(i));
  const rowAt = (i) => Object.entries(columns).map(([name, values]) => [name, cell(values, i)]);
  return spark.createDataFrame(Array.from({ length: 60 }, (_, i) => Object.fromEntries(rowAt(i))));
}

const review = (i) => `The tea was very good, and I had ${i} cups`;
const STARS = [5, 4, 5, 1, 2, 3];
const LIKES = [0, 0, 1, 0, 2, 1, 0, 3, 0, 5];

test.each([
  [
    'a store of apps',
    {
      reviewId: (i) => `gp:AOqpTOH${i}`.padEnd(90, 'x'),
      userImage: (i) => `https://example.org/${i}`.padEnd(120, 'y'),
      content: (i) => `aplikasinya bagus sekali ${i}`,
      thumbsUpCount: LIKES,
      score: STARS,
      replyContent: (i) =>
        `Halo kak ${i}, terima kasih atas ulasannya, kami akan terus berbenah ya`,
    },
    { text: 'content', rating: 'score', neutral: 3, language: 'indonesian' },
    [],
  ],
  [
    'a title, a body and the product',
    {
      review_title: (i) => `Nice tea ${i}`,
      product_description: ['A blend of the finest leaves, picked and dried in the hills of Java'],
      review_body: review,
      start_year: [2020, 2021],
      overall: [10, 9, 8, 2, 1, 6],
    },
    { text: 'review_body', rating: 'overall', neutral: 5.5, language: 'english' },
    [],
  ],
  ['names that say nothing', { a: LIKES, b: review, c: STARS }, { text: 'b', rating: 'c' }, []],
  ['two texts', { pros: review, cons: review, stars: STARS }, { text: 'pros' }, ['text']],
  ['two ratings', { text: review, food: STARS, service: STARS }, { rating: 'food' }, ['rating']],
  ['only likes', { text: review, likes: LIKES }, { rating: 'likes' }, ['rating', 'neutral']],
  [
    'a flag for blame',
    { text: review, is_negative: [0, 1] },
    { neutral: 0.5, isReversed: true },
    ['isReversed'],
  ],
  [
    'labels beside a category',
    { text: review, kota: ['Bogor', 'Depok'], hasil: ['Positif', 'Netral', 'Negatif'] },
    { rating: 'hasil', positive: ['Positif'], negative: ['Negatif'] },
    [],
  ],
])('the columns are guessed for %s', async (_, columns, expected, doubted) => {
  const { settings, doubts } = await sentimentJob.survey(tableOf(columns), {});
  expect(settings).toMatchObject(expected);
  expect(doubts.map(({ setting }) => setting)).toEqual(doubted);
});

test.each([
  [(n) => `${n} star${n > 1 ? 's' : ''}`, 3],
  [(n) => `${2 * n}/10`, 5.5],
  [(n) => `Rated ${n}.0 out of 5 stars`, 3],
  [(n) => `bintang ${n}`, 3],
  [(n) => `${n - 1},5`, 3],
  [(n) => `${n}星`, 3],
  [(n) => (n === 3 || n === 4 ? 'N/A' : `${n}`), 3],
  [(n) => `${n} - ${n > 3 ? 'Puas' : 'Tidak puas'}`, 3],
])('a rating written as text is a number: %s', async (write, neutral) => {
  const table = tableOf({ text: review, ship: ['3 days', '5 days'], given: STARS.map(write) });
  const { survey, settings } = await sentimentJob.survey(table, {});
  expect([settings.rating, settings.neutral, survey.labels]).toEqual(['given', neutral, undefined]);
});

test.each([
  [[1, 5], 3, true],
  [[2, 6, 9], 5.5, true],
  [[0, 3, 10], 5, true],
  [[-1, 0, 1], 0, true],
  [[0, 1, 2], 1, false],
  [[0, 4], 2, false],
  [[3, 4, 5], 4, false],
  [[20, 95], 50, false],
])('the middle of %j is %d', (values, middle, isSure) => {
  const { value, doubt } = guessNeutral(values, 'rating');
  expect([value, doubt === undefined]).toEqual([middle, isSure]);
});

test.each([
  ['Puas', 'Tidak puas', 'Netral', true],
  ['puas |Sangat Puas', 'Kurang puas|Sangat tidak puas', 'Biasa saja', true],
  ['Baik|Sangat baik', 'Kurang', 'Cukup', true],
  ['Satisfied', 'Very dissatisfied', 'Neither satisfied nor dissatisfied', true],
  ['Recommended', 'Not recommended', '', true],
  ['★★★★☆|five stars', '★☆☆☆☆|Bintang dua', '★★★☆☆', true],
  ['true', 'false', '', true],
  ['好评', '差评', '中评', true],
  ['positive', 'negative', 'irrelevant', false],
  ['Layak', 'Tidak layak', 'Netral', false],
  ['Tidak komplain', 'Komplain', '', false],
  ['', '', 'A|B', true],
  ['', '', 'Merah|Biru|Hijau', true],
])('%j is positive, %j negative and %j neither, in any order', (good, bad, neither, isSure) => {
  const [positive, negative, rest] = [good, bad, neither].map((each) => each.match(/[^|]+/g) ?? []);
  for (const labels of [
    [...positive, ...negative, ...rest],
    [...rest, ...negative, ...positive],
  ]) {
    const { value, doubt } = guessSides(labels, 'label');
    expect([value, doubt === undefined]).toEqual([{ positive, negative }, isSure]);
  }
});

test('labels that cannot be told, and a list that cannot be read, block the run', async () => {
  const table = tableOf({ text: review, label: ['A', 'B'] });
  const asked = async (wanted) => {
    const { survey, settings } = await sentimentJob.survey(table, wanted);
    return sentimentJob.question(survey, settings);
  };
  const sides = { rating: 'label', positive: ['A'], negative: ['B'] };
  expect(await asked({})).toMatch(/^Which values of "label" are positive/);
  expect(await asked(sides)).toBeUndefined();
  expect(await asked({ ...sides, replacements: 'oops' })).toMatch(/^Line 1/);
});

test.each([
  ['El envío no llegó a tiempo y la caja está rota', 'other', true],
  ['Die Lieferung war so schnell, alles in Ordnung', 'other', false],
  ['brg udah sampe, mantul bgt', 'indonesian', true],
  ['barang bagus, good product', 'indonesian', false],
  ['배송이 빠르고 좋아요', 'other', true],
  ['とても良い商品です', 'unspaced', true],
  ['I loved this café', 'english', true],
])('"%s" is taken as %s', (text, language, isSure) => {
  const english = language === 'english' ? ['The tea was good, and not too strong for me'] : [];
  const { value, doubt } = guessLanguage([text, ...english]);
  expect([value, doubt === undefined]).toEqual([language, isSure]);
});

test.runIf(existsSync(TABLES)).each([
  ['ulasan_puas.csv', { positive: ['Puas'], negative: ['Tidak puas'], stopWords: 'indonesian' }],
  ['ulasan_multi.csv', { text: 'ulasan', rating: 'bintang', neutral: 3 }],
  ['cyrillic_reviews.csv', { text: 'text', rating: 'rating', language: 'other' }],
])('%s is learnt with the defaults', async (name, expected) => {
  const table = await spark.read.csv(fileAt(`${TABLES}/${name}`));
  const { settings, result } = await runJob(spark, sentimentJob, table);
  expect(settings).toMatchObject(expected);
  expect((await sentimentJob.survey(table, {})).doubts).toEqual([]);
  expect([result.balance.dropped, result.isWarning]).toEqual([0, false]);
  expect(result.models[0].accuracy).toBeGreaterThan(0.95);
});

test('between two columns that both look like ratings, the words decide', async () => {
  const isGood = (i) => i % 2 === 0;
  const table = tableOf({
    nights: [5, 4, 3, 2, 1],
    said: (i) => `the room was ${isGood(i) ? 'lovely and clean' : 'dirty and loud'} on day ${i}`,
    out_of_ten: (i) => (isGood(i) ? 10 - (i % 3) : 2),
  });
  const { settings, doubts } = await sentimentJob.survey(table, {});
  expect(settings.rating).toBe('out_of_ten');
  expect(doubts.find(({ setting }) => setting === 'rating').why).toMatch(/"nights" could be/);
});
