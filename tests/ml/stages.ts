import { functions as F, ml } from '../../src/index.ts';

/** Sixty rows in three partitions, with a column for every kind of stage. */
export function stageInput(spark) {
  const id = F.col('id');
  const rows = spark
    .range(0, 60, 1, 3)
    .select(
      id.mod(7).cast('double').alias('a'),
      F.when(id.mod(3).eq(0), id).otherwise(0).alias('b'),
      F.when(id.mod(4).gt(0), id.div(2)).alias('gappy'),
      id.mod(7).plus(id.mod(5)).gt(6).cast('double').alias('label'),
      id.mod(6).alias('user'),
      id.mod(11).alias('item'),
      id.mod(5).alias('rating'),
      F.concat(F.lit("It's <b>w"), id.mod(4), F.lit('</b> and W'), id.mod(9)).alias('text'),
    );
  return new ml.VectorAssembler({ inputCols: ['a', 'b'], outputCol: 'features' }).transform(
    rows.withColumn('words', F.split('text', ' ')),
  );
}

const from = (inputCol, params = {}) => ({ inputCol, outputCol: 'out', ...params });

function tuning() {
  const estimator = new ml.LogisticRegression({ maxIter: 3 });
  const estimatorParamMaps = new ml.ParamGridBuilder()
    .addGrid(estimator.regParam, [0.1, 1])
    .build();
  return { estimator, estimatorParamMaps, evaluator: new ml.BinaryClassificationEvaluator() };
}

/** Parameters with which each estimator, transformer and resampler takes `stageInput`. */
export const STAGES = {
  ALS: { rank: 2, maxIter: 2 },
  Binarizer: from('a', { threshold: 2 }),
  BisectingKMeans: { k: 3 },
  Bucketizer: from('a', { splits: [-Infinity, 2, Infinity] }),
  ChiSqSelector: { numTopFeatures: 1, outputCol: 'out' },
  CountVectorizer: from('words'),
  CrossValidator: tuning(),
  DecisionTreeClassifier: {},
  DecisionTreeRegressor: {},
  ElementwiseProduct: from('features', { scalingVec: [2, -0.5] }),
  FeatureHasher: { inputCols: ['a', 'gappy', 'text'], outputCol: 'out', numFeatures: 16 },
  FPGrowth: { itemsCol: 'words', minSupport: 0.2, minConfidence: 0.25 },
  GaussianMixture: { maxIter: 3 },
  GBTClassifier: { maxIter: 3, subsamplingRate: 0.7 },
  GBTRegressor: { maxIter: 3, subsamplingRate: 0.7 },
  HashingTF: from('words'),
  IDF: from('features'),
  Imputer: from('gappy'),
  IndexToString: from('label', { labels: ['no', 'yes'] }),
  Interaction: { inputCols: ['a', 'user', 'features'], outputCol: 'out' },
  GeneralizedLinearRegression: { family: 'poisson', linkPredictionCol: 'predictor' },
  KMeans: { k: 3 },
  LDA: { k: 3, maxIter: 3, subsamplingRate: 0.5 },
  LinearRegression: {},
  LinearSVC: { maxIter: 5 },
  LogisticRegression: {},
  MaxAbsScaler: from('features'),
  MinMaxScaler: from('features'),
  MultilayerPerceptronClassifier: { layers: [2, 3, 2], maxIter: 3 },
  NaiveBayes: {},
  NGram: from('words'),
  Normalizer: from('features', { p: Infinity }),
  OneHotEncoder: from('user'),
  OneVsRest: { classifier: new ml.LogisticRegression({ maxIter: 3 }), labelCol: 'rating' },
  PCA: from('features', { k: 2 }),
  Pipeline: {
    stages: [
      new ml.StandardScaler(from('features')),
      new ml.SMOTE(),
      new ml.NaiveBayes({ featuresCol: 'out' }),
    ],
  },
  PolynomialExpansion: from('features'),
  QuantileDiscretizer: from('b', { numBuckets: 6 }),
  RandomForestClassifier: { numTrees: 3, seed: 2n ** 60n },
  RandomForestRegressor: { numTrees: 3 },
  RandomOverSampler: {},
  RandomUnderSampler: {},
  RegexTokenizer: from('text', { pattern: '\\W' }),
  RFormula: { formula: 'rating ~ a + text + text:b', featuresCol: 'out', labelCol: 'target' },
  RobustScaler: from('features', { withCentering: true }),
  SMOTE: {},
  SQLTransformer: { statement: 'SELECT *, a + 1 AS out FROM __THIS__ WHERE b < 50' },
  StandardScaler: from('features'),
  StopWordsRemover: from('words'),
  StringIndexer: from('text'),
  SublinearTF: from('features'),
  TextCleaner: from('text', { lemmatize: true, replacements: { and: '&' } }),
  Tokenizer: from('text'),
  TopTerms: from('words'),
  TrainValidationSplit: tuning(),
  VectorAssembler: { inputCols: ['a', 'features'], outputCol: 'out' },
  VectorIndexer: from('features', { maxCategories: 8 }),
  VectorSlicer: from('features', { indices: [1], names: ['a'] }),
  Word2Vec: from('words', { vectorSize: 3, numPartitions: 2, maxIter: 2 }),
};

/** The stage itself, or for an estimator its model. */
export const ready = async (stage, df) => (stage.fit ? stage.fit(df) : stage);

export const outputOf = async (stage, df) =>
  (stage.resample ? await stage.resample(df) : stage.transform(df)).collect();
