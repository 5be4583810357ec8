import type { Specs, Values } from './params.ts';
import { TransformerBase } from './roles/transformer.ts';
import { addAccessors } from './stage.ts';
import type { Accessors } from './stage.ts';

/** What an estimator's `fit` gives. */
export abstract class Model<S extends Specs = Specs, State = unknown> extends TransformerBase<S> {
  /**
   * All that it learnt. It is saved as it stands, so a change to its shape needs a new version of
   * the model file.
   * @internal
   */
  readonly state: State;

  /** @internal */
  constructor(kind: string, specs: S, params: Partial<Values<S>>, state: State) {
    super(kind, specs, params);
    this.state = state;
  }

  /** What to know before trusting it, a sentence each, such as that its fit did not converge. */
  get warnings(): readonly string[] {
    return [];
  }
}

export type ModelClass<S extends Specs> = abstract new <State>(
  params: Partial<Values<S>>,
  state: State,
) => Model<S, State> & Accessors<S>;

/** The base class of a model with these parameters, and with what its family shares in `Family`. */
export function modelOf<S extends Specs, State, Shared extends Model<S, State>>(
  Family: abstract new (kind: string, specs: S, params: Partial<Values<S>>, state: State) => Shared,
  kind: string,
  specs: S,
): abstract new (params: Partial<Values<S>>, state: State) => Shared & Accessors<S> {
  abstract class Fitted extends (Family as unknown as typeof Model)<S, State> {
    constructor(params: Partial<Values<S>>, state: State) {
      super(kind, specs, params, state);
    }
  }
  addAccessors(Fitted.prototype, specs);
  return Fitted as never;
}

/** The base class of a model with these parameters. */
export function model<S extends Specs>(kind: string, specs: S): ModelClass<S> {
  return modelOf(Model<S>, kind, specs) as ModelClass<S>;
}

/** How an iterative fit went. */
export interface TrainingSummary {
  /** The objective at the start and after each iteration. */
  readonly objectiveHistory: readonly number[];
  readonly totalIterations: number;
  /** False if it stopped at `maxIter`. Not in Spark. */
  readonly converged: boolean;
}

export function convergenceWarnings(
  estimator: string,
  converged: boolean,
  maxIter: number,
): string[] {
  return converged
    ? []
    : [
        `${estimator} stopped at its limit of ${maxIter} iteration${maxIter === 1 ? '' : 's'}, before it converged. Raise maxIter for a closer fit.`,
      ];
}
