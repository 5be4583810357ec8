import { PercikError } from '../../common/errors.ts';
import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import * as F from '../../engine/api/functions.ts';
import { BinaryClassificationEvaluator } from '../evaluation/binary.ts';
import { MulticlassClassificationEvaluator } from '../evaluation/multiclass.ts';
import type { MulticlassMetrics } from '../evaluation/multiclass.ts';
import type { Model, TrainingSummary } from '../model.ts';
import { inputColumn } from '../schema.ts';
import { byThreshold, prOf, rocOf, thresholdsOf } from './curves.ts';
import { once, SupervisedSummary, trainingOf } from './model-summary.ts';

/** How a classifier does on some rows. The curves and their area are for two classes only. */
export class ClassificationSummary extends SupervisedSummary {
  readonly #metrics = once(async (options) => {
    const { labelCol, predictionCol, weightCol } = this;
    const evaluator = new MulticlassClassificationEvaluator({ labelCol, predictionCol, weightCol });
    return evaluator.getMetrics(this.predictions, options);
  });

  readonly #area = once(async () => {
    this.#checkBinary();
    const { labelCol, scoreCol: rawPredictionCol, weightCol } = this;
    const evaluator = new BinaryClassificationEvaluator({ labelCol, rawPredictionCol, weightCol });
    return evaluator.evaluate(this.predictions);
  });

  /** @internal */
  measure(options?: JobOptions): Promise<MulticlassMetrics> {
    return this.#metrics(options);
  }

  /** Absent for a model that gives no probabilities. */
  get probabilityCol(): string | undefined {
    return this.model.params.probabilityCol as string | undefined;
  }

  /** What the curves rank the rows by. */
  get scoreCol(): string {
    return this.probabilityCol ?? (this.model.params.rawPredictionCol as string);
  }

  /** Those that some row has, ascending. Every list "ByLabel" is in this order. */
  get labels(): Promise<number[]> {
    return this.#byLabel((_, label) => label);
  }

  get accuracy(): Promise<number> {
    return this.measure().then((metrics) => metrics.accuracy);
  }

  get precisionByLabel(): Promise<number[]> {
    return this.#byLabel((metrics, label) => metrics.precision(label));
  }

  get recallByLabel(): Promise<number[]> {
    return this.#byLabel((metrics, label) => metrics.recall(label));
  }

  get truePositiveRateByLabel(): Promise<number[]> {
    return this.recallByLabel;
  }

  get falsePositiveRateByLabel(): Promise<number[]> {
    return this.#byLabel((metrics, label) => metrics.falsePositiveRate(label));
  }

  fMeasureByLabel(beta = 1): Promise<number[]> {
    return this.#byLabel((metrics, label) => metrics.fMeasure(label, beta));
  }

  get weightedPrecision(): Promise<number> {
    return this.measure().then((metrics) => metrics.weightedPrecision);
  }

  get weightedRecall(): Promise<number> {
    return this.measure().then((metrics) => metrics.weightedRecall);
  }

  get weightedTruePositiveRate(): Promise<number> {
    return this.weightedRecall;
  }

  get weightedFalsePositiveRate(): Promise<number> {
    return this.measure().then((metrics) => metrics.weightedFalsePositiveRate);
  }

  async weightedFMeasure(beta = 1): Promise<number> {
    return (await this.measure()).weightedFMeasure(beta);
  }

  get areaUnderROC(): Promise<number> {
    return this.#area();
  }

  /** The columns `FPR` and `TPR`, from (0, 0) to (1, 1). */
  get roc(): DataFrame {
    return rocOf(this.#thresholds());
  }

  /** The columns `recall` and `precision`. */
  get pr(): DataFrame {
    return prOf(this.#thresholds());
  }

  /** The columns `threshold` and `F-Measure`, from the highest threshold down. */
  get fMeasureByThreshold(): DataFrame {
    return byThreshold(this.#thresholds(), 'F-Measure');
  }

  get precisionByThreshold(): DataFrame {
    return byThreshold(this.#thresholds(), 'precision');
  }

  get recallByThreshold(): DataFrame {
    return byThreshold(this.#thresholds(), 'recall');
  }

  async #byLabel(figure: (metrics: MulticlassMetrics, label: number) => number): Promise<number[]> {
    const metrics = await this.measure();
    return metrics.labels
      .filter((label) => metrics.support(label) > 0)
      .map((label) => figure(metrics, label));
  }

  #thresholds(): DataFrame {
    this.#checkBinary();
    const { predictions: rows, model, weightCol } = this;
    const label = inputColumn(model.kind, rows, this.labelCol, 'numbers');
    const weight = weightCol ? inputColumn(model.kind, rows, weightCol, 'numbers') : F.lit(1);
    return thresholdsOf(rows, rows.col(this.scoreCol).getItem(1), label, weight);
  }

  #checkBinary(): void {
    const { kind, numClasses } = this.model as Model & { numClasses: number };
    if (numClasses <= 2) return;
    throw new PercikError(
      'INVALID_LABEL',
      `A curve and its area are for two classes, but this ${kind} has ${numClasses}. Read accuracy, or the figures "ByLabel".`,
    );
  }
}

/** How a classifier's fit went, and how it does on its training rows. */
export class ClassificationTrainingSummary
  extends ClassificationSummary
  implements TrainingSummary
{
  readonly objectiveHistory: readonly number[];
  readonly totalIterations: number;
  readonly converged: boolean;

  /** @internal */
  constructor(model: object, fit: TrainingSummary) {
    super(trainingOf(model));
    this.objectiveHistory = fit.objectiveHistory;
    this.totalIterations = fit.totalIterations;
    this.converged = fit.converged;
  }
}
