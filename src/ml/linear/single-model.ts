import { Vectors } from '../../engine/types/values/vectors.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import type { Accessors } from '../accessors.ts';
import { birthOf } from '../lineage.ts';
import { convergenceWarnings, Model } from '../model.ts';
import type { TrainingSummary } from '../model.ts';
import type { Specs, Values } from '../params.ts';
import type { LinearFit } from './training.ts';

/** A model with one set of weights. */
export abstract class SingleLinearModel<S extends Specs> extends Model<S> {
  /** @internal */
  declare readonly state: LinearFit;
  /** @internal */
  declare params: Values<S> & { readonly maxIter: number };

  get coefficients(): Vector {
    return Vectors.dense(this.state.weights);
  }

  get intercept(): number {
    return this.state.intercepts[0];
  }

  get numFeatures(): number {
    return this.state.weights.length;
  }

  abstract get summary(): TrainingSummary;

  /** False for a model that was loaded, whose summary has no rows. */
  get hasSummary(): boolean {
    return birthOf(this) !== undefined;
  }

  override get warnings(): readonly string[] {
    return convergenceWarnings(
      this.kind.replace(/Model$/, ''),
      this.state.summary.converged,
      this.params.maxIter,
    );
  }
}

export const DeclaredSingleLinearModel = SingleLinearModel as unknown as abstract new <
  S extends Specs,
>(
  params: Partial<Values<S>>,
  state: unknown,
) => SingleLinearModel<S> & Accessors<S>;
