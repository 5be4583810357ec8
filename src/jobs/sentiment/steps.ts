import { functions as F, ml, PercikError } from '../../index.ts';
import type { DataFrame, JobOptions } from '../../index.ts';
import { sampleOf } from '../columns.ts';
import type { StepContext } from '../steps.ts';
import { counted } from '../words.ts';
import { learnersOf } from './learners.ts';
import { classSizes, labelOf, ratingOf, unlessBlank, withoutRepeats } from './reviews.ts';
import type { ClassSizes } from './reviews.ts';
import type { SentimentSettings, SentimentSurvey } from './settings.ts';
import { countingStages, weightingStages, wordStages } from './stages.ts';
import { strongestTerms } from './terms.ts';
import type { Terms } from './terms.ts';
import { topicsOf } from './topics.ts';
import type { Topic } from './topics.ts';

export interface Trained {
  readonly name: string;
  readonly model: ml.Model;
  /** Whether validation chose its parameter. */
  readonly isValidated: boolean;
  readonly seconds: number;
}

export interface Sentiment {
  /** Every row but the repeats, with `text`, `rating` and `label`, each of which may be null. */
  readonly rated: DataFrame;
  readonly reviews: DataFrame;
  readonly sizes: ClassSizes;
  readonly train: DataFrame;
  readonly test: DataFrame;
  readonly counter: ml.PipelineModel;
  readonly counts: DataFrame;
  readonly trainSizes: ClassSizes;
  readonly weigher: ml.PipelineModel;
  readonly training: DataFrame;
  readonly testing: DataFrame;
  /** Logistic regression comes first. */
  readonly trained: readonly Trained[];
  readonly regression: ml.LogisticRegressionModel;
  readonly terms: Terms;
  /** The worst first. */
  readonly mistakes: DataFrame;
  /** Left for the job to call, so that it can show its finding first. */
  findTopics(options: JobOptions): Promise<Topic[]>;
}

export async function learnSentiment({
  spark,
  table,
  settings,
  survey,
  progress,
  quietly,
  keep,
  show,
}: StepContext<SentimentSettings, SentimentSurvey>): Promise<Sentiment> {
  /**
   * Call each review positive or negative by its rating.
   *
   * The label is 1 for positive and 0 for negative. A row with no label, or no text, is dropped.
   */
  const id = settings.dropRepeats ? survey.repeatedId : undefined;
  const rows = id === undefined ? table : withoutRepeats(table, id, settings);
  const text = unlessBlank(rows.col(settings.text));
  const rated = rows
    .select(
      (settings.keepBlankTexts ? F.coalesce(text, F.lit('')) : text).alias('text'),
      ratingOf(rows.col(settings.rating), survey).alias('rating'),
    )
    .withColumn('label', labelOf(F.col('rating'), settings, survey));
  const reviews = keep(rated.select('text', 'label').dropna());
  const sizes = await classSizes(reviews, progress('Reading the reviews'));
  if (sizes.negative === 0 || sizes.positive === 0) {
    throw new PercikError(
      'ONE_CLASS_LABEL',
      `There are ${counted(sizes.positive, 'positive review')} and ${counted(sizes.negative, 'negative one')}, so there is nothing to tell apart. ` +
        `Check the column "${settings.rating}", and which of its values count as positive.`,
    );
  }
  show(() => rated.groupBy('rating', 'label').count().orderBy('rating'));

  /**
   * Set 30% aside for testing. Clean the text, and cut it into words.
   *
   * Cleaning learns nothing from the rows, so it gives the same before the split or after.
   */
  const [train, test] = reviews.randomSplit([0.7, 0.3], settings.seed);
  const toWords = wordStages(settings);
  show(() => new ml.PipelineModel(toWords).transform(train).select('words', 'text').limit(5));

  /**
   * Count the words, and weigh each by how rare it is.
   *
   * Only the training reviews say how rare a word is.
   */
  const counter = new ml.PipelineModel([...toWords, ...countingStages(settings)]);
  const counts = keep(counter.transform(train).select('label', 'words', 'counts'));
  const trainSizes = await classSizes(counts, progress('Cleaning and counting the words'));
  const trainRows = trainSizes.negative + trainSizes.positive;
  const hasTestRows = trainRows < sizes.negative + sizes.positive;
  if (!hasTestRows || trainSizes.negative === 0 || trainSizes.positive === 0) {
    throw new PercikError(
      'EMPTY_DATA',
      `${counted(sizes.positive, 'positive review')} and ${counted(sizes.negative, 'negative one')} are too few to split into training and test rows. Use a larger table.`,
    );
  }
  const weigher = await new ml.Pipeline({ stages: weightingStages(settings) }).fit(counts, quietly);
  // With these weights, the two classes count alike. Only the tuned models use them.
  const classSize = F.lit([trainSizes.negative, trainSizes.positive]).getItem(F.col('label'));
  const weight = F.lit(trainRows / 2).div(classSize);
  const training = weigher.transform(counts).select('label', 'features', weight.alias('weight'));
  const testing = keep(
    weigher.transform(counter.transform(test)).select('text', 'label', 'words', 'features'),
  );
  show(() => testing.select('words', 'features').limit(5));

  /** Train logistic regression, naive Bayes and a linear support vector machine. */
  const trained: Trained[] = [];
  for (const [name, learner] of Object.entries(learnersOf(settings, trainRows))) {
    const started = performance.now();
    const fitted = await learner.fit(training, progress(`Training: ${name}`));
    const isValidated = 'bestModel' in fitted;
    const model = isValidated ? (fitted.bestModel as ml.Model) : fitted;
    trained.push({ name, model, isValidated, seconds: (performance.now() - started) / 1000 });
  }
  show(({ chart }) =>
    chart.bar(
      trained.map(({ name, seconds }) => ({ name, seconds })),
      { title: 'Seconds to fit' },
    ),
  );

  /** Score them on the test reviews. */
  const scores: { name: string; f1: number }[] = [];
  for (const { name, model } of trained) {
    const evaluator = new ml.MulticlassClassificationEvaluator({ metricName: 'f1' });
    const predictions = model.transform(testing);
    scores.push({ name, f1: await evaluator.evaluate(predictions, progress(`Testing: ${name}`)) });
  }
  show(({ chart }) => chart.bar(scores, { title: 'Weighted F1 on the test reviews' }));

  /** Find the words that decide logistic regression's answers, and its worst mistakes. */
  const regression = trained[0].model as ml.LogisticRegressionModel;
  const someWords = keep(sampleOf(counts.select('label', 'words'), trainRows));
  const terms = await strongestTerms(
    someWords,
    { idf: weigher.stages[0] as ml.IDFModel, regression },
    settings,
    progress('Finding the strongest words'),
  );
  show(() =>
    spark.createDataFrame([...terms.positive, ...terms.negative], 'term string, weight double'),
  );
  const mistakes = regression
    .transform(testing)
    .filter(F.col('label').neq(F.col('prediction')))
    .orderBy(F.desc(F.abs(F.col('rawPrediction').getItem(1))))
    .select('label', F.col('probability').getItem(1).alias('chanceOfPositive'), 'text');
  show(() => mistakes.limit(8));

  /** Group the reviews into topics with k-means. */
  const findTopics = (options: JobOptions): Promise<Topic[]> =>
    topicsOf(someWords, settings, options);
  show(async () => (await findTopics(quietly)).map((topic) => topic.terms.join(', ')));

  return {
    rated,
    reviews,
    sizes,
    train,
    test,
    counter,
    counts,
    trainSizes,
    weigher,
    training,
    testing,
    trained,
    regression,
    terms,
    mistakes,
    findTopics,
  };
}
