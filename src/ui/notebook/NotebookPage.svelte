<script lang="ts">
  import type { Percik } from '../../index.ts';
  import { newCell } from '../../notebook/cells.ts';
  import { fromIpynb } from '../../notebook/ipynb.ts';
  import { childOf, listNotebooks, parentOf } from '../data/workspace.ts';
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
  const notebook = $derived(
    opened.value?.path === path && !opened.error ? opened.value.notebook : undefined,
  );
  const own = new Live(async () => ({
    after: [changes, notebook?.trouble],
    paths: (await listNotebooks(spark)).filter((other) => !lessonAt(other)),
  }));

  $effect(() => void (shelf.lastPath = path));

  /** Does something to the files, and then opens the notebook whose path it gives. */
  async function act(work: () => Promise<string | undefined>): Promise<void> {
    const next = await acting.run('', work);
    if (next) route.remember('/notebook', { path: next });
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

  async function rename({ file }: OpenNotebook, title: string): Promise<string> {
    const to = childOf(
      parentOf(file.path),
      `${title.trim().replaceAll('/', '-') || 'Untitled'}.ipynb`,
    ).normalize('NFC');
    await notebook?.save();
    await spark.fs.mv(file.path, to);
    return (file.path = to);
  }

  async function remove(doomed: OpenNotebook): Promise<string> {
    await shelf.close(doomed);
    if (await spark.fs.exists(doomed.file.path)) await spark.fs.rm(doomed.file.path);
    return lessonAt(path) ? path : OWN_LESSONS[0].path;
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
      <button data-once onclick={() => act(create)}>New</button>
      <button onclick={() => act(importFile)}>Import .ipynb</button>
    </div>
    <details class="small">
      <summary>What a cell can use</summary>
      <p>
        <code>spark</code>, <code>sc</code>, <code>F</code>, <code>ml</code>, <code>ops</code> and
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
                onconfirm={() => act(() => remove(notebook))}
              />
            {:else}
              <input
                aria-label="Name"
                value={titleOf(path)}
                onchange={({ currentTarget: { value } }) => act(() => rename(notebook, value))}
              />
              <ConfirmButton
                label="Delete"
                question="Delete this notebook?"
                onconfirm={() => act(() => remove(notebook))}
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
