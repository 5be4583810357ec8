<script lang="ts">
  import type { FileStatus, JobOptions, Percik } from '../../index.ts';
  import { download } from '../parts/download.ts';
  import { formatBytes } from '../parts/format.ts';
  import { hrefOf } from '../shell/route.svelte.ts';
  import { childOf, nameOf } from './workspace.ts';

  interface Props {
    spark: Percik;
    folder: string;
    entries: readonly FileStatus[];
    selected: string;
    /** `work` may give a path to go to. */
    change: (
      message: string,
      work: (options: JobOptions) => Promise<string | void>,
    ) => Promise<void>;
  }

  const { spark, folder, entries, selected, change }: Props = $props();

  const crumbs = $derived(
    folder
      .split('/')
      .filter(Boolean)
      .map((name, i, names) => ({ name, path: `/${names.slice(0, i + 1).join('/')}` })),
  );
  /** The question being asked. A new folder has no path yet. */
  let asking = $state<{ action: 'name' | 'delete'; path?: string }>();
  let name = $state('');

  function askName(path?: string): void {
    [asking, name] = [{ action: 'name', path }, path ? nameOf(path) : ''];
  }

  function answer(event: SubmitEvent): void {
    event.preventDefault();
    const [{ action, path } = { action: 'name' }, target] = [asking, childOf(folder, name.trim())];
    asking = undefined;
    void change('Working', async () => {
      if (!path) return spark.fs.mkdir(target);
      if (action === 'delete') await spark.fs.rm(path, { recursive: true });
      else if (target === path) return undefined;
      else await spark.fs.mv(path, target);
      return path !== selected ? undefined : action === 'delete' ? folder : target;
    });
  }

  const save = (path: string): Promise<void> =>
    change('Reading', async (options) => download(await spark.fs.get(path, options), nameOf(path)));
  const focus = (element: HTMLElement): void => element.focus();
</script>

{#snippet question(entry?: FileStatus)}
  <form class="row" onsubmit={answer}>
    {#if entry && asking?.action === 'delete'}
      <p>
        Delete {nameOf(entry.path)}{entry.isDirectory ? ' and all that it holds' : ''} for good?
      </p>
      <button class="danger">Delete</button>
      <button type="button" onclick={() => (asking = undefined)} {@attach focus}>Keep</button>
    {:else}
      <input
        aria-label={entry ? 'New name' : 'Folder name'}
        required
        pattern="[^\/]*[^\/\s][^\/]*"
        title="A name without slashes"
        bind:value={name}
        {@attach focus}
      />
      <button>Save</button>
      <button type="button" onclick={() => (asking = undefined)}>Cancel</button>
    {/if}
  </form>
{/snippet}

<div class="top">
  <nav aria-label="Folder">
    <a href="#/data">All files</a>
    {#each crumbs as { name, path } (path)}/ <a href={hrefOf('/data', { path })}>
        {name}
      </a>{/each}
  </nav>
  <button class="quiet" onclick={() => askName()}>New folder</button>
</div>

{#if asking && !asking.path}{@render question()}{/if}

<ul>
  {#each entries as entry (entry.path)}
    {@const { path, isDirectory, size, replication } = entry}
    <li class:selected={path === selected}>
      {#if asking?.path === path}
        {@render question(entry)}
      {:else}
        <a href={hrefOf('/data', { path })} aria-current={path === selected ? 'true' : undefined}>
          {nameOf(path)}{isDirectory ? '/' : ''}
        </a>
        <span class="small muted">
          {isDirectory ? 'Folder' : `${formatBytes(size)} × ${replication}`}
        </span>
        {#if !isDirectory}<button
            class="quiet"
            aria-label="Download {nameOf(path)}"
            onclick={() => save(path)}
          >
            Download
          </button>{/if}
        <button class="quiet" aria-label="Rename {nameOf(path)}" onclick={() => askName(path)}>
          Rename
        </button>
        <button
          class="quiet"
          aria-label="Delete {nameOf(path)}"
          onclick={() => (asking = { action: 'delete', path })}
        >
          Delete
        </button>
      {/if}
    </li>
  {:else}
    <li class="muted">This folder is empty.</li>
  {/each}
</ul>

<style>
  .top {
    display: flex;
    align-items: baseline;
    justify-content: space-between;
    font-weight: 500;
  }

  nav,
  li {
    overflow-wrap: anywhere;
  }

  a {
    color: inherit;
    text-decoration: none;
  }

  a:hover {
    text-decoration: underline;
  }

  ul {
    max-height: 60vh;
    margin: 0 -8px;
    padding: 0;
    overflow-y: auto;
  }

  li {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    padding: 6px 8px;
    border-top: 1px solid var(--line);
  }

  li > a,
  form,
  form p {
    flex-basis: 100%;
  }

  li > a {
    min-height: 24px;
    font-weight: 500;
  }

  li > span,
  input {
    flex: 1;
  }

  .selected {
    background: var(--tint);
  }

  .danger {
    border-color: var(--danger);
    color: var(--danger);
  }
</style>
