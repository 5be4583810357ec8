<script lang="ts">
  import { onMount, untrack } from 'svelte';
  import type { JobOptions, Percik } from '../../index.ts';
  import { isNotebookFile, loose } from '../parts/dropped.ts';
  import DropZone from '../parts/DropZone.svelte';
  import Notice from '../parts/Notice.svelte';
  import { askingBeforeUnload, Task } from '../parts/task.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import Warnings from '../parts/Warnings.svelte';
  import { useHost } from '../shell/host.ts';
  import { hrefOf } from '../shell/route.svelte.ts';
  import { FileRules } from './file-rules.ts';
  import FileList from './FileList.svelte';
  import { placeAt } from './place.ts';
  import type { Place } from './place.ts';
  import Preview from './Preview.svelte';
  import SqlBox from './SqlBox.svelte';
  import {
    childOf,
    isModel,
    isNotebook,
    nameOf,
    SAMPLE_PATHS,
    storeFile,
    storeIfSample,
  } from './workspace.ts';

  const { spark }: { spark: Percik } = $props();

  /** Nothing tells of a change that another tab makes, so the page looks this often. */
  const LOOK_MILLIS = 2000;

  const host = useHost();
  const { route } = host;
  const address = $derived(route.params.path || '/');
  const listing = new Task();
  const changing = new Task();
  let place = $state.raw<Place>();
  /** What there is to tell of the last upload, while the page stays where that led. */
  let uploaded = $state.raw<{ address: string; notes: readonly string[] }>();
  let openings = $state(0);
  let looks = 0;
  let lastChange: Promise<unknown> = Promise.resolve();

  const view = $derived(place?.chosen && { name: place.chosen.sqlName });

  async function look(): Promise<void> {
    const turn = ++looks;
    const found = await placeAt(spark, address);
    if (turn === looks && found.stamp !== place?.stamp) place = found;
  }

  /** A look that fails leaves the page as it is, and the next one tries again. */
  function refresh(): Promise<void> {
    return look().catch(() => undefined);
  }

  $effect(() => {
    const wanted = address;
    untrack(() => {
      changing.error = undefined;
      void listing.run('Listing', () => storeIfSample(spark, wanted).finally(look));
    });
  });

  onMount(() => {
    const timer = setInterval(() => {
      if (!document.hidden && !listing.isRunning && !changing.isRunning) void refresh();
    }, LOOK_MILLIS);
    return () => clearInterval(timer);
  });

  /** Makes a change after those before it. */
  async function change(
    message: string,
    work: (options: JobOptions) => Promise<void>,
  ): Promise<void> {
    uploaded = undefined;
    await (lastChange = lastChange.then(() => changing.run(message, work)));
    await refresh();
  }

  /** The address follows what it names, so that Back does not lead to a path that is gone. */
  function follow(from: string, to: string): void {
    if (route.page === 'data' && place?.path === from) route.remember('/data', { path: to });
  }

  async function store(dropped: File[], open: string, options: JobOptions): Promise<void> {
    const rules = new FileRules(await spark.fs.entries());
    const upload = rules.uploadOf(dropped, open);
    const notes = [...upload.notes];
    let shown = address;
    for (const file of upload.files) {
      shown = await storeFile(spark, file, upload.folder, options);
      if (nameOf(shown) === file.name.normalize('NFC')) continue;
      const why = /^[._]/.test(file.name)
        ? 'since its first character would hide it'
        : 'so that it replaces nothing';
      notes.push(`${file.name} was stored as ${nameOf(shown)}, ${why}.`);
    }
    for (const marker of upload.markers) {
      await spark.fs.put(marker, childOf(upload.folder, marker.name), options);
      shown = upload.folder;
    }
    uploaded = { address: shown, notes };
    // The user may have left the page while a large file was stored.
    if (route.page === 'data' && shown !== address) route.go(hrefOf('/data', { path: shown }));
  }

  async function openAsNotebook(files: File[]): Promise<void> {
    const { arrivalsAt } = await import('../notebook/arrivals.svelte.ts');
    await arrivalsAt(host, spark).receive(loose(files));
  }

  function upload(files: File[]): Promise<void> {
    // One `.ipynb` or `.py` file is stored where the user is, like any other file.
    const isPlain = files.length === 1 && /\.(ipynb|py)$/.test(files[0].name);
    if (files.some(isNotebookFile) && !isPlain) return openAsNotebook(files);
    const open = place?.folder ?? '/';
    return change('Storing', (options) => askingBeforeUnload(() => store(files, open, options)));
  }
</script>

<div>
  <h1>Data</h1>
  <p class="muted">
    Files are cut into blocks and replicated in this browser. A browser may clear a site's storage,
    so keep your originals, or <a href="#/cluster/storage">make a backup</a>.
  </p>
</div>

<div class="page">
  <section class="card stack" aria-label="Files">
    {#if place}
      {#key place.folder}<FileList {spark} {place} {change} onmoved={follow} />{/key}
    {/if}
    <div data-takes-notebooks><DropZone multiple onfiles={upload} /></div>
    <TaskStatus task={changing} />
    {#if uploaded?.address === address}<Warnings warnings={uploaded.notes} />{/if}
    {#if listing.error}<TaskStatus task={listing} />{/if}
  </section>
  <div class="stack">
    {#if place && place.path.endsWith('.py') && place.path !== place.folder && place.rules.exists(place.path)}
      {@const { path } = place}
      <p class="card row">
        A Python notebook can import this file as a module.
        <button
          data-once
          onclick={async () => openAsNotebook([new File([await spark.fs.get(path)], nameOf(path))])}
        >
          Open it as a notebook
        </button>
      </p>
    {:else if place?.chosen}
      {#key place.path}<Preview
          {spark}
          chosen={place.chosen}
          onchange={refresh}
          onopen={() => openings++}
        />{/key}
    {:else if place && !place.rules.exists(place.path)}
      <Notice kind="error">
        There is no file or folder at {place.path}. It may have been moved, renamed or deleted.
      </Notice>
    {:else if place && place.path !== place.folder && isNotebook(place.path)}
      <p class="card"><a href={hrefOf('/notebook', { path: place.path })}>Open this notebook</a></p>
    {:else if place && place.path !== place.folder && isModel(place.path)}
      <p class="card">
        {nameOf(place.path)} is a saved model, not a table. The
        <a href="#/jobs/statistics">workbench</a>
        and notebooks can apply it to one.
      </p>
    {:else}
      <div class="card stack">
        <p class="muted">
          Choose a file to see its rows, types and distributions, or open a sample:
        </p>
        <p class="row" style:gap="4px 16px">
          {#each SAMPLE_PATHS as sample (sample)}<a href={hrefOf('/data', { path: sample })}>
              {nameOf(sample)}
            </a>{/each}
        </p>
      </div>
    {/if}
    <SqlBox {spark} {view} stamp="{openings} {place?.stamp}" onstatement={refresh} />
  </div>
</div>

<style>
  .page {
    display: grid;
    grid-template-columns: 360px minmax(0, 1fr);
    align-items: start;
    gap: 12px;
  }

  @media (width < 900px) {
    .page {
      grid-template-columns: minmax(0, 1fr);
    }
  }
</style>
