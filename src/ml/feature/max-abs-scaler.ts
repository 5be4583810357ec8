import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import type { Batch } from '../../engine/columns/column.ts';
import { scaledByPosition } from '../../engine/columns/vector-rows.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { execute } from '../../engine/physical/execute.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { Vectors } from '../../engine/types/values/vectors.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { featureCount, presentVectors, vectorsOfSize } from '../instances.ts';
import type { Roles } from '../instances.ts';
import { DeclaredModel } from '../model.ts';
import { narrow } from '../narrow.ts';
import { fitOnVectors, rescaled } from '../one-column.ts';
import type { VectorSource } from '../one-column.ts';
import { ONE_COLUMN } from '../params.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';

/** Comparisons pass over NaN. */
export const largestOf = defineStep(
  'largest sizes',
  ({ columns }: Batch, { stage, featuresCol }: Roles) => {
    const given = presentVectors(stage, featuresCol, columns[0]);
    const { vectors, positions } = narrow(given);
    const { values, csr, size } = vectors;
    const largest = new Float64Array(size);
    for (let at = 0, next = 0; at < values.length; at++) {
      const j = csr ? csr.indices[at] : next;
      if (Math.abs(values[at]) > largest[j]) largest[j] = Math.abs(values[at]);
      if (++next === size) next = 0;
    }
    return { rows: given.length, size: given.size, positions, largest };
  },
);

export const findLargest = defineProgram(
  'MaxAbsScaler',
  async (job, { plan, ...roles }: OnPlan & Roles): Promise<Float64Array> => {
    const parts = await job.collect((await execute(job, plan)).map(largestOf, roles));
    const maxAbs = new Float64Array(featureCount(roles.stage, parts));
    for (const { positions, largest } of parts)
      positions.forEach((j, i) => (maxAbs[j] = Math.max(maxAbs[j], largest[i])));
    return maxAbs;
  },
);

/** Scales each position of a vector to between -1 and 1. Zeros stay, so sparse vectors stay sparse. */
export class MaxAbsScaler extends DeclaredEstimator<typeof MaxAbsScaler.specs, MaxAbsScalerModel> {
  static readonly specs = ONE_COLUMN;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'MaxAbsScaler',
    sparkPackage: 'ml.feature',
    model: () => MaxAbsScalerModel,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<MaxAbsScalerModel> {
    return this.fitted(await fitOnVectors(this, dataset, findLargest, {}, options));
  }
}

export const scalePositions = defineKernel<VectorSource & { factors: Float64Array }>(
  'scale positions',
  ([input], { stage, name, factors }) =>
    scaledByPosition(vectorsOfSize(stage, name, input, factors.length), factors),
);

export class MaxAbsScalerModel extends DeclaredModel<typeof MaxAbsScaler.specs> {
  /** @internal */
  static readonly declaration = modelOf(MaxAbsScaler, 'MaxAbsScalerModel');
  /** @internal */
  declare readonly state: Float64Array;

  get maxAbs(): Vector {
    return Vectors.dense(this.state);
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    const factors = this.state.map((largest) => 1 / (largest || 1));
    return rescaled(this, dataset, scalePositions, { factors });
  }
}
