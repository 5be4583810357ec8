import { functions as F, ml, PercikError } from '../../index.ts';
import type { Column, DataFrame, JobOptions } from '../../index.ts';
import { taggedNames } from '../columns.ts';
import { smallTable, stepsOf, withCache } from '../job.ts';
import type { Job, Keep, RunOptions, SmallTable } from '../job.ts';
import { metricsOf, score, sharedMetrics, slugged } from '../score.ts';
import type { Score } from '../score.ts';
import { counted, warningsOf } from '../words.ts';
import { findingOf } from './finding.ts';
import { fitLearner, learnersOf, SEED } from './models.ts';
import type { Fitted, Validation } from './models.ts';
import { notesOn } from './notes.ts';
import { fitPreparation } from './prepare.ts';
import type { Feature, Preparation } from './prepare.ts';
import { surveyRetention } from './survey.ts';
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
  readonly trainRows: number;
  readonly testRows: number;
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

async function classesOf(table: DataFrame, label: string, options: JobOptions): Promise<string[]> {
  const values = table.select(table.col(label).alias('value')).distinct().orderBy('value');
  const classes = (await values.select(F.col('value').cast('string')).collect(options)).map(
    ({ value }) => String(value),
  );
  if (classes.length > 1) return classes;
  throw new PercikError(
    'ONE_CLASS_LABEL',
    `Every row has "${classes[0]}" in the column "${label}", so there is nothing to tell apart. Choose another label, or add rows of a second class.`,
  );
}

/** The label, each model's answer, and the row as it was. */
function comparison(
  testing: DataFrame,
  fitted: readonly Fitted[],
  classes: readonly string[],
  originals: readonly string[],
): DataFrame {
  const className = (column: string): Column => F.lit([...classes]).getItem(F.col(column));
  const kept = taggedNames('original', originals);
  const answers = taggedNames(
    'by',
    fitted.map(({ name }) => name),
  );
  return fitted
    .reduce(
      (rows, { model }, i) =>
        model
          .transform(rows)
          .withColumn(answers[i], className('prediction'))
          .drop('scaled', 'rawPrediction', 'probability', 'prediction'),
      testing,
    )
    .select(
      className('label').alias('Actual'),
      fitted.map(({ name }, i) => F.col(answers[i]).alias(name)),
      originals.map((name, i) => F.col(kept[i]).alias(name)),
    );
}

/** Rows with blanks come first, since they show the most of what preparation does. */
async function beforeAndAfter(
  train: DataFrame,
  preparation: Preparation,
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
  const prepared = preparation.apply(shown).select(
    preparation.features.map(({ name }, i) => F.col(preparation.columns[i]).alias(name)),
    'label',
  );
  return {
    before: await smallTable(
      shown.select(used.map((name) => shown.col(name))),
      SHOWN_ROWS,
      options,
    ),
    after: await smallTable(prepared, SHOWN_ROWS, options),
  };
}

async function correlationsOf(
  training: DataFrame,
  options: JobOptions,
): Promise<RetentionResult['correlations']> {
  const withLabel = new ml.VectorAssembler({
    inputCols: ['features', 'label'],
    outputCol: 'all',
  }).transform(training);
  const matrix = await ml.Correlation.corr(withLabel, 'all', 'pearson', options);
  return matrix.toArray().map((row) => row.map((value) => (Number.isNaN(value) ? null : value)));
}

async function run(
  table: DataFrame,
  survey: RetentionSurvey,
  settings: RetentionSettings,
  options: RunOptions,
  keep: Keep,
): Promise<RetentionResult> {
  const [step, { signal, spark, folder }] = [stepsOf(options, 14), options];
  const unique = keep(table.dropDuplicates());
  const labelled = unique.dropna({ subset: [settings.label] });
  const uniqueRows = await unique.count(step('Dropping duplicates'));
  const classes = await classesOf(labelled, settings.label, { signal });

  // Spark sorts by every column before it splits, so the split comes while they are all there.
  const [train, test] = labelled.randomSplit([0.8, 0.2], SEED).map(keep);
  const [trainRows, testRows] = [
    await train.count(step('Splitting the rows')),
    await test.count({ signal }),
  ];
  if (trainRows === 0 || testRows === 0) {
    throw new PercikError(
      'EMPTY_DATA',
      `${counted(trainRows + testRows, 'row')} cannot be split into training and test rows. Use a larger table.`,
    );
  }

  const preparation = await fitPreparation(
    train,
    classes,
    settings,
    step('Preparing the features'),
  );
  const training = keep(preparation.apply(train).select('label', 'features'));
  const fitted: Fitted[] = [];
  for (const learner of learnersOf(preparation, settings))
    fitted.push(
      await fitLearner(
        learner,
        training,
        settings.folds,
        step(`Training: ${learner.name.toLowerCase()}`),
      ),
    );
  const [regression, tree, forest] = fitted.map(({ model }) => model.stages.at(-1)) as [
    ml.LogisticRegressionModel,
    ml.DecisionTreeClassificationModel,
    ml.RandomForestClassificationModel,
  ];

  const [commonest] = await training
    .groupBy('label')
    .count()
    .orderBy(F.desc('count'), 'label')
    .take(1, { signal });
  const majority = Number(commonest.label);
  const originals = taggedNames('original', test.columns).map((own, i) =>
    test.col(test.columns[i]).alias(own),
  );
  const testing = keep(preparation.apply(test, originals));
  const baseline = await score(
    'Baseline',
    testing.withColumn('prediction', F.lit(majority)),
    classes.length,
    majority,
    step('Scoring the baseline'),
  );
  const [models, scored] = [[] as ModelScore[], {} as Record<string, DataFrame>];
  for (const { name, model, validation } of fitted) {
    const predictions = keep(model.transform(testing).select('label', 'prediction', 'probability'));
    scored[name] = predictions;
    models.push({
      ...(await score(
        name,
        predictions,
        classes.length,
        majority,
        step(`Scoring: ${name.toLowerCase()}`),
      )),
      ...(validation && { validation }),
      ...(classes.length === 2 && { above: await rowsAbove(predictions, { signal }) }),
    });
  }

  const correlations = await correlationsOf(training, step('Correlating the features'));
  const compared = comparison(testing, fitted, classes, test.columns);
  options.share?.({
    results: { train, test, predictions: compared },
    models: slugged(Object.fromEntries(fitted.map(({ name, model }) => [name, model]))),
    metrics: sharedMetrics(scored),
    steps: { table, training, testing, ...slugged(scored, '_scores') },
  });
  const path = `${folder}/predictions.csv`;
  await spark.fs.put(await compared.write.csvBlob(step('Saving the predictions')), path, {
    signal,
    overwrite: true,
  });
  return {
    finding: findingOf(baseline, models, classes[majority], testRows),
    notes: [
      ...notesOn(survey, settings, preparation, [
        (await table.count({ signal })) - uniqueRows,
        uniqueRows - trainRows - testRows,
      ]),
      ...fitted.flatMap(warningsOf),
    ],
    trainRows,
    testRows,
    classes,
    features: preparation.features,
    isScaled: settings.scale,
    ...(await beforeAndAfter(train, preparation, settings, keep, { signal })),
    baseline,
    models,
    importances: {
      tree: tree.featureImportances.toArray(),
      forest: forest.featureImportances.toArray(),
    },
    coefficients: regression.coefficientMatrix.toArray(),
    tree: tree.rootNode,
    correlations,
    predictions: { ...(await smallTable(compared, SHOWN_ROWS, { signal })), path },
  };
}

export const retentionJob: Job<RetentionSurvey, RetentionSettings, RetentionResult> = {
  id: 'retention',
  title: 'Customer retention',
  summary: 'Predict which customers stay, with four models and an honest baseline.',
  sample: 'synthetic_customers.csv',
  survey: surveyRetention,
  run: withCache(run),
  logged: ({ baseline, models }) => ({ metrics: metricsOf(baseline, models) }),
};
