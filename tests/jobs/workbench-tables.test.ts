// Tables unlike the samples, run with the defaults.
import { describe, expect, test } from 'vitest';
import { ml, ops } from '../../src/index.ts';
import { toolJob } from '../../src/jobs/workbench/index.ts';
import { withFeatures, withRole } from '../../src/jobs/workbench/survey.ts';
import { useCluster } from '../support/cluster.ts';
import { expectClose } from '../support/expect.ts';
import { toolOf, toolRunner } from './run-tool.ts';

const spark = await useCluster();
const run = toolRunner(spark);

/** Through CSV, so that the columns have the types that a user's file gets. */
function tableOf(count, rowAt) {
  const rows = Array.from({ length: count }, (_, i) => rowAt(i));
  const lines = [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => cells.join(','));
  return spark.read.csv(new Blob([lines.join('\n')]), { header: true });
}

const surveyOf = (id, table, wanted = {}) => toolJob(toolOf(id)).survey(table, wanted);

describe("a result never takes a user's column", async () => {
  const own = ['Cluster', 'cluster_2', 'Prediction', 'probability', 'pc1', 'TOPTERMS', 'place'];
  const inner = [
    '_features',
    '_cluster',
    '_text',
    '_label',
    '_prediction',
    '_raw',
    '_words',
    '_projection',
  ];
  const table = await tableOf(40, (i) => ({
    ...Object.fromEntries([...own, ...inner].map((name) => [name, `mine${i % 4}`])),
    label: i % 2 ? 'ya' : 'tidak',
    omzet: (i % 2) * 10 + i / 100,
    rating: 1 + (i % 5),
    user: `u${i % 7}`,
    ulasan: `barang bagus sekali nomor ${i % 3}`,
  }));
  const given = await table.collect();

  test.each([
    ['kmeans', { params: { restarts: 1 } }, ['cluster_3']],
    ['naive-bayes', {}, ['prediction_2', 'probability_2']],
    ['pca', {}, ['PC1_2', 'PC2']],
    ['als', { columns: { item: 'place' }, params: { maxIter: 1 } }, ['prediction_2']],
    ['tf-idf', { params: { numFeatures: 64 } }, ['topTerms_2', 'tfIdf']],
  ])('in %s, its saved model and its export', async (id, wanted, added) => {
    const fitted = await run(id, table, wanted);
    expect(fitted.tables[0].columns).toEqual([...added, ...table.columns]);
    expect(fitted.notes[0]).toContain(`the new one is named "${added[0]}"`);
    expect(await (await run(id, table, { model: fitted.model })).rows()).toMatchObject(given);
    const predicted = ops.predict(await ml.load(spark, fitted.model), table);
    expect(predicted.columns).toEqual([...added, ...table.columns]);

    const job = toolJob(toolOf(id));
    const { survey, settings } = await job.survey(table, wanted);
    let work;
    await job.run(table, survey, settings, { spark, share: (shared) => (work = shared) });
    expect(work.results.result.columns).toEqual([...added, ...table.columns]);
  });
});

describe('guesses', () => {
  test('an ID is no feature, whether it is named, repeated or only serial', async () => {
    const table = await tableOf(30, (i) => ({
      urutan: i + 1,
      kode_toko: 500 + (i % 4),
      harga: 1000 + 37 * i * i,
      umur: 20 + (i % 9),
    }));
    expect((await surveyOf('kmeans', table)).settings.features).toEqual(['harga', 'umur']);
  });

  test.each([
    [(i) => ({ status_lulus: i % 2 ? 'ya' : 'tidak', ipk: i / 10, sks: i % 7 }), 'status_lulus', 0],
    [(i) => ({ Survived: i % 2, Class: `c${i % 3}`, age: i / 2 }), 'Survived', 0],
    [(i) => ({ gender: i % 3 ? 'f' : 'm', age: i / 2, stroke: i % 2 }), 'stroke', 1],
    [(i) => ({ x: i / 3, z: i / 7 }), '', 0],
  ])('the label of table %#', async (rowAt, label, unsure) => {
    const { survey, settings, doubts } = await surveyOf('naive-bayes', await tableOf(40, rowAt));
    expect([settings.columns.label, doubts.length]).toEqual([label, unsure]);
    expect(toolJob(toolOf('naive-bayes')).question(survey, settings)).toEqual(
      label ? undefined : expect.stringContaining('Choose one under "Label to predict"'),
    );
  });

  test.each([
    [['no', 'judul_buku', 'umur_pelanggan', 'bintang', 'id_pelanggan'], 0],
    [['row', 'movieId', 'user_age', 'user_rating', 'UserID'], 0],
    [['n', 'movie', 'age', 'points', 'who'], 2],
  ])('the user, item and rating among %j', async (names, unsure) => {
    const [serial, item, age, rating, user] = names;
    const table = await tableOf(60, (i) => ({
      [serial]: i + 1,
      [item]: `b${i % 11}`,
      [age]: 20 + (i % 25),
      [rating]: 1 + (i % 5),
      [user]: `p${i % 13}`,
    }));
    const { settings, doubts } = await surveyOf('als', table);
    expect([settings.columns, doubts.length]).toEqual([{ user, item, rating }, unsure]);
  });

  test('a second column of long text makes the guess unsure', async () => {
    const table = await tableOf(5, (i) => ({
      judul: `a title that is long ${i}`,
      isi: `a body that is a little longer ${i}`,
    }));
    expect((await surveyOf('tf-idf', table)).doubts).toEqual([
      { setting: 'columns.text', value: 'isi', why: expect.stringContaining('"judul"') },
    ]);
  });
});

describe('blanks', async () => {
  const table = await tableOf(40, (i) => ({
    a: i + 0.5,
    b: i < 10 ? '' : 2 * i + 0.5,
    c: i % 2 ? '' : 0.5 - i,
    phone: i % 3 ? '' : 'x',
    label: i % 4 < 2 ? 'yes' : 'no',
  }));

  test('statistics skip them column by column, and correlations pair by pair', async () => {
    const found = await run('statistics', table);
    expect((await found.rows()).map(({ column, count, mean }) => [column, count, mean])).toEqual([
      ['a', 40, 20],
      ['b', 30, 49.5],
      ['c', 20, -18.5],
    ]);
    expectClose(found.figure('Correlations').values, [
      [1, 1, -1],
      [1, 1, -1],
      [-1, -1, 1],
    ]);
    expect(found.losses).toEqual([]);
  });

  test.each(['kmeans', 'pca', 'naive-bayes', 'statistics'])(
    '%s tells of a large loss, with the columns and an undo',
    async (id) => {
      const wanted = { blanks: 'drop', params: { restarts: 1 } };
      const [loss] = (await run(id, table, wanted)).losses;
      expect(loss.sentence).toBe('Dropped 25 of 40 rows for blanks in "c" (20) and "b" (10).');
      expect((await run(id, table, { ...wanted, ...loss.undo.settings })).losses).toEqual([]);
    },
  );

  test('a column that is not used drops nothing', async () => {
    const found = await run('pca', table, { features: ['a'] });
    expect([found.headlines.Rows, found.losses, found.notes]).toEqual([40, [], []]);
  });

  test('they are filled by default where no row is complete', async () => {
    const sparse = await tableOf(12, (i) => ({ a: i % 2 ? i / 2 : '', b: i % 2 ? '' : i / 4 }));
    const found = await run('pca', sparse);
    expect([found.headlines.Rows, found.notes]).toEqual([
      12,
      [`Filled the blanks in "a" (6) and "b" (6) with the column's mean.`],
    ]);
  });
});

describe('a default never fails', () => {
  test('naive Bayes takes negative numbers, and follows the ticked columns', async () => {
    const tool = toolOf('naive-bayes');
    const table = await tableOf(90, (i) => ({
      hits: i % 4,
      misses: i % 3,
      change: (i % 2) * 6 - 5,
      label: i % 2,
    }));
    const found = await run(tool.id, table);
    expect(found.finding[0]).toMatch(/^In predicting "label".* 100\.0%/);
    const { survey, settings } = await surveyOf(tool.id, table);
    const counts = withFeatures(tool, survey, settings, ['hits', 'misses']);
    expect([settings, counts].map(({ params }) => params.modelType)).toEqual([
      'gaussian',
      'multinomial',
    ]);
    expect(withRole(tool, survey, counts, 'label', 'hits').features).toEqual(['misses', 'label']);
  });

  test.each([2, 3, 8])('%i rows are too few to judge by, and the finding says so', async (rows) => {
    const table = await tableOf(rows, (i) => ({ x: i + 0.5, label: i % 2 ? 'a' : 'b' }));
    const found = await run('naive-bayes', table);
    expect([found.isWarning, found.finding[1]]).toEqual([true, expect.stringMatching(/too few/)]);
  });

  test('k fits the rows and the columns', async () => {
    const table = await tableOf(2, (i) => ({ x: i + 0.5 }));
    expect((await run('kmeans', table)).finding[0]).toBe(
      '2 rows fall into 2 clusters, of 1 and 1.',
    );
    expect((await run('pca', table)).headlines.Components).toBe(1);
  });

  test('every tab that takes numbers takes vectors too', async () => {
    const lines = Array.from({ length: 12 }, (_, i) => `${i % 2} 1:${i - 3} 3:2`);
    const table = await spark.read.load(new Blob([lines.join('\n')]));
    expect((await run('naive-bayes', table)).settings.params.modelType).toBe('gaussian');
    expect((await run('pca', table)).headlines.Components).toBe(2);
    const rows = await (await run('statistics', table)).rows();
    expect(rows.map(({ column, mean }) => [column, mean])).toEqual([
      ['label', 0.5],
      ['features[0]', 2.5],
      ['features[1]', 0],
      ['features[2]', 2],
    ]);
  });
});

test('ALS recommends no item with too few ratings, and tells what that left out', async () => {
  const table = await tableOf(100, (i) => ({
    pengguna: `u${i % 10}`,
    produk: i < 80 ? `laris${Math.floor(i / 10)}` : `langka${i}`,
    nilai: i < 80 ? 1 + (i % 3) : 5,
  }));
  const found = await run('als', table, { params: { minRatings: 10, maxIter: 2 } });
  const items = (await found.rows('recommendations')).map((row) => row.produk);
  expect([...new Set(items)].sort()).toEqual([0, 1, 2, 3, 4, 5, 6, 7].map((i) => `laris${i}`));
  expect(found.losses).toMatchObject([
    {
      sentence: 'Left out 20 of 100 rows, whose "produk" has fewer than 10 ratings.',
      undo: { settings: { params: { minRatings: 1, maxIter: 2 } } },
    },
  ]);
});

test('a plot of some of the rows says so in its title, which names its download', async () => {
  const table = spark.range(3000).selectExpr('sin(id) AS x', 'cos(id * 3) AS z');
  const [{ title, points }] = (await run('pca', table)).figures;
  expect(title).toBe(`The projection, in a sample of ${points.length.toLocaleString('en')} rows`);
});
