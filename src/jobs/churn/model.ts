import { functions as F, ml, PercikError } from '../../index.ts';
import type { DataFrame, JobOptions } from '../../index.ts';
import { withLabel } from '../retention/classes.ts';
import { adding, copyOf, finiteSql, quoted } from '../sql-stages.ts';
import { counted } from '../words.ts';

export const FOREST = { numTrees: 20, maxDepth: 6 };

const LEAST_ROWS = 20;

/** How each day's rows are cleaned. */
export interface Cleaning {
  readonly label: string;
  /** Whether rows that are the same in the label and every feature count once. */
  readonly dropLookAlikes: boolean;
  /** Whether a blank in a feature drops its row. Otherwise the model fills it. */
  readonly dropBlanks: boolean;
}

/** What training needs to know. */
export interface Goal extends Cleaning {
  readonly features: readonly string[];
  /** The commonest first, except that the positive one of two is the second. */
  readonly classes: readonly string[];
  readonly seed: number;
}

export interface Score {
  /** The area under the ROC curve, or with more than two classes the weighted F1. */
  readonly quality: number;
  readonly accuracy: number;
  /** For each class, how many rows have it, and how many of those the model gets right. */
  readonly byClass?: readonly { readonly rows: number; readonly right: number }[];
}

/** The columns that are used. A repeat is told by the whole row, while its ID is still there. */
export function usedRows(
  table: DataFrame,
  choices: Cleaning & { readonly features: readonly string[]; readonly dropRepeats: boolean },
): DataFrame {
  const { label, features, dropRepeats, dropLookAlikes } = choices;
  // Repeats look alike too, so where those go there is no need to look twice.
  const rows = dropRepeats && !dropLookAlikes ? table.dropDuplicates() : table;
  return rows.select([...features, label].map((name) => rows.col(name)));
}

export function cleaned(
  rows: DataFrame,
  { label, dropLookAlikes, dropBlanks }: Cleaning,
): DataFrame {
  const different = dropLookAlikes ? rows.dropDuplicates() : rows;
  return withLabel(dropBlanks ? different.dropna() : different, label);
}

/** It refuses rows that cannot be learnt from. */
export async function classesOf(
  rows: DataFrame,
  choices: Cleaning & { readonly positive: string },
  options: JobOptions,
): Promise<string[]> {
  const { label, positive } = choices;
  const sizes = await cleaned(rows, choices)
    .groupBy(rows.col(label).cast('string').alias('value'))
    .count()
    .orderBy(F.desc('count'), 'value')
    .collect(options);
  const total = sizes.reduce((sum, { count }) => sum + Number(count), 0);
  if (total < LEAST_ROWS)
    throw new PercikError(
      'EMPTY_DATA',
      `Only ${counted(total, 'row is', 'rows are')} left after cleaning, and the job needs ${LEAST_ROWS}. Use a larger table, or untick a box under "Cleaning".`,
    );
  const values = sizes.map(({ value }) => value as string);
  if (values.length === 1)
    throw new PercikError(
      'ONE_CLASS_LABEL',
      `Every row that is left after cleaning has "${values[0]}" in the column "${label}", so there is nothing to tell apart. Choose another label, or untick a box under "Cleaning".`,
    );
  return values.length === 2 && values[0] === positive ? values.reverse() : values;
}

function withClassNumber(rows: DataFrame, { label, classes }: Goal): DataFrame {
  const place = F.array_position(F.lit([...classes]), rows.col(label).cast('string'));
  return rows.withColumn('_label', place.minus(1).cast('double')).filter(F.col('_label').geq(0));
}

/** It takes raw rows: blanks are filled, text is numbered, and an unknown category gets a number of its own. */
export async function fitForest(
  train: DataFrame,
  goal: Goal,
  options: JobOptions,
): Promise<ml.PipelineModel> {
  const { features, classes, seed } = goal;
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
      .transform(withClassNumber(train, goal))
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

export function qualityName({ classes }: Pick<Goal, 'classes'>): 'auc' | 'f1' {
  return classes.length === 2 ? 'auc' : 'f1';
}

/** A model's answers, in the columns that evaluators read. */
export function scoresOf(model: ml.Transformer, rows: DataFrame, goal: Goal): DataFrame {
  return model
    .transform(withClassNumber(rows, goal))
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

export async function scoreOf(
  model: ml.Transformer,
  rows: DataFrame,
  goal: Goal,
  options: JobOptions,
): Promise<Score> {
  const scored = scoresOf(model, rows, goal).cache();
  try {
    const cells = await scored.groupBy('label', 'prediction').count().collect(options);
    const total = (some: typeof cells): number =>
      some.reduce((sum, { count }) => sum + Number(count), 0);
    const hits = cells.filter(({ label, prediction }) => label === prediction);
    return {
      quality: await qualityEvaluator(goal).evaluate(scored, options),
      accuracy: total(hits) / total(cells),
      byClass: goal.classes.map((_, i) => ({
        rows: total(cells.filter(({ label }) => label === i)),
        right: total(hits.filter(({ label }) => label === i)),
      })),
    };
  } finally {
    scored.unpersist();
  }
}
