import type { Notebook } from '../../notebook/cells.ts';
import { notebookOf } from '../../notebook/job-steps/index.ts';
import { optionsFor } from '../data/import-options.ts';
import type { JobState } from '../jobs/job-state.svelte.ts';
import { hrefOf } from '../shell/route.svelte.ts';
import { storeNotebook } from './notebook-file.ts';

async function stepsOf({
  spark,
  view: { job },
  data,
  opened,
  settings,
}: JobState): Promise<Notebook> {
  const readOptions = { ...job.readOptions?.(data), ...(await optionsFor(spark, data)) };
  return notebookOf(job, { path: data, readOptions, survey: opened?.survey ?? {}, settings });
}

/** Gives the address of the new notebook. */
export async function storeAsNotebook(page: JobState): Promise<string> {
  const path = await storeNotebook(page.spark, page.view.job.title, await stepsOf(page));
  return hrefOf('/notebook', { path });
}

export async function codeOf(page: JobState): Promise<string> {
  const { cells } = await stepsOf(page);
  return `${cells.flatMap(({ kind, source }) => (kind === 'code' ? source : [])).join('\n\n')}\n`;
}
