<script lang="ts">
  import { untrack } from 'svelte';
  import { on } from 'svelte/events';
  import type { Percik } from '../../index.ts';
  import { newCell } from '../../notebook/cells.ts';
  import { inLanguage } from '../../notebook/language.ts';
  import type { Language } from '../../notebook/language.ts';
  import { listNotebooks } from '../data/workspace.ts';
  import ConfirmButton from '../parts/ConfirmButton.svelte';
  import { pickFiles } from '../parts/disk.ts';
  import { droppedFiles, loose } from '../parts/dropped.ts';
  import { Live } from '../parts/live.svelte.ts';
  import Notice from '../parts/Notice.svelte';
  import { Task } from '../parts/task.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import Warnings from '../parts/Warnings.svelte';
  import { useHost } from '../shell/host.ts';
  import { hrefOf } from '../shell/route.svelte.ts';
  import { arrivalsAt } from './arrivals.svelte.ts';
  import { storeNotebook, titleOf } from './notebook-file.ts';
  import NotebookHelp from './NotebookHelp.svelte';
  import NotebookView from './NotebookView.svelte';
  import type { OpenNotebook } from './open-notebook.svelte.ts';
  import { usualLanguage } from './python-here.ts';
  import { COURSE, lessonAt, OWN_LESSONS, Shelf, translationOf } from './shelf.ts';

  const { spark }: { spark: Percik } = $props();

  const MOST_LISTED = 5;

  const host = useHost();
  const { route } = host;
  const shelf = host.kept(
    'shelf',
    () => new Shelf(spark, host),
    (kept) => kept.closeAll(),
  );
  const arrivals = untrack(() => arrivalsAt(host, spark));
  const acting = new Task();
  let changes = $state(0);
  const path = $derived(route.params.path ?? shelf.lastPath);
  const opened = new Live(async () => ({
    path,
    changes,
    notebook: await shelf.open(path),
  }));
  // A notebook that has moved stays on screen while its new address opens, so typing goes on.
  const notebook = $derived.by(() => {
    const { value, error } = opened;
    return !error && [value?.path, value?.notebook.path].includes(path)
      ? value?.notebook
      : undefined;
  });
  const own = new Live(
    async () => ({
      after: [changes, notebook?.path, arrivals.last],
      paths: (await listNotebooks(spark)).filter((other) => !lessonAt(other)),
    }),
    // Another tab may have changed the list.
    (listener) => on(window, 'focus', listener),
  );

  /** The lessons are listed in the language of the notebook on the screen. */
  const language = $derived(opened.value?.notebook.language ?? usualLanguage());
  const arrived = $derived(arrivals.last?.shownAt === path ? arrivals.last : undefined);

  // A notebook that is on its way is about to take this one's place.
  $effect(() => {
    if (notebook?.language && !arrivals.task.isRunning) untrack(() => shelf.warmUp(notebook));
  });

  // The address names what is shown, so that a reload and Back find it.
  $effect(() => {
    if (notebook && route.page === 'notebook' && route.params.path !== notebook.path)
      route.remember('/notebook', { path: notebook.path });
  });

  $effect(() => {
    void route.visit;
    acting.error = undefined;
  });

  // The move that brings a refused file here must not clear its error, so only a later one does.
  $effect(() => {
    void path;
    return () => (arrivals.task.error = undefined);
  });

  async function create(): Promise<void> {
    const empty = { cells: [newCell('code')], metadata: inLanguage(usualLanguage()) };
    const next = await acting.run('', () => storeNotebook(spark, 'Untitled', empty));
    if (next) route.go(hrefOf('/notebook', { path: next }));
    changes++;
  }

  async function importFiles(): Promise<void> {
    const files = await pickFiles({ multiple: true });
    if (files.length > 0) await arrivals.receive(loose(files), notebook);
  }

  /** It comes before an editor, which would take a file's content for typed text. */
  function drop(event: DragEvent): void {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    event.stopPropagation();
    void arrivals.receive(droppedFiles(event.dataTransfer), notebook);
  }

  function summaryOf(paths: readonly string[]): string {
    const more = paths.length - MOST_LISTED;
    return paths.slice(0, MOST_LISTED).join(', ') + (more > 0 ? ` and ${more} more` : '');
  }

  function chooseLanguage(shown: OpenNotebook, chosen: Language): void {
    const translation = translationOf(shown.path, chosen);
    if (translation) route.go(hrefOf('/notebook', { path: translation }));
    else shown.changeLanguage(chosen);
  }

  async function rename(renamed: OpenNotebook, field: HTMLInputElement): Promise<void> {
    await acting.run('', () => renamed.rename(field.value));
    field.value = titleOf(renamed.path);
    changes++;
  }

  /** A lesson then opens afresh. */
  async function remove(doomed: OpenNotebook): Promise<void> {
    await acting.run('', async () => {
      await shelf.close(doomed);
      if (await spark.fs.exists(doomed.path)) await spark.fs.rm(doomed.path);
      if (path === doomed.path && !lessonAt(path))
        route.remember('/notebook', { path: shelf.lastPath });
    });
    changes++;
  }
</script>

{#snippet link(to: string, title: string)}
  <a href={hrefOf('/notebook', { path: to })} aria-current={to === path ? 'page' : undefined}>
    {title}
  </a>
{/snippet}

<div class:hidden-visually={!host.shows('heading')}>
  <h1>Notebook</h1>
  <p class="muted">
    PySpark, TypeScript, SQL and shell cells on this tab's cluster. Nothing runs until you run it.
  </p>
</div>

<!-- svelte-ignore a11y_no_static_element_interactions (the Import button does the same) -->
<div
  class:page={host.shows('notebooks')}
  ondragover={(event) => event.dataTransfer?.types.includes('Files') && event.preventDefault()}
  ondropcapture={drop}
  data-takes-notebooks
>
  <nav class="card stack" aria-label="Notebooks" hidden={!host.shows('notebooks')}>
    {#each Object.entries( { Course: COURSE, Lessons: OWN_LESSONS[language] } ) as [heading, lessons] (heading)}
      {#if lessons.length > 0}
        <div class="list">
          <h2>{heading}</h2>
          {#each lessons as { path, title } (path)}{@render link(path, title)}{/each}
        </div>
      {/if}
    {/each}
    <div class="list">
      <h2>Your notebooks</h2>
      {#each own.value?.paths ?? [] as other (other)}{@render link(other, titleOf(other))}{/each}
    </div>
    <div class="row">
      <button data-once onclick={create}>New</button>
      <button data-once onclick={importFiles}>Import</button>
    </div>
    <p class="small muted">
      Import takes a Jupyter, Colab or Databricks notebook, or a <code>.py</code> file, together with
      its data files. You can also drop them on this page.
    </p>
    <NotebookHelp {language} />
  </nav>
  <div class="stack">
    {#if acting.error ?? opened.error}<Notice kind="error">
        {acting.error ?? opened.error}
      </Notice>{/if}
    <TaskStatus task={arrivals.task} />
    {#if arrived && arrived.files.length > 0}
      <p class="small muted stored" role="status">Stored: {summaryOf(arrived.files)}.</p>
      <Warnings warnings={arrived.warnings} />
    {/if}
    {#if notebook}
      {#key notebook}
        <NotebookView {notebook} onlanguage={(chosen) => chooseLanguage(notebook, chosen)}>
          {#snippet fileActions()}
            {#if lessonAt(path)}
              <span class="badge">Lesson</span>
              <ConfirmButton
                label="Reset"
                question="Discard your changes?"
                onconfirm={() => remove(notebook)}
              />
            {:else}
              <input
                aria-label="Name"
                value={titleOf(notebook.path)}
                onchange={({ currentTarget }) => rename(notebook, currentTarget)}
              />
              <ConfirmButton
                label="Delete"
                question="Delete this notebook?"
                onconfirm={() => remove(notebook)}
              />
            {/if}
          {/snippet}
        </NotebookView>
      {/key}
    {/if}
  </div>
</div>

<style>
  .page {
    display: grid;
    grid-template-columns: 260px minmax(0, 1fr);
    align-items: start;
    gap: 12px;
  }

  .list {
    display: grid;
    gap: 2px;
  }

  .list a {
    margin: 0 -8px;
    padding: 3px 8px;
    border-radius: 6px;
    color: var(--text);
    text-decoration: none;
    overflow-wrap: anywhere;
  }

  .list a[aria-current] {
    background: var(--tint);
    color: var(--accent);
  }

  .stored {
    overflow-wrap: anywhere;
  }

  @media (width < 900px) {
    .page {
      grid-template-columns: minmax(0, 1fr);
    }
  }
</style>
