import { sideBySide } from '../../common/side-by-side.ts';
import { functions as F, ml } from '../../index.ts';
import type { DataFrame, JobOptions } from '../../index.ts';
import { smallTable, withCache } from '../job.ts';
import type { Job, Keep, RowLoss, RunOptions, SmallTable } from '../job.ts';
import { metricsOf, score, sharedMetrics, slugged } from '../score.ts';
import type { Score } from '../score.ts';
import { stepContext } from '../steps.ts';
import { warningsOf } from '../words.ts';
import { labelValues } from './classes.ts';
import { findingOf } from './finding.ts';
import type { Outcome } from './finding.ts';
import type { Validation } from './models.ts';
import { lossesOf, notesOn } from './notes.ts';
import type { RowCounts } from './notes.ts';
import { underOwnNames } from './prepare.ts';
import type { Feature } from './prepare.ts';
import { predictLabel } from './steps.ts';
import type { Retention } from './steps.ts';
import sentences from './steps.ts?sentences';
import { GIVES_LABEL_AWAY, questionOf, surveyRetention } from './survey.ts';
import type { RetentionSettings, RetentionSurvey } from './survey.ts';
import { rowsAbove } from './thresholds.ts';
import type { RowsAbove } from './thresholds.ts';

export interface ModelScore extends Score {
  readonly validation?: Validation;
  readonly above?: RowsAbove;
}

export interface RetentionResult {
  readonly finding: readonly [string, string];
  readonly notes: readonly string[];
  /** These two are absent from some stored results. */
  readonly label?: string;
  readonly losses?: readonly RowLoss<RetentionSettings>[];
  readonly trainRows: number;
  readonly testRows: number;
  /** Of two, the second is the positive one. */
  readonly classes: readonly string[];
  readonly features: readonly Feature[];
  readonly isScaled: boolean;
  readonly before: SmallTable;
  readonly after: SmallTable;
  readonly baseline: Score;
  readonly models: readonly ModelScore[];
  readonly importances: { readonly tree: readonly number[]; readonly forest: readonly number[] };
  /** A row for each class, or for two classes one, toward the second. */
  readonly coefficients: readonly (readonly number[])[];
  readonly tree: ml.TreeNode;
  /** Of the features and then the label; null where one is constant. */
  readonly correlations: readonly (readonly (number | null)[])[];
  /** The first test rows with each model's prediction, and the stored CSV file that has them all. */
  readonly predictions: SmallTable & { readonly path: string };
}

const SHOWN_ROWS = 8;
/** Classes, splitting, features, training, scoring, correlating and saving. */
const PROGRESS_PARTS = 7;

/** Rows with blanks come first, since they show the most of what preparation does. */
async function beforeAndAfter(
  { train, prepare, features: columns }: Retention,
  { features, label }: RetentionSettings,
  keep: Keep,
  options: JobOptions,
): Promise<Pick<RetentionResult, 'before' | 'after'>> {
  const used = [...features, label];
  const hasBlank = F.greatest(
    F.lit(false),
    used.map((name) => train.col(name).isNull()),
  );
  const shown = keep(train.limit(100).orderBy(F.desc(hasBlank)).limit(SHOWN_ROWS));
  return {
    before: await smallTable(
      shown.select(used.map((name) => shown.col(name))),
      SHOWN_ROWS,
      options,
    ),
    after: await smallTable(underOwnNames(prepare(shown), columns, label), SHOWN_ROWS, options),
  };
}

async function correlationsOf(
  training: DataFrame,
  options: JobOptions,
): Promise<RetentionResult['correlations']> {
  const together = new ml.VectorAssembler({
    inputCols: ['features', 'label'],
    outputCol: 'all',
  }).transform(training);
  const matrix = await ml.Correlation.corr(together, 'all', 'pearson', options);
  return matrix.toArray().map((row) => row.map((value) => (Number.isNaN(value) ? null : value)));
}

async function countRows(
  table: DataFrame,
  { unique, trainRows, test }: Retention,
  { dropRepeats }: RetentionSettings,
  { counts }: ml.TreeNode,
  options: JobOptions,
): Promise<RowCounts> {
  const all = await table.count(options);
  const different = await (dropRepeats ? unique : table.distinct()).count(options);
  return {
    all,
    repeated: all - different,
    unlabelled: (dropRepeats ? different : all) - trainRows - (await test.count(options)),
    train: trainRows,
    resampled: counts.reduce((sum, count) => sum + count),
  };
}

function leaksOf(
  { candidates }: RetentionSurvey,
  { features }: RetentionSettings,
): Outcome['leaks'] {
  const names = candidates
    .filter(({ objection }) => objection === GIVES_LABEL_AWAY)
    .map(({ name }) => name);
  return {
    used: names.filter((name) => features.includes(name)),
    leftOut: names.filter((name) => !features.includes(name)),
  };
}

async function run(
  table: DataFrame,
  survey: RetentionSurvey,
  settings: RetentionSettings,
  options: RunOptions,
  keep: Keep,
): Promise<RetentionResult> {
  const context = stepContext({ table, survey, settings, keep }, options, PROGRESS_PARTS);
  const { spark, folder, progress, quietly } = context;
  const { label } = settings;
  const found = await predictLabel(context);
  const { classes, train, test, training, testing, fitted, majority, predictions, answers } = found;
  const [regression, tree] = fitted.map(({ model }) => model.stages.at(-1)) as [
    ml.LogisticRegressionModel,
    ml.DecisionTreeClassificationModel,
  ];

  const baseline = await score('Baseline', found.baseline, classes.length, quietly);
  const models = await sideBySide(
    fitted,
    found.trainRows,
    async ({ name, validation }, own): Promise<ModelScore> => ({
      ...(await score(name, predictions[name], classes.length, own)),
      ...(validation && { validation }),
      ...(classes.length === 2 && { above: await rowsAbove(predictions[name], quietly) }),
    }),
    progress('Scoring the models'),
  );
  const correlations = await correlationsOf(training, progress('Correlating the features'));
  options.share?.({
    results: { train, test, predictions: answers },
    models: slugged(Object.fromEntries(fitted.map(({ name, model }) => [name, model]))),
    metrics: sharedMetrics(predictions),
    steps: { table, training, testing, ...slugged(predictions, '_scores') },
  });
  const path = `${folder}/predictions.csv`;
  const csv = await answers.write.csvBlob(progress('Saving the predictions'));
  await spark.fs.put(csv, path, { ...quietly, overwrite: true });

  const rows = await countRows(table, found, settings, tree.rootNode, quietly);
  const testRows = await test.count(quietly);
  const learnt = await labelValues(train, label, quietly);
  const features = found.features.map(({ name }) => {
    const categories = found.categories.get(name);
    return { name, ...(categories && { categories }) };
  });
  return {
    finding: findingOf({
      label,
      classes,
      majority,
      baseline,
      models,
      testRows,
      unlearnt: classes.filter((name) => !learnt.includes(name)),
      leaks: leaksOf(survey, settings),
    }),
    notes: [...notesOn(survey, settings, features, rows), ...fitted.flatMap(warningsOf)],
    label,
    losses: lossesOf(survey, settings, rows),
    trainRows: rows.train,
    testRows,
    classes,
    features,
    isScaled: settings.scale,
    ...(await beforeAndAfter(found, settings, keep, quietly)),
    baseline,
    models,
    importances: { tree: tree.featureImportances.toArray(), forest: found.importances },
    coefficients: regression.coefficientMatrix.toArray(),
    tree: tree.rootNode,
    correlations,
    predictions: { ...(await smallTable(answers, SHOWN_ROWS, quietly)), path },
  };
}

export const retentionJob: Job<RetentionSurvey, RetentionSettings, RetentionResult> = {
  id: 'retention',
  title: 'Customer retention',
  summary: 'Predict which customers stay, with four models and an honest baseline.',
  sample: 'synthetic_customers.csv',
  steps: sentences,
  survey: surveyRetention,
  question: questionOf,
  run: withCache(run),
  logged: ({ baseline, models }) => ({ metrics: metricsOf(baseline, models) }),
};
