// Apart from the steps, which `percik/score` needs, since some of these bring in the readers.
import type { AnyProgram } from '../runtime/program.ts';
import { collectBatches, collectRows, countAll, countPartitions, dropCache } from './actions.ts';
import { saveCheckpoint } from './save-checkpoint.ts';
import { watchedJoinStrategy } from './join-strategy.ts';
import { openTable, openTableFiles } from './stored-table.ts';

export const QUERY_PROGRAMS: readonly AnyProgram[] = [
  collectBatches,
  collectRows,
  countAll,
  countPartitions,
  watchedJoinStrategy,
  dropCache,
  saveCheckpoint,
  openTableFiles,
  openTable,
];
