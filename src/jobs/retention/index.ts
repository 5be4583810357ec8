import { functions as F, ml, PercikError } from '../../index.ts';
import type { Column, DataFrame, JobOptions } from '../../index.ts';
import { lookAlikes } from '../columns.ts';
import { smallTable, stepsOf } from '../job.ts';
import type { Job, RunOptions, SmallTable } from '../job.ts';
import { counted, listed } from '../words.ts';
import { findingOf } from './finding.ts';
import { fitPreparation } from './prepare.ts';
import type { Feature, Preparation } from './prepare.ts';
import { score } from './score.ts';
import type { Score } from './score.ts';
import { surveyRetention } from './survey.ts';
import type { RetentionSettings, RetentionSurvey } from './survey.ts';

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
  readonly models: readonly Score[];
  readonly importances: { readonly tree: readonly number[]; readonly forest: readonly number[] };
  /** A row for each class, or for two classes one, toward the second. */
  readonly coefficients: readonly (readonly number[])[];
  readonly tree: ml.TreeNode;
  /** Of the features and then the label; null where one is constant. */
  readonly correlations: readonly (readonly (number | null)[])[];
  /** The first test rows with each model's prediction, and the stored CSV file that has them all. */
  readonly predictions: SmallTable & { readonly path: string };
}

const SEED = 42;
const SHOWN_ROWS = 8;
const MODELS = ['Logistic regression', 'Decision tree', 'Random forest'];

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

function notesOn(
  { candidates }: RetentionSurvey,
  { label, features }: RetentionSettings,
  { classes, features: used }: Preparation,
  dropped: [number, number],
): string[] {
  const objected = candidates.filter(({ objection }) => objection);
  return [
    ...objected.map(({ name, objection }) =>
      features.includes(name)
        ? `You included ${name} although it ${objection}, so the scores may mislead.`
        : `Left out ${name}: it ${objection}.`,
    ),
    ...lookAlikes(classes).map(
      (group) =>
        `The labels ${listed(group.map((name) => `"${name}"`))} differ only in case or spacing, but count as separate classes.`,
    ),
    ...used.flatMap(({ name, categories = [] }) =>
      lookAlikes(categories)
        .slice(0, 3)
        .map(
          (group) =>
            `In ${name}, ${listed(group.map((text) => `"${text}"`))} differ only in case or spacing, but count as separate categories.`,
        ),
    ),
    ...(dropped[0] > 0 ? [`Dropped ${counted(dropped[0], 'duplicate row')}.`] : []),
    ...(dropped[1] > 0 ? [`Dropped ${counted(dropped[1], 'row')} with no ${label}.`] : []),
  ];
}

async function run(
  table: DataFrame,
  survey: RetentionSurvey,
  settings: RetentionSettings,
  options: RunOptions,
): Promise<RetentionResult> {
  const step = stepsOf(options, 12);
  const { signal } = options;
  const cached: DataFrame[] = [];
  const keep = (frame: DataFrame): DataFrame => {
    cached.push(frame);
    return frame.cache();
  };
  try {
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
    const { features } = preparation;
    const training = keep(preparation.apply(train).select('label', 'features'));
    // Only logistic regression is scaled: a tree splits the same either way, and needs its categories.
    const scaler = new ml.StandardScaler({ inputCol: 'features', outputCol: 'scaled' });
    const regression = new ml.LogisticRegression({
      featuresCol: settings.scale ? 'scaled' : 'features',
    });
    const maxBins = Math.max(
      32,
      ...features.map(({ categories }) => (categories?.length ?? 0) + 1),
    );
    const linear = await new ml.Pipeline({
      stages: settings.scale ? [scaler, regression] : [regression],
    }).fit(training, step('Training logistic regression'));
    const tree = await new ml.DecisionTreeClassifier({ maxBins, seed: SEED }).fit(
      training,
      step('Growing the decision tree'),
    );
    const forest = await new ml.RandomForestClassifier({ maxBins, numTrees: 20, seed: SEED }).fit(
      training,
      step('Growing the forest'),
    );
    const fitted = [linear, tree, forest];

    const [{ label: commonest }] = await training
      .groupBy('label')
      .count()
      .orderBy(F.desc('count'), 'label')
      .take(1, { signal });
    const majority = Number(commonest);
    const originals = test.columns.map((name, i) => test.col(name).alias(`original${i}`));
    const testing = keep(preparation.apply(test, originals));
    const baseline = await score(
      'Baseline',
      testing.withColumn('prediction', F.lit(majority)),
      classes.length,
      majority,
      step('Scoring the baseline'),
    );
    const models: Score[] = [];
    for (const [i, model] of fitted.entries()) {
      const predictions = keep(
        model.transform(testing).select('label', 'prediction', 'probability'),
      );
      models.push(
        await score(
          MODELS[i],
          predictions,
          classes.length,
          majority,
          step(`Scoring: ${MODELS[i].toLowerCase()}`),
        ),
      );
    }

    const withLabel = new ml.VectorAssembler({
      inputCols: ['features', 'label'],
      outputCol: 'all',
    }).transform(training);
    const correlations = await ml.Correlation.corr(
      withLabel,
      'all',
      'pearson',
      step('Correlating the features'),
    );

    const className = (column: string): Column => F.lit(classes).getItem(F.col(column));
    const compared = fitted
      .reduce(
        (rows, model, i) =>
          model
            .transform(rows)
            .withColumn(`predicted${i}`, className('prediction'))
            .drop('scaled', 'rawPrediction', 'probability', 'prediction'),
        testing,
      )
      .select(
        className('label').alias('Actual'),
        MODELS.map((name, i) => F.col(`predicted${i}`).alias(name)),
        test.columns.map((name, i) => F.col(`original${i}`).alias(name)),
      );
    const path = `${options.folder}/predictions.csv`;
    await options.spark.fs.put(await compared.write.csvBlob(step('Saving the predictions')), path, {
      signal,
      overwrite: true,
    });

    const used = [...settings.features, settings.label];
    // Rows with blanks come first, since they show the most of what preparation does.
    const hasBlank = F.greatest(
      F.lit(false),
      used.map((name) => train.col(name).isNull()),
    );
    const shown = keep(train.limit(100).orderBy(F.desc(hasBlank)).limit(SHOWN_ROWS));
    const prepared = preparation.apply(shown).select(
      features.map(({ name }, i) => F.col(`x${i}`).alias(name)),
      'label',
    );
    return {
      finding: findingOf(baseline, models, classes[majority], testRows),
      notes: notesOn(survey, settings, preparation, [
        (await table.count({ signal })) - uniqueRows,
        uniqueRows - trainRows - testRows,
      ]),
      trainRows,
      testRows,
      classes,
      features,
      isScaled: settings.scale,
      before: await smallTable(shown.select(used.map((name) => shown.col(name))), SHOWN_ROWS, {
        signal,
      }),
      after: await smallTable(prepared, SHOWN_ROWS, { signal }),
      baseline,
      models,
      importances: {
        tree: tree.featureImportances.toArray(),
        forest: forest.featureImportances.toArray(),
      },
      coefficients: (
        linear.stages.at(-1) as ml.LogisticRegressionModel
      ).coefficientMatrix.toArray(),
      tree: tree.rootNode,
      correlations: correlations
        .toArray()
        .map((row) => row.map((value) => (Number.isNaN(value) ? null : value))),
      predictions: { ...(await smallTable(compared, SHOWN_ROWS, { signal })), path },
    };
  } finally {
    for (const frame of cached) frame.unpersist();
  }
}

export const retentionJob: Job<RetentionSurvey, RetentionSettings, RetentionResult> = {
  id: 'retention',
  title: 'Customer retention',
  summary: 'Predict which customers stay, with three models and an honest baseline.',
  sample: 'synthetic_customers.csv',
  survey: surveyRetention,
  run,
};
