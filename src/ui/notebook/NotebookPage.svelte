<script lang="ts">
  import { on } from 'svelte/events';
  import type { Percik } from '../../index.ts';
  import { newCell } from '../../notebook/cells.ts';
  import { fromIpynb } from '../../notebook/ipynb.ts';
  import { listNotebooks } from '../data/workspace.ts';
  import ConfirmButton from '../parts/ConfirmButton.svelte';
  import { pickFiles } from '../parts/disk.ts';
  import { Live } from '../parts/live.svelte.ts';
  import Notice from '../parts/Notice.svelte';
  import { Task } from '../parts/task.svelte.ts';
  import { useHost } from '../shell/host.ts';
  import { hrefOf } from '../shell/route.svelte.ts';
  import { KEY_HELP } from './keyboard.svelte.ts';
  import { storeNotebook, titleOf } from './notebook-file.ts';
  import NotebookView from './NotebookView.svelte';
  import type { OpenNotebook } from './open-notebook.svelte.ts';
  import { COURSE, lessonAt, OWN_LESSONS, Shelf } from './shelf.ts';

  const { spark }: { spark: Percik } = $props();

  const host = useHost();
  const { route } = host;
  const shelf = host.kept(
    'shelf',
    () => new Shelf(spark),
    (kept) => kept.closeAll(),
  );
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
      after: [changes, notebook?.path],
      paths: (await listNotebooks(spark)).filter((other) => !lessonAt(other)),
    }),
    // Another tab may have changed the list.
    (listener) => on(window, 'focus', listener),
  );

  // The address names what is shown, so that a reload and Back find it.
  $effect(() => {
    if (notebook && route.page === 'notebook' && route.params.path !== notebook.path)
      route.remember('/notebook', { path: notebook.path });
  });

  $effect(() => {
    void route.visit;
    acting.error = undefined;
  });

  /** Stores a notebook, and goes to it. */
  async function add(store: () => Promise<string | undefined>): Promise<void> {
    const next = await acting.run('', store);
    if (next) route.go(hrefOf('/notebook', { path: next }));
    changes++;
  }

  const create = (): Promise<string> =>
    storeNotebook(spark, 'Untitled', { cells: [newCell('code')], metadata: {} });

  async function importFile(): Promise<string | undefined> {
    const [file] = await pickFiles({ accept: '.ipynb' });
    return (
      file && storeNotebook(spark, titleOf(file.name), fromIpynb(await file.text(), file.name))
    );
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
    TypeScript, SQL and shell cells on this tab's cluster. Nothing runs until you run it.
  </p>
</div>

<div class:page={host.shows('notebooks')}>
  <nav class="card stack" aria-label="Notebooks" hidden={!host.shows('notebooks')}>
    {#each Object.entries({ Course: COURSE, Lessons: OWN_LESSONS }) as [heading, lessons] (heading)}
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
      <button data-once onclick={() => add(create)}>New</button>
      <button data-once onclick={() => add(importFile)}>Import .ipynb</button>
    </div>
    <details class="small">
      <summary>What a cell can use</summary>
      <p>
        <code>spark</code>, <code>sc</code>, <code>F</code>, <code>ml</code>, <code>ops</code>,
        <code>types</code>
        and
        <code>Window</code>, as in PySpark;
        <code>print</code>, <code>display</code> and <code>sleep</code>; <code>chart.bar</code>,
        <code>chart.line</code>
        and
        <code>chart.scatter</code>. Its last value is shown.
      </p>
    </details>
    <details class="small">
      <summary>Keys</summary>
      <dl>
        {#each KEY_HELP as [keys, meaning] (keys)}
          <dt class="label">{keys}</dt>
          <dd>{meaning}</dd>
        {/each}
      </dl>
    </details>
  </nav>
  <div class="stack">
    {#if acting.error ?? opened.error}<Notice kind="error">
        {acting.error ?? opened.error}
      </Notice>{/if}
    {#if notebook}
      {#key notebook}
        <NotebookView {notebook}>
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

  dl {
    display: grid;
    grid-template-columns: auto 1fr;
    gap: 2px 8px;
  }

  @media (width < 900px) {
    .page {
      grid-template-columns: minmax(0, 1fr);
    }
  }
</style>
