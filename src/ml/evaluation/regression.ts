import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import * as F from '../../engine/api/functions.ts';
import { emptyData } from '../instances.ts';
import { choice, column, flag, labelCol, weightCol } from '../params.ts';
import { partOf } from '../progress.ts';
import { inputColumn } from '../schema.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredEvaluator } from '../roles/evaluator.ts';
import { nullInColumns } from './multiclass.ts';

const PARAMS = {
  labelCol,
  weightCol,
  predictionCol: column('prediction', 'The prediction.'),
  metricName: choice(
    ['rmse', 'mse', 'mae', 'r2', 'var'],
    'The measure. `var` is the explained variance.',
  ),
  throughOrigin: flag(false, "Whether r2 compares with 0, instead of with the label's mean."),
};

export class RegressionEvaluator extends DeclaredEvaluator<typeof RegressionEvaluator.specs> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'RegressionEvaluator',
    sparkPackage: 'ml.evaluation',
  };

  protected async measure(dataset: DataFrame, options?: JobOptions): Promise<number> {
    const { labelCol, predictionCol, weightCol, metricName, throughOrigin } = this.params;
    const numbers = (name: string): ReturnType<typeof inputColumn> =>
      inputColumn(this.kind, dataset, name, 'numbers');
    const [label, prediction] = [labelCol, predictionCol].map(numbers);
    const weight = weightCol === undefined ? F.lit(1) : numbers(weightCol);
    const mean = (values: typeof label): typeof label =>
      F.sum(values.times(weight)).div(F.sum(weight));
    const error = label.minus(prediction);
    const isRelative = metricName === 'r2' || metricName === 'var';
    const [first] = await dataset
      .agg(
        F.count('*').alias('rows'),
        F.count(error.times(weight)).alias('present'),
        mean(metricName === 'mae' ? F.abs(error) : error.times(error)).alias('loss'),
        mean(label).alias('centre'),
        F.sum(weight).alias('total'),
        mean(weight).alias('typical'),
      )
      .collect(partOf(options, 0, isRelative ? 2 : 1));
    if (first.present !== first.rows)
      throw nullInColumns(this.kind, [labelCol, predictionCol, weightCol]);
    if (first.loss === null) throw emptyData(this.kind);
    const loss = Number(first.loss);
    if (!isRelative) return metricName === 'rmse' ? Math.sqrt(loss) : loss;

    const gap =
      metricName === 'var'
        ? prediction.minus(Number(first.centre))
        : label.minus(throughOrigin ? 0 : Number(first.centre));
    const [{ spread }] = await dataset
      .agg(mean(gap.times(gap)).alias('spread'))
      .collect(partOf(options, 1, 2));
    if (metricName === 'var') return Number(spread);
    // Spark multiplies the label's unbiased variance by the total weight less 1.
    const total = Number(first.total);
    const isScaled = weightCol !== undefined && !throughOrigin;
    const scale = isScaled ? (total - 1) / (total - Number(first.typical)) : 1;
    return 1 - loss / (Number(spread) * scale);
  }

  isLargerBetter(): boolean {
    return ['r2', 'var'].includes(this.params.metricName);
  }
}
