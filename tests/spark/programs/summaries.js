import { NUMBERS, prepared, RATINGS, SMALL_SPLITS } from '../tables.js';

const members = (summary, names) => Promise.all(names.split(' ').map((name) => summary[name]));

const QUALITY =
  'numInstances degreesOfFreedom meanSquaredError rootMeanSquaredError meanAbsoluteError explainedVariance r2 r2adj devianceResiduals';
const SIGNIFICANCE = 'coefficientStandardErrors tValues pValues';
const CLASSES =
  'labels accuracy precisionByLabel recallByLabel truePositiveRateByLabel falsePositiveRateByLabel weightedPrecision weightedRecall weightedTruePositiveRate weightedFalsePositiveRate';
const CURVES = 'areaUnderROC roc pr fMeasureByThreshold precisionByThreshold recallByThreshold';

const regression = (params, names) => ({
  settings: SMALL_SPLITS,
  run: async (api) => {
    const df = await prepared(api, ['Age', 'Num_Interactions', 'Feedback_Score', 'gender_index']);
    const labelCol = 'Satisfaction_Score';
    const model = await new api.ml.LinearRegression({ labelCol, ...params }).fit(df);
    const young = await model.evaluate(df.filter('Age < 30'));
    return [
      model.hasSummary,
      await members(model.summary, names),
      model.summary.residuals.limit(3),
      await members(young, QUALITY),
      young.predictions.select('prediction').limit(3),
    ];
  },
});

const classification = (kind, params, names) => async (api) => {
  const df = await prepared(api, ['Feedback_Score', 'gender_index']);
  const model = await new api.ml[kind](params).fit(df);
  const young = await model.evaluate(df.filter('Age < 30'));
  return [
    await members(model.summary, names),
    await model.summary.fMeasureByLabel(),
    await model.summary.weightedFMeasure(0.5),
    await members(young, CLASSES),
  ];
};

const weighted = (kind, params) => ({
  settings: SMALL_SPLITS,
  run: async (api) => {
    const df = await prepared(api);
    const all = { weightCol: 'weight', seed: 3, maxDepth: 3, minInstancesPerNode: 20, ...params };
    const model = await new api.ml[kind](all).fit(df);
    return [model.featureImportances, model.transform(df).agg(api.F.sum('prediction'))];
  },
});

const cosine = (initMode) => ({
  settings: SMALL_SPLITS,
  run: async (api) => {
    const df = await prepared(api, NUMBERS);
    const distanceMeasure = 'cosine';
    const model = await new api.ml.KMeans({ k: 4, seed: 5, initMode, distanceMeasure }).fit(df);
    return [
      model.clusterCenters(),
      await members(model.summary, 'k numIter trainingCost clusterSizes predictionCol'),
      model.summary.cluster.limit(5),
      await new api.ml.ClusteringEvaluator({ distanceMeasure }).evaluate(model.summary.predictions),
    ];
  },
});

const nonnegative = (implicitPrefs) => ({
  tolerance: 2e-4,
  run: async ({ ml, sample }) => {
    const df = (await sample(RATINGS)).filter('userId < 40');
    const columns = { userCol: 'userId', itemCol: 'movieId' };
    const params = { rank: 4, maxIter: 3, seed: 7, nonnegative: true, implicitPrefs };
    const model = await new ml.ALS({ ...columns, ...params }).fit(df);
    return model.userFactors.orderBy('id').limit(6);
  },
});

export const ordered = {
  'a regression': regression({}, `${QUALITY} ${SIGNIFICANCE}`),
  'a weighted ridge regression': regression(
    { weightCol: 'weight', regParam: 0.3, standardization: false },
    `${QUALITY} ${SIGNIFICANCE}`,
  ),
  'a regression through the origin': regression(
    { fitIntercept: false },
    `${QUALITY} ${SIGNIFICANCE}`,
  ),
  'a weighted logistic regression': classification(
    'LogisticRegression',
    { weightCol: 'weight', maxIter: 5 },
    `${CLASSES} ${CURVES} scoreCol`,
  ),
  'a multinomial regression': classification(
    'LogisticRegression',
    { labelCol: 'place', maxIter: 5 },
    CLASSES,
  ),
  'a support vector machine': classification(
    'LinearSVC',
    { maxIter: 3 },
    `${CLASSES} areaUnderROC scoreCol recallByThreshold`,
  ),
  'a forest': classification(
    'RandomForestClassifier',
    { numTrees: 3, seed: 1 },
    `${CLASSES} areaUnderROC roc objectiveHistory totalIterations`,
  ),
  'a long curve is thinned': async ({ spark, F, ml }) => {
    const rows = spark
      .range(0, 2503, 1, 1)
      .selectExpr('id', 'cast(id % 7 * 400 < id AS double) label');
    const df = new ml.VectorAssembler({ inputCols: ['id'], outputCol: 'features' }).transform(rows);
    const { summary } = await new ml.LogisticRegression({ maxIter: 2 }).fit(df);
    return [summary.pr.agg(F.count('*'), F.sum('precision')), summary.recallByThreshold.limit(2)];
  },
  'a weighted r2': async (api) => {
    const df = await prepared(api);
    const params = { labelCol: 'Age', predictionCol: 'Time_Spent_on_Site', weightCol: 'weight' };
    return new api.ml.RegressionEvaluator({ ...params, metricName: 'r2' }).evaluate(df);
  },
  'a weighted tree': weighted('DecisionTreeClassifier', { labelCol: 'place' }),
  'a weighted forest': weighted('RandomForestClassifier', { numTrees: 4, maxBins: 8 }),
  'a weighted regression forest': weighted('RandomForestRegressor', { numTrees: 4 }),
  'weighted boosting': weighted('GBTRegressor', { maxIter: 3, subsamplingRate: 0.8 }),
  'cosine k-means': cosine('k-means||'),
  'cosine k-means from a random start': cosine('random'),
  'nonnegative ALS': nonnegative(false),
  'nonnegative implicit ALS': nonnegative(true),
  'the models that a tuner tried': async (api) => {
    const { ml } = api;
    const df = await prepared(api, NUMBERS);
    const estimator = new ml.LinearRegression();
    const search = {
      estimator,
      estimatorParamMaps: new ml.ParamGridBuilder().addGrid(estimator.regParam, [0.1, 0.5]).build(),
      evaluator: new ml.RegressionEvaluator(),
      seed: 2,
      collectSubModels: true,
    };
    const crossed = await new ml.CrossValidator({ ...search, numFolds: 2 }).fit(df);
    const split = await new ml.TrainValidationSplit(search).fit(df);
    return [crossed.subModels[1][0].coefficients, split.subModels[1].coefficients];
  },
};

export const failing = {
  'a lasso has no p-values': regression({ regParam: 0.1, elasticNetParam: 1 }, 'pValues'),
  'three classes have no curve': classification('LogisticRegression', { labelCol: 'place' }, 'roc'),
};
