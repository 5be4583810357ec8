import { people, prepared, SMALL_SPLITS } from '../tables.js';

const from = (inputCol, params) => ({ inputCol, outputCol: 'out', ...params });

/** `v` has dense rows and sparse ones, and `hot` is stored sparse. */
async function vectors({ spark, ml }) {
  const rows = spark
    .range(0, 12, 1, 2)
    .selectExpr(
      'id',
      'cast(id % 3 - 1 AS double) a',
      'if(id % 4 = 0, id * -2.5D, 0) b',
      'if(id % 2 = 0, 0, id) c',
      'if(id = 5, 40.5D, 0) d',
      'cast(id % 2 AS double) label',
      'id % 4 kind',
    );
  const stages = [
    new ml.VectorAssembler({ inputCols: ['a', 'b', 'c', 'd'], outputCol: 'v' }),
    new ml.OneHotEncoder({ inputCol: 'kind', outputCol: 'code' }),
    new ml.VectorAssembler({ inputCols: ['b', 'code', 'a'], outputCol: 'hot' }),
  ];
  return (await new ml.Pipeline({ stages }).fit(rows)).transform(rows);
}

/** As text, which tells sparse from dense. */
const shown = (df) => df.select('out').show(12, false);

const ofBoth = (make) => async (api) => {
  const df = await vectors(api);
  const results = [];
  for (const name of ['v', 'hot'])
    results.push(await shown((await make(api.ml, name, df)).transform(df)));
  return results;
};

const formula = (text, params) => async (api) => {
  const df = people(api.spark)
    .dropna()
    .selectExpr('id', 'city', 'age', 'active', "if(id > 2, 'x', 'y') kind");
  return (await new api.ml.RFormula({ formula: text, ...params }).fit(df)).transform(df);
};

const CATEGORIES = ['Feedback_Score', 'Satisfaction_Score', 'gender_index', 'place', 'kind', 'Age'];

export const ordered = {
  'Binarizer of doubles': ({ spark, ml }) => {
    const rows = [
      [1, NaN],
      [null, 2.5],
      [-1, 2],
    ];
    const params = { inputCols: ['x', 'y'], outputCols: ['p', 'q'], thresholds: [0, 2] };
    return new ml.Binarizer(params).transform(spark.createDataFrame(rows, 'x double, y double'));
  },
  'Binarizer of vectors': ofBoth((ml, name) => new ml.Binarizer(from(name, { threshold: 0.5 }))),
  'Binarizer below 0': ofBoth((ml, name) => new ml.Binarizer(from(name, { threshold: -1 }))),
  MaxAbsScaler: ofBoth((ml, name, df) => new ml.MaxAbsScaler(from(name)).fit(df)),
  PolynomialExpansion: ofBoth((ml, name) => new ml.PolynomialExpansion(from(name, { degree: 3 }))),
  VectorSlicer: ofBoth(
    (ml, name) => new ml.VectorSlicer(from(name, { indices: [3, 2], names: ['b'] })),
  ),
  Interaction: ofBoth(
    (ml, name) => new ml.Interaction({ inputCols: ['c', name, 'code'], outputCol: 'out' }),
  ),
  ...Object.fromEntries(
    ['keep', 'skip'].map((handleInvalid) => [
      `VectorIndexer with ${handleInvalid}`,
      async (api) => {
        const df = await vectors(api);
        const indexer = new api.ml.VectorIndexer(from('v', { maxCategories: 3, handleInvalid }));
        const model = await indexer.fit(df.filter('id < 8'));
        return [model.numFeatures, model.transform(df).select('id', 'out')];
      },
    ]),
  ),
  'a tree takes what VectorIndexer found as categories': async (api) => {
    const df = await prepared(api, CATEGORIES);
    const stages = [
      new api.ml.VectorIndexer(from('features', { maxCategories: 9 })),
      new api.ml.DecisionTreeClassifier({ featuresCol: 'out', maxDepth: 3 }),
    ];
    return (await new api.ml.Pipeline({ stages }).fit(df)).stages[1].toDebugString;
  },
  QuantileDiscretizer: {
    settings: SMALL_SPLITS,
    run: async (api) => {
      const df = await prepared(api);
      const one = await new api.ml.QuantileDiscretizer(from('Age', { numBuckets: 5 })).fit(df);
      const many = await new api.ml.QuantileDiscretizer({
        inputCols: ['Time_Spent_on_Site', 'Feedback_Score'],
        outputCols: ['x', 'y'],
        numBucketsArray: [7, 20],
        relativeError: 0.01,
      }).fit(df);
      return [one.getSplits(), many.getSplitsArray(), many.transform(df).select('x', 'y').limit(4)];
    },
  },
  'ChiSquareTest and ChiSqSelector': {
    settings: SMALL_SPLITS,
    run: async (api) => {
      const { ml } = api;
      const df = await prepared(api, CATEGORIES);
      const results = [
        await ml.ChiSquareTest.test(df, 'features', 'label'),
        (await ml.ChiSquareTest.test(df, 'features', 'place', true)).orderBy('featureIndex'),
      ];
      const params = {
        outputCol: 'out',
        numTopFeatures: 2,
        percentile: 0.6,
        fpr: 0.5,
        fdr: 0.9,
        fwe: 0.3,
      };
      for (const selectorType of ['numTopFeatures', 'percentile', 'fpr', 'fdr', 'fwe']) {
        const model = await new ml.ChiSqSelector({ ...params, selectorType }).fit(df);
        results.push(model.selectedFeatures, model.transform(df).select('out').limit(2));
      }
      return results;
    },
  },
  'ChiSquareTest of sparse rows': async (api) =>
    (await api.ml.ChiSquareTest.test(await vectors(api), 'hot', 'label', true)).orderBy(
      'featureIndex',
    ),
  ...Object.fromEntries(
    [
      'age ~ .',
      'kind ~ . - id',
      'active ~ city + kind - 1',
      'id ~ 0 + age * city',
      'id ~ (age + city + kind)^2 - city:age',
    ].map((text) => [`RFormula ${text}`, formula(text)]),
  ),
  'RFormula with options': formula('age ~ city', {
    forceIndexLabel: true,
    stringIndexerOrderType: 'alphabetDesc',
    handleInvalid: 'keep',
  }),
  OneVsRest: async (api) => {
    const df = await prepared(api, ['Age', 'Feedback_Score']);
    const classifier = new api.ml.LogisticRegression({ maxIter: 4 });
    const params = { classifier, labelCol: 'place', weightCol: 'weight' };
    const model = await new api.ml.OneVsRest(params).fit(df);
    return [model.models[1].coefficients, model.transform(df).limit(3)];
  },
};

export const failing = {
  'Binarizer of whole numbers': ({ spark, ml }) =>
    new ml.Binarizer(from('id')).transform(spark.range(2)),
  'an unseen category': async (api) => {
    const df = await vectors(api);
    return (await new api.ml.VectorIndexer(from('v')).fit(df.filter('id < 8'))).transform(df);
  },
  'a formula with no ~': formula('age + id'),
  'a formula with an unknown column': formula('age ~ height'),
};
