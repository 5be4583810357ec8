import { checkJobOptions } from '../../common/job-options.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { isRecord } from '../../engine/types/values/from-js.ts';
import { withCallParams } from '../param-map.ts';
import type { ParamMap } from '../param-map.ts';
import type { Specs, Values } from '../params.ts';
import type { Params } from '../stage.ts';

/** Parameters for one call alone, beside `signal` and `onProgress`. */
export type CallOptions<S extends Specs> = (Partial<Values<S>> & JobOptions) | ParamMap;

/** Parts the second argument of `fit` and its like into the stage to use and how to run it. */
export function readCall<Stage extends Params>(
  stage: Stage,
  given: unknown,
): { stage: Stage; options: JobOptions } {
  if (!isRecord(given)) return { stage: withCallParams(stage, given ?? {}), options: {} };
  const { signal, onProgress, ...params } = given;
  const options = checkJobOptions(stage.kind, { signal, onProgress } as JobOptions);
  return { stage: withCallParams(stage, params), options };
}
