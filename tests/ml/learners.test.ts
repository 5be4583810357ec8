import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { zipSync } from 'fflate';
import { functions as F, ml, toPySpark, toSparkML } from '../../src/index.ts';
import { useCluster } from '../support/cluster.ts';
import { expectClose, expectError, rowsOf } from '../support/expect.ts';
import { cell } from '../spark/plain.ts';
import { outputOf, stageInput, STAGES } from './stages.ts';

const spark = await useCluster();
const df = stageInput(spark);
const fit = (name, params = {}, rows = df, options = {}) =>
  new ml[name]({ ...STAGES[name], ...params }).fit(rows, options);
const vectors = (rows) =>
  spark.createDataFrame(rows.map((values) => ({ features: ml.Vectors.dense(values) })));

const ON_VECTORS = ['BisectingKMeans', 'GaussianMixture', 'LDA', 'MultilayerPerceptronClassifier'];

describe.each([...ON_VECTORS, 'FPGrowth', 'Word2Vec'])('%s', (name) => {
  test('gives the same bits after an executor is lost, and reports its progress', async () => {
    const expected = await outputOf(await fit(name), df);
    const fractions = [];
    let tasks = 0;
    const stop = spark.cluster.on('taskStart', ({ executorId }) => {
      if (++tasks === 7) void spark.cluster.killExecutor(executorId);
    });
    const model = await fit(name, {}, df, {
      onProgress: ({ fraction }) => fractions.push(fraction),
    });
    stop();
    expect(tasks).toBeGreaterThan(7);
    expect(await outputOf(model, df)).toEqual(expected);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
  });

  test('can be stopped', async () => {
    const stopper = new AbortController();
    const options = { signal: stopper.signal, onProgress: () => stopper.abort() };
    await expectError(() => fit(name, {}, df, options), 'ABORTED');
  });

  test("comes back the same from Spark ML's format, and from a partition with no rows", async () => {
    const model = await fit(name, {}, df.filter('b = 0 OR b > 20').union(df.filter('b < 0')));
    const { files } = await toSparkML(model);
    const entries = await Promise.all(
      Object.entries(files).map(async ([path, blob]) => [
        path,
        new Uint8Array(await blob.arrayBuffer()),
      ]),
    );
    const loaded = await ml.load(spark, new Blob([zipSync(Object.fromEntries(entries))]));
    expect(await outputOf(loaded, df)).toEqual(await outputOf(model, df));
  });
});

test.each(ON_VECTORS)('%s fits sparse rows as it does dense ones', async (name) => {
  const rows = await df.select('features', 'label').collect();
  const outputs = [];
  for (const form of [ml.Vectors.dense, (values) => ml.Vectors.sparse(2, ...stored(values))]) {
    const table = spark.createDataFrame(
      rows.map(({ features, label }) => ({ features: form(features.toArray()), label })),
    );
    outputs.push(cell(await outputOf(await fit(name, {}, table), table)));
  }
  expectClose(outputs[1], outputs[0]);
});

function stored(values) {
  const indices = [...values.keys()].filter((i) => values[i] !== 0);
  return [indices, indices.map((i) => values[i])];
}

test('FPGrowth finds what counting every subset finds, however the search is cut', async () => {
  const items = [0, 1, 2, 3, 4, 5, 6];
  const subsets = Array.from({ length: 127 }, (_, i) =>
    items.filter((item) => ((i + 1) >> item) & 1),
  );
  const property = fc.asyncProperty(
    fc.array(fc.shuffledSubarray(items), { minLength: 1, maxLength: 30, size: 'max' }),
    fc.constantFrom(0, 0.1, 0.3, 1),
    fc.integer({ min: 1, max: 5 }),
    async (baskets, minSupport, numPartitions) => {
      const table = spark.createDataFrame(
        baskets.map((basket) => [basket]),
        'items array<int>',
      );
      const model = await new ml.FPGrowth({ minSupport, numPartitions }).fit(table);
      const expected = subsets
        .map((set) => [
          set,
          baskets.filter((basket) => set.every((item) => basket.includes(item))).length,
        ])
        .filter(([, count]) => count > 0 && count >= minSupport * baskets.length);
      const found = await rowsOf(model.freqItemsets.select(F.sort_array('items'), 'freq'));
      expect(found.sort()).toEqual(expected.sort());
      expect(await model.transform(table).collect()).toHaveLength(baskets.length);
    },
  );
  await fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: 15 });
});

test('BisectingKMeans says when the rows split into fewer clusters', async () => {
  const model = await fit('BisectingKMeans', { k: 4 }, vectors([[1], [1], [5]]));
  expect([model.clusterCenters(), model.summary.clusterSizes]).toEqual([
    [[1], [5]],
    [2, 1, 0, 0],
  ]);
  expect(model.warnings).toEqual([expect.stringMatching(/4 clusters.*only 2/)]);
});

test("gaussiansDF holds each Gaussian's mean and covariance", async () => {
  const model = await fit('GaussianMixture');
  expect(cell(await model.copy().gaussiansDF.select('mean', 'cov.values').collect())).toEqual(
    model.gaussians.map(({ mean, cov }) => [mean.toArray(), cov.toArray().flat()]),
  );
});

test.each([
  ['LDA', { optimizer: 'em' }, 'UNSUPPORTED_FEATURE', /does not have the "em"/],
  ['LDA', { docConcentration: [1, 2] }, 'INVALID_PARAMETER', /2 numbers for 3 topics/],
  ['GaussianMixture', { k: 61 }, 'INVALID_PARAMETER', /61 clusters in 60 rows/],
  ['BisectingKMeans', { distanceMeasure: 'cosine' }, 'INVALID_FEATURE', /zeros/],
  [
    'MultilayerPerceptronClassifier',
    { layers: [3, 2] },
    'INVALID_PARAMETER',
    /Start layers with 2/,
  ],
  ['MultilayerPerceptronClassifier', { layers: [2] }, 'INVALID_PARAMETER', /two layers/],
  ['MultilayerPerceptronClassifier', { initialWeights: [1] }, 'INVALID_PARAMETER', /need 17/],
  ['Word2Vec', { minCount: 61 }, 'EMPTY_DATA', /Lower minCount/],
])('%s refuses %j', (name, params, code, message) =>
  expectError(() => fit(name, params), code, message),
);

test("a model's tables are exported as the calls that made them", async () => {
  const words = await fit('Word2Vec');
  const results = {
    topics: (await fit('LDA')).describeTopics(2),
    vectors: words.getVectors(),
    near: words.findSynonyms(ml.Vectors.dense(0.5, 0, 1.5), 2),
  };
  const script = await (await toPySpark({ results })).files['job.py'].text();
  for (const call of ['.describeTopics(2)', '.getVectors()', '.findSynonyms([0.5, 0, 1.5], 2)'])
    expect(script).toContain(call);
});

test('counts below 0, and a word with no vector, are refused', async () => {
  await expectError(() => fit('LDA', {}, vectors([[1, -1]])), 'INVALID_FEATURE', /found -1/);
  const model = await fit('Word2Vec');
  await expectError(() => model.findSynonyms('absent', 1), 'INVALID_ARGUMENT', /"absent"/);
  await expectError(() => model.findSynonyms([1], 1), 'INVALID_ARGUMENT', /size 3/);
});
