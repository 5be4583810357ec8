import { PercikError } from '../../common/errors.ts';
import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import * as F from '../../engine/api/functions.ts';
import { exposeAs } from '../../engine/functions/define.ts';
import { emptyData } from '../instances.ts';
import { Matrix } from '../matrix.ts';
import { sumOf } from '../optimize/vector-math.ts';
import { choice, column, labelCol, real, weightCol } from '../params.ts';
import { inputColumn } from '../schema.ts';
import { readCall } from '../roles/call.ts';
import type { CallOptions } from '../roles/call.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredEvaluator } from '../roles/evaluator.ts';

interface Tally {
  readonly label: number;
  readonly prediction: number;
  readonly weight: number;
}

export function nullInColumns(stage: string, names: readonly (string | undefined)[]): PercikError {
  const listed = names.filter(Boolean).map((name) => `"${name}"`);
  return new PercikError(
    'INVALID_LABEL',
    `${stage} found a null in ${listed.join(' or ')}. Drop such rows first, with dropna.`,
  );
}

/** Every measure that follows from a confusion matrix, for one pass over the rows. */
export class MulticlassMetrics {
  /** The labels that are true of some row or predicted for one, ascending. */
  readonly labels: readonly number[];
  readonly #tallies: readonly Tally[];
  readonly #total: number;

  /** @internal */
  constructor(tallies: readonly Tally[]) {
    this.#tallies = tallies;
    this.#total = this.#weight(() => true);
    this.labels = [
      ...new Set(tallies.flatMap(({ label, prediction }) => [label, prediction])),
    ].sort((a, b) => a - b);
  }

  /** A row for each true label, and a column for each predicted one. */
  confusionMatrix(): Matrix {
    const { labels } = this;
    const cells = new Float64Array(labels.length ** 2);
    for (const { label, prediction, weight } of this.#tallies)
      cells[labels.indexOf(label) * labels.length + labels.indexOf(prediction)] = weight;
    return new Matrix(labels.length, labels.length, cells);
  }

  get accuracy(): number {
    return this.#weight(({ label, prediction }) => label === prediction) / this.#total;
  }

  /** The rows whose true label it is. */
  support(label: number): number {
    return this.#weight((tally) => tally.label === label);
  }

  /** 0 for a label that is never predicted. */
  precision(label: number): number {
    return (
      this.#hits(label) &&
      this.#hits(label) / this.#weight(({ prediction }) => prediction === label)
    );
  }

  recall(label: number): number {
    return this.#hits(label) && this.#hits(label) / this.support(label);
  }

  falsePositiveRate(label: number): number {
    return (
      this.#weight((tally) => tally.prediction === label && tally.label !== label) /
      (this.#total - this.support(label))
    );
  }

  fMeasure(label: number, beta = 1): number {
    const [precision, recall] = [this.precision(label), this.recall(label)];
    return (
      precision && ((1 + beta * beta) * precision * recall) / (beta * beta * precision + recall)
    );
  }

  get weightedPrecision(): number {
    return this.#weighted((label) => this.precision(label));
  }

  get weightedRecall(): number {
    return this.#weighted((label) => this.recall(label));
  }

  get weightedFalsePositiveRate(): number {
    return this.#weighted((label) => this.falsePositiveRate(label));
  }

  weightedFMeasure(beta = 1): number {
    return this.#weighted((label) => this.fMeasure(label, beta));
  }

  #hits(label: number): number {
    return this.#weight((tally) => tally.label === label && tally.prediction === label);
  }

  #weight(test: (tally: Tally) => boolean): number {
    return sumOf(this.#tallies.filter(test).map(({ weight }) => weight));
  }

  #weighted(measure: (label: number) => number): number {
    return sumOf(
      this.labels.map(
        (label) => this.support(label) && (measure(label) * this.support(label)) / this.#total,
      ),
    );
  }
}

/** It loads late, so it is called by its name. */
const toArray = exposeAs('vector to array', ['col vector', 'dtype =string']);

type Measure = (
  metrics: MulticlassMetrics,
  params: { metricLabel: number; beta: number },
) => number;

const MEASURES = {
  f1: (metrics) => metrics.weightedFMeasure(),
  accuracy: (metrics) => metrics.accuracy,
  weightedPrecision: (metrics) => metrics.weightedPrecision,
  weightedRecall: (metrics) => metrics.weightedRecall,
  weightedTruePositiveRate: (metrics) => metrics.weightedRecall,
  weightedFalsePositiveRate: (metrics) => metrics.weightedFalsePositiveRate,
  weightedFMeasure: (metrics, { beta }) => metrics.weightedFMeasure(beta),
  truePositiveRateByLabel: (metrics, { metricLabel }) => metrics.recall(metricLabel),
  falsePositiveRateByLabel: (metrics, { metricLabel }) => metrics.falsePositiveRate(metricLabel),
  precisionByLabel: (metrics, { metricLabel }) => metrics.precision(metricLabel),
  recallByLabel: (metrics, { metricLabel }) => metrics.recall(metricLabel),
  fMeasureByLabel: (metrics, { metricLabel, beta }) => metrics.fMeasure(metricLabel, beta),
  hammingLoss: (metrics) => 1 - metrics.accuracy,
} satisfies Record<string, Measure>;

const PARAMS = {
  labelCol,
  weightCol,
  predictionCol: column('prediction', 'The prediction.'),
  metricName: choice(
    [...(Object.keys(MEASURES) as (keyof typeof MEASURES)[]), 'logLoss'],
    'The measure. `f1` is weighted by support.',
  ),
  metricLabel: real(0, 'The class that a measure "ByLabel" is of.', { least: 0 }),
  beta: real(1, 'How much more recall counts than precision in an F-measure.', { least: 0 }),
  probabilityCol: column('probability', "Each class's probability, for `logLoss`."),
  eps: real(1e-15, 'How near to 0 or 1 `logLoss` lets a probability come.', {
    least: 0,
    most: 0.5,
  }),
};

export class MulticlassClassificationEvaluator extends DeclaredEvaluator<
  typeof MulticlassClassificationEvaluator.specs
> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'MulticlassClassificationEvaluator',
    sparkPackage: 'ml.evaluation',
  };

  protected async measure(dataset: DataFrame, options?: JobOptions): Promise<number> {
    const { params } = this;
    if (params.metricName === 'logLoss') return this.#logLoss(dataset, options);
    const measure: Measure = MEASURES[params.metricName];
    return measure(await this.getMetrics(dataset, options), params);
  }

  async getMetrics(
    dataset: DataFrame,
    given?: CallOptions<typeof MulticlassClassificationEvaluator.specs>,
  ): Promise<MulticlassMetrics> {
    const { stage, options } = readCall(this, given);
    const { labelCol, predictionCol, weightCol } = stage.params;
    const [label, prediction] = [labelCol, predictionCol].map((name) =>
      inputColumn(this.kind, dataset, name, 'numbers'),
    );
    const weight =
      weightCol === undefined
        ? F.count('*')
        : F.sum(inputColumn(this.kind, dataset, weightCol, 'numbers'));
    const tallies = await dataset
      .groupBy(label.alias('label'), prediction.alias('prediction'))
      .agg(weight.alias('weight'))
      .collect(options);
    if (tallies.length === 0) throw emptyData(this.kind);
    if (tallies.some((tally) => Object.values(tally).includes(null)))
      throw nullInColumns(this.kind, [labelCol, predictionCol, weightCol]);
    return new MulticlassMetrics(tallies as unknown as Tally[]);
  }

  async #logLoss(dataset: DataFrame, options?: JobOptions): Promise<number> {
    const { labelCol, probabilityCol, weightCol, eps } = this.params;
    const label = inputColumn(this.kind, dataset, labelCol, 'numbers').cast('int');
    const vectors = inputColumn(this.kind, dataset, probabilityCol, 'vectors');
    const probability = toArray(vectors, 'float64').getItem(label);
    const weight =
      weightCol === undefined ? F.lit(1) : inputColumn(this.kind, dataset, weightCol, 'numbers');
    const bounded = F.when(probability.lt(eps), eps)
      .when(probability.gt(1 - eps), 1 - eps)
      .otherwise(probability);
    const logs = F.log(bounded).times(weight);
    const [{ rows, scored, logSum, weightSum }] = await dataset
      .agg(
        F.count('*').alias('rows'),
        F.count(logs).alias('scored'),
        F.sum(logs).alias('logSum'),
        F.sum(weight).alias('weightSum'),
      )
      .collect(options);
    if (Number(rows) === 0) throw emptyData(this.kind);
    if (scored !== rows) throw nullInColumns(this.kind, [labelCol, probabilityCol, weightCol]);
    return -Number(logSum) / Number(weightSum);
  }

  isLargerBetter(): boolean {
    return !/falsePositive|Loss/i.test(this.params.metricName);
  }
}
