import { notebookOf } from '../../notebook/job-steps/index.ts';
import { optionsFor } from '../data/import-options.ts';
import type { JobState } from '../jobs/job-state.svelte.ts';
import { hrefOf } from '../shell/route.svelte.ts';
import { storeNotebook } from './notebook-file.ts';

export async function openAsNotebook({
  spark,
  view: { job },
  data,
  opened,
  settings,
}: JobState): Promise<void> {
  const readOptions = { ...job.readOptions?.(data), ...(await optionsFor(spark, data)) };
  const notebook = notebookOf(job, {
    path: data,
    readOptions,
    survey: opened?.survey ?? {},
    settings,
  });
  location.hash = hrefOf('/notebook', { path: await storeNotebook(spark, job.title, notebook) });
}
