import { functions as F, ml } from '../../index.ts';
import type { DataFrame, JobOptions } from '../../index.ts';
import { adding, copyOf, finiteSql, quoted } from '../sql-stages.ts';
import type { LoopState } from './state.ts';

export const MODEL_NAME = 'churn';
export const CHAMPION = `models:/${MODEL_NAME}@champion`;
export const FOREST = { numTrees: 20, maxDepth: 6 };

export function cleaned(rows: DataFrame): DataFrame {
  return rows.dropDuplicates().dropna();
}

/** What training needs to know of the loop. */
export type Goal = Pick<LoopState, 'label' | 'features' | 'classes' | 'seed'>;

function withLabel(rows: DataFrame, { label, classes }: Goal): DataFrame {
  const place = F.array_position(F.lit([...classes]), rows.col(label).cast('string'));
  return rows.withColumn('_label', place.minus(1).cast('double')).filter(F.col('_label').geq(0));
}

/** It takes raw rows: blanks are filled, text is numbered, and an unknown category gets a number of its own. */
export async function fitForest(
  train: DataFrame,
  state: Goal,
  options: JobOptions,
): Promise<ml.PipelineModel> {
  const { features, classes, seed } = state;
  const texts = features.filter(
    (name) => train.select(train.col(name)).schema[0].type === 'string',
  );
  const numbers = features.filter((name) => !texts.includes(name));
  const raw = (name: string): string => `_raw ${name}`;
  const columnsOf = (names: string[]): { inputCols: string[]; outputCols: string[] } => ({
    inputCols: names.map(raw),
    outputCols: names.map(copyOf),
  });
  const encoding = await new ml.Pipeline({
    stages: [
      adding(
        Object.fromEntries(
          features.map((name) => [
            raw(name),
            texts.includes(name) ? `CAST(${quoted(name)} AS string)` : finiteSql(name),
          ]),
        ),
      ),
      ...(numbers.length > 0 ? [new ml.Imputer(columnsOf(numbers))] : []),
      ...(texts.length > 0
        ? [new ml.StringIndexer({ ...columnsOf(texts), handleInvalid: 'keep' })]
        : []),
      new ml.VectorAssembler({ inputCols: features.map(copyOf), outputCol: '_features' }),
    ],
  }).fit(train, { signal: options.signal });
  const categories =
    texts.length > 0 ? (encoding.stages.at(-2) as ml.StringIndexerModel).labelsArray : [];
  const forest = await new ml.RandomForestClassifier({
    ...FOREST,
    seed,
    maxBins: Math.max(32, ...categories.map(({ length }) => length + 1)),
    featuresCol: '_features',
    labelCol: '_class',
    predictionCol: '_index',
    rawPredictionCol: '_votes',
    probabilityCol: '_probability',
  }).fit(
    encoding
      .transform(withLabel(train, state))
      .select('_features', F.col('_label').alias('_class', { metadata: { categories: classes } })),
    options,
  );
  return new ml.PipelineModel([
    ...encoding.stages,
    forest,
    new ml.IndexToString({ inputCol: '_index', outputCol: '_answer', labels: classes }),
    adding({
      prediction: '_answer',
      probability: `greatest(${classes.map((_, i) => `_probability[${i}]`).join(', ')})`,
    }),
  ]);
}

export function qualityName({ classes }: Pick<LoopState, 'classes'>): 'auc' | 'f1' {
  return classes.length === 2 ? 'auc' : 'f1';
}

/** A model's answers, in the columns that evaluators read. */
export function scoresOf(model: ml.Transformer, rows: DataFrame, goal: Goal): DataFrame {
  return model
    .transform(withLabel(rows, goal))
    .select(
      F.col('_label').alias('label'),
      F.col('_index').alias('prediction'),
      F.col('_probability').getItem(1).alias('rawPrediction'),
    );
}

export function qualityEvaluator(goal: Goal): ml.Evaluator {
  return qualityName(goal) === 'auc'
    ? new ml.BinaryClassificationEvaluator({ numBins: 0 })
    : new ml.MulticlassClassificationEvaluator();
}

/** `quality` is the area under the ROC curve, or with more than two classes the weighted F1. */
export async function qualityOf(
  model: ml.Transformer,
  rows: DataFrame,
  state: LoopState,
  options: JobOptions,
): Promise<{ quality: number; accuracy: number }> {
  const scored = scoresOf(model, rows, state).cache();
  try {
    const { accuracy } = await new ml.MulticlassClassificationEvaluator().getMetrics(
      scored,
      options,
    );
    return { quality: await qualityEvaluator(state).evaluate(scored, options), accuracy };
  } finally {
    scored.unpersist();
  }
}
