import type { JobOptions } from '../../common/job-options.ts';
import type { Batch, NumberColumn } from '../../engine/columns/column.ts';
import { firstNull } from '../../engine/columns/validity.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import * as F from '../../engine/api/functions.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { rowCount } from '../../engine/physical/stages/sizes.ts';
import { execute } from '../../engine/physical/execute.ts';
import { emptyData } from '../instances.ts';
import { choice, column, labelCol, weightCol, whole } from '../params.ts';
import { inputColumn } from '../schema.ts';
import { readCall } from '../roles/call.ts';
import type { CallOptions } from '../roles/call.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredEvaluator } from '../roles/evaluator.ts';
import { nullInColumns } from './multiclass.ts';

export type CurvePoint = [x: number, y: number];

/** The weight of the positive and the negative rows at one score, or a run of scores. */
type Counts = [positives: number, negatives: number];

function areaUnder(curve: readonly CurvePoint[]): number {
  return curve.reduce(
    (area, [x, y], i) => (i === 0 ? 0 : area + ((x - curve[i - 1][0]) * (y + curve[i - 1][1])) / 2),
    0,
  );
}

export class BinaryClassificationMetrics {
  /** Those at or above each threshold, from the highest down. */
  readonly #cumulative: readonly Counts[];

  /** @internal */
  constructor(counts: readonly Counts[]) {
    let total: Counts = [0, 0];
    this.#cumulative = counts.map(
      ([positives, negatives]) => (total = [total[0] + positives, total[1] + negatives]),
    );
  }

  /** The true positive rate against the false positive rate. */
  roc(): CurvePoint[] {
    const [positives, negatives] = this.#cumulative[this.#cumulative.length - 1];
    const points = this.#cumulative.map(([hits, misses]): CurvePoint => [
      misses && misses / negatives,
      hits && hits / positives,
    ]);
    return [[0, 0], ...points, [1, 1]];
  }

  /** Precision against recall. */
  pr(): CurvePoint[] {
    const [positives] = this.#cumulative[this.#cumulative.length - 1];
    const points = this.#cumulative.map(([hits, misses]): CurvePoint => [
      hits && hits / positives,
      hits + misses ? hits / (hits + misses) : 1,
    ]);
    return [[0, points[0][1]], ...points];
  }

  get areaUnderROC(): number {
    return areaUnder(this.roc());
  }

  get areaUnderPR(): number {
    return areaUnder(this.pr());
  }
}

/** Sums runs of scores. Gives null if a score or label is. */
export const mergeRuns = defineStep(
  'bin scores',
  ({ columns, length }: Batch, run: number): Counts[] | null => {
    if (columns.some(({ validity }) => firstNull(validity, length) >= 0)) return null;
    const [, positives, negatives] = (columns as NumberColumn[]).map(({ values }) => values);
    const merged = Array.from({ length: Math.ceil(length / run) }, (): Counts => [0, 0]);
    for (let row = 0; row < length; row++) {
      merged[Math.floor(row / run)][0] += positives[row];
      merged[Math.floor(row / run)][1] += negatives[row];
    }
    return merged;
  },
);

export const countByScore = defineProgram(
  'rank scores',
  async (job, { plan, numBins }: OnPlan & { numBins: number }) => {
    const scores = (await execute(job, plan)).keep();
    const run =
      numBins === 0 ? 1 : Math.max(1, Math.floor((await rowCount(job, scores)) / numBins));
    return job.collect(scores.map(mergeRuns, run));
  },
);

const PARAMS = {
  labelCol,
  weightCol,
  rawPredictionCol: column(
    'rawPrediction',
    'The score of class 1: a number, or a vector with one for each class.',
  ),
  metricName: choice(['areaUnderROC', 'areaUnderPR'], 'The measure.'),
  numBins: whole(1000, 'About how many points a curve is thinned to; 0 keeps them all.'),
};

export class BinaryClassificationEvaluator extends DeclaredEvaluator<
  typeof BinaryClassificationEvaluator.specs
> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'BinaryClassificationEvaluator',
    sparkPackage: 'ml.evaluation',
  };

  protected async measure(dataset: DataFrame, options?: JobOptions): Promise<number> {
    const { metricName } = this.params;
    return (await this.getMetrics(dataset, options))[metricName];
  }

  async getMetrics(
    dataset: DataFrame,
    given?: CallOptions<typeof BinaryClassificationEvaluator.specs>,
  ): Promise<BinaryClassificationMetrics> {
    const { stage, options } = readCall(this, given);
    const { labelCol, weightCol, rawPredictionCol, numBins } = stage.params;
    const isVector = dataset.field(rawPredictionCol).type === 'vector';
    const score = isVector
      ? dataset.col(rawPredictionCol).getItem(1)
      : inputColumn(this.kind, dataset, rawPredictionCol, 'numbers');
    const isPositive = inputColumn(this.kind, dataset, labelCol, 'numbers').gt(0.5);
    const weight =
      weightCol === undefined ? 1 : inputColumn(this.kind, dataset, weightCol, 'numbers');
    const sums = [isPositive, isPositive.not()].map((side) =>
      F.sum(side.cast('double').times(weight)),
    );
    // A null label is given a null score, so that no sum can hide it.
    const ranked = dataset
      .groupBy(F.when(isPositive.isNotNull(), score).alias('score'))
      .agg(sums)
      .orderBy(F.desc('score'));
    const parts = await ranked.run(countByScore, { numBins }, options);
    if (parts.includes(null))
      throw nullInColumns(this.kind, [labelCol, rawPredictionCol, weightCol]);
    const counts = parts.flatMap((part) => part ?? []);
    if (counts.length === 0) throw emptyData(this.kind);
    return new BinaryClassificationMetrics(counts);
  }

  isLargerBetter(): boolean {
    return true;
  }
}
