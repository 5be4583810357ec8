import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { recordApplication } from '../lineage.ts';
import type { Specs, Values } from '../params.ts';
import { Params } from '../stage.ts';
import type { Members } from '../accessors.ts';
import { readCall } from './call.ts';
import type { CallOptions } from './call.ts';
import { checkDataset } from './dataset.ts';

export abstract class ResamplerBase<S extends Specs> extends Params<S> {
  /** Parameters given here hold for this call alone. */
  async resample(dataset: DataFrame, given?: CallOptions<S>): Promise<DataFrame> {
    checkDataset(this.kind, 'resample', dataset);
    const { stage, options } = readCall(this, given);
    const snapshot = stage.copy();
    return recordApplication(snapshot, 'resample', [dataset], await stage.draw(dataset, options));
  }

  protected abstract draw(dataset: DataFrame, options?: JobOptions): Promise<DataFrame>;
}

/** What a resampler extends: it is typed with the members that its parameters give it. */
export const DeclaredResampler = ResamplerBase as unknown as abstract new <S extends Specs>(
  params?: Partial<Values<S>>,
) => ResamplerBase<S> & Members<S>;
