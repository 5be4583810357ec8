import { functions as F, ml, Percik } from '../src/index.ts';

const assembled = (table) =>
  new ml.VectorAssembler({
    inputCols: table.columns.slice(0, -1),
    outputCol: 'features',
  }).transform(table);

/** Each yields the name of a work that it has just done. Predictions are summed, so that every one is made. */
const SUITES = {
  async *measurements(spark, file) {
    const rows = assembled(await spark.read.csv(file));
    yield 'Open the measurements';
    await rows
      .select(
        ml.Summarizer.metrics('count', 'mean', 'variance', 'min', 'max', 'numNonZeros').summary(
          F.col('features'),
        ),
      )
      .collect();
    yield 'Summary statistics';
    await new ml.KMeans({ k: 8, maxIter: 5, tol: 0, initMode: 'random' }).fit(rows);
    yield 'K-means, 5 iterations';
    await new ml.PCA({ k: 4, inputCol: 'features', outputCol: 'projection' }).fit(rows);
    yield 'PCA';
    const model = await new ml.NaiveBayes({ modelType: 'gaussian' }).fit(rows);
    yield 'Naive Bayes, training';
    await model.transform(rows).agg(F.sum('prediction')).collect();
    yield 'Naive Bayes, prediction';
  },
  async *documents(spark, file) {
    const words = new ml.Tokenizer({ inputCol: 'value', outputCol: 'words' }).transform(
      await spark.read.text(file),
    );
    const counts = new ml.HashingTF({ inputCol: 'words', outputCol: 'counts' })
      .transform(words)
      .select('counts')
      .cache();
    const model = await new ml.IDF({ inputCol: 'counts', outputCol: 'features' }).fit(counts);
    await model
      .transform(counts)
      .agg(F.sum(F.col('features').getItem(0)))
      .collect();
    yield 'TF-IDF, fitted and applied';
  },
  async *ratings(spark, file) {
    const rows = await spark.read.csv(file);
    yield 'Open the ratings';
    const model = await new ml.ALS({ rank: 10, maxIter: 2 }).fit(rows);
    yield 'ALS, training, 2 iterations';
    await new ml.RegressionEvaluator({ labelCol: 'rating' }).evaluate(model.transform(rows));
    yield 'ALS, prediction';
  },
  async *events(spark, file) {
    const rows = await spark.read.csv(file);
    yield 'Open the events';
    const sorted = rows.orderBy('price', 'at').withColumn('place', F.monotonically_increasing_id());
    await sorted.agg(['place', ...rows.columns].map((name) => F.max(name))).collect();
    yield 'Sort, with every column';
    const { keys } = await rows
      .groupBy('user')
      .agg(F.sum('price').alias('total'))
      .agg(F.count('total').alias('keys'))
      .first();
    yield `Group by ${(keys / 1e6).toFixed(0)} million keys`;
  },
};

export async function* runAtScale([file], suite, bytes, budget) {
  const spark = await Percik.start();
  spark.conf.set('percik.memory.budget', budget);
  let [started, spilled] = [performance.now(), 0];
  spark.cluster.on('taskEnd', ({ metrics }) => (spilled += metrics.spilledBytes));
  for await (const work of SUITES[suite](spark, new File([file.slice(0, bytes)], file.name))) {
    yield { work, millis: performance.now() - started, spilled };
    [started, spilled] = [performance.now(), 0];
  }
}
