import { Vectors } from '../../engine/types/values/vectors.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import { convergenceWarnings, Model } from '../model.ts';
import type { TrainingSummary } from '../model.ts';
import type { LINEAR_PARAMS, LinearFit } from './training.ts';

/** A model with one set of weights. */
export abstract class SingleLinearModel<S extends typeof LINEAR_PARAMS> extends Model<
  S,
  LinearFit
> {
  get coefficients(): Vector {
    return Vectors.dense(this.state.weights);
  }

  get intercept(): number {
    return this.state.intercepts[0];
  }

  get numFeatures(): number {
    return this.state.weights.length;
  }

  get summary(): TrainingSummary {
    return this.state.summary;
  }

  override get warnings(): readonly string[] {
    return convergenceWarnings(
      this.kind.replace(/Model$/, ''),
      this.summary.converged,
      this.params.maxIter,
    );
  }
}
