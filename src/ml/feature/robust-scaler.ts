import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import type { Batch } from '../../engine/columns/column.ts';
import { vectorComponent } from '../../engine/columns/vector-rows.ts';
import {
  EMPTY_SKETCH,
  mergeSketches,
  quantileOf,
  sketchOf,
} from '../../engine/functions/aggregates/quantile-sketch.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { execute } from '../../engine/physical/execute.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { Vectors } from '../../engine/types/values/vectors.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { checkWidth, featureCount, presentVectors } from '../instances.ts';
import type { Roles } from '../instances.ts';
import { DeclaredModel } from '../model.ts';
import { fitOnVectors, rescaled } from '../one-column.ts';
import { flag, invalidParameter, ONE_COLUMN, real } from '../params.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';
import { relativeError } from './quantile-discretizer.ts';
import { standardize } from './standard-scaler.ts';

/** Each has a sketch of its own. */
const MOST_FEATURES = 4096;

const PARAMS = {
  lower: real(0.25, 'The quantile at which the range begins.', { least: 0, most: 1 }),
  upper: real(0.75, 'The quantile at which it ends.', { least: 0, most: 1 }),
  withCentering: flag(false, 'Whether to take the median away. That makes a sparse vector dense.'),
  withScaling: flag(true, 'Whether to divide by the range.'),
  ...ONE_COLUMN,
  relativeError,
};

export interface MedianAndRange {
  readonly median: Float64Array;
  readonly range: Float64Array;
}

type Search = Roles & Record<'lower' | 'upper' | 'error', number>;

export const sketchPositions = defineStep(
  'sketch positions',
  ({ columns }: Batch, search: Search) => {
    const vectors = presentVectors(search.stage, search.featuresCol, columns[0]);
    checkWidth(search, vectors.size, MOST_FEATURES);
    const sketches = Array.from({ length: vectors.size }, (_, j) => {
      const values = vectorComponent(vectors, j);
      const known = values.includes(NaN) ? values.filter((value) => value === value) : values;
      return sketchOf(known, search.error);
    });
    return { rows: vectors.length, size: vectors.size, sketches };
  },
);

export const findQuartiles = defineProgram(
  'RobustScaler',
  async (job, { plan, ...search }: OnPlan & Search): Promise<MedianAndRange> => {
    const { stage, lower, upper, error } = search;
    const parts = await job.collect((await execute(job, plan)).map(sketchPositions, search));
    const filled = parts.filter(({ rows }) => rows > 0);
    const merged = Array.from({ length: featureCount(stage, parts) }, (_, j) =>
      filled.reduce((all, { sketches }) => mergeSketches(all, sketches[j], error), EMPTY_SKETCH),
    );
    const quantiles = (share: number): Float64Array =>
      Float64Array.from(merged, (sketch) =>
        sketch.count ? quantileOf(sketch, share, error) : NaN,
      );
    const lows = quantiles(lower);
    return { median: quantiles(0.5), range: quantiles(upper).map((high, j) => high - lows[j]) };
  },
);

/** Scales each position of a vector by the range between two quantiles, which outliers hardly move. */
export class RobustScaler extends DeclaredEstimator<typeof RobustScaler.specs, RobustScalerModel> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'RobustScaler',
    sparkPackage: 'ml.feature',
    model: () => RobustScalerModel,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<RobustScalerModel> {
    const { lower, upper, relativeError: error } = this.params;
    if (!(lower < upper))
      throw invalidParameter(
        `RobustScaler's lower is ${lower} and its upper ${upper}. Make lower the smaller.`,
      );
    return this.fitted(
      await fitOnVectors(this, dataset, findQuartiles, { lower, upper, error }, options),
    );
  }
}

export class RobustScalerModel extends DeclaredModel<typeof RobustScaler.specs> {
  /** @internal */
  static readonly declaration = modelOf(RobustScaler, 'RobustScalerModel');
  /** @internal */
  declare readonly state: MedianAndRange;

  get median(): Vector {
    return Vectors.dense(this.state.median);
  }

  get range(): Vector {
    return Vectors.dense(this.state.range);
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    const { withCentering, withScaling } = this.params;
    const scales = this.state.range.map((range) => (withScaling ? range && 1 / range : 1));
    const shifts = withCentering ? this.state.median : undefined;
    return rescaled(this, dataset, standardize, { scales, shifts });
  }
}
