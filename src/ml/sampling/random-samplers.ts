import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import * as F from '../../engine/api/functions.ts';
import { unusedName } from '../schema.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredResampler } from '../roles/resampler.ts';
import { byClassSize, SAMPLER_PARAMS, withCopies } from './class-sizes.ts';

/** Repeats the rows of the smaller classes. Not in Spark. */
export class RandomOverSampler extends DeclaredResampler<typeof RandomOverSampler.specs> {
  static readonly specs = SAMPLER_PARAMS;
  /** @internal */
  static readonly declaration: Declaration = { kind: 'RandomOverSampler', sparkPackage: null };

  protected async draw(dataset: DataFrame, options?: JobOptions): Promise<DataFrame> {
    const name = unusedName(dataset, 'copy');
    return (await withCopies(this, dataset, name, options)).drop(name);
  }
}

/** Drops rows of the larger classes. Not in Spark. */
export class RandomUnderSampler extends DeclaredResampler<typeof RandomUnderSampler.specs> {
  static readonly specs = SAMPLER_PARAMS;
  /** @internal */
  static readonly declaration: Declaration = { kind: 'RandomUnderSampler', sparkPackage: null };

  protected async draw(dataset: DataFrame, options?: JobOptions): Promise<DataFrame> {
    const { ratio, seed } = this.params;
    const share = await byClassSize(
      this,
      dataset,
      (own, all) => Math.min(...all) / ratio / own,
      options,
    );
    return dataset.filter(F.rand(seed).lt(share));
  }
}
