import { CUSTOMERS, people, SMALL_SPLITS } from '../tables.js';

const kmeans =
  (params) =>
  async ({ ml, sample }) => {
    const assembler = new ml.VectorAssembler({
      inputCols: ['Age', 'Products_Viewed', 'Time_Spent_on_Site'],
      outputCol: 'features',
    });
    const df = assembler.transform((await sample(CUSTOMERS)).dropna());
    const model = await new ml.KMeans(params).fit(df);
    const { numIter, trainingCost, clusterSizes } = model.summary;
    return [
      model.clusterCenters(),
      numIter,
      trainingCost,
      clusterSizes,
      await new ml.ClusteringEvaluator().evaluate(model.transform(df)),
    ];
  };

export const ordered = {
  MinMaxScaler: async ({ spark, F, ml }) => {
    const assembler = new ml.VectorAssembler({
      inputCols: ['age', 'pay', 'same'],
      outputCol: 'v',
      handleInvalid: 'keep',
    });
    const df = assembler.transform(people(spark).withColumn('same', F.lit(4)));
    const model = await new ml.MinMaxScaler({
      inputCol: 'v',
      outputCol: 'scaled',
      min: -1,
      max: 3,
    }).fit(df);
    return [model.originalMin, model.originalMax, model.transform(df).select('scaled')];
  },
  'k-means': kmeans({ k: 3, seed: 1 }),
  'k-means over several partitions': {
    settings: SMALL_SPLITS,
    run: kmeans({ k: 7, seed: 42, maxIter: 5, initSteps: 3 }),
  },
  'k-means from random starts': {
    settings: SMALL_SPLITS,
    run: kmeans({ k: 4, seed: 9, initMode: 'random', tol: 0.1 }),
  },
  'k-means with fewer points than clusters': async ({ spark, ml }) => {
    const df = new ml.VectorAssembler({
      inputCols: ['active'],
      outputCol: 'features',
      handleInvalid: 'skip',
    }).transform(people(spark));
    const model = await new ml.KMeans({ k: 4, seed: 3 }).fit(df);
    return [model.clusterCenters(), model.summary.clusterSizes];
  },
  'the silhouette of a cluster of one': ({ spark, ml }) =>
    new ml.ClusteringEvaluator({ predictionCol: 'team' }).evaluate(
      new ml.VectorAssembler({ inputCols: ['id', 'pay'], outputCol: 'features' }).transform(
        people(spark).dropna({ subset: ['team'] }),
      ),
    ),
};
