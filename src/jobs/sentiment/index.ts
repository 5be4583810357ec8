import { functions as F, ml, PercikError } from '../../index.ts';
import type { DataFrame, JobOptions } from '../../index.ts';
import { sampleOf } from '../columns.ts';
import { smallTable, stepsOf, withCache } from '../job.ts';
import type { Job, Keep, RunOptions, SmallTable } from '../job.ts';
import { metricsOf, score, sharedMetrics, slugged } from '../score.ts';
import type { Score } from '../score.ts';
import { counted, percent, warningsOf } from '../words.ts';
import { cleaningExample, strongestTerms } from './explain.ts';
import type { Term } from './explain.ts';
import { MODEL_NAMES, recipeOf, trainersOf } from './stages.ts';
import { surveySentiment } from './survey.ts';
import type { SentimentSettings, SentimentSurvey } from './survey.ts';
import { topicsOf } from './topics.ts';
import type { Topic } from './topics.ts';

export interface SentimentResult {
  readonly finding: readonly [string, string];
  readonly notes: readonly string[];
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
  readonly terms: { readonly positive: readonly Term[]; readonly negative: readonly Term[] };
  readonly mistakes: SmallTable;
  readonly modelPath: string;
  readonly losses: readonly number[];
  readonly topics: readonly Topic[];
}

export const CLASSES = ['Negative', 'Positive'];

const SHOWN_MISTAKES = 8;
const SHOWN_CHARACTERS = 500;

/** The columns `text` and `label`, of the rows that have both. */
function labelled(
  table: DataFrame,
  { labels }: SentimentSurvey,
  { text, rating, neutral, positive, negative }: SentimentSettings,
): DataFrame {
  const value = table.col(rating).cast(labels ? 'string' : 'double');
  const [isGood, isBad] = labels
    ? [positive, negative].map((side) => (side.length > 0 ? value.isin(side) : F.lit(false)))
    : [value.gt(neutral).and(value.isNaN().not()), value.lt(neutral)];
  return table
    .select(table.col(text).alias('text'), F.when(isGood, 1).when(isBad, 0).alias('label'))
    .dropna();
}

/** The negative rows, and the positive ones. */
async function classSizes(rows: DataFrame, options: JobOptions): Promise<[number, number]> {
  const [{ all, positive }] = await rows
    .agg(F.count('*').alias('all'), F.sum('label').alias('positive'))
    .collect(options);
  return [Number(all) - Number(positive), Number(positive)];
}

function findingOf(
  baseline: Score,
  models: readonly Score[],
  testRows: number,
  majority: number,
): [string, string] {
  const [best] = models.toSorted(
    (a, b) => Number(b.beatsBaseline) - Number(a.beatsBaseline) || b.f1 - a.f1,
  );
  const guess = `always answering "${CLASSES[majority].toLowerCase()}" is right for ${percent(baseline.accuracy)}`;
  const found = `${percent(best.classes[0].recall)} of the negative ones`;
  return best.beatsBaseline
    ? [
        `${best.name} does best, and is right for ${percent(best.accuracy)} of ${counted(testRows, 'test review')}.`,
        `It finds ${found}. For comparison, ${guess}.`,
      ]
    : [
        `No model beats the baseline by more than chance: ${guess} of ${counted(testRows, 'test review')}.`,
        `The best, ${best.name}, is right for ${percent(best.accuracy)}, and finds ${found}. Try more rows, or the other preset.`,
      ];
}

function worstMistakes(scored: DataFrame, options: JobOptions): Promise<SmallTable> {
  const doubt = F.col('rawPrediction').getItem(1);
  const wrong = scored
    .filter(F.col('label').neq(F.col('prediction')))
    .orderBy(F.desc(F.abs(doubt)));
  const shown = wrong.select(
    F.lit(CLASSES).getItem(F.col('label')).alias('Really'),
    F.col('probability').getItem(1).alias('Chance of positive'),
    F.when(
      F.length('text').gt(SHOWN_CHARACTERS),
      F.concat(F.left('text', F.lit(SHOWN_CHARACTERS)), F.lit('…')),
    )
      .otherwise(F.col('text'))
      .alias('Review'),
  );
  return smallTable(shown, SHOWN_MISTAKES, options);
}

async function run(
  table: DataFrame,
  survey: SentimentSurvey,
  settings: SentimentSettings,
  options: RunOptions,
  keep: Keep,
): Promise<SentimentResult> {
  const [step, { signal, spark, folder }] = [stepsOf(options, 10), options];
  const { counting, termCols, weighting } = recipeOf(settings);
  const reviews = keep(labelled(table, survey, settings));
  const [negative, positive] = await classSizes(reviews, step('Reading the reviews'));
  if (negative === 0 || positive === 0) {
    throw new PercikError(
      'ONE_CLASS_LABEL',
      `There are ${counted(positive, 'positive review')} and ${counted(negative, 'negative one')}, so there is nothing to tell apart. ` +
        `Check the column "${settings.rating}", and which of its values count as positive.`,
    );
  }

  // Cleaning learns nothing from the rows, so it gives the same before the split or after.
  const [train, test] = reviews.randomSplit([0.7, 0.3], settings.seed);
  const counter = new ml.PipelineModel(counting);
  const counts = keep(counter.transform(train).select('label', 'counts'));
  const weigher = await new ml.Pipeline({ stages: weighting }).fit(
    counts,
    step('Cleaning and counting the words'),
  );
  const sizes = await classSizes(counts, { signal });
  const [trainRows, majority] = [sizes[0] + sizes[1], Number(sizes[1] >= sizes[0])];
  const testRows = negative + positive - trainRows;
  if (testRows === 0 || sizes.includes(0))
    throw new PercikError(
      'EMPTY_DATA',
      `${counted(negative + positive, 'review')} cannot be split into training and test rows of both kinds. Use a larger table.`,
    );
  const weight = F.lit(trainRows / 2).div(F.lit(sizes).getItem(F.col('label')));
  const training = weigher.transform(counts).select('label', 'features', weight.alias('weight'));

  const testing = keep(
    weigher.transform(counter.transform(test)).select('text', 'label', 'features'),
  );
  const baseline = await score(
    'Baseline',
    testing.withColumn('prediction', F.lit(majority)),
    2,
    majority,
    step('Cleaning the test reviews'),
  );
  const [fitted, models, notes]: [ml.Model[], (Score & { seconds: number })[], string[]] = [
    [],
    [],
    [],
  ];
  for (const [i, fit] of trainersOf(settings, trainRows).entries()) {
    const [name, started] = [MODEL_NAMES[i], performance.now()];
    const { model, chosen } = await fit(training, step(`Training: ${name}`));
    const seconds = (performance.now() - started) / 1000;
    fitted.push(model);
    models.push({
      ...(await score(name, model.transform(testing).select('label', 'prediction'), 2, majority, {
        signal,
      })),
      seconds,
    });
    if (chosen) notes.push(`${name} has ${chosen}, chosen on a quarter of the training rows.`);
    if (name === 'Naive Bayes' && models[i].classes[1 - majority].recall === 0)
      notes.push(
        `Naive Bayes never answers "${CLASSES[1 - majority].toLowerCase()}". It adds a little to each of its many buckets, and with this little text that outweighs the real counts.`,
      );
    notes.push(...warningsOf({ name, model }));
  }

  const scored = Object.fromEntries(
    fitted.map((model, i) => [
      MODEL_NAMES[i],
      model.transform(testing).select('text', 'label', 'prediction'),
    ]),
  );
  const named = slugged(Object.fromEntries(fitted.map((model, i) => [MODEL_NAMES[i], model])));
  options.share?.({
    results: slugged(scored, '_predictions'),
    metrics: sharedMetrics(scored),
    steps: { table, reviews, train, test, counter, counts, weigher, training, testing, ...named },
  });

  const regression = fitted[0] as ml.LogisticRegressionModel;
  const modelPath = `${folder}/sentiment.percik`;
  await new ml.PipelineModel([...counting, ...weigher.stages, regression]).save(spark, modelPath, {
    ...step('Saving the model'),
    overwrite: true,
  });
  const sample = keep(counter.transform(sampleOf(train, trainRows)).select('label', termCols));
  return {
    finding: findingOf(baseline, models, testRows, majority),
    notes,
    balance: { positive, negative, dropped: (await table.count({ signal })) - positive - negative },
    trainRows,
    testRows,
    cleaning: await cleaningExample(reviews, settings, { signal }),
    baseline,
    models,
    terms: await strongestTerms(
      sample,
      termCols,
      [weigher.stages[0] as ml.IDFModel, regression],
      step('Finding the strongest words'),
    ),
    mistakes: await worstMistakes(
      regression.transform(testing),
      step('Finding the worst mistakes'),
    ),
    modelPath,
    losses: regression.summary.objectiveHistory,
    topics: await topicsOf(sample, settings, step('Finding topics')),
  };
}

export const sentimentJob: Job<SentimentSurvey, SentimentSettings, SentimentResult> = {
  id: 'sentiment',
  title: 'Review sentiment',
  summary: 'Tell positive reviews from negative ones by their words, and see which words decide.',
  sample: 'synthetic_reviews.csv',
  survey: surveySentiment,
  run: withCache(run),
  logged: ({ baseline, models, losses, modelPath }) => ({
    metrics: metricsOf(baseline, models),
    series: { loss: [...losses.entries()] },
    model: { path: modelPath, example: [{ text: 'Fresh and tasty.' }] },
  }),
};
