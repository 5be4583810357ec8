import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { recordBirth, stagesWithin } from '../lineage.ts';
import type { ParamMap } from '../param-map.ts';
import type { Specs, Values } from '../params.ts';
import { Params } from '../stage.ts';
import type { Members } from '../accessors.ts';
import { readCall } from './call.ts';
import type { CallOptions } from './call.ts';
import { checkDataset } from './dataset.ts';

type ModelClass<Fitted> = new (params: object, state: unknown) => Fitted;

export abstract class EstimatorBase<S extends Specs, Fitted> extends Params<S> {
  /** Fits a model for each map of parameters, in turn. */
  fit(dataset: DataFrame, maps: readonly ParamMap[]): Promise<Fitted[]>;
  /** Parameters given here hold for this fit alone. */
  fit(dataset: DataFrame, options?: CallOptions<S>): Promise<Fitted>;
  async fit(
    dataset: DataFrame,
    given?: CallOptions<S> | readonly ParamMap[],
  ): Promise<Fitted | Fitted[]> {
    if (!Array.isArray(given) || !Array.isArray(given[0])) return this.#fitOnce(dataset, given);
    const models = [];
    for (const map of given) models.push(await this.#fitOnce(dataset, map));
    return models;
  }

  protected abstract train(dataset: DataFrame, options?: JobOptions): Promise<Fitted>;

  /**
   * The declared model, with these parameters and what `train` has learnt.
   * @internal
   */
  protected fitted(state: Fitted extends { state: infer State } ? State : never): Fitted {
    const Model = this.declaration.model?.() as unknown as ModelClass<Fitted>;
    return new Model(this.params, state);
  }

  async #fitOnce(dataset: DataFrame, given: unknown): Promise<Fitted> {
    checkDataset(this.kind, 'fit', dataset);
    const { stage, options } = readCall(this, given);
    const snapshot = stage.copy();
    const held = stagesWithin(stage);
    const model = await stage.train(dataset, options);
    recordBirth(model as Params, snapshot, dataset, held);
    return model;
  }
}

/** What an estimator extends: it is typed with the members that its parameters give it. */
export const DeclaredEstimator = EstimatorBase as unknown as abstract new <S extends Specs, Fitted>(
  params?: Partial<Values<S>>,
) => EstimatorBase<S, Fitted> & Members<S>;
