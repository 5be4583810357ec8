import { CUSTOMERS, NUMBERS, people, prepared, SMALL_SPLITS } from '../tables.js';

const predictions = (model, df) =>
  model.transform(df).select('rawPrediction', 'probability', 'prediction').limit(3);

const logistic = (params, inputCols) => async (api) => {
  const df = await prepared(api, inputCols);
  const model = await new api.ml.LogisticRegression(params).fit(df);
  return [
    model.coefficientMatrix,
    model.interceptVector,
    model.summary.objectiveHistory,
    predictions(model, df),
  ];
};

const tree = (params, inputCols) => async (api) => {
  const df = await prepared(api, inputCols);
  const model = await new api.ml.DecisionTreeClassifier({ seed: 1, maxDepth: 4, ...params }).fit(
    df,
  );
  return [model.toDebugString, model.featureImportances, predictions(model, df)];
};

const forest = (params) => async (api) => {
  const df = await prepared(api);
  const model = await new api.ml.RandomForestClassifier({ seed: 42, ...params }).fit(df);
  return [model.totalNumNodes, model.featureImportances, predictions(model, df)];
};

const BY_FEEDBACK = ['Age', 'Satisfaction_Score', 'Num_Interactions', 'place', 'kind_index'];

export const ordered = {
  ...Object.fromEntries(
    ['mean', 'median', 'mode'].map((strategy) => [
      `Imputer by ${strategy}`,
      {
        settings: SMALL_SPLITS,
        run: async ({ F, ml, sample }) => {
          const df = await sample(CUSTOMERS);
          const model = await new ml.Imputer({
            strategy,
            inputCols: ['Age', 'Time_Spent_on_Site'],
            outputCols: ['age2', 'time2'],
          }).fit(df);
          return model
            .transform(df)
            .agg(F.max(F.when(F.isnull('Age'), F.col('age2'))), F.sum('age2'), F.sum('time2'));
        },
      },
    ]),
  ),
  'StringIndexer orders, skips and keeps': async ({ spark, F, ml }) => {
    const results = [];
    for (const [stringOrderType, handleInvalid] of [
      ['frequencyDesc', 'keep'],
      ['frequencyAsc', 'skip'],
      ['alphabetDesc', 'keep'],
      ['alphabetAsc', 'skip'],
    ]) {
      const indexer = new ml.StringIndexer({
        inputCols: ['name', 'pay'],
        outputCols: ['a', 'b'],
        stringOrderType,
        handleInvalid,
      });
      const model = await indexer.fit(people(spark).filter(F.col('id').gt(1)));
      results.push(model.labelsArray, model.transform(people(spark)).select('id', 'a', 'b'));
    }
    return results;
  },
  'VectorAssembler compresses and handles nulls': async ({ spark, F, ml }) => {
    const df = people(spark).withColumn('zero', F.lit(0));
    const assemble = (handleInvalid) =>
      new ml.VectorAssembler({
        inputCols: ['zero', 'active', 'zero', 'pay', 'zero'],
        outputCol: 'v',
        handleInvalid,
      })
        .transform(df)
        .select('v');
    return [await assemble('keep').show(20, false), await assemble('skip').show(20, false)];
  },
  StandardScaler: {
    settings: SMALL_SPLITS,
    run: async (api) => {
      const df = await prepared(api);
      const scaler = new api.ml.StandardScaler({ inputCol: 'features', outputCol: 'scaled' });
      const [plain, centred] = [await scaler.fit(df), await scaler.setWithMean(true).fit(df)];
      return [
        plain.mean,
        plain.std,
        plain.transform(df).select('scaled').limit(2),
        centred.transform(df).select('scaled').limit(2),
      ];
    },
  },
  Correlation: {
    settings: SMALL_SPLITS,
    run: async (api) => {
      const df = await prepared(api, [
        'Age',
        'Feedback_Score',
        'Satisfaction_Score',
        'Time_Spent_on_Site',
      ]);
      return [
        await api.ml.Correlation.corr(df, 'features'),
        await api.ml.Correlation.corr(df, 'features', 'spearman'),
      ];
    },
  },
  'logistic regression': logistic({}),
  'logistic regression stopped early': { settings: SMALL_SPLITS, run: logistic({ maxIter: 3 }) },
  'logistic regression with L2, weights and a threshold': logistic({
    regParam: 0.05,
    weightCol: 'weight',
    threshold: 0.2,
  }),
  'logistic regression with no intercept or standardization': logistic({
    regParam: 0.1,
    fitIntercept: false,
    standardization: false,
    maxIter: 10,
  }),
  'logistic regression with an elastic net': logistic({
    regParam: 0.03,
    elasticNetParam: 0.8,
    maxIter: 10,
  }),
  'logistic regression with L1, to convergence': {
    tolerance: 1e-7,
    run: logistic({ regParam: 0.01, elasticNetParam: 1 }),
  },
  'multinomial logistic regression': logistic({ labelCol: 'feedback' }, BY_FEEDBACK),
  'multinomial logistic regression with a penalty and weights': logistic(
    { labelCol: 'feedback', regParam: 0.02, elasticNetParam: 0.3, weightCol: 'weight', maxIter: 8 },
    BY_FEEDBACK,
  ),
  'softmax over two classes': logistic({ family: 'multinomial', maxIter: 5 }),
  'decision tree': tree({}),
  'decision tree with entropy and limits': tree(
    { impurity: 'entropy', minInstancesPerNode: 40, minInfoGain: 0.01, maxBins: 9 },
    [...NUMBERS, 'kind_index'],
  ),
  'decision tree on categories alone': tree({ maxDepth: 5 }, ['feedback', 'place', 'kind_index']),
  'multiclass decision tree with subsets of categories': tree(
    { labelCol: 'feedback', maxDepth: 3 },
    ['place', 'kind_index', 'label'],
  ),
  'decision tree of depth 0': tree({ maxDepth: 0 }),
  'decision tree with sampled thresholds': async ({ spark, F, ml }) => {
    const results = [];
    for (const rows of [20_000, 40_000]) {
      const noise = (salt) => F.hash('id', F.lit(salt)).mod(1000).div(7);
      const df = spark
        .range(0, rows, 1, 3)
        .select(
          noise(1).alias('a'),
          noise(2).alias('b'),
          noise(1).plus(noise(2)).gt(noise(3)).cast('int').alias('label'),
        );
      const assembled = new ml.VectorAssembler({
        inputCols: ['a', 'b'],
        outputCol: 'features',
      }).transform(df);
      results.push(
        (await new ml.DecisionTreeClassifier({ seed: 5, maxDepth: 3 }).fit(assembled))
          .toDebugString,
      );
    }
    return results;
  },
  'random forest': forest({}),
  'random forest over several partitions': { settings: SMALL_SPLITS, run: forest({ maxDepth: 7 }) },
  'random forest of 60 trees': forest({ numTrees: 60, maxDepth: 3, subsamplingRate: 0.6 }),
  'random forest of three trees, not bootstrapped': forest({
    numTrees: 3,
    bootstrap: false,
    subsamplingRate: 0.5,
    featureSubsetStrategy: '0.5',
  }),
  'multiclass random forest': forest({
    labelCol: 'kind_index',
    numTrees: 5,
    maxDepth: 3,
    featureSubsetStrategy: 'log2',
  }),
  'multiclass evaluator': async (api) => {
    const df = (await prepared(api)).withColumn(
      'prediction',
      api.F.col('Satisfaction_Score').mod(4).cast('double'),
    );
    const results = {};
    for (const metricName of [
      'f1',
      'accuracy',
      'weightedPrecision',
      'weightedRecall',
      'weightedFalsePositiveRate',
      'weightedFMeasure',
      'precisionByLabel',
      'recallByLabel',
      'fMeasureByLabel',
      'falsePositiveRateByLabel',
      'hammingLoss',
    ]) {
      const evaluator = new api.ml.MulticlassClassificationEvaluator({
        labelCol: 'feedback',
        metricName,
        metricLabel: 2,
        beta: 0.5,
      });
      results[metricName] = [
        await evaluator.evaluate(df),
        await evaluator.setWeightCol('weight').evaluate(df),
      ];
    }
    return results;
  },
  'binary evaluator': async (api) => {
    const df = await prepared(api);
    const scored = (await new api.ml.LogisticRegression({ maxIter: 4 }).fit(df))
      .transform(df)
      .withColumn('tied', api.F.col('Num_Interactions').cast('double'));
    const results = [];
    for (const params of [
      {},
      { numBins: 20 },
      { rawPredictionCol: 'tied' },
      { weightCol: 'weight' },
    ]) {
      for (const metricName of ['areaUnderROC', 'areaUnderPR'])
        results.push(
          await new api.ml.BinaryClassificationEvaluator({ ...params, metricName }).evaluate(
            scored,
          ),
        );
    }
    return results;
  },
};

export const failing = {
  'a null feature': ({ spark, ml }) =>
    new ml.VectorAssembler({ inputCols: ['age'], outputCol: 'v' }).transform(people(spark)),
  'an unseen label': async ({ spark, ml }) =>
    (
      await new ml.StringIndexer({ inputCol: 'id', outputCol: 'index' }).fit(people(spark).limit(2))
    ).transform(people(spark)),
  'more categories than bins': tree({ maxBins: 4 }, ['kind_index']),
};
