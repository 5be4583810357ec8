import { CLEANING_STEPS } from '../../jobs/sentiment/presets.ts';
import type { CleaningStep } from '../../jobs/sentiment/presets.ts';
import { parseReplacements } from '../../jobs/sentiment/survey.ts';
import type { SentimentSettings, SentimentSurvey } from '../../jobs/sentiment/survey.ts';
import type { Cell } from '../cells.ts';
import { literal, step } from './writing.ts';

const CLASSIC_FEATURES = [
  `new ml.HashingTF({ inputCol: 'words', outputCol: 'counts' })`,
  `new ml.IDF({ inputCol: 'counts', outputCol: 'features' })`,
];

const TUNED_FEATURES = [
  `new ml.NGram({ inputCol: 'words', outputCol: 'pairs' })`,
  `new ml.HashingTF({ inputCol: 'words', outputCol: 'wordCounts' })`,
  `new ml.HashingTF({ inputCol: 'pairs', outputCol: 'pairCounts' })`,
  `new ml.VectorAssembler({ inputCols: ['wordCounts', 'pairCounts'], outputCol: 'rawCounts' })`,
  `new ml.SublinearTF({ inputCol: 'rawCounts', outputCol: 'counts' })`,
  `new ml.IDF({ inputCol: 'counts', outputCol: 'weighted', minDocFreq: 2 })`,
  `new ml.Normalizer({ inputCol: 'weighted', outputCol: 'features' })`,
];

export function sentimentSteps(settings: SentimentSettings, { labels }: SentimentSurvey): Cell[] {
  const {
    text,
    rating,
    neutral,
    positive,
    negative,
    preset,
    cleaning,
    replacements,
    stopWords,
    seed,
  } = settings;
  const isTuned = preset === 'tuned';
  const [isGood, isBad] = labels
    ? [positive, negative].map((side) =>
        side.length > 0 ? `rating.isin(${literal(side)})` : 'F.lit(false)',
      )
    : [`rating.gt(${literal(neutral)})`, `rating.lt(${literal(neutral)})`];
  const switches = Object.keys(CLEANING_STEPS).map(
    (name) => `  ${name}: ${cleaning.includes(name as CleaningStep)},`,
  );
  const stages = [
    'cleaner',
    `new ml.RegexTokenizer({ inputCol: 'clean', outputCol: 'tokens', toLowercase: false })`,
    `new ml.StopWordsRemover({ inputCol: 'tokens', outputCol: 'words', stopWords })`,
    ...(isTuned ? TUNED_FEATURES : CLASSIC_FEATURES),
  ];
  return [
    ...step(
      'Call each review positive (1) or negative (0), and set 30% aside for testing.',
      `const rating = table.col(${literal(rating)}).cast('${labels ? 'string' : 'double'}');`,
      `const label = F.when(${isGood}, 1).when(${isBad}, 0);`,
      `const reviews = table.select(table.col(${literal(text)}).alias('text'), label.alias('label')).dropna();`,
      `const [train, test] = reviews.randomSplit([0.7, 0.3], ${literal(seed)});`,
      `reviews.groupBy('label').count();`,
    ),
    ...step(
      'Clean the text.',
      `const cleaner = new ml.TextCleaner({\n  inputCol: 'text',\n  outputCol: 'clean',`,
      ...switches,
      replacements === null ? '' : `  replacements: ${literal(parseReplacements(replacements))},`,
      `});`,
      `cleaner.transform(train).select('clean', 'text').limit(5);`,
    ),
    ...step(
      'Cut it into words, count them, and weigh each by how rare it is.',
      `const stopWords = ${stopWords === 'none' ? '[]' : `ml.StopWordsRemover.loadDefaultStopWords(${literal(stopWords)})`};`,
      `const weighing = await new ml.Pipeline({\n  stages: [\n${stages.map((stage) => `    ${stage},\n`).join('')}  ],\n}).fit(train);`,
      `const [training, testing] = [train, test].map((rows) => weighing.transform(rows).select('label', 'features').cache());`,
    ),
    ...step(
      `Train three models, and score them on the test rows.${isTuned ? ' The job also balances the classes, and chooses the penalty on validation rows.' : ''}`,
      `const linear = ${isTuned ? '{ standardization: false, regParam: 0.03 / (await training.count()) }' : '{ maxIter: 10, regParam: 0.01 }'};`,
      `const learners = [new ml.LogisticRegression(linear), new ml.NaiveBayes(), new ml.LinearSVC(linear)];`,
      `const scores = [];`,
      `for (const learner of learners) {`,
      `  const predictions = (await learner.fit(training)).transform(testing);`,
      `  scores.push({ model: learner.kind, f1: await new ml.MulticlassClassificationEvaluator().evaluate(predictions) });`,
      `}`,
      `chart.bar(scores, { title: 'Weighted F1 on the test rows' });`,
    ),
  ];
}
