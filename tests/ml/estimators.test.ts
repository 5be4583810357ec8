import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Region } from '../../src/engine/compute/kernels/heap.ts';
import { LogisticTiles } from '../../src/engine/compute/kernels/logistic.ts';
import { functions as F, ml } from '../../src/index.ts';
import { useCluster } from '../support/cluster.ts';
import { expectClose, expectError } from '../support/expect.ts';

const spark = await useCluster();
const points = Array.from({ length: 60 }, (_, i) => ({
  values: [i % 7, i % 3 ? 0 : i, 5],
  label: Number((i % 7) + (i % 5) > 5),
}));
const dense = spark.createDataFrame(
  points.map(({ values, label }) => ({ features: ml.Vectors.dense(values), label })),
);
const sparse = spark.createDataFrame(
  points.map(({ values, label }) => {
    const indices = [0, 1, 2].filter((i) => values[i] !== 0);
    return {
      features: ml.Vectors.sparse(
        3,
        indices,
        indices.map((i) => values[i]),
      ),
      label,
    };
  }),
);
const withFirstRow = (row) =>
  spark.createDataFrame(
    [row, { features: ml.Vectors.dense(1), label: 1 }],
    'features vector, label double',
  );

describe.each(['LogisticRegression', 'DecisionTreeClassifier', 'RandomForestClassifier'])(
  '%s',
  (name) => {
    const fit = (df, params = {}, options = {}) => new ml[name](params).fit(df, options);
    const probabilities = async (df) =>
      (await (await fit(df)).transform(df).collect()).map(({ probability }) =>
        probability.toArray(),
      );

    test('sparse and dense rows give the same model', async () =>
      expectClose(await probabilities(sparse), await probabilities(dense)));

    test('predict agrees with transform', async () => {
      const model = await fit(dense);
      const rows = await model.transform(dense).collect();
      expect(rows.map(({ features }) => model.predict(features))).toEqual(
        rows.map(({ prediction }) => prediction),
      );
    });

    test('empty partitions do no harm', async () => {
      const rows = spark
        .range(0, 100, 1, 10)
        .filter(F.col('id').between(35, 64))
        .withColumn('label', F.col('id').gt(50).cast('int'));
      const assembled = new ml.VectorAssembler({
        inputCols: ['id'],
        outputCol: 'features',
      }).transform(rows);
      const predictions = (await fit(assembled)).transform(assembled);
      expect(await new ml.BinaryClassificationEvaluator().evaluate(predictions)).toBeGreaterThan(
        0.99,
      );
    });

    test('bad data is refused with its cause and cure', async () => {
      await expectError(
        () => fit(dense.filter(F.col('label').eq(1))),
        'ONE_CLASS_LABEL',
        /"label".*two classes/,
      );
      await expectError(() => fit(dense.limit(0)), 'EMPTY_DATA');
      await expectError(
        () => fit(withFirstRow({ features: null, label: 0 })),
        'NULL_FEATURE',
        /"features".*dropna/,
      );
      await expectError(
        () => fit(withFirstRow({ features: ml.Vectors.dense(NaN), label: 0 })),
        'NULL_FEATURE',
        /position 0.*Imputer/,
      );
      await expectError(
        () => fit(withFirstRow({ features: ml.Vectors.dense(0), label: null })),
        'INVALID_LABEL',
        /null/,
      );
      await expectError(
        () => fit(withFirstRow({ features: ml.Vectors.dense(0), label: 0.5 })),
        'INVALID_LABEL',
        /0\.5.*StringIndexer/,
      );
      await expectError(
        () => fit(dense, { featuresCol: 'label' }),
        'TYPE_MISMATCH',
        /VectorAssembler/,
      );
      await expectError(() => fit(dense, { labelCol: 'lable' }), 'UNKNOWN_COLUMN', /"label"/);
      await expectError(() => fit(dense, { predictionCol: 'label' }), 'COLUMN_EXISTS');
      await expectError(() => fit(dense, {}, { signal: AbortSignal.abort() }), 'ABORTED');
      await expectError(
        async () => (await fit(dense)).predict(ml.Vectors.dense(1)),
        'INVALID_FEATURE',
        /3 features/,
      );
    });
  },
);

test('parameters are checked, and have getters and setters', async () => {
  const estimator = new ml.LogisticRegression({ maxIter: 5 }).setRegParam(0.1);
  expect([estimator.getMaxIter(), estimator.getRegParam(), estimator.getTol()]).toEqual([
    5, 0.1, 1e-6,
  ]);
  expect(estimator.explainParams()).toMatch(/maxIter: .*default: 100, current: 5/);
  await expectError(
    () => estimator.setMaxIter(1.5),
    'INVALID_PARAMETER',
    /whole number of 0 or more/,
  );
  await expectError(
    () => new ml.LogisticRegression({ maxIters: 5 }),
    'INVALID_PARAMETER',
    /Did you mean "maxIter"/,
  );
  await expectError(
    () => new ml.VectorAssembler().transform(dense),
    'INVALID_PARAMETER',
    /needs inputCols/,
  );
});

test('the SIMD kernels agree with the textbook loss and gradient', () => {
  const shape = fc.record({
    rows: fc.nat(700),
    width: fc.integer({ min: 1, max: 9 }),
    sets: fc.constantFrom(1, 2, 5),
    weighted: fc.boolean(),
    size: fc.constantFrom(0.1, 3, 200),
  });
  const property = fc.property(shape, ({ rows, width, sets, weighted, size }) => {
    const noise = (length, salt) => new Float64Array(length).map((_, i) => Math.sin(i * i + salt));
    const [values, coefficients] = [
      noise(rows * width, 1),
      noise(sets * (width + 1), 2).map((each) => each * size),
    ];
    const labels = new Float64Array(rows).map((_, row) => row % Math.max(sets, 2));
    const weights = weighted ? noise(rows, 3).map(Math.abs) : undefined;
    const expected = { loss: 0, gradient: Array(coefficients.length).fill(0) };
    labels.forEach((label, row) => {
      const x = [...values.subarray(row * width, (row + 1) * width), 1];
      const own = Array.from({ length: sets }, (_, k) =>
        x.reduce((sum, each, j) => sum + each * coefficients[k * x.length + j], 0),
      );
      const margins = sets === 1 ? [0, ...own] : own;
      const logTotal =
        Math.max(...margins) +
        Math.log(margins.reduce((sum, margin) => sum + Math.exp(margin - Math.max(...margins)), 0));
      const weight = weights?.[row] ?? 1;
      expected.loss += weight * (logTotal - margins[label]);
      own.forEach((margin, k) =>
        x.forEach(
          (each, j) =>
            (expected.gradient[k * x.length + j] +=
              weight *
              each *
              (Math.exp(margin - logTotal) - Number(label === (sets === 1 ? 1 : k)))),
        ),
      );
    });
    const tiles = new LogisticTiles(
      { values, width, labels, weights },
      new Float64Array(width),
      new Float64Array(width).fill(1),
    );
    const { loss, gradient } = tiles.evaluate(coefficients);
    tiles.release();
    expectClose({ loss, gradient: [...gradient] }, expected, 1e-11);
  });
  fc.assert(property, { seed: 3, numRuns: 60 });
});

test("a freed region of the kernels' memory is used again, as zeros", () => {
  const [first, second] = [new Region(100), new Region(100_000)];
  first.view().fill(1);
  first.release();
  const third = new Region(50);
  expect([third.address, third.view().includes(1)]).toEqual([first.address, false]);
  for (const region of [second, third]) region.release();
});

test.each([2, 4, 5, 9])(
  'k-means finds the same %i centres in sparse rows as in dense ones',
  async (k) => {
    const kmeans = new ml.KMeans({ k, seed: 3, initMode: 'random' });
    const [ofSparse, ofDense] = [await kmeans.fit(sparse), await kmeans.fit(dense)];
    expectClose(ofSparse.clusterCenters(), ofDense.clusterCenters());
    expectClose(ofSparse.summary.trainingCost, ofDense.summary.trainingCost);
  },
);
