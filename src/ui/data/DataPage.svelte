<script lang="ts">
  import { untrack } from 'svelte';
  import type { FileStatus, Percik } from '../../index.ts';
  import DropZone from '../parts/DropZone.svelte';
  import { Task } from '../parts/task.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import { useHost } from '../shell/host.ts';
  import { hrefOf } from '../shell/route.svelte.ts';
  import FileList from './FileList.svelte';
  import Preview from './Preview.svelte';
  import SqlBox from './SqlBox.svelte';
  import {
    isModel,
    isNotebook,
    isTableFolder,
    listFolder,
    nameOf,
    parentOf,
    SAMPLE_PATHS,
    storeFile,
    storeIfSample,
  } from './workspace.ts';

  const { spark }: { spark: Percik } = $props();

  const { route } = useHost();
  const path = $derived(route.params.path || '/');
  const [listing, changing] = [new Task(), new Task()];
  let place = $state.raw<{ folder: string; entries: FileStatus[]; table?: string }>({
    folder: '/',
    entries: [],
  });

  let view = $state.raw<{ name: string }>();

  async function refresh(wanted: string): Promise<void> {
    const found = await listing.run('Listing', async () => {
      await storeIfSample(spark, wanted);
      const entries = await listFolder(spark, wanted);
      if (entries[0]?.path !== wanted)
        return { folder: wanted, entries, table: isTableFolder(entries) ? wanted : undefined };
      return {
        folder: parentOf(wanted),
        entries: await listFolder(spark, parentOf(wanted)),
        table: isModel(wanted) || isNotebook(wanted) ? undefined : wanted,
      };
    });
    if (found) place = found;
    else if (listing.error) place = { folder: '/', entries: await listFolder(spark, '/') };
  }

  $effect(() => {
    const wanted = path;
    untrack(() => void refresh(wanted));
  });

  let lastChange: Promise<unknown> = Promise.resolve();

  /** Makes a change after those before it, and then goes to the path that it gives, if any. */
  async function change(message: string, work: Parameters<Task['run']>[1]): Promise<void> {
    const next = await (lastChange = lastChange.then(() => changing.run(message, work)));
    if (typeof next === 'string' && next !== path) route.go(hrefOf('/data', { path: next }));
    else await refresh(path);
  }

  function upload(files: File[]): Promise<void> {
    const folder = place.folder === '/' ? '/data' : place.folder;
    return change('Storing', async (options) => {
      let stored: string | undefined;
      for (const file of files) stored = await storeFile(spark, file, folder, options);
      return stored;
    });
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
    <FileList {spark} folder={place.folder} entries={place.entries} selected={path} {change} />
    <DropZone multiple onfiles={upload} />
    <TaskStatus task={changing} />
    {#if listing.error}<TaskStatus task={listing} />{/if}
  </section>
  <div class="stack">
    {#if place.table}
      {#key place.table}<Preview
          {spark}
          path={place.table}
          onview={(name) => (view = { name })}
        />{/key}
    {:else if isNotebook(path)}
      <p class="card"><a href={hrefOf('/notebook', { path })}>Open this notebook</a></p>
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
    <SqlBox {spark} {view} onstatement={() => refresh(path)} />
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
