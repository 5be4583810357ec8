import type { DataFrame } from '../../engine/api/dataframe.ts';
import { Vector } from '../../engine/types/values/vectors.ts';
import type { Declaration } from '../declaration.ts';
import { rescaled } from '../one-column.ts';
import { ONE_COLUMN } from '../params.ts';
import type { Param } from '../params.ts';
import { DeclaredTransformer } from '../roles/transformer.ts';
import { scalePositions } from './max-abs-scaler.ts';

const scalingVec: Param<Vector | readonly number[] | undefined> = {
  doc: 'The factor of each position.',
  fallback: undefined,
  wanted: 'a vector, or an array of numbers',
  accepts: (value) =>
    value instanceof Vector ||
    (Array.isArray(value) && value.every((factor) => typeof factor === 'number')),
};

const PARAMS = { scalingVec, ...ONE_COLUMN };

/** Multiplies each position of a vector by a factor of its own. */
export class ElementwiseProduct extends DeclaredTransformer<typeof ElementwiseProduct.specs> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'ElementwiseProduct',
    sparkPackage: 'ml.feature',
  };

  protected applyTo(dataset: DataFrame): DataFrame {
    const factors = Float64Array.from(this.required('scalingVec'));
    return rescaled(this, dataset, scalePositions, { factors });
  }
}
