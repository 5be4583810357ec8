import type { JobOptions } from '../../common/job-options.ts';
import { denseVectorColumn } from '../../engine/columns/column.ts';
import type { Batch } from '../../engine/columns/column.ts';
import { denseValues, withCompactRows } from '../../engine/columns/vector-rows.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { execute } from '../../engine/physical/execute.ts';
import { Vectors } from '../../engine/types/values/vectors.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import { featureCount, presentVectors, vectorsOfSize } from '../instances.ts';
import type { Roles } from '../instances.ts';
import { DeclaredModel } from '../model.ts';
import { fitOnVectors, rescaled } from '../one-column.ts';
import type { VectorSource } from '../one-column.ts';
import { invalidParameter, ONE_COLUMN, real } from '../params.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';

const PARAMS = {
  ...ONE_COLUMN,
  min: real(0, 'What the least value becomes.'),
  max: real(1, 'What the greatest value becomes.'),
};

/** Comparisons pass over NaN. */
export const rangesOf = defineStep(
  'ranges',
  ({ columns }: Batch, { stage, featuresCol }: Roles) => {
    const vectors = presentVectors(stage, featuresCol, columns[0]);
    const [values, { size }] = [denseValues(vectors), vectors];
    const [least, most] = [Infinity, -Infinity].map((start) => new Float64Array(size).fill(start));
    for (let at = 0; at < values.length;) {
      for (let j = 0; j < size; j++, at++) {
        if (values[at] < least[j]) least[j] = values[at];
        if (values[at] > most[j]) most[j] = values[at];
      }
    }
    return { rows: vectors.length, size, least, most };
  },
);

export const findRanges = defineProgram(
  'MinMaxScaler',
  async (job, { plan, ...roles }: OnPlan & Roles) => {
    const parts = (await job.collect((await execute(job, plan)).map(rangesOf, roles))).filter(
      ({ rows }) => rows > 0,
    );
    const blank = new Float64Array(featureCount(roles.stage, parts));
    return {
      least: blank.map((_, j) => Math.min(...parts.map(({ least }) => least[j]))),
      most: blank.map((_, j) => Math.max(...parts.map(({ most }) => most[j]))),
    };
  },
);

/** Scales each position of a vector to a range. A constant one goes to its middle, and NaN stays. */
export class MinMaxScaler extends DeclaredEstimator<typeof MinMaxScaler.specs, MinMaxScalerModel> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'MinMaxScaler',
    sparkPackage: 'ml.feature',
    model: () => MinMaxScalerModel,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<MinMaxScalerModel> {
    const { params } = this;
    if (!(params.min < params.max))
      throw invalidParameter(
        `MinMaxScaler's min is ${params.min} and its max ${params.max}. Make min the smaller.`,
      );
    return this.fitted(await fitOnVectors(this, dataset, findRanges, {}, options));
  }
}

export const rescale = defineKernel<
  VectorSource & {
    least: Float64Array;
    scales: Float64Array;
    min: number;
    max: number;
  }
>('rescale', ([input], { stage, name, least, scales, min, max }) => {
  const size = scales.length;
  const scaled = denseValues(vectorsOfSize(stage, name, input, size)).slice();
  for (let at = 0; at < scaled.length;) {
    for (let j = 0; j < size; j++, at++)
      scaled[at] = (scaled[at] - least[j]) * scales[j] + (scales[j] === 0 ? (min + max) / 2 : min);
  }
  return withCompactRows(denseVectorColumn(input.length, size, scaled));
});

export class MinMaxScalerModel extends DeclaredModel<typeof MinMaxScaler.specs> {
  /** @internal */
  static readonly declaration = modelOf(MinMaxScaler, 'MinMaxScalerModel');
  /** @internal */
  declare readonly state: {
    least: Float64Array;
    most: Float64Array;
  };

  get originalMin(): Vector {
    return Vectors.dense(this.state.least);
  }

  get originalMax(): Vector {
    return Vectors.dense(this.state.most);
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    const [{ min, max }, { least, most }] = [this.params, this.state];
    const scales = most.map((top, j) => (top === least[j] ? 0 : (max - min) / (top - least[j])));
    return rescaled(this, dataset, rescale, { least, scales, min, max });
  }
}
