import { REVIEWS, SMALL_SPLITS } from '../tables.js';

const sentences = (spark) =>
  spark.createDataFrame(
    [
      'Hello big  World ',
      ' leading\ttab\nline',
      '',
      '   ',
      'ΟΔΟΣ İx straße 😀 a\u00a0b',
      "I'm not THE one, the one",
      'a,b,,c,',
      'x<y> b b b',
    ].map((text, id) => [id, text]),
    'id int, text string',
  );

const IN_OUT = { inputCol: 'text', outputCol: 'words' };
const tokenized = ({ spark, ml }) =>
  new ml.RegexTokenizer({ ...IN_OUT, toLowercase: false }).transform(sentences(spark));

/** Hashed TF-IDF of the sample's reviews, which are sparse. */
async function reviewFeatures({ F, ml, sample }, hashing = {}) {
  const reviews = (await sample(REVIEWS))
    .dropna()
    .withColumn('label', F.col('Score').gt(3).cast('double'))
    .withColumn('stars', F.col('Score').minus(1).cast('double'))
    .withColumn('weight', F.col('Id').mod(3).plus(0.5));
  const stages = [
    new ml.RegexTokenizer({ inputCol: 'Text', outputCol: 'words', pattern: '[^a-z]+' }),
    new ml.HashingTF({ inputCol: 'words', outputCol: 'counts', ...hashing }),
    new ml.IDF({ inputCol: 'counts', outputCol: 'features' }),
  ];
  return (await new ml.Pipeline({ stages }).fit(reviews)).transform(reviews);
}

const onReviews = (name, params, columns, hashing) => ({
  settings: SMALL_SPLITS,
  run: async (api) => {
    const df = await reviewFeatures(api, hashing);
    const scored = (await new api.ml[name](params).fit(df)).transform(df);
    return [scored.select(columns).limit(4), scored.agg(api.F.sum('prediction'))];
  },
});

const SCORES = ['rawPrediction', 'probability'];

export const ordered = {
  Tokenizer: ({ spark, ml }) =>
    new ml.Tokenizer(IN_OUT).transform(sentences(spark)).select('words'),
  RegexTokenizer: ({ spark, ml }) =>
    [
      {},
      { minTokenLength: 3 },
      { minTokenLength: 0 },
      { pattern: '(,)|\\s', minTokenLength: 0 },
      { pattern: '\\w+', gaps: false, toLowercase: false },
      { pattern: '(?=b)' },
    ].map((params) =>
      new ml.RegexTokenizer({ ...IN_OUT, ...params }).transform(sentences(spark)).select('words'),
    ),
  StopWordsRemover: (api) => [
    api.ml.StopWordsRemover.loadDefaultStopWords('english'),
    ...[{}, { caseSensitive: true }, { stopWords: ['B', 'hello'] }].map((params) =>
      new api.ml.StopWordsRemover({ inputCol: 'words', outputCol: 'kept', ...params })
        .transform(tokenized(api))
        .select('kept'),
    ),
  ],
  NGram: (api) =>
    [1, 2, 4].map((n) =>
      new api.ml.NGram({ inputCol: 'words', outputCol: 'runs', n })
        .transform(tokenized(api))
        .select('runs'),
    ),
  HashingTF: async (api) => {
    const shown = (params) =>
      new api.ml.HashingTF({ inputCol: 'words', outputCol: 'counts', ...params })
        .transform(tokenized(api))
        .select('counts')
        .show(20, false);
    return [
      await shown({}),
      await shown({ numFeatures: 5, binary: true }),
      new api.ml.HashingTF().indexOf('straße'),
    ];
  },
  CountVectorizer: async ({ spark, ml }) => {
    const df = spark.createDataFrame(
      [['a a a a b c'], ['a b b d'], ['a b c c'], ['d e']].map(([text]) => [text.split(' ')]),
      'words array<string>',
    );
    const results = [];
    for (const params of [
      {},
      { minDF: 2, vocabSize: 3, minTF: 2 },
      { maxDF: 0.5, minTF: 0.3, binary: true },
    ]) {
      const model = await new ml.CountVectorizer({
        inputCol: 'words',
        outputCol: 'counts',
        ...params,
      }).fit(df);
      results.push(model.vocabulary, await model.transform(df).select('counts').show(20, false));
    }
    return results;
  },
  IDF: {
    settings: SMALL_SPLITS,
    run: async (api) => {
      const df = await reviewFeatures(api, { numFeatures: 40 });
      const model = await new api.ml.IDF({
        inputCol: 'counts',
        outputCol: 'weighed',
        minDocFreq: 500,
      }).fit(df);
      return [
        model.idf,
        model.docFreq,
        model.numDocs,
        model.transform(df).select('weighed').limit(2),
      ];
    },
  },
  'multinomial naive Bayes on 2^18 features': onReviews('NaiveBayes', {}, SCORES),
  'naive Bayes with five classes, weights and smoothing': onReviews(
    'NaiveBayes',
    { labelCol: 'stars', weightCol: 'weight', smoothing: 0.2 },
    SCORES,
  ),
  'Bernoulli naive Bayes': onReviews(
    'NaiveBayes',
    { modelType: 'bernoulli', featuresCol: 'counts' },
    SCORES,
    { binary: true, numFeatures: 999 },
  ),
  'Gaussian naive Bayes on sparse rows': onReviews(
    'NaiveBayes',
    { modelType: 'gaussian' },
    SCORES,
    { numFeatures: 30 },
  ),
  'logistic regression on 2^18 features': onReviews(
    'LogisticRegression',
    { maxIter: 10, regParam: 0.01 },
    SCORES,
  ),
  'softmax on sparse rows, with an elastic net': onReviews(
    'LogisticRegression',
    { labelCol: 'stars', maxIter: 6, regParam: 0.01, elasticNetParam: 0.5, weightCol: 'weight' },
    SCORES,
  ),
  'a linear SVM on 2^18 features': onReviews('LinearSVC', { maxIter: 10, regParam: 0.01 }, [
    'rawPrediction',
  ]),
  'linear regression on 2^18 features': onReviews(
    'LinearRegression',
    { labelCol: 'stars', maxIter: 10, regParam: 0.05 },
    ['prediction'],
  ),
  'the normal equations on sparse rows': onReviews(
    'LinearRegression',
    { labelCol: 'stars', regParam: 0.05 },
    ['prediction'],
    { numFeatures: 500 },
  ),
  'a forest on sparse rows': onReviews('RandomForestClassifier', { numTrees: 3, seed: 1 }, SCORES, {
    numFeatures: 500,
  }),
  'PCA on wide sparse rows': {
    settings: SMALL_SPLITS,
    tolerance: 1e-8,
    run: async (api) => {
      const df = await reviewFeatures(api, { numFeatures: 700 });
      return (await new api.ml.PCA({ inputCol: 'features', outputCol: 'projected', k: 4 }).fit(df))
        .explainedVariance;
    },
  },
};
