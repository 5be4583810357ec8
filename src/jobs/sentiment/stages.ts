// The chain from the column `text` to `features`, and the three models, for either preset.
import { ml } from '../../index.ts';
import type { DataFrame, JobOptions } from '../../index.ts';
import { CLEANING_STEPS } from './presets.ts';
import type { CleaningStep } from './presets.ts';
import { parseReplacements } from './survey.ts';
import type { SentimentSettings } from './survey.ts';

export const BUCKETS = 2 ** 18;

export function cleanerOf(
  { replacements }: SentimentSettings,
  steps: readonly CleaningStep[],
  outputCol = 'clean',
): ml.TextCleaner {
  return new ml.TextCleaner({
    inputCol: 'text',
    outputCol,
    replacements: replacements === null ? undefined : parseReplacements(replacements),
    ...Object.fromEntries(
      Object.keys(CLEANING_STEPS).map((step) => [step, steps.includes(step as CleaningStep)]),
    ),
  });
}

/** Gives `words`. */
export function wordStages(settings: SentimentSettings): ml.Transformer[] {
  const { cleaning, stopWords: language } = settings;
  const stopWords = language === 'none' ? [] : ml.StopWordsRemover.loadDefaultStopWords(language);
  return [
    cleanerOf(settings, cleaning),
    new ml.RegexTokenizer({ inputCol: 'clean', outputCol: 'tokens', toLowercase: false }),
    new ml.StopWordsRemover({ inputCol: 'tokens', outputCol: 'words', stopWords }),
  ];
}

export interface Recipe {
  /** They learn nothing, and give `counts`: a run of buckets for each of `termCols`. */
  readonly counting: readonly ml.Transformer[];
  readonly termCols: readonly string[];
  /** From `counts` to `features`. The first is the IDF. */
  readonly weighting: readonly ml.PipelineStage[];
}

export function recipeOf(settings: SentimentSettings): Recipe {
  const hashing = (inputCol: string, outputCol: string): ml.HashingTF =>
    new ml.HashingTF({ inputCol, outputCol, numFeatures: BUCKETS });
  if (settings.preset === 'classic') {
    return {
      counting: [...wordStages(settings), hashing('words', 'counts')],
      termCols: ['words'],
      weighting: [new ml.IDF({ inputCol: 'counts', outputCol: 'features' })],
    };
  }
  return {
    counting: [
      ...wordStages(settings),
      new ml.NGram({ inputCol: 'words', outputCol: 'pairs' }),
      hashing('words', 'wordCounts'),
      hashing('pairs', 'pairCounts'),
      new ml.VectorAssembler({ inputCols: ['wordCounts', 'pairCounts'], outputCol: 'rawCounts' }),
      new ml.SublinearTF({ inputCol: 'rawCounts', outputCol: 'counts' }),
    ],
    termCols: ['words', 'pairs'],
    weighting: [
      new ml.IDF({ inputCol: 'counts', outputCol: 'weighted', minDocFreq: 2 }),
      new ml.Normalizer({ inputCol: 'weighted', outputCol: 'features' }),
    ],
  };
}

export const MODEL_NAMES = ['Logistic regression', 'Naive Bayes', 'Linear SVM'];

export interface Trained {
  readonly model: ml.Model;
  /** What validation chose, as words. */
  readonly chosen?: string;
}

export type Trainer = (training: DataFrame, options: JobOptions) => Promise<Trained>;

function plainly(estimator: ml.Estimator<ml.Model>): Trainer {
  return async (training, options) => ({ model: await estimator.fit(training, options) });
}

/** Chooses one parameter on a quarter of the training rows, and then fits on all of them. */
function validating(
  estimator: ml.LogisticRegression | ml.NaiveBayes | ml.LinearSVC,
  param: ml.ParamInfo<number>,
  values: number[],
  seed: number,
): Trainer {
  const tuner = new ml.TrainValidationSplit({
    estimator,
    estimatorParamMaps: new ml.ParamGridBuilder().addGrid(param, values).build(),
    evaluator: new ml.MulticlassClassificationEvaluator(),
    seed: seed + VALIDATION_STREAM,
  });
  return async (training, options) => {
    const { bestModel, validationMetrics } = await tuner.fit(training, options);
    const best = values[validationMetrics.indexOf(Math.max(...validationMetrics))];
    return { model: bestModel as ml.Model, chosen: `${param.name} ${Number(best.toPrecision(2))}` };
  };
}

/** Keeps validation's draws apart from those that made the training rows. */
const VALIDATION_STREAM = 1_000_003;

/** In the order of `MODEL_NAMES`. The tuned ones read the column `weight`. */
export function trainersOf({ preset, seed }: SentimentSettings, rows: number): Trainer[] {
  if (preset === 'classic') {
    const params = { maxIter: 10, regParam: 0.01 };
    return [new ml.LogisticRegression(params), new ml.NaiveBayes(), new ml.LinearSVC(params)].map(
      plainly,
    );
  }
  const linear = { weightCol: 'weight', standardization: false };
  const [regression, bayes, svm] = [
    new ml.LogisticRegression(linear),
    new ml.NaiveBayes({ weightCol: 'weight' }),
    new ml.LinearSVC(linear),
  ];
  // The penalty is set against the mean loss, so what suits falls with the number of rows.
  const penalties = (strengths: number[]): number[] => strengths.map((strength) => strength / rows);
  return [
    validating(regression, regression.regParam, penalties([0.1, 0.03, 0.01]), seed),
    validating(bayes, bayes.smoothing, [0.3, 0.1, 0.03], seed),
    validating(svm, svm.regParam, penalties([1, 0.3]), seed),
  ];
}
