import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import type { Specs, Values } from '../params.ts';
import { Params } from '../stage.ts';
import type { Members } from '../accessors.ts';
import { readCall } from './call.ts';
import type { CallOptions } from './call.ts';
import { checkDataset } from './dataset.ts';

export abstract class EvaluatorBase<S extends Specs> extends Params<S> {
  /** Parameters given here, such as `metricName`, hold for this call alone. */
  async evaluate(dataset: DataFrame, given?: CallOptions<S>): Promise<number> {
    checkDataset(this.kind, 'evaluate', dataset);
    const { stage, options } = readCall(this, given);
    return stage.measure(dataset, options);
  }

  protected abstract measure(dataset: DataFrame, options?: JobOptions): Promise<number>;
}

/** What an evaluator extends: it is typed with the members that its parameters give it. */
export const DeclaredEvaluator = EvaluatorBase as unknown as abstract new <S extends Specs>(
  params?: Partial<Values<S>>,
) => EvaluatorBase<S> & Members<S>;
