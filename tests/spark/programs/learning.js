import { NUMBERS, numbers, people, prepared, RATINGS, SMALL_SPLITS } from '../tables.js';

const PREDICTORS = [
  'Age',
  'Num_Interactions',
  'Feedback_Score',
  'Products_Purchased',
  'place',
  'kind_index',
];
const TIME = { labelCol: 'Time_Spent_on_Site' };

const fitted = (name, params, inputCols, read) => ({
  settings: SMALL_SPLITS,
  run: async (api) => {
    const df = await prepared(api, inputCols);
    const model = await new api.ml[name](params).fit(df);
    const scored = model.transform(df);
    return [
      ...read(model, scored),
      scored.select('prediction').limit(4),
      scored.agg(api.F.sum('prediction')),
    ];
  },
});

const linear = (params, inputCols = PREDICTORS) =>
  fitted('LinearRegression', { ...TIME, ...params }, inputCols, (model) => [
    model.coefficients,
    model.intercept,
  ]);
const svm = (params) =>
  fitted('LinearSVC', params, undefined, (model) => [
    model.coefficients,
    model.intercept,
    model.summary.objectiveHistory,
  ]);
const trees = (name, params) =>
  fitted(name, { seed: 7, ...TIME, ...params }, PREDICTORS, (model) => [model.featureImportances]);
const boosted = (params) =>
  fitted(
    'GBTClassifier',
    { seed: 7, minInstancesPerNode: 20, ...params },
    undefined,
    (model, scored) => [
      model.featureImportances,
      model.treeWeights,
      scored.select('rawPrediction', 'probability').limit(3),
    ],
  );

const als = (params) => ({
  tolerance: 2e-4,
  run: async ({ spark, F, ml, sample }) => {
    const ratings = (await sample(RATINGS)).withColumn(
      'rating',
      F.col('rating').minus(params.implicitPrefs ? 1.5 : 0),
    );
    const model = await new ml.ALS({
      userCol: 'userId',
      itemCol: 'movieId',
      rank: 3,
      maxIter: 4,
      seed: 5,
      ...params,
    }).fit(ratings);
    const pairs = spark.createDataFrame(
      [
        [1, 1],
        [7, 30],
        [9999, 1],
        [2, 9999],
      ],
      'userId int, movieId int',
    );
    return [
      model.userFactors.orderBy('id').limit(3),
      model.transform(pairs).orderBy('userId'),
      model.recommendForAllUsers(3).orderBy('userId').limit(2),
      model.recommendForItemSubset(pairs, 2).orderBy('movieId'),
    ];
  },
});

const tuned = (tuner, params, read) => ({
  settings: SMALL_SPLITS,
  run: async (api) => {
    const { ml } = api;
    const df = await prepared(api);
    const regression = new ml.LogisticRegression({ maxIter: 5 });
    const grid = new ml.ParamGridBuilder()
      .addGrid(regression.regParam, [1, 0.01])
      .addGrid(regression.fitIntercept, [false, true])
      .build();
    const estimator = new ml.Pipeline({ stages: [regression] });
    const evaluator = new ml.MulticlassClassificationEvaluator();
    const model = await new ml[tuner]({
      estimator,
      estimatorParamMaps: grid,
      evaluator,
      seed: 3,
      ...params,
    }).fit(df);
    return [...read(model), model.transform(df).select('probability').limit(2)];
  },
});

export const ordered = {
  'OneHotEncoder and IndexToString': async ({ spark, F, ml }) => {
    const indexer = new ml.StringIndexer({
      inputCol: 'city',
      outputCol: 'index',
      handleInvalid: 'keep',
    });
    const df = (await indexer.fit(people(spark))).transform(people(spark));
    const results = [
      new ml.IndexToString({ inputCol: 'index', outputCol: 'back' }).transform(df).select('back'),
    ];
    for (const params of [
      {},
      { dropLast: false },
      { handleInvalid: 'keep' },
      { handleInvalid: 'keep', dropLast: false },
    ]) {
      const encoder = new ml.OneHotEncoder({
        inputCols: ['index', 'id'],
        outputCols: ['a', 'b'],
        ...params,
      });
      const model = await encoder.fit(params.handleInvalid ? df.filter(F.col('id').lt(6)) : df);
      results.push(await model.transform(df).select('a', 'b').show(20, false));
    }
    return results;
  },
  'a tree takes one-hot positions as categories': async (api) => {
    const stages = [
      new api.ml.OneHotEncoder({ inputCols: ['place', 'feedback'], outputCols: ['a', 'b'] }),
      new api.ml.VectorAssembler({ inputCols: ['a', 'Age', 'b'], outputCol: 'all' }),
      new api.ml.DecisionTreeClassifier({ featuresCol: 'all', maxDepth: 3, seed: 1 }),
    ];
    return (await new api.ml.Pipeline({ stages }).fit(await prepared(api))).stages[2].toDebugString;
  },
  SQLTransformer: ({ spark, ml }) =>
    new ml.SQLTransformer({
      statement: 'SELECT *, pay / age AS rate FROM __THIS__ WHERE id > 4',
    }).transform(people(spark)),
  Bucketizer: ({ spark, ml }) =>
    ['keep', 'skip'].map((handleInvalid) =>
      new ml.Bucketizer({
        inputCol: 'd',
        outputCol: 'bucket',
        splits: [-Infinity, -2.5, 1.005, Infinity],
        handleInvalid,
      })
        .transform(numbers(spark))
        .select('id', 'bucket'),
    ),
  Normalizer: async (api) => {
    const df = (await prepared(api)).limit(2);
    return [1, 2, 3.5, Infinity].map((p) =>
      new api.ml.Normalizer({ inputCol: 'features', outputCol: 'unit', p })
        .transform(df)
        .select('unit'),
    );
  },
  Summarizer: {
    settings: SMALL_SPLITS,
    run: async (api) => {
      const { F, ml } = api;
      const df = await prepared(api, ['Age', 'Time_Spent_on_Site', 'place', 'gender_index']);
      const sparse = (
        await new ml.OneHotEncoder({ inputCol: 'place', outputCol: 'hot' }).fit(df)
      ).transform(df);
      const all = ml.Summarizer.metrics(
        'count',
        'sum',
        'mean',
        'variance',
        'std',
        'numNonZeros',
        'min',
        'max',
        'normL1',
        'normL2',
      );
      return [
        df.select(all.summary(F.col('features')).alias('s')),
        sparse
          .groupBy('label')
          .agg(all.summary(F.col('hot'), F.col('weight')).alias('s'))
          .orderBy('label'),
        df.select(ml.Summarizer.mean(F.col('features'))),
      ];
    },
  },
  PCA: {
    settings: SMALL_SPLITS,
    run: async (api) =>
      (
        await new api.ml.PCA({ inputCol: 'features', outputCol: 'projected', k: 3 }).fit(
          await prepared(api, NUMBERS),
        )
      ).explainedVariance,
  },
  'Gaussian naive Bayes': fitted(
    'NaiveBayes',
    { modelType: 'gaussian', labelCol: 'feedback', weightCol: 'weight' },
    ['Age', 'Satisfaction_Score'],
    (model, scored) => [
      model.pi,
      model.theta,
      model.sigma,
      scored.select('rawPrediction', 'probability').limit(2),
    ],
  ),
  'multinomial naive Bayes': fitted('NaiveBayes', {}, undefined, (model) => [
    model.pi,
    model.theta,
  ]),
  'a linear SVM': svm({ maxIter: 8, regParam: 0.01 }),
  'a linear SVM with weights, and no intercept or standardization': svm({
    maxIter: 8,
    regParam: 0.1,
    weightCol: 'weight',
    fitIntercept: false,
    standardization: false,
  }),
  'least squares': linear({}),
  'ridge regression with weights': linear({ regParam: 0.5, weightCol: 'weight' }),
  'ridge regression with no intercept or standardization': linear({
    regParam: 0.5,
    fitIntercept: false,
    standardization: false,
  }),
  'the lasso': { ...linear({ regParam: 0.05, elasticNetParam: 1 }), tolerance: 1e-6 },
  'linear regression by L-BFGS': linear({
    solver: 'l-bfgs',
    regParam: 0.1,
    elasticNetParam: 0.3,
    maxIter: 4,
    weightCol: 'weight',
  }),
  'a regression tree': trees('DecisionTreeRegressor', { maxDepth: 4 }),
  'a regression forest': trees('RandomForestRegressor', { maxDepth: 4, minInstancesPerNode: 10 }),
  'boosted regression trees': trees('GBTRegressor', { maxDepth: 3, minInstancesPerNode: 10 }),
  'boosted regression trees with absolute loss': trees('GBTRegressor', {
    maxDepth: 2,
    maxIter: 4,
    lossType: 'absolute',
    stepSize: 0.5,
  }),
  'boosted trees': boosted({ maxDepth: 3 }),
  'boosted trees on samples of rows and features': boosted({
    maxIter: 5,
    subsamplingRate: 0.7,
    featureSubsetStrategy: 'sqrt',
  }),
  'regression evaluator': async (api) => {
    const df = (await prepared(api)).withColumn('prediction', api.F.col('Age').div(2));
    const results = [];
    for (const params of [{}, { weightCol: 'weight', throughOrigin: true }])
      for (const metricName of ['rmse', 'mse', 'mae', 'r2', 'var'])
        results.push(
          await new api.ml.RegressionEvaluator({ ...TIME, ...params, metricName }).evaluate(df),
        );
    return results;
  },
  ALS: als({}),
  'implicit ALS': als({
    implicitPrefs: true,
    alpha: 2,
    coldStartStrategy: 'drop',
    numUserBlocks: 3,
  }),
  CrossValidator: tuned('CrossValidator', {}, (model) => [model.avgMetrics, model.stdMetrics]),
  TrainValidationSplit: tuned('TrainValidationSplit', { trainRatio: 0.6 }, (model) => [
    model.validationMetrics,
  ]),
};

export const failing = {
  'a value outside the buckets': ({ spark, ml }) =>
    new ml.Bucketizer({ inputCol: 'id', outputCol: 'bucket', splits: [0, 1, 2] }).transform(
      people(spark),
    ),
  'negative counts': async (api) => {
    const df = (await prepared(api)).withColumn('minus', api.F.lit(-1));
    return new api.ml.NaiveBayes({ featuresCol: 'v' }).fit(
      new api.ml.VectorAssembler({ inputCols: ['minus'], outputCol: 'v' }).transform(df),
    );
  },
  'an SVM of five classes': svm({ labelCol: 'feedback' }),
};
