import { internalError } from '../../common/errors.ts';
import { localJob } from '../runtime/local-job.ts';
import type { LoadExtra } from '../runtime/extras/extras.ts';
import type { Session } from './session.ts';

/** A session that runs in this thread, with no workers and no storage. */
export function localSession(extra: LoadExtra): Session {
  const job = localJob(extra);
  return {
    id: 'local',
    settings: job.settings,
    cached: new WeakMap(),
    views: new Map(),
    statements: () => Promise.reject(internalError('A local session has no catalogue')),
    toArrow: () => Promise.reject(internalError('A local session has no Arrow')),
    run: (program, args) => program.run(job, args),
  };
}
