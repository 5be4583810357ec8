import { sideBySide } from '../../common/side-by-side.ts';
import { functions as F, ml } from '../../index.ts';
import type { DataFrame } from '../../index.ts';
import { smallTable, withCache } from '../job.ts';
import type { Job, Keep, RowLoss, RunOptions, SmallTable } from '../job.ts';
import { metricsOf, score, sharedMetrics, slugged } from '../score.ts';
import type { Score } from '../score.ts';
import { stepContext } from '../steps.ts';
import { warningsOf } from '../words.ts';
import { cleaningExample } from './cleaning.ts';
import { CLASSES, findingOf } from './finding.ts';
import { droppedRows, emptiedTexts } from './losses.ts';
import type { SentimentSettings, SentimentSurvey } from './settings.ts';
import { learnSentiment } from './steps.ts';
import type { Sentiment, Trained } from './steps.ts';
import sentences from './steps.ts?sentences';
import { sentimentQuestion, surveySentiment } from './survey.ts';
import type { Terms } from './terms.ts';
import type { Topic } from './topics.ts';

/** What is optional is absent from some stored results. */
export interface SentimentResult {
  readonly finding: readonly [string, string];
  readonly isWarning?: boolean;
  readonly notes: readonly string[];
  readonly rowLosses?: readonly RowLoss<SentimentSettings>[];
  readonly balance: {
    readonly positive: number;
    readonly negative: number;
    readonly dropped: number;
  };
  readonly trainRows: number;
  readonly testRows: number;
  readonly cleaning: SmallTable;
  readonly baseline: Score;
  /** With the seconds that each took to fit. */
  readonly models: readonly (Score & { readonly seconds: number })[];
  /** These four are logistic regression's. Its saved pipeline reads the column `text`. */
  readonly terms: Terms;
  readonly mistakes: SmallTable;
  readonly modelPath: string;
  readonly losses: readonly number[];
  /** A Parquet folder with each `word` of the training reviews. */
  readonly vocabularyPath?: string;
  readonly topics: readonly Topic[];
}

const SHOWN_MISTAKES = 8;
/** Reading, counting, three fits, three tests, words and topics. */
const PROGRESS_PARTS = 10;

function notesOn({ name, model, isValidated }: Trained, scored: Score, majority: number): string[] {
  const isBayes = model.kind === 'NaiveBayesModel';
  const notes = warningsOf({ name, model });
  if (isValidated) {
    const value = model.getOrDefault(isBayes ? 'smoothing' : 'regParam') as number;
    const chosen = `${isBayes ? 'smoothing' : 'penalty'} of ${Number(value.toPrecision(2))}`;
    notes.push(`${name} has a ${chosen}, chosen on a quarter of the training rows.`);
  }
  const rarer = 1 - majority;
  if (isBayes && scored.confusion.every((answers) => answers[rarer] === 0))
    notes.push(
      `Naive Bayes never answers "${CLASSES[rarer].toLowerCase()}". It adds a little to each of its many buckets, and with this little text that outweighs the real counts.`,
    );
  return notes;
}

function share(table: DataFrame, found: Sentiment, options: RunOptions): void {
  const { reviews, train, test, counter, counts, weigher, training, testing, trained } = found;
  const scored = Object.fromEntries(
    trained.map(({ name, model }) => [
      name,
      model.transform(testing).select('text', 'label', 'prediction'),
    ]),
  );
  const models = slugged(Object.fromEntries(trained.map(({ name, model }) => [name, model])));
  options.share?.({
    results: slugged(scored, '_predictions'),
    metrics: sharedMetrics(scored),
    steps: { table, reviews, train, test, counter, counts, weigher, training, testing, ...models },
  });
}

async function run(
  table: DataFrame,
  survey: SentimentSurvey,
  settings: SentimentSettings,
  options: RunOptions,
  keep: Keep,
): Promise<SentimentResult> {
  const context = stepContext({ table, survey, settings, keep }, options, PROGRESS_PARTS);
  const { spark, folder, progress, quietly } = context;
  const found = await learnSentiment(context);
  const { sizes, trainSizes, counter, counts, weigher, testing, trained, regression } = found;
  share(table, found, options);

  const tableRows = await table.count(quietly);
  const majority = Number(trainSizes.positive >= trainSizes.negative);
  const scoreOf = (name: string, predictions: DataFrame): Promise<Score> =>
    score(name, predictions.select('label', 'prediction'), 2, quietly);
  const baseline = await scoreOf('Baseline', testing.withColumn('prediction', F.lit(majority)));
  const models = await sideBySide(trained, tableRows, async ({ name, model, seconds }) => ({
    ...(await scoreOf(name, model.transform(testing))),
    seconds,
  }));

  const reviews = sizes.negative + sizes.positive;
  const trainRows = trainSizes.negative + trainSizes.positive;
  const emptying = await emptiedTexts(found, settings, quietly);
  const verdict = findingOf({ baseline, models, majority, emptying }, survey, settings);
  options.onFinding?.(verdict.finding);

  const modelPath = `${folder}/sentiment.percik`;
  const pipeline = new ml.PipelineModel([...counter.stages, ...weigher.stages, regression]);
  const vocabularyPath = `${folder}/vocabulary`;
  const vocabulary = counts.select(F.explode('words').alias('word')).distinct();
  const extras = [
    found.findTopics(progress('Finding topics')),
    droppedRows(found, tableRows, survey, settings, quietly),
    cleaningExample(found.reviews, settings, quietly),
    pipeline.save(spark, modelPath, { ...quietly, overwrite: true }),
    vocabulary.write.mode('overwrite').parquet(vocabularyPath, quietly),
  ] as const;
  // If one fails, the others must end before the run's caches and folder go.
  await Promise.allSettled(extras);
  const [topics, dropped, cleaning] = await Promise.all(extras);

  const allLosses = emptying ? [...dropped, emptying.loss] : dropped;
  const mistakes = found.mistakes.select(
    F.lit(CLASSES).getItem(F.col('label')).alias('Really'),
    F.col('chanceOfPositive').alias('Chance of positive'),
    F.col('text').alias('Review'),
  );
  return {
    ...verdict,
    notes: [
      ...allLosses.filter(({ isLarge }) => !isLarge).map(({ sentence }) => sentence),
      // Where the words are gone, the models' own troubles are not the reason.
      ...(emptying ? [] : trained.flatMap((each, i) => notesOn(each, models[i], majority))),
    ],
    rowLosses: allLosses.filter(({ isLarge }) => isLarge).map(({ isLarge, ...loss }) => loss),
    balance: { ...sizes, dropped: tableRows - reviews },
    trainRows,
    testRows: reviews - trainRows,
    cleaning,
    baseline,
    models,
    terms: found.terms,
    mistakes: await smallTable(mistakes, SHOWN_MISTAKES, quietly),
    modelPath,
    losses: regression.summary.objectiveHistory,
    vocabularyPath,
    topics,
  };
}

export const sentimentJob: Job<SentimentSurvey, SentimentSettings, SentimentResult> = {
  id: 'sentiment',
  title: 'Review sentiment',
  summary: 'Tell positive reviews from negative ones by their words, and see which words decide.',
  sample: 'synthetic_reviews.csv',
  steps: sentences,
  survey: surveySentiment,
  question: sentimentQuestion,
  run: withCache(run),
  logged: ({ baseline, models, losses, modelPath }) => ({
    metrics: metricsOf(baseline, models),
    series: { loss: [...losses.entries()] },
    model: { path: modelPath, example: [{ text: 'Fresh and tasty.' }] },
  }),
};
