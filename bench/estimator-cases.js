/**
 * Each is fitted by Percik and by PySpark: a class, the table that it is fitted on, its parameters,
 * and a figure of the model on which both must agree. estimators-page.js and estimators.py
 * each make the tables and the figures. A `classifier` is a class and its parameters.
 */
export const CASES = [
  ['BisectingKMeans', 'dense', { k: 8, seed: 1 }, 'trainingCost'],
  ['GaussianMixture', 'dense', { k: 8, maxIter: 20, tol: 0, seed: 1 }, 'logLikelihood'],
  [
    'MultilayerPerceptronClassifier',
    'dense',
    { layers: [16, 16, 8, 2], maxIter: 40, seed: 1 },
    'accuracy',
  ],
  ['OneVsRest', 'categories', { classifier: ['LogisticRegression', { maxIter: 20 }] }, 'accuracy'],
  ['ChiSqSelector', 'categories', { numTopFeatures: 4, outputCol: 'out' }, 'secondPosition'],
  ['VectorIndexer', 'categories', { inputCol: 'features', outputCol: 'out' }, 'secondPosition'],
  [
    'RFormula',
    'categories',
    { formula: 'label ~ shade + tint * x2', featuresCol: 'out' },
    'secondPosition',
  ],
  ['MaxAbsScaler', 'dense', { inputCol: 'features', outputCol: 'out' }, 'secondPosition'],
  ['RobustScaler', 'dense', { inputCol: 'features', outputCol: 'out' }, 'positions'],
  [
    'QuantileDiscretizer',
    'dense',
    { inputCols: ['x0', 'x1', 'x2', 'x3'], outputCols: ['a', 'b', 'c', 'd'], numBuckets: 10 },
    'splits',
  ],
  ['FPGrowth', 'baskets', { minSupport: 0.001 }, 'itemsets'],
  ['LDA', 'documents', { k: 10, seed: 1 }, 'logPerplexity'],
  ['Word2Vec', 'documents', { inputCol: 'words', outputCol: 'meaning', seed: 1 }, 'words'],
].map(([kind, table, params, figure]) => ({ kind, table, params, figure }));
