import { functions as F, ml, PercikError } from '../../index.ts';
import type { DataFrame } from '../../index.ts';
import { quoted } from '../sql-stages.ts';
import { counted, percent } from '../words.ts';
import { applied, FEATURES, featureStages, stageOf, withResults } from './features.ts';
import { classRole, declared, SEED, testShare } from './tool.ts';
import type { Bench, Figure, Outcome, Report, Tool } from './tool.ts';

/** Before the label's name, so that a loaded model can find the label in another table. */
const PREDICTED = '_predicted ';

async function train(bench: Bench, rows: DataFrame): Promise<ml.PipelineModel> {
  const { columns, params } = bench.settings;
  const labelled = rows.withColumn('_text', rows.col(columns.label).cast('string'));
  const indexer = await new ml.StringIndexer({
    inputCol: '_text',
    outputCol: '_label',
    stringOrderType: 'alphabetAsc',
  }).fit(labelled, bench.quietly);
  if (indexer.labels.length < 2)
    throw new PercikError(
      'ONE_CLASS_LABEL',
      `Every training row has "${indexer.labels[0]}" in the column "${columns.label}", so there is nothing to tell apart. Choose another label.`,
    );
  const bayes = new ml.NaiveBayes({
    featuresCol: FEATURES,
    labelCol: '_label',
    predictionCol: '_prediction',
    rawPredictionCol: '_raw',
    probabilityCol: '_probability',
    modelType: params.modelType as 'gaussian',
    smoothing: Number(params.smoothing),
  });
  const names = new ml.IndexToString({
    inputCol: '_prediction',
    outputCol: PREDICTED + columns.label,
    labels: indexer.labels,
  });
  return new ml.Pipeline({ stages: [...featureStages(bench), bayes, names] }).fit(
    indexer.transform(labelled),
    bench.fitting,
  );
}

/** `pairs` has `actual`, which may be null, and `predicted`. */
async function report(
  pairs: DataFrame,
  classes: readonly string[],
  noun: string,
  { quietly }: Bench,
): Promise<Omit<Report, 'notes'>> {
  // Labels that the model never saw share one row, since there may be any number of them.
  const actual = F.when(
    F.col('actual').isNotNull(),
    F.array_position(F.lit([...classes]), F.col('actual')),
  );
  const cells = await pairs.groupBy(actual.alias('actual'), 'predicted').count().collect(quietly);
  const sum = (isWanted: (cell: (typeof cells)[number]) => boolean): number =>
    cells.filter(isWanted).reduce((total, { count }) => total + Number(count), 0);
  const counts: Figure = {
    kind: 'bars',
    title: 'Predicted classes',
    axes: ['Class', 'Rows'],
    bars: classes.map((name) => ({ name, value: sum(({ predicted }) => predicted === name) })),
  };
  const [all, known] = [sum(() => true), sum((cell) => cell.actual !== null)];
  if (known === 0)
    return {
      finding: [
        `Predicted a class for ${counted(all, 'row')}.`,
        'The table has no labels to check them against.',
      ],
      headlines: { Rows: all },
      figures: [counts],
    };

  const rowAt = (position: number): number[] =>
    classes.map((name) =>
      sum(
        (cell) =>
          cell.actual !== null && Number(cell.actual) === position && cell.predicted === name,
      ),
    );
  const [values, unseen] = [classes.map((_, i) => rowAt(i + 1)), rowAt(0)];
  const accuracy = values.reduce((total, row, i) => total + row[i], 0) / known;
  const commonest =
    Math.max(...values.map((row) => row.reduce((total, count) => total + count))) / known;
  const [rows, matrix] = unseen.some(Boolean)
    ? [
        [...classes, '(new)'],
        [...values, unseen],
      ]
    : [classes, values];
  return {
    finding: [
      `Naive Bayes is right for ${percent(accuracy)} of ${counted(known, noun)}.`,
      `Always giving their commonest class would be right for ${percent(commonest)}.`,
    ],
    isWarning: accuracy <= commonest,
    metrics: { accuracy },
    headlines: { Accuracy: accuracy.toFixed(4), Classes: classes.length },
    figures: [
      {
        kind: 'heatmap',
        title: 'Confusion matrix',
        axes: ['Actual', 'Predicted'],
        rows,
        columns: classes,
        values: matrix,
      },
      counts,
    ],
  };
}

async function run(bench: Bench): Promise<Outcome> {
  const { table, saved, settings, keep, quietly } = bench;
  const share = Number(settings.params.testShare);
  const [training, test] = saved
    ? [table, table]
    : table
        .dropna({ subset: [settings.columns.label] })
        .randomSplit([1 - share, share], Number(settings.params.seed))
        .map(keep);
  const rows = await test.count(quietly);
  if (rows === 0)
    throw new PercikError(
      'EMPTY_DATA',
      'No row is left to score. Use a larger table, or raise testShare.',
    );
  const model = saved ?? (await train(bench, training));
  const { scored, notes } = await applied({ ...bench, table: test, rows }, model);
  const names = stageOf<ml.IndexToString>(model, 'IndexToString');
  const [predicted, classes] = [names.getOutputCol() as string, names.getLabels() ?? []];
  const label = predicted.slice(PREDICTED.length);
  const actual = table.columns.includes(label) ? scored.col(label) : F.lit(null);
  const pairs = scored.select(
    actual.cast('string').alias('actual'),
    scored.col(predicted).alias('predicted'),
  );
  const answers = {
    prediction: quoted(predicted),
    probability: `greatest(${classes.map((_, i) => `_probability[${i}]`).join(', ')})`,
  };
  return {
    ...(await report(pairs, classes, saved ? 'labelled row' : 'test row', bench)),
    notes,
    tables: { result: withResults(table, scored, answers) },
    answers,
    model,
  };
}

export const naiveBayes: Tool = {
  id: 'naive-bayes',
  title: 'Naive Bayes',
  summary: 'Learn to tell classes apart, and predict them for another file.',
  sample: 'iris.csv',
  steps: [
    'Set some rows aside, and fit naive Bayes on the rest.',
    'Predict the rows that were set aside, and count how many are right.',
    'Save the predictions and the model, which can then label another file.',
  ],
  roles: [classRole('label', 'Label to predict')],
  usesFeatures: true,
  modelKind: 'NaiveBayesModel',
  fields(features) {
    const { modelType, smoothing } = new ml.NaiveBayes();
    const areCounts = features.every(({ kind, isWhole }) => isWhole || kind !== 'number');
    return [
      declared(modelType, areCounts ? 'multinomial' : 'gaussian'),
      declared(smoothing),
      testShare(0.3),
      SEED,
    ];
  },
  run,
};
