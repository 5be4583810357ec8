import type { JobOptions } from '../../common/job-options.ts';
import { denseVectorColumn } from '../../engine/columns/column.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import { Vectors } from '../../engine/types/values/vectors.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import { vectorsOfSize } from '../instances.ts';
import { marginsOf } from '../linear/margins.ts';
import { Matrix } from '../matrix.ts';
import { DeclaredModel } from '../model.ts';
import { derived, fitOnVectors } from '../one-column.ts';
import { ONE_COLUMN, whole } from '../params.ts';
import { runOf } from '../schema.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';
import { findAxes } from './principal-axes.ts';
import type { Axes } from './principal-axes.ts';

const PARAMS = { ...ONE_COLUMN, k: whole(undefined, 'The number of components.', { least: 1 }) };

/**
 * Finds the axes along which the rows vary most. With up to 25 features they have Spark's signs.
 * With more, each points the way of its largest entry.
 */
export class PCA extends DeclaredEstimator<typeof PCA.specs, PCAModel> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'PCA',
    sparkPackage: 'ml.feature',
    model: () => PCAModel,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<PCAModel> {
    return this.fitted(
      await fitOnVectors<{ k: number }, Axes>(
        this,
        dataset,
        findAxes,
        { k: this.required('k') },
        options,
      ),
    );
  }
}

export const project = defineKernel<{ name: string; k: number; axes: Float64Array }>(
  'project',
  ([input], { name, k, axes }) => {
    const vectors = vectorsOfSize('PCAModel', name, input, axes.length / k);
    return denseVectorColumn(
      input.length,
      k,
      marginsOf(vectors, { weights: axes, intercepts: new Float64Array(k) }),
    );
  },
);

export class PCAModel extends DeclaredModel<typeof PCA.specs> {
  /** @internal */
  static readonly declaration = modelOf(PCA, 'PCAModel');
  /** @internal */
  declare readonly state: Axes;

  /** A row for each feature, and a column for each component. */
  get pc(): Matrix {
    const {
      axes,
      shares: { length: k },
    } = this.state;
    const size = axes.length / k;
    return new Matrix(
      size,
      k,
      axes.map((_, at) => axes[(at % k) * size + Math.floor(at / k)]),
    );
  }

  /** Each component's share of all the variance. */
  get explainedVariance(): Vector {
    return Vectors.dense(this.state.shares);
  }

  override get warnings(): readonly string[] {
    return this.state.converged
      ? []
      : [
          'PCA stopped before its last components converged, so those are approximate. Ask for fewer.',
        ];
  }

  /** As in Spark, the rows are not centred first. */
  protected applyTo(dataset: DataFrame): DataFrame {
    const data = {
      name: this.required('inputCol'),
      k: this.state.shares.length,
      axes: this.state.axes,
    };
    return derived(
      this,
      dataset,
      'vectors',
      (input) => project([input], { type: 'vector', data }),
      runOf('component', data.k),
    );
  }
}
