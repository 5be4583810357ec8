import { expect, test } from 'vitest';
import { functions as F, ml } from '../../src/index.ts';
import { useCluster } from '../support/cluster.ts';

const spark = await useCluster();
const id = F.col('id');
const skewed = new ml.VectorAssembler({ inputCols: ['id'], outputCol: 'features' }).transform(
  spark
    .range(0, 4000, 1, 3)
    .withColumn('label', F.when(id.mod(10).eq(0), 1).when(id.mod(10).lt(4), 2).otherwise(0)),
);

test.each([
  ['RandomOverSampler', 1, [2400, 2400, 2400]],
  ['RandomOverSampler', 0.4, [2400, 960, 1200]],
  ['SMOTE', 0.75, [2400, 1800, 1800]],
  ['RandomUnderSampler', 1, [400, 400, 400]],
  ['RandomUnderSampler', 0.25, [1600, 400, 1200]],
])('%s at the ratio %d makes classes of about %j', async (name, ratio, sizes) => {
  const counts = await (
    await new ml[name]({ ratio }).resample(skewed)
  )
    .groupBy('label')
    .count()
    .orderBy('label')
    .collect();
  // Three standard deviations of a count.
  counts.forEach(({ count }, label) =>
    expect(Math.abs(count - sizes[label])).toBeLessThan(3 * Math.sqrt(sizes[label])),
  );
});

test.each(['dense', 'sparse'])(
  'SMOTE puts %s rows between nearest neighbours, and keeps categories whole',
  async (layout) => {
    const rare = [
      [0, 0, 'a'],
      [1, 2, 'c'],
      [50, 100, 'a'],
      [51, 102, 'c'],
    ].map((row) => [...row, 1]);
    const common = Array.from({ length: 40 }, (_, i) => [i, 7, 'b', 0]);
    const vector = (values) =>
      layout === 'dense' ? ml.Vectors.dense(values) : ml.Vectors.sparse(2, [0, 1], values);
    const rows = spark.createDataFrame(
      [...rare, ...common].map(([x, y, kind, label]) => ({ point: vector([x, y]), kind, label })),
    );
    const stages = [
      new ml.StringIndexer({
        inputCol: 'kind',
        outputCol: 'index',
        stringOrderType: 'alphabetAsc',
      }),
      new ml.VectorAssembler({ inputCols: ['point', 'index'], outputCol: 'features' }),
    ];
    const assembled = (await new ml.Pipeline({ stages }).fit(rows)).transform(rows);
    const made = (
      await (await new ml.SMOTE({ k: 1 }).resample(assembled)).filter('label = 1').collect()
    ).map(({ features }) => features.toArray());
    expect(new Set(made.map(([x]) => x)).size).toBe(40);
    for (const [x, y, index] of made) {
      expect(y).toBeCloseTo(2 * x, 9);
      expect(x % 50).toBeLessThanOrEqual(1);
      expect(index).toBe(x % 50 < 0.5 ? 0 : 2);
    }
  },
);

test('in a pipeline, a resampler changes what is learnt and never what is scored', async () => {
  const model = await new ml.Pipeline({
    stages: [new ml.RandomOverSampler(), new ml.NaiveBayes()],
  }).fit(skewed);
  expect(model.stages.map(({ kind }) => kind)).toEqual(['NaiveBayesModel']);
  for (const prior of model.stages[0].pi.toArray()) expect(Math.exp(prior)).toBeCloseTo(1 / 3, 1);
  expect(await model.transform(skewed).count()).toBe(4000);
});
