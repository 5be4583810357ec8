import { expect, test } from 'vitest';
import { functions as F, ml } from '../../src/index.ts';
import { useCluster } from '../support/cluster.ts';
import { expectClose, expectError } from '../support/expect.ts';
import { stageInput } from './stages.ts';

const spark = await useCluster();
const df = stageInput(spark);
const table = (rows, labels = []) =>
  spark.createDataFrame(
    rows.map((values, i) => ({ features: ml.Vectors.dense(values), label: labels[i] ?? 0 })),
  );
const pca = (k) => new ml.PCA({ inputCol: 'features', outputCol: 'out', k });

test.each(['LogisticRegression', 'LinearSVC', 'KMeans'])(
  '%s says when it has not converged',
  async (name) => {
    const fit = (maxIter) => new ml.Pipeline({ stages: [new ml[name]({ maxIter })] }).fit(df);
    expect((await fit(1)).warnings).toEqual([
      expect.stringMatching(new RegExp(`^${name} stopped .* 1 iteration,.*maxIter`)),
    ]);
    expect((await fit(500)).warnings).toEqual([]);
  },
);

test('k-means with k above the number of rows makes one cluster of each, and says so', async () => {
  const model = await new ml.KMeans({ k: 5 }).fit(table([[1], [2], [2]]));
  expect(model.clusterCenters().sort()).toEqual([[1], [2]]);
  expect(model.warnings).toEqual([expect.stringMatching(/5 clusters.*only 2/)]);
});

test('naive Bayes refuses negative counts, and never predicts a class that it has not seen', async () => {
  await expectError(
    () => new ml.NaiveBayes().fit(table([[1], [-2]], [0, 1])),
    'INVALID_FEATURE',
    /-2.*"gaussian"/,
  );
  await expectError(
    () => new ml.NaiveBayes({ modelType: 'bernoulli' }).fit(df),
    'INVALID_FEATURE',
    /zeros and ones/,
  );
  const rows = table(
    [
      [1, 0],
      [0, 1],
    ],
    [0, 2],
  );
  for (const modelType of ['multinomial', 'bernoulli', 'gaussian']) {
    const scored = await (
      await new ml.NaiveBayes({ modelType }).fit(rows)
    )
      .transform(rows)
      .collect();
    expect(
      scored.map(({ prediction, probability }) => [prediction, probability.toArray()[1]]),
    ).toEqual([
      [0, 0],
      [2, 0],
    ]);
  }
});

test('least squares copes with a repeated feature, a constant one and a constant label', async () => {
  const rows = [1, 2, 4, 7].map((x) => [x, x, 5]);
  const model = await new ml.LinearRegression().fit(table(rows, [3, 5, 9, 15]));
  expectClose([model.coefficients.toArray(), model.intercept], [[1, 1, 0], 1], 1e-6);
  expect(
    (await new ml.LinearRegression().fit(table(rows, [4, 4, 4, 4]))).predict(
      ml.Vectors.dense(9, 9, 9),
    ),
  ).toBe(4);
});

test('PCA of 2^18 sparse features finds the axes of the few that are used', async () => {
  const rows = Array.from({ length: 50 }, (_, i) =>
    Array.from({ length: 30 }, (__, j) => Math.sin(i * j + j) * (j + 1)),
  );
  const positions = rows[0].map((_, j) => 8000 * j);
  const wide = spark.createDataFrame(
    rows.map((values) => ({ features: ml.Vectors.sparse(2 ** 18, positions, values) })),
  );
  const read = async (input) => {
    const model = await pca(3).fit(input);
    return [
      model.explainedVariance.toArray(),
      (await model.transform(input).first()).out.toArray(),
      model.warnings,
    ];
  };
  expectClose(await read(wide), await read(table(rows)), 1e-7);
  await expectError(
    () => new ml.DecisionTreeRegressor().fit(wide.withColumn('label', F.lit(1))),
    'LIMIT_EXCEEDED',
    /8192 features/,
  );
});

test('PCA gives the axis of points on a line, and refuses what has none', async () => {
  const model = await pca(1).fit(
    table([
      [0, 0],
      [-3, 4],
      [-6, 8],
    ]),
  );
  expectClose([model.pc.toArray(), model.explainedVariance.toArray()], [[[-0.6], [0.8]], [1]]);
  await expectError(() => pca(3).fit(df), 'INVALID_PARAMETER', /at most 2/);
  await expectError(() => pca(1).fit(table([[1, 2]])), 'EMPTY_DATA', /different rows/);
});

test('ALS refuses ids and settings that it cannot use', async () => {
  await expectError(
    () => new ml.ALS().fit(df.withColumn('user', F.lit(0.5))),
    'INVALID_FEATURE',
    /"user" holds 0.5.*StringIndexer/,
  );
  await expectError(
    () => new ml.ALS({ ratingCol: 'gappy' }).fit(df),
    'INVALID_LABEL',
    /null.*"gappy"/,
  );
  await expectError(
    () => new ml.ALS({ regParam: 0, rank: 9 }).fit(df),
    'INVALID_PARAMETER',
    /Raise regParam/,
  );
  const model = await ml.load(spark, await (await new ml.ALS({ ratingCol: '' }).fit(df)).toBlob());
  expect((await model.recommendForAllUsers(99).first()).recommendations).toHaveLength(11);
});

test('a grid must be of the stages that it tunes', async () => {
  const estimatorParamMaps = new ml.ParamGridBuilder()
    .addGrid(new ml.LinearSVC().regParam, [1])
    .build();
  const tuner = new ml.CrossValidator({
    estimator: new ml.LinearSVC(),
    estimatorParamMaps,
    evaluator: new ml.BinaryClassificationEvaluator(),
  });
  await expectError(
    () => tuner.fit(df),
    'INVALID_PARAMETER',
    /regParam.*not part of its estimator/,
  );
  await expectError(
    () => new ml.ParamGridBuilder().addGrid('regParam', [1]),
    'INVALID_PARAMETER',
    /addGrid\(regression.regParam/,
  );
});

test('SQLTransformer takes only a plain SELECT of its input', async () => {
  for (const statement of [
    'SELECT * FROM other',
    'SELECT a FROM __THIS__ GROUP BY a',
    'DROP TABLE x',
    'SELECT (SELECT 1) FROM __THIS__',
  ])
    await expectError(
      () => new ml.SQLTransformer({ statement }).transform(df),
      'INVALID_PARAMETER',
      /__THIS__/,
    );
});
