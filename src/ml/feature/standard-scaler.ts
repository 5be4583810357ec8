import type { JobOptions } from '../../common/job-options.ts';
import { denseVectorColumn } from '../../engine/columns/column.ts';
import { denseValues, scaledByPosition } from '../../engine/columns/vector-rows.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import { Vectors } from '../../engine/types/values/vectors.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import { vectorsOfSize } from '../instances.ts';
import { DeclaredModel } from '../model.ts';
import { fitOnVectors, rescaled } from '../one-column.ts';
import type { VectorSource } from '../one-column.ts';
import { flag, ONE_COLUMN } from '../params.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';
import { deviationsOf, summarizeColumn } from '../stat/summary.ts';

const PARAMS = {
  ...ONE_COLUMN,
  withMean: flag(false, 'Whether to subtract the mean, which makes sparse vectors dense.'),
  withStd: flag(true, 'Whether to divide by the sample standard deviation.'),
};

/** Scales each position of a vector to a standard deviation of 1. A constant one becomes 0. */
export class StandardScaler extends DeclaredEstimator<
  typeof StandardScaler.specs,
  StandardScalerModel
> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'StandardScaler',
    sparkPackage: 'ml.feature',
    model: () => StandardScalerModel,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<StandardScalerModel> {
    const summary = await fitOnVectors(this, dataset, summarizeColumn, {}, options);
    return this.fitted({ mean: summary.mean, std: deviationsOf(summary) });
  }
}

export const standardize = defineKernel<
  VectorSource & { shifts?: Float64Array; scales: Float64Array }
>('standardize', ([input], { stage, name, shifts, scales }) => {
  const size = scales.length;
  const vectors = vectorsOfSize(stage, name, input, size);
  const { csr, length } = vectors;
  if (csr && !shifts) return scaledByPosition(vectors, scales);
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
});

export class StandardScalerModel extends DeclaredModel<typeof StandardScaler.specs> {
  /** @internal */
  static readonly declaration = modelOf(StandardScaler, 'StandardScalerModel');
  /** @internal */
  declare readonly state: {
    mean: Float64Array;
    std: Float64Array;
  };

  get mean(): Vector {
    return Vectors.dense(this.state.mean);
  }

  get std(): Vector {
    return Vectors.dense(this.state.std);
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    const { withMean, withStd } = this.params;
    const scales = this.state.std.map((std) => (withStd ? std && 1 / std : 1));
    return rescaled(this, dataset, standardize, {
      scales,
      shifts: withMean ? this.state.mean : undefined,
    });
  }
}
