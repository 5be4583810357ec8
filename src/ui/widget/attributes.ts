import { PercikError } from '../../index.ts';
import type { Percik, StartOptions } from '../../index.ts';
import { listed } from '../../jobs/words.ts';
import { toIpynb } from '../../notebook/ipynb.ts';
import { fromPythonFile } from '../../notebook/importing/python-file.ts';
import { optionsFor } from '../data/import-options.ts';
import { childOf, isSample, nameOf, samplePath } from '../data/workspace.ts';
import { paramsOf } from '../jobs/job-state.svelte.ts';
import { JOB_MENU, TOOL_MENU } from '../jobs/job-menu.ts';
import { LESSON_FOLDER } from '../notebook/notebook-file.ts';
import { HIDEABLE } from '../shell/host.ts';
import { hrefOf } from '../shell/route.svelte.ts';

/** A change to one of these starts the widget again. */
export const ATTRIBUTES = [
  'view',
  'job',
  'lesson',
  'src',
  'data',
  'sample',
  'settings',
  'hide',
  'autorun',
  'workspace',
  'executors',
] as const;

export type Attributes = Partial<Record<(typeof ATTRIBUTES)[number] | 'id', string>>;

function refuse(name: string, given: string, cure: string): never {
  throw new PercikError('INVALID_ARGUMENT', `<percik-lab> cannot have ${name}="${given}". ${cure}`);
}

function oneOf(name: string, given: string, choices: readonly string[]): string {
  return choices.includes(given) ? given : refuse(name, given, `It takes ${listed([...choices])}.`);
}

function settingsOf({ settings = '{}' }: Attributes): Record<string, string> {
  try {
    const parsed = JSON.parse(settings) as object;
    if (parsed.constructor === Object) return paramsOf(parsed);
  } catch {
    // It is refused below.
  }
  return refuse('settings', settings, 'Give a JSON object, as "Copy embed code" writes it.');
}

export function hiddenParts({ hide = '' }: Attributes): string[] {
  return (hide.match(/[^\s,]+/g) ?? []).map((part) => oneOf('hide', part, HIDEABLE));
}

/** Unless it is told, each widget of each page has a workspace of its own, and none has the app's. */
export function startOptions({
  workspace,
  executors,
  id,
  view,
  job,
  lesson,
  src,
  sample,
}: Attributes): StartOptions {
  const own = `${location.pathname} ${id ?? [view, job, lesson, src, sample].join(' ')}`;
  return { name: `widget ${workspace ?? own}`, ...(executors && { executors: Number(executors) }) };
}

/** A data file is stored afresh each time. A notebook is not, since the reader may have changed it. */
async function store(spark: Percik, src: string): Promise<string> {
  const name =
    decodeURIComponent(nameOf(new URL(src, document.baseURI).pathname)).replace(
      /[/\p{Cc}]/gu,
      ' ',
    ) || 'data';
  const isNotebook = /\.(ipynb|py)$/.test(name);
  const path = (
    isNotebook ? childOf('/notebooks', name.replace(/\.py$/, '.ipynb')) : childOf('/data', name)
  ).normalize('NFC');
  const isStored = await spark.fs.exists(path);
  if (isNotebook && isStored) return path;
  const response = await fetch(src).catch(() => undefined);
  if (response?.ok) {
    // It is the same file to its reader, so it is read as before.
    const chosen = await optionsFor(spark, path);
    const content = name.endsWith('.py')
      ? new Blob([toIpynb(fromPythonFile(await response.text()))])
      : await response.blob();
    await spark.fs.put(content, path, { overwrite: true });
    await spark.catalog.setReadOptions(path, chosen);
  } else if (response || !isStored) {
    const why = response
      ? `the server answered ${response.status}`
      : 'the request failed or was blocked';
    throw new PercikError(
      'PATH_NOT_FOUND',
      `${src} could not be fetched: ${why}. Check the address, and keep the file on this page's own site.`,
    );
  }
  return path;
}

/** Stores what the attributes name, and gives the address of the page that they ask for. */
export async function firstPage(spark: Percik, attributes: Attributes): Promise<string> {
  const { job = 'retention', lesson, src, data = '', sample } = attributes;
  const isNotebook = lesson !== undefined || /\.(ipynb|py)($|[?#])/.test(src ?? '');
  const view = oneOf('view', attributes.view ?? (isNotebook ? 'notebook' : 'job'), [
    'job',
    'notebook',
    'cluster',
  ]);
  if (sample !== undefined && !isSample(samplePath(sample)))
    refuse('sample', sample, 'Name a file that the site was built with.');
  for (const address of data.match(/\S+/g) ?? []) await store(spark, address);
  const path = src ? await store(spark, src) : sample && samplePath(sample);
  if (view === 'cluster') return '#/cluster';
  if (view === 'notebook') {
    const notebook = lesson ? `${LESSON_FOLDER}/${lesson}.ipynb` : path?.endsWith('.ipynb') && path;
    return hrefOf('/notebook', notebook ? { path: notebook } : {});
  }
  const id = oneOf(
    'job',
    job,
    [...JOB_MENU, ...TOOL_MENU].map(({ id }) => id),
  );
  return hrefOf(`/jobs/${id}`, { ...settingsOf(attributes), ...(path && { data: path }) });
}
