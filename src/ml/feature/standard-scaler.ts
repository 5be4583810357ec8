import type { JobOptions } from '../../common/job-options.ts';
import { denseVectorColumn } from '../../engine/columns/column.ts';
import { denseValues } from '../../engine/columns/vector-rows.ts';
import type { DataFrame } from '../../engine/dataframe/dataframe.ts';
import { defineKernel } from '../../engine/dataframe/kernel.ts';
import { Vectors } from '../../engine/values/vectors.ts';
import type { Vector } from '../../engine/values/vectors.ts';
import { selectInstances, vectorsOfSize } from '../instances.ts';
import { flag, ONE_COLUMN } from '../params.ts';
import type { Values } from '../params.ts';
import { addColumn, checkNewColumns, inputColumn, scaledSlots } from '../schema.ts';
import { stage } from '../stage.ts';
import { deviationsOf, summarizeColumn } from '../stat/summary.ts';

const PARAMS = {
  ...ONE_COLUMN,
  withMean: flag(false, 'Whether to subtract the mean, which makes sparse vectors dense.'),
  withStd: flag(true, 'Whether to divide by the sample standard deviation.'),
};

/** Scales each position of a vector to a standard deviation of 1. A constant one becomes 0. */
export class StandardScaler extends stage('StandardScaler', PARAMS) {
  async fit(dataset: DataFrame, options?: JobOptions): Promise<StandardScalerModel> {
    const { params } = this;
    const roles = { stage: this.kind, featuresCol: this.required('inputCol') };
    checkNewColumns(this.kind, dataset, [this.required('outputCol')]);
    const summary = await selectInstances(dataset, roles).run(summarizeColumn, roles, options);
    return new StandardScalerModel(params, summary.mean, deviationsOf(summary));
  }
}

const standardize = defineKernel<{ name: string; shifts?: Float64Array; scales: Float64Array }>(
  'standardize',
  ([input], { name, shifts, scales }) => {
    const size = scales.length;
    const vectors = vectorsOfSize('StandardScalerModel', name, input, size);
    const { csr, length } = vectors;
    if (csr && !shifts)
      return {
        ...vectors,
        values: vectors.values.map((value, at) => value * scales[csr.indices[at]]),
      };
    const [values, centres] = [denseValues(vectors), shifts ?? new Float64Array(size)];
    const scaled = new Float64Array(values.length);
    for (let at = 0; at < scaled.length;) {
      for (let j = 0; j < size; j++, at++)
        scaled[at] = scales[j] === 0 ? 0 : (values[at] - centres[j]) * scales[j];
    }
    return {
      ...denseVectorColumn(length, size, scaled),
      sparseRows: shifts ? null : vectors.sparseRows,
    };
  },
);

export class StandardScalerModel extends stage('StandardScalerModel', PARAMS) {
  readonly mean: Vector;
  readonly std: Vector;

  /** @internal */
  constructor(params: Values<typeof PARAMS>, mean: Float64Array, std: Float64Array) {
    super(params);
    this.mean = Vectors.dense(mean);
    this.std = Vectors.dense(std);
  }

  transform(dataset: DataFrame): DataFrame {
    const { withMean, withStd } = this.params;
    const name = this.required('inputCol');
    const scales = this.std.values.map((std) => (withStd ? std && 1 / std : 1));
    const data = { name, scales, shifts: withMean ? this.mean.values : undefined };
    const scaled = standardize([inputColumn(this.kind, dataset, name, 'vectors')], {
      type: 'vector',
      data,
    });
    const slots = scaledSlots(dataset.field(name), scales.length);
    return addColumn(this.kind, dataset, this.required('outputCol'), scaled, { slots });
  }
}
