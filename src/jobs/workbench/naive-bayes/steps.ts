import { functions as F, ml, PercikError } from '../../../index.ts';
import type { DataFrame, JobOptions } from '../../../index.ts';
import { quoted } from '../../sql-stages.ts';
import type { StepContext } from '../../steps.ts';
import { countLeft, featureStages, usableRows } from '../features.ts';
import { freeName, hasName } from '../../columns.ts';
import { withAnswers } from '../names.ts';
import { savedModel, stageOf } from '../saved-models.ts';
import type { Answers, ToolSettings } from '../tool.ts';

export type BayesParams = {
  readonly modelType: 'multinomial' | 'bernoulli' | 'gaussian';
  readonly smoothing: number;
  readonly testShare: number;
  readonly seed: number;
};

export interface Classification {
  readonly model: ml.PipelineModel;
  readonly label: string;
  readonly classes: readonly string[];
  /** The rows that are left for training and testing. */
  readonly usable: DataFrame;
  /** Whether the rows that were scored had been kept out of the training. */
  readonly isSplit: boolean;
  /** `actual`, which may be null, and `predicted`. */
  readonly pairs: DataFrame;
  readonly count: number;
  /** Null if no row has a label. */
  readonly accuracy: number | null;
  readonly answers: Answers;
  readonly result: DataFrame;
}

/** It stands before the label's name, so that a saved model can tell what it predicts. */
const PREDICTED = '_predicted ';

function labelOf(model: ml.PipelineModel): string {
  const naming = stageOf<ml.IndexToString>(model, 'IndexToString');
  return (naming.getOutputCol() as string).slice(PREDICTED.length);
}

function countClasses(rows: DataFrame, label: string, options: JobOptions): Promise<number> {
  return rows.select(rows.col(label)).distinct().count(options);
}

export async function classifyRows({
  spark,
  table,
  settings,
  progress,
  quietly,
  keep,
  show,
}: StepContext<ToolSettings<BayesParams>>): Promise<Classification> {
  /**
   * Set some rows aside for testing.
   *
   * None are set aside if the table is too small for that, or if a saved model is chosen.
   */
  const saved = await savedModel(spark, settings.model, quietly);
  const label = saved ? labelOf(saved) : settings.columns.label;
  const { testShare, seed, ...params } = settings.params;
  const usable = saved ? table : usableRows(table.dropna({ subset: [label] }), settings);
  await countLeft(usable, quietly);
  const [most, aside] = usable.randomSplit([1 - testShare, testShare], seed).map(keep);
  const isSplit =
    !saved && (await aside.count(quietly)) > 0 && (await countClasses(most, label, quietly)) > 1;
  const training = isSplit ? most : usable;
  const test = isSplit ? aside : usable;
  show(() => test.limit(5));

  /** Number the classes, and fit naive Bayes on the other rows. */
  let model = saved;
  if (!model) {
    const free = (name: string): string => freeName(table.columns, name);
    const labelled = training.withColumn(free('_text'), training.col(label).cast('string'));
    const indexer = await new ml.StringIndexer({
      inputCol: free('_text'),
      outputCol: free('_label'),
      stringOrderType: 'alphabetAsc',
    }).fit(labelled, quietly);
    if (indexer.labels.length < 2) {
      throw new PercikError(
        'ONE_CLASS_LABEL',
        `Every row that is used has "${indexer.labels[0]}" in the column "${label}", so there is nothing to tell apart. Choose another label.`,
      );
    }
    const bayes = new ml.NaiveBayes({
      ...params,
      featuresCol: free('_features'),
      labelCol: free('_label'),
      predictionCol: free('_prediction'),
      rawPredictionCol: free('_raw'),
      probabilityCol: free('_probability'),
    });
    const naming = new ml.IndexToString({
      inputCol: free('_prediction'),
      outputCol: PREDICTED + label,
      labels: indexer.labels,
    });
    const pipeline = new ml.Pipeline({
      stages: [...featureStages(table, settings), bayes, naming],
    });
    model = await pipeline.fit(indexer.transform(labelled), progress('Fitting'));
  }
  const classes = stageOf<ml.IndexToString>(model, 'IndexToString').getLabels() ?? [];
  const fitted = stageOf<ml.NaiveBayesModel>(model, 'NaiveBayesModel');
  const priors = fitted.pi.toArray().map(Math.exp);
  show(() => spark.createDataFrame(classes.map((name, i) => ({ class: name, prior: priors[i] }))));

  /** Predict the rows that were set aside. */
  const scored = keep(model.transform(test));
  const count = await countLeft(scored, quietly);
  const probabilities = classes.map((_, i) => `${fitted.getProbabilityCol()}[${i}]`);
  const answers = {
    prediction: quoted(PREDICTED + label),
    probability: `greatest(${probabilities.join(', ')})`,
  };
  const result = withAnswers(table, scored, answers);
  show(() => result);

  /** Count how many predictions are right. */
  const actual = hasName(table.columns, label) ? scored.col(label) : F.lit(null);
  const pairs = scored.select(
    actual.cast('string').alias('actual'),
    F.expr(answers.prediction).alias('predicted'),
  );
  const isRight = F.col('actual').eq(F.col('predicted'));
  const score = pairs.agg(F.avg(isRight.cast('double')).alias('accuracy'));
  const [{ accuracy }] = await score.collect(quietly);
  show(() => pairs.groupBy('actual', 'predicted').count().orderBy('actual', 'predicted'));
  show(() => accuracy);

  return {
    model,
    label,
    classes,
    usable,
    isSplit,
    pairs,
    count,
    accuracy: accuracy as number | null,
    answers,
    result,
  };
}
