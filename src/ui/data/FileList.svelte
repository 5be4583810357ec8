<script lang="ts">
  import { tick } from 'svelte';
  import type { JobOptions, Percik } from '../../index.ts';
  import { download } from '../parts/download.ts';
  import { formatBytes } from '../parts/format.ts';
  import { hrefOf } from '../shell/route.svelte.ts';
  import { FileRules } from './file-rules.ts';
  import FileQuestion from './FileQuestion.svelte';
  import type { Action } from './FileQuestion.svelte';
  import type { Place } from './place.ts';
  import { childOf, nameOf } from './workspace.ts';

  interface Props {
    spark: Percik;
    place: Place;
    change: (message: string, work: (options: JobOptions) => Promise<void>) => Promise<void>;
    /** Told where a path has gone. What is deleted gives way to its folder. */
    onmoved: (from: string, to: string) => void;
  }

  const { spark, place, change, onmoved }: Props = $props();

  const { folder, rules } = $derived(place);
  const closed = $derived(rules.whyClosed(folder));
  const crumbs = $derived(
    folder
      .split('/')
      .filter(Boolean)
      .map((name, i, names) => ({ name, path: `/${names.slice(0, i + 1).join('/')}` })),
  );
  /** The question being asked. For a new folder, the path is that of the open one. */
  let asking = $state.raw<{ action: Action; path: string }>();
  let list: HTMLElement | null;
  let top: HTMLElement | null;
  let isJustAsked = false;

  function ask(action: Action, path: string): void {
    asking = { action, path };
    isJustAsked = true;
  }

  /** The second half of a double click must not take the keyboard from the question that the first opened. */
  function keepFocus(event: MouseEvent): void {
    if (event.detail <= 1) isJustAsked = false;
    else if (isJustAsked) event.preventDefault();
  }

  function actionsFor(path: string): Action[] {
    if (rules.isPiece(path)) return [];
    return rules.isFixed(path) ? ['Delete'] : ['Rename', 'Move', 'Delete'];
  }

  /** The keyboard goes back to the file's row, or to the top if that has gone. */
  async function close(path: string): Promise<void> {
    asking = undefined;
    await tick();
    const links = [...(list?.querySelectorAll('a') ?? [])];
    (links.find(({ dataset }) => dataset.path === path) ?? top)?.focus();
  }

  /** Gives the reason if it refuses. It looks afresh, since another tab may have made a change. */
  async function answer(action: Action, path: string, given: string): Promise<string | undefined> {
    const current = new FileRules(await spark.fs.entries());
    let target = folder;
    if (action === 'New folder') {
      const refusal = current.refusalOfNew(folder, given);
      if (refusal) return refusal;
      target = childOf(folder, given);
      await change('Making the folder', () => spark.fs.mkdir(target));
    } else if (action === 'Delete') {
      await change('Deleting', async () => {
        if (current.exists(path)) await spark.fs.rm(path, { recursive: true });
        onmoved(path, target);
      });
    } else {
      const to = action === 'Move' ? given : folder;
      const name = action === 'Move' ? nameOf(path) : given;
      target = childOf(to, name);
      const refusal = target !== path && current.refusalOfMove(path, to, name);
      if (refusal) return refusal;
      await change('Moving', async () => {
        if (target !== path) await spark.fs.mv(path, target);
        onmoved(path, target);
      });
    }
    // The user may have gone on to another question meanwhile.
    if (asking?.action === action && asking.path === path) await close(target);
    return undefined;
  }

  const save = (path: string): Promise<void> =>
    change('Reading', async (options) => download(await spark.fs.get(path, options), nameOf(path)));
</script>

<svelte:window onmousedown={keepFocus} />

{#snippet question(action: Action, path: string)}
  <FileQuestion
    {action}
    {path}
    {rules}
    onanswer={(given) => answer(action, path, given)}
    oncancel={() => close(path)}
  />
{/snippet}

<div class="top">
  <nav aria-label="Folder">
    <a href="#/data" bind:this={top}>All files</a>
    {#each crumbs as { name, path } (path)}/ <a href={hrefOf('/data', { path })}>
        {name}
      </a>{/each}
  </nav>
  {#if !closed}
    <button class="quiet" onclick={() => ask('New folder', folder)}> New folder </button>
  {/if}
</div>

{#if closed}<p class="small muted">{closed}, so nothing can be added here.</p>{/if}
{#if asking?.action === 'New folder'}{@render question('New folder', folder)}{/if}

<ul bind:this={list}>
  {#each rules.childrenOf(folder) as { path, isDirectory, size, replication } (path)}
    {@const name = nameOf(path)}
    <li class:selected={path === place.path}>
      {#if asking?.path === path}
        {@render question(asking.action, path)}
      {:else}
        <div class="line">
          <a
            href={hrefOf('/data', { path })}
            data-path={path}
            aria-current={path === place.path ? 'true' : undefined}
          >
            {name}{isDirectory ? '/' : ''}
          </a>
          <span class="small muted size">
            {isDirectory ? 'Folder' : `${formatBytes(size)} × ${replication}`}
          </span>
        </div>
        {#if place.names.has(path)}
          <p class="small muted">In SQL: <code>{place.names.get(path)}</code></p>
        {/if}
        <div class="actions">
          {#if !isDirectory}
            <button class="quiet" aria-label="Download {name}" data-once onclick={() => save(path)}>
              Download
            </button>
          {/if}
          {#each actionsFor(path) as action (action)}
            <button class="quiet" aria-label="{action} {name}" onclick={() => ask(action, path)}>
              {action}
            </button>
          {/each}
        </div>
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
    padding: 6px 8px;
    border-top: 1px solid var(--line);
  }

  .line {
    display: flex;
    align-items: baseline;
    gap: 8px;
  }

  .line a {
    flex: 1;
    min-height: 24px;
    font-weight: 500;
  }

  .size {
    white-space: nowrap;
  }

  .actions {
    display: flex;
    flex-wrap: wrap;
    justify-content: end;
  }

  .selected {
    background: var(--tint);
  }
</style>
