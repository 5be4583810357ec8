import type { Accessors } from './accessors.ts';
import type { Specs, Values } from './params.ts';
import { TransformerBase } from './roles/transformer.ts';

/** What an estimator's `fit` gives. */
export abstract class Model<S extends Specs = Specs, State = unknown> extends TransformerBase<S> {
  /**
   * All that it learnt. It is saved as it stands, so a change to its shape needs a new version of
   * the model file. Each model declares its type, so that the public types do not show it.
   * @internal
   */
  readonly state: State;

  /** @internal */
  constructor(params: Partial<Values<S>>, state: State) {
    super(params);
    this.state = state;
  }

  /** What to know before trusting it, a sentence each, such as that its fit did not converge. */
  get warnings(): readonly string[] {
    return [];
  }
}

/** What a model extends: it is typed with the getters and setters of its parameters. */
export const DeclaredModel = Model as unknown as abstract new <S extends Specs>(
  params: Partial<Values<S>>,
  state: unknown,
) => Model<S> & Accessors<S>;

/** How an iterative fit went. */
export interface TrainingSummary {
  /** The objective at the start and after each iteration. */
  readonly objectiveHistory: readonly number[];
  readonly totalIterations: number;
  /** False if it stopped at `maxIter`. Not in Spark. */
  readonly converged: boolean;
}

/** Of a fit that needs no iterations. */
export const SOLVED: TrainingSummary = {
  objectiveHistory: [0],
  totalIterations: 0,
  converged: true,
};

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
