import { internalError } from '../../common/errors.ts';
import type { LoadExtra } from './extras/extras.ts';
import { DEFAULT_SETTINGS } from './settings.ts';
import type { Part } from './dataset.ts';
import type { Job } from './program.ts';
import { runStep, steps } from './step.ts';

function unavailable(): never {
  throw internalError('Scoring without a cluster has no files, caches or shuffles');
}

/** Runs row-by-row work in this thread, with no cluster. */
export function localJob(extra: LoadExtra): Job {
  async function compute({ dataset: { lineage }, partition }: Part<unknown>): Promise<unknown> {
    if (lineage.kind === 'values') return lineage.values[partition];
    if (lineage.kind !== 'map') return unavailable();
    const input = await compute({ dataset: lineage.parent, partition });
    return runStep(steps.get(lineage.step), input, lineage.args, {
      partition,
      extra,
      read: unavailable,
    });
  }
  const job: Pick<Job, 'settings' | 'extra' | 'collect' | 'each' | 'expect' | 'explain'> = {
    settings: DEFAULT_SETTINGS,
    extra,
    collect: (dataset) => Promise.all(dataset.parts().map(compute)) as Promise<never[]>,
    each: async (dataset, take) => (await job.collect(dataset)).forEach((value) => take(value)),
    expect() {},
    explain: () => () => undefined,
  };
  return job as Job;
}
