import type { Percik } from '../../index.ts';
import { readState } from './state.ts';

/** Opens the loop if the workspace has one. Otherwise its code is not even fetched. */
export async function resumeLoop(spark: Percik): Promise<void> {
  if (await readState(spark)) await (await import('./loop.ts')).openLoop(spark);
}
