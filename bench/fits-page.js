import { functions as F, ml, Percik } from '../src/index.ts';
import { race } from './timing.js';

const accuracy = (model, rows) =>
  new ml.MulticlassClassificationEvaluator({ metricName: 'accuracy' }).evaluate(
    model.transform(rows),
  );

/** bench/fits.py has the same, with equal iterations and depths. Each gives a figure that the peers must come near. */
const FITS = {
  'Logistic regression': [
    'dense',
    () => new ml.LogisticRegression({ maxIter: 8, tol: 0 }),
    accuracy,
  ],
  'K-means': [
    'dense',
    () => new ml.KMeans({ k: 32, maxIter: 20, tol: 0, initMode: 'random' }),
    (model) => model.summary.trainingCost,
  ],
  'Random forest': [
    'dense',
    () => new ml.RandomForestClassifier({ numTrees: 20, maxDepth: 5 }),
    accuracy,
  ],
  PCA: [
    'dense',
    () => new ml.PCA({ k: 4, inputCol: 'features', outputCol: 'projection' }),
    (model) => model.explainedVariance.toArray()[0],
  ],
  'Naive Bayes': ['sparse', () => new ml.NaiveBayes(), accuracy],
  'Boosted trees': ['dense', () => new ml.GBTClassifier({ maxIter: 10, maxDepth: 5 }), accuracy],
  ALS: [
    'ratings',
    () => new ml.ALS({ rank: 10, maxIter: 10 }),
    (model, rows) =>
      new ml.RegressionEvaluator({ labelCol: 'rating' }).evaluate(model.transform(rows)),
  ],
};

export async function* timeFits([dense, sparse, ratings], executors, rounds) {
  const spark = await Percik.start({ executors });
  const table = await spark.read.csv(dense);
  const assembler = new ml.VectorAssembler({
    inputCols: table.columns.slice(0, -1),
    outputCol: 'features',
  });
  const tables = {
    dense: assembler
      .transform(table)
      .select('features', F.col('label').cast('double').alias('label')),
    sparse: await spark.read.libsvm(sparse, { numFeatures: 2 ** 18 }),
    ratings: (await spark.read.csv(ratings)).select('user', 'item', 'rating'),
  };
  for (const rows of Object.values(tables)) await rows.cache().count();
  for (const [work, [name, estimator, measure]] of Object.entries(FITS)) {
    let model;
    const line = await race(
      work,
      {
        Percik: async () => {
          model = await estimator().fit(tables[name]);
          return [];
        },
      },
      rounds,
    );
    yield { ...line, answer: await measure(model, tables[name]) };
  }
}
