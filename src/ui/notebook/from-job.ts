import type { JobOptions, Percik } from '../../index.ts';
import type { Notebook } from '../../notebook/cells.ts';
import { notebookOf } from '../../notebook/job-steps/index.ts';
import { pythonNotebookOf } from '../../notebook/job-steps/python.ts';
import type { Language } from '../../notebook/language.ts';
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

/** Each notebook has a copy of its own, since another of the same job may be on other data. */
async function freeName(spark: Percik, id: string): Promise<string> {
  for (let copy = 1; ; copy++) {
    const name = copy > 1 ? `${id}-${copy}` : id;
    if (!(await spark.fs.exists(`/notebook-input/${name}`))) return name;
  }
}

/** Nothing if the job, which must have run before it can be exported, failed or was stopped. */
async function exportOf(page: JobState, options: JobOptions): Promise<Notebook | undefined> {
  const { spark, view } = page;
  const exported = await page.forSpark(options);
  if (!exported) return undefined;
  const name = await freeName(spark, view.job.id);
  const folders = { input: `/notebook-input/${name}`, output: `/notebook-output/${name}` };
  for (const [path, content] of Object.entries(exported.files)) {
    // The churn job's batches are for its workflows.
    if (path.startsWith('data/') && !path.startsWith('data/batches/'))
      await spark.fs.put(content, folders.input + path.slice('data'.length), options);
  }
  return pythonNotebookOf(await exported.files['job.ipynb'].text(), folders);
}

/** Gives the address of the new notebook, if one was made. */
export async function storeAsNotebook(
  page: JobState,
  language: Language,
  options: JobOptions,
): Promise<string | undefined> {
  const notebook = await (language === 'Python' ? exportOf(page, options) : stepsOf(page));
  if (!notebook || options.signal?.aborted) return undefined;
  const path = await storeNotebook(page.spark, page.view.job.title, notebook);
  return hrefOf('/notebook', { path });
}

export async function codeOf(page: JobState): Promise<string> {
  const { cells } = await stepsOf(page);
  return `${cells.flatMap(({ kind, source }) => (kind === 'code' ? source : [])).join('\n\n')}\n`;
}
