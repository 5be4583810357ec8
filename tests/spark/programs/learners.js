import { CUSTOMERS, NUMBERS, prepared, REVIEWS, SMALL_SPLITS } from '../tables.js';

async function measurements({ F, ml, sample }, inputCols = NUMBERS) {
  const df = (await sample(CUSTOMERS))
    .dropna()
    .withColumn('weight', F.col('Customer_ID').mod(3).plus(0.5))
    .withColumn('constant', F.lit(0));
  return new ml.VectorAssembler({ inputCols, outputCol: 'features' }).transform(df);
}

const bisecting = (params) => async (api) => {
  const df = await measurements(api);
  const model = await new api.ml.BisectingKMeans(params).fit(df);
  const { k, numIter, trainingCost, clusterSizes, cluster } = model.summary;
  return [
    model.clusterCenters(),
    [k, numIter, trainingCost, clusterSizes, model.numFeatures],
    await model.computeCost(df),
    model.predict(api.ml.Vectors.dense([30, 5, 3, 8, 20, 7])),
    cluster.limit(10),
  ];
};

const mixture = (params, inputCols) => async (api) => {
  const df = await measurements(api, inputCols);
  const model = await new api.ml.GaussianMixture(params).fit(df);
  const { numIter, logLikelihood, clusterSizes } = model.summary;
  const point = api.ml.Vectors.dense([30, 20, 0]);
  return [
    [
      model.weights,
      model.gaussians[1].mean,
      model.gaussians[1].cov,
      await model.gaussiansDF.count(),
    ],
    [numIter, logLikelihood, clusterSizes],
    [model.predict(point), model.predictProbability(point)],
    model.transform(df).select('probability', 'prediction').limit(3),
  ];
};

const perceptron = (paramsOf) => async (api) => {
  const df = await prepared(api, ['Feedback_Score', 'Satisfaction_Score', 'gender_index']);
  const model = await new api.ml.MultilayerPerceptronClassifier(paramsOf(api)).fit(df);
  const point = api.ml.Vectors.dense([3, 7, 1]);
  return [
    [model.weights, model.summary.objectiveHistory, model.numFeatures, model.numClasses],
    [await model.summary.accuracy, await (await model.evaluate(df.limit(50))).weightedRecall],
    [model.predict(point), model.predictRaw(point), model.predictProbability(point)],
    model.transform(df).select('rawPrediction', 'probability', 'prediction').limit(3),
  ];
};

const topics =
  (params) =>
  async ({ spark, F, ml }) => {
    const word = (i) =>
      F.concat(
        F.lit('w'),
        F.col('id')
          .mod(3)
          .times(6)
          .plus(F.abs(F.hash('id', F.lit(i))).mod(9)),
      );
    const words = F.slice(F.array(...[1, 2, 3, 4, 5, 6, 7, 8].map(word)), 1, F.col('id').mod(9));
    const hashing = new ml.HashingTF({ inputCol: 'words', outputCol: 'features', numFeatures: 32 });
    const df = hashing.transform(spark.range(0, 200, 1, 3).select(words.alias('words')));
    const model = await new ml.LDA(params).fit(df);
    return [
      [model.vocabSize(), model.isDistributed(), model.estimatedDocConcentration()],
      [model.topicsMatrix(), model.describeTopics(3)],
      [await model.logLikelihood(df), await model.logPerplexity(df)],
      model.transform(df).select('topicDistribution').limit(4),
    ];
  };

/** No two words are equally common, so Spark's vocabulary has one order. */
const wordVectors =
  (params) =>
  async ({ spark, F, ml }) => {
    const word = (i) =>
      F.concat(F.lit('w'), F.floor(F.sqrt(F.abs(F.hash('id', F.lit(i))).mod(100))));
    const words = F.slice(F.array(...[1, 2, 3, 4, 5, 6, 7, 8].map(word)), 1, F.col('id').mod(9));
    const df = spark.range(0, 3000, 1, 2).select(words.alias('words'));
    const columns = { inputCol: 'words', outputCol: 'meaning' };
    const model = await new ml.Word2Vec({ ...columns, ...params }).fit(df);
    return [
      model.getVectors().orderBy('word'),
      model.findSynonyms('w5', 3),
      model.findSynonymsArray(ml.Vectors.dense([1, 0, -1, 0, 2]), 2),
      model.transform(df).limit(5),
    ];
  };

const patterns = (params, basketsOf) => async (api) => {
  const { F, ml } = api;
  const df = await basketsOf(api);
  const model = await new ml.FPGrowth(params).fit(df);
  const sorted = (name) => F.sort_array(name).alias(name);
  return [
    model.freqItemsets.select(sorted('items'), 'freq'),
    model.associationRules.select(
      sorted('antecedent'),
      'consequent',
      'confidence',
      'lift',
      'support',
    ),
    model.transform(df.limit(12)).select(sorted('prediction')),
  ];
};

export const ordered = {
  'bisecting k-means': bisecting({ seed: 1 }),
  'bisecting k-means, stopped early over several partitions': {
    settings: SMALL_SPLITS,
    run: bisecting({ k: 13, seed: 7, maxIter: 3, weightCol: 'weight' }),
  },
  'bisecting k-means by direction': bisecting({
    k: 9,
    seed: 2,
    distanceMeasure: 'cosine',
    minDivisibleClusterSize: 0.26,
  }),
  'a Gaussian mixture': {
    tolerance: 1e-6,
    run: mixture({ k: 3, seed: 1, tol: 0.5 }, ['Age', 'Time_Spent_on_Site', 'Feedback_Score']),
  },
  'a weighted Gaussian mixture with a constant feature': {
    tolerance: 1e-6,
    settings: SMALL_SPLITS,
    run: mixture({ k: 4, seed: 5, maxIter: 6, weightCol: 'weight' }, [
      'Age',
      'Time_Spent_on_Site',
      'constant',
    ]),
  },
  'a perceptron': {
    tolerance: 1e-6,
    settings: SMALL_SPLITS,
    run: perceptron(() => ({ layers: [3, 5, 4, 3], labelCol: 'place', seed: 3, maxIter: 12 })),
  },
  'a perceptron by gradient descent, from given weights': perceptron(({ ml }) => ({
    layers: [3, 2],
    solver: 'gd',
    maxIter: 5,
    blockSize: 300,
    initialWeights: ml.Vectors.dense([0.1, -0.2, 0.3, 0, 0.5, 0.25, -1, 1]),
  })),
  'a perceptron by gradient descent, until it converges': perceptron(() => ({
    layers: [3, 3, 2],
    solver: 'gd',
    stepSize: 0.5,
    tol: 0.01,
    seed: 8,
  })),
  topics: { tolerance: 1e-6, run: topics({ k: 3, seed: 4, maxIter: 8 }) },
  'topics from large samples, with given priors': {
    tolerance: 1e-6,
    run: topics({
      k: 2,
      seed: 9,
      maxIter: 4,
      subsamplingRate: 0.8,
      learningOffset: 2,
      learningDecay: 0.7,
      docConcentration: [0.3, 1.5],
      topicConcentration: 0.2,
      optimizeDocConcentration: false,
    }),
  },
  'topics from samples that are often empty': {
    tolerance: 1e-6,
    run: topics({ k: 2, seed: 1, maxIter: 10, subsamplingRate: 0.005, learningOffset: 8 }),
  },
  'word vectors': { tolerance: 1e-4, run: wordVectors({ vectorSize: 5, seed: 6 }) },
  'word vectors from short sentences, in two passes': {
    tolerance: 1e-4,
    run: wordVectors({
      vectorSize: 5,
      seed: 2,
      maxIter: 2,
      minCount: 200,
      windowSize: 2,
      maxSentenceLength: 4,
    }),
  },
};

export const unordered = {
  'synonyms from two partitions': async ({ spark, F, ml }) => {
    const word = (i) => F.concat_ws('-', F.col('id').mod(4), F.abs(F.hash('id', F.lit(i))).mod(5));
    const df = spark
      .range(0, 2000, 1, 2)
      .select(F.array(...[0, 1, 2, 3, 4].map(word)).alias('words'));
    const params = { inputCol: 'words', outputCol: 'meaning', vectorSize: 10, numPartitions: 2 };
    const model = await new ml.Word2Vec({ ...params, maxIter: 2, seed: 1 }).fit(df);
    return ['0-0', '1-3', '3-4'].map((each) => model.findSynonyms(each, 4).select('word'));
  },
  'frequent words': {
    settings: SMALL_SPLITS,
    run: patterns({ minSupport: 0.17, minConfidence: 0.6 }, async ({ F, sample }) =>
      (await sample(REVIEWS)).select(
        F.array_distinct(F.split(F.lower('Text'), ' ')).alias('items'),
      ),
    ),
  },
  'frequent numbers, among null and empty baskets': patterns(
    { minSupport: 0.3, minConfidence: 0.5, numPartitions: 2 },
    ({ spark }) =>
      spark.createDataFrame(
        [[[1, 2, 5]], [[5, 3, 2, 1]], [null], [[]], [[1, 2]], [[3]], [[9, 5, 3]]],
        'items array<bigint>',
      ),
  ),
};

export const failing = {
  'an item twice in a basket': async ({ spark, ml }) => {
    const df = spark.createDataFrame([[['a', 'b', 'a']]], 'items array<string>');
    return (await new ml.FPGrowth().fit(df)).freqItemsets;
  },
  'a label beyond the last layer': async (api) =>
    new api.ml.MultilayerPerceptronClassifier({ layers: [1, 2], labelCol: 'place' }).fit(
      await prepared(api, ['Age']),
    ),
};
