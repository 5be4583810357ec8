import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { recordBirth, stagesWithin } from '../lineage.ts';
import type { ParamMap } from '../param-map.ts';
import type { Specs, Values } from '../params.ts';
import { Params, withParams } from '../stage.ts';
import type { Members } from '../stage.ts';
import { readCall } from './call.ts';
import type { CallOptions } from './call.ts';
import { checkDataset } from './dataset.ts';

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

export type EstimatorClass<S extends Specs> = abstract new <Fitted>(
  params?: Partial<Values<S>>,
) => EstimatorBase<S, Fitted> & Members<S>;

/** The base class of an estimator with these parameters. */
export function estimator<S extends Specs>(kind: string, specs: S): EstimatorClass<S> {
  return withParams(EstimatorBase<S, unknown>, kind, specs);
}
