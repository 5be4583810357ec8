import { sideBySide } from '../../common/side-by-side.ts';
import { functions as F, ml } from '../../index.ts';
import type { Column, DataFrame } from '../../index.ts';
import type { StepContext } from '../steps.ts';
import { answersOf, setAside } from './answers.ts';
import { checkSplit, classesFrom, labelValues, withLabel } from './classes.ts';
import { fitLearner, SEED } from './models.ts';
import type { Fitted, Learner } from './models.ts';
import {
  checkMeans,
  classNumber,
  columnsOf,
  derivedColumns,
  filledColumn,
  inputsOf,
  rawColumn,
  underOwnNames,
} from './prepare.ts';
import type { FeatureColumn } from './prepare.ts';
import type { RetentionSettings } from './survey.ts';

export interface Retention {
  readonly unique: DataFrame;
  readonly classes: readonly string[];
  readonly train: DataFrame;
  readonly test: DataFrame;
  readonly features: readonly FeatureColumn[];
  /** For each column of text, the category that each index stands for. */
  readonly categories: ReadonlyMap<string, readonly string[]>;
  /** Gives `label`, each feature's column, and those together as `features`. */
  prepare(rows: DataFrame): DataFrame;
  readonly training: DataFrame;
  readonly trainRows: number;
  readonly testing: DataFrame;
  readonly fitted: readonly Fitted[];
  /** The number of the commonest training class. */
  readonly majority: number;
  readonly baseline: DataFrame;
  /** By the models' names. */
  readonly predictions: Readonly<Record<string, DataFrame>>;
  readonly importances: readonly number[];
  readonly answers: DataFrame;
}

export async function predictLabel({
  table,
  settings,
  progress,
  quietly,
  keep,
  show,
}: StepContext<RetentionSettings>): Promise<Retention> {
  /**
   * Drop rows with no label, and repeated rows if that is chosen.
   *
   * Without an ID, two rows that are the same may well be two people, and so both are kept.
   */
  const { label } = settings;
  const unique = settings.dropRepeats ? keep(table.dropDuplicates()) : table;
  const labelled = withLabel(unique, label);
  const found = await labelValues(labelled, label, progress('Finding the classes'));
  const classes = classesFrom(found, label, settings.positive);
  show(({ chart }) =>
    chart.bar(labelled.groupBy(labelled.col(label).cast('string').alias('Class')).count(), {
      title: `Rows by ${label}`,
    }),
  );

  /**
   * Set a fifth of the rows aside for testing.
   *
   * Spark sorts by every column before it splits, so the split comes while they are all there.
   */
  const [train, test] = labelled.randomSplit([0.8, 0.2], SEED).map(keep);
  await checkSplit(train, test, label, progress('Splitting the rows'));
  show(async ({ print }) =>
    print(await train.count(), 'rows to train on, and', await test.count(), 'to test on'),
  );

  /**
   * Fill blanks and number the categories, learning only from the training rows.
   *
   * A blank number becomes the mean of its column. The commonest category becomes 0, the next 1.
   */
  const inputs = inputsOf(table, settings);
  const texts = inputs.filter(({ type }) => type === 'string');
  const numbers = inputs.filter(({ type }) => type !== 'string');
  await checkMeans(train, numbers, quietly);
  const fillers: ml.PipelineStage[] = [];
  if (numbers.length > 0) fillers.push(new ml.Imputer(columnsOf(numbers)));
  if (texts.length > 0)
    fillers.push(new ml.StringIndexer({ ...columnsOf(texts), handleInvalid: 'keep' }));
  const rawRows = (rows: DataFrame, alsoKept: readonly Column[] = []): DataFrame =>
    rows.select(
      classNumber(rows.col(label), classes),
      inputs.map((input) => rawColumn(rows, input)),
      alsoKept,
    );
  const filling = await new ml.Pipeline({ stages: fillers }).fit(
    rawRows(train),
    progress('Preparing the features'),
  );
  const indexer = filling.stages.at(-1) as ml.StringIndexerModel;
  const categories = new Map(texts.map(({ name }, i) => [name, indexer.labelsArray[i]]));
  show(() => Object.fromEntries([[label, classes], ...categories]));

  /** Add any derived columns, and put all the features in one vector. */
  const derived = derivedColumns(table, inputs, settings);
  const features = [
    ...settings.features.map((name) => ({ name, column: filledColumn(inputs, name) })),
    ...derived,
  ];
  const assembler = new ml.VectorAssembler({
    inputCols: features.map(({ column }) => column),
    outputCol: 'features',
  });
  const prepare = (rows: DataFrame, alsoKept: readonly Column[] = []): DataFrame => {
    let prepared = filling.transform(rawRows(rows, alsoKept));
    for (const { column, value } of derived) prepared = prepared.withColumn(column, value);
    return assembler.transform(prepared);
  };
  const training = keep(prepare(train).select('label', 'features'));
  const testing = keep(prepare(test, setAside(test)));
  show(() => underOwnNames(prepare(train), features, label).limit(5));

  /**
   * Train logistic regression, a decision tree, a forest of 20 trees and boosted trees.
   *
   * Only the first is scaled, since a tree splits the same either way. Boosted trees need two
   * classes. With cross-validation, each model's `param` is chosen from its `values`.
   */
  // A tree needs a bin for each category.
  const maxBins = Math.max(32, ...[...categories.values()].map(({ length }) => length + 1));
  const scaler = new ml.StandardScaler({ inputCol: 'features', outputCol: 'scaled' });
  const featuresCol = settings.scale ? 'scaled' : 'features';
  const regression = new ml.LogisticRegression({ featuresCol });
  const tree = new ml.DecisionTreeClassifier({ maxBins, seed: SEED });
  const forest = new ml.RandomForestClassifier({ maxBins, numTrees: 20, seed: SEED });
  const boosted = new ml.GBTClassifier({ maxBins, seed: SEED });
  const learners: Learner[] = [
    {
      name: 'Logistic regression',
      stages: settings.scale ? [scaler, regression] : [regression],
      param: regression.regParam,
      values: [0, 0.01, 0.1],
    },
    { name: 'Decision tree', stages: [tree], param: tree.maxDepth, values: [3, 5, 7] },
    { name: 'Random forest', stages: [forest], param: forest.maxDepth, values: [5, 8] },
    { name: 'Boosted trees', stages: [boosted], param: boosted.maxDepth, values: [3, 5] },
  ];
  const trainRows = await training.count(quietly);
  const fitted = await sideBySide(
    classes.length === 2 ? learners : learners.slice(0, 3),
    trainRows,
    (learner, options) => fitLearner(learner, training, settings, options),
    progress('Training the models'),
  );
  const forestModel = fitted[2].model.stages.at(-1) as ml.RandomForestClassificationModel;
  const importances = forestModel.featureImportances.toArray();
  show(({ chart }) =>
    chart.bar(
      features.map(({ name }, i) => ({ feature: name, importance: importances[i] })),
      { title: 'What the forest relies on' },
    ),
  );

  /**
   * Score them on the test rows, beside always giving the commonest answer.
   *
   * That is the baseline. A model is worth having only if it does better.
   */
  const sizes = training.groupBy('label').count().orderBy(F.desc('count'), 'label');
  const [commonest] = await sizes.take(1, quietly);
  const majority = Number(commonest.label);
  const baseline = testing.withColumn('prediction', F.lit(majority));
  const predictions: Record<string, DataFrame> = {};
  for (const { name, model } of fitted)
    predictions[name] = keep(model.transform(testing).select('label', 'prediction', 'probability'));
  const evaluator = new ml.MulticlassClassificationEvaluator({ metricName: 'accuracy' });
  show(async ({ chart }) =>
    chart.bar(
      await Promise.all(
        Object.entries({ Baseline: baseline, ...predictions }).map(async ([model, rows]) => ({
          model,
          accuracy: await evaluator.evaluate(rows),
        })),
      ),
      { title: `Accuracy at predicting ${label}` },
    ),
  );

  /** Put each model's answer beside the true one. */
  const answers = answersOf(testing, fitted, classes, table.columns);
  show(() => answers.limit(10));

  return {
    unique,
    classes,
    train,
    test,
    features,
    categories,
    prepare,
    training,
    trainRows,
    testing,
    fitted,
    majority,
    baseline,
    predictions,
    importances,
    answers,
  };
}
