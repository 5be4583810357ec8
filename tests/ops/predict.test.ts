import { expect, test } from 'vitest';
import { functions as F, ml, ops } from '../../src/index.ts';
import { useCluster } from '../support/cluster.ts';
import { expectError } from '../support/expect.ts';

const spark = await useCluster();

// A stump: below the split three of four are "cat", and above it all are "dog".
const training = spark.createDataFrame([
  ...['cat', 'cat', 'cat', 'dog'].map((kind) => ({ 'size.cm': 1, kind })),
  ...['dog', 'dog', 'dog'].map((kind) => ({ 'size.cm': 9, kind })),
]);
const model = await new ml.Pipeline({
  stages: [
    new ml.StringIndexer({ inputCol: 'kind', outputCol: 'label' }),
    new ml.VectorAssembler({ inputCols: ['size.cm'], outputCol: 'features' }),
    new ml.DecisionTreeClassifier({ maxDepth: 1 }),
  ],
}).fit(training);
const row = training.limit(1);

test('by class, it gives the label and the probability of each class', async () => {
  expect(await ops.predict(model, row, { byClass: true }).collect()).toEqual([
    {
      prediction: 'cat',
      probability: 0.75,
      probability_dog: 0.25,
      probability_cat: 0.75,
      'size.cm': 1,
      kind: 'cat',
    },
  ]);
  await expectError(() => ops.predict(model, row, { classes: true }), 'INVALID_ARGUMENT');
});

test('a given column is kept, whatever the model calls its own', async () => {
  const own = { Prediction: 'mine', features: 'red', label: 'x', probability_cat: 'low' };
  const rows = row.select('*', ...Object.entries(own).map(([name, v]) => F.lit(v).alias(name)));
  const scored = ops.predict(model, rows, { byClass: true });
  expect(scored.columns.slice(4)).toEqual(rows.columns);
  expect(await scored.first()).toMatchObject({
    ...own,
    prediction_2: 'cat',
    probability_cat_2: 0.75,
  });
  expect(ops.predict(model, scored).columns.slice(0, 2)).toEqual(['prediction_3', 'probability_2']);
  await expectError(() => ops.predict(model, rows.drop('size.cm')), 'UNKNOWN_COLUMN', /size\.cm/);
});

test('so is one whose name a stage of SQL repeats', async () => {
  const doubling = new ml.SQLTransformer({
    statement: 'SELECT *, 2 * x AS prediction FROM __THIS__',
  });
  const rows = spark.createDataFrame([{ x: 2, prediction: 'mine' }]);
  expect(await ops.predict(doubling, rows).collect()).toEqual([
    { prediction_2: 4, x: 2, prediction: 'mine' },
  ]);
});
