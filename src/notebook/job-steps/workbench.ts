import type { ToolSettings } from '../../jobs/workbench/tool.ts';
import type { Cell } from '../cells.ts';
import { literal, step } from './writing.ts';

type Steps = (settings: ToolSettings) => Cell[];

/** Defines `rows`, the table with `features`. */
function assembling({ features, blanks }: ToolSettings): Cell[] {
  const filled = {
    drop: 'table',
    zero: 'table.fillna(0, inputCols)',
    mean: '(await new ml.Imputer({ inputCols, outputCols }).fit(table)).transform(table)',
  };
  return step(
    'Put the chosen columns in one vector.',
    `const inputCols = ${literal(features)};`,
    blanks === 'mean' ? 'const outputCols = inputCols.map((name) => `${name} filled`);' : '',
    `const assembler = new ml.VectorAssembler({ inputCols${blanks === 'mean' ? ': outputCols' : ''}, outputCol: '_features', handleInvalid: 'skip' });`,
    `const rows = assembler.transform(${filled[blanks]}).cache();`,
    `rows.limit(5);`,
  );
}

const featuresCol = '_features';

export const TOOL_STEPS: Readonly<Record<string, Steps>> = {
  'naive-bayes': ({ params: { testShare, seed, ...params }, ...settings }) => [
    ...assembling({ ...settings, params }),
    ...step(
      'Number the classes, train on some rows, and test on the others.',
      `const named = rows.select('_features', rows.col(${literal(settings.columns.label)}).cast('string').alias('answer')).dropna();`,
      `const indexer = await new ml.StringIndexer({ inputCol: 'answer', outputCol: 'label', stringOrderType: 'alphabetAsc' }).fit(named);`,
      `const [train, test] = indexer.transform(named).randomSplit([1 - ${literal(testShare)}, ${literal(testShare)}], ${literal(seed)});`,
      `const model = await new ml.NaiveBayes(${literal({ ...params, featuresCol })}).fit(train);`,
      `await new ml.MulticlassClassificationEvaluator({ metricName: 'accuracy' }).evaluate(model.transform(test));`,
    ),
  ],
  kmeans: ({ params: { restarts, seed, ...params }, ...settings }) => [
    ...assembling({ ...settings, params }),
    ...step(
      'Start k-means several times, and keep the run whose rows lie closest to their centres.',
      `const models = [];`,
      `for (let start = 0; start < ${literal(restarts)}; start++)`,
      `  models.push(await new ml.KMeans({ ...${literal({ ...params, featuresCol })}, seed: ${literal(seed)} + start }).fit(rows));`,
      `const [model] = models.toSorted((a, b) => a.summary.trainingCost - b.summary.trainingCost);`,
      `spark.createDataFrame(model.clusterCenters().map((centre, i) => ({ rows: model.summary.clusterSizes[i], centre: [...centre] })));`,
    ),
  ],
  statistics: (settings) => [
    ...assembling(settings),
    ...step(
      'Each statistic is a vector, with an entry for each column.',
      `const summary = ml.Summarizer.metrics('count', 'mean', 'variance', 'min', 'max', 'numNonZeros').summary(F.col('_features'));`,
      `(await rows.select(summary.alias('summary')).first()).summary;`,
    ),
  ],
  pca: (settings) => [
    ...assembling(settings),
    ...step(
      'Find the directions in which the rows vary most, and project the rows on them.',
      `const model = await new ml.Pipeline({\n  stages: [`,
      settings.params.standardize
        ? `    new ml.StandardScaler({ inputCol: '_features', outputCol: '_scaled' }),`
        : '',
      `    new ml.PCA(${literal({ k: settings.params.k, inputCol: settings.params.standardize ? '_scaled' : featuresCol, outputCol: '_projection' })}),`,
      `  ],\n}).fit(rows);`,
      `print('Explained variance:', model.stages.at(-1).explainedVariance);`,
      `const component = (i) => F.col('_projection').getItem(i).alias(\`Component \${i + 1}\`);`,
      `chart.scatter(model.transform(rows).select(component(0), component(${Number(settings.params.k) > 1 ? 1 : 0})));`,
    ),
  ],
  als: ({ columns: { user, item, rating }, params: { testShare, ...params } }) => [
    ...step(
      'ALS knows users and items by number, so number them.',
      `const named = table\n  .select(`,
      `    table.col(${literal(user)}).cast('string').alias('userName'),`,
      `    table.col(${literal(item)}).cast('string').alias('itemName'),`,
      `    table.col(${literal(rating)}).cast('double').alias('rating'),\n  )\n  .dropna();`,
      `const indexer = new ml.StringIndexer({ inputCols: ['userName', 'itemName'], outputCols: ['user', 'item'] });`,
      `const ratings = (await indexer.fit(named)).transform(named).cache();`,
    ),
    ...step(
      'Train on some ratings, and measure the error on the others.',
      `const [train, test] = ratings.randomSplit([1 - ${literal(testShare)}, ${literal(testShare)}], ${literal(params.seed)});`,
      `const model = await new ml.ALS(${literal({ ...params, coldStartStrategy: 'drop' })}).fit(train);`,
      `await new ml.RegressionEvaluator({ labelCol: 'rating', metricName: 'mse' }).evaluate(model.transform(test));`,
    ),
    ...step('The three best items for each user.', `model.recommendForAllUsers(3);`),
  ],
  'tf-idf': ({ columns: { text }, params: { numFeatures, minDocFreq, n } }) =>
    step(
      'Cut each document into words, count them, and weigh each by how few documents have it.',
      `const documents = table.select(table.col(${literal(text)}).cast('string').alias('text'));`,
      `const model = await new ml.Pipeline({\n  stages: [`,
      `    new ml.RegexTokenizer({ inputCol: 'text', outputCol: 'words', gaps: false, pattern: ${literal("[\\p{L}\\p{M}\\p{N}]+(?:'\\p{L}+)?")} }),`,
      `    new ml.HashingTF(${literal({ inputCol: 'words', outputCol: 'counts', numFeatures })}),`,
      `    new ml.IDF(${literal({ inputCol: 'counts', outputCol: 'vector', minDocFreq })}),`,
      `    new ml.TopTerms(${literal({ inputCol: 'words', featuresCol: 'vector', outputCol: 'terms', n })}),`,
      `  ],\n}).fit(documents);`,
      `model.transform(documents).select('terms', 'text');`,
    ),
};
