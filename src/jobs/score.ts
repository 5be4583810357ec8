import { functions as F, ml } from '../index.ts';
import type { DataFrame, ExportedMetric, JobOptions } from '../index.ts';

export interface ClassReport {
  readonly precision: number;
  readonly recall: number;
  readonly f1: number;
  readonly support: number;
}

export interface Curves {
  /** The class that is taken as positive. */
  readonly label: number;
  readonly roc: readonly (readonly [number, number])[];
  readonly pr: readonly (readonly [number, number])[];
  readonly areaUnderROC: number;
  readonly areaUnderPR: number;
}

/** Precision, recall and F1 are weighted by each class's rows, as Spark's are. */
export interface Score {
  readonly name: string;
  readonly accuracy: number;
  readonly precision: number;
  readonly recall: number;
  readonly f1: number;
  /** With more than two classes, the mean of each against the rest. */
  readonly auc: number;
  /** By true class, then by predicted class. */
  readonly confusion: readonly (readonly number[])[];
  readonly classes: readonly ClassReport[];
  readonly curves: readonly Curves[];
  /** Whether it is right more often than any fixed answer, by more than chance. */
  readonly beatsBaseline: boolean;
}

const CURVE_POINTS = 200;

function thinned<T>(points: readonly T[]): T[] {
  const stride = Math.ceil(points.length / CURVE_POINTS);
  return points.filter((_, i) => i % stride === 0 || i === points.length - 1);
}

async function curvesOf(
  predictions: DataFrame,
  label: number,
  options: JobOptions,
): Promise<Curves> {
  const scores = predictions.select(
    F.col('label').eq(label).cast('double').alias('label'),
    F.col('probability').getItem(label).alias('score'),
  );
  const metrics = await new ml.BinaryClassificationEvaluator({
    rawPredictionCol: 'score',
  }).getMetrics(scores, options);
  const { areaUnderROC, areaUnderPR } = metrics;
  return {
    label,
    roc: thinned(metrics.roc()),
    pr: thinned(metrics.pr()),
    areaUnderROC,
    areaUnderPR,
  };
}

/** McNemar's test, one-sided at 5%, on the rows where a model and the baseline differ. */
export function isBeyondChance(gained: number, lost: number): boolean {
  return (gained - lost - 1) / Math.sqrt(gained + lost) > 1.645;
}

/** `predictions` has `label` and `prediction`, and unless it is the baseline's, `probability`. */
export async function score(
  name: string,
  predictions: DataFrame,
  count: number,
  options: JobOptions,
): Promise<Score> {
  const metrics = await new ml.MulticlassClassificationEvaluator().getMetrics(predictions, options);
  const labels = [...Array(count).keys()];
  const cells = metrics.confusionMatrix().toArray();
  const confusion = labels.map((actual) =>
    labels.map(
      (predicted) =>
        cells[metrics.labels.indexOf(actual)]?.[metrics.labels.indexOf(predicted)] ?? 0,
    ),
  );
  const present = labels.filter((label) => metrics.support(label) > 0);
  const curves: Curves[] = [];
  if (predictions.columns.includes('probability') && present.length > 1) {
    for (const label of count === 2 ? [1] : present)
      curves.push(await curvesOf(predictions, label, { signal: options.signal }));
  }
  const right = labels.reduce((sum, label) => sum + confusion[label][label], 0);
  const beatsAnswering = (label: number): boolean => {
    const hits = confusion[label][label];
    return isBeyondChance(right - hits, metrics.support(label) - hits);
  };
  return {
    name,
    accuracy: metrics.accuracy,
    precision: metrics.weightedPrecision,
    recall: metrics.weightedRecall,
    f1: metrics.weightedFMeasure(),
    auc:
      curves.length > 0
        ? curves.reduce((sum, curve) => sum + curve.areaUnderROC, 0) / curves.length
        : 0.5,
    confusion,
    classes: labels.map((label) => ({
      precision: metrics.precision(label),
      recall: metrics.recall(label),
      f1: metrics.fMeasure(label),
      support: metrics.support(label),
    })),
    curves,
    // By luck of the split, the baseline's answer may be the rarer one in the test rows.
    beatsBaseline: labels.every(beatsAnswering),
  };
}

/** Of the answers that never change, the one that is right for most test rows. */
export function bestFixedAnswer(
  { classes }: Score,
  majority: number,
): { label: number; accuracy: number } {
  const supports = classes.map(({ support }) => support);
  const most = Math.max(...supports);
  const label = supports[majority] === most ? majority : supports.indexOf(most);
  return { label, accuracy: most / supports.reduce((sum, rows) => sum + rows, 0) };
}

/** The best model's scores under plain names, and each model's accuracy under its own. */
export function metricsOf(baseline: Score, models: readonly Score[]): Record<string, number> {
  const { accuracy, f1, auc, curves } = models.reduce((best, other) =>
    other.accuracy > best.accuracy ? other : best,
  );
  const each = [baseline, ...models].map(
    (model) => [`${slugOf(model.name)}_accuracy`, model.accuracy] as const,
  );
  return { accuracy, f1, ...(curves.length > 0 && { auc }), ...Object.fromEntries(each) };
}

/** Each model's accuracy and F1, for Spark to work out. `predictions` are by the models' names. */
export function sharedMetrics(
  predictions: Readonly<Record<string, DataFrame>>,
): Record<string, ExportedMetric> {
  const evaluators = (['accuracy', 'f1'] as const).map(
    (metricName) => new ml.MulticlassClassificationEvaluator({ metricName }),
  );
  return Object.fromEntries(
    Object.entries(predictions).flatMap(([name, of]) =>
      evaluators.map((evaluator) => [
        `${slugOf(name)}_${evaluator.getMetricName()}`,
        { evaluator, of },
      ]),
    ),
  );
}

function slugOf(name: string): string {
  return name.toLowerCase().replaceAll(' ', '_');
}

/** The values of a record under the slugs of their names, with an ending. */
export function slugged<T>(named: Readonly<Record<string, T>>, ending = ''): Record<string, T> {
  return Object.fromEntries(
    Object.entries(named).map(([name, item]) => [slugOf(name) + ending, item]),
  );
}
