import type { DataFrame } from '../../engine/api/dataframe.ts';
import { recordApplication } from '../lineage.ts';
import { withCallParams } from '../param-map.ts';
import type { ParamMap } from '../param-map.ts';
import type { Specs, Values } from '../params.ts';
import { Params } from '../stage.ts';
import type { Members } from '../accessors.ts';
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

/** What a transformer extends: it is typed with the members that its parameters give it. */
export const DeclaredTransformer = TransformerBase as unknown as abstract new <S extends Specs>(
  params?: Partial<Values<S>>,
) => TransformerBase<S> & Members<S>;
