import type { DataFrame } from '../../engine/api/dataframe.ts';
import { recordApplication } from '../lineage.ts';
import { withCallParams } from '../param-map.ts';
import type { ParamMap } from '../param-map.ts';
import type { Specs, Values } from '../params.ts';
import { Params, withParams } from '../stage.ts';
import type { Members } from '../stage.ts';
import { checkDataset } from './dataset.ts';

export abstract class TransformerBase<S extends Specs> extends Params<S> {
  /** Adds columns, lazily. Parameters given here hold for this call alone. */
  transform(dataset: DataFrame, params: Partial<Values<S>> | ParamMap = {}): DataFrame {
    checkDataset(this.kind, 'transform', dataset);
    const stage = withCallParams(this, params);
    return recordApplication(stage, 'transform', [dataset], stage.applyTo(dataset));
  }

  protected abstract applyTo(dataset: DataFrame): DataFrame;
}

export type TransformerClass<S extends Specs> = abstract new (
  params?: Partial<Values<S>>,
) => TransformerBase<S> & Members<S>;

/** The base class of a transformer with these parameters. */
export function transformer<S extends Specs>(kind: string, specs: S): TransformerClass<S> {
  return withParams(TransformerBase<S>, kind, specs);
}
