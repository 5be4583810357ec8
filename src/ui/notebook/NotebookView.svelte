<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { CellKind } from '../../notebook/cells.ts';
  import { foreignLanguage, toIpynb } from '../../notebook/ipynb.ts';
  import { nameOf } from '../data/workspace.ts';
  import { download } from '../parts/download.ts';
  import Notice from '../parts/Notice.svelte';
  import CellView from './CellView.svelte';
  import { Keyboard, KIND_NAMES } from './keyboard.svelte.ts';
  import type { OpenNotebook } from './open-notebook.svelte.ts';

  /** `fileActions` goes in the toolbar. */
  const { notebook, fileActions }: { notebook: OpenNotebook; fileActions: Snippet } = $props();

  const keyboard = $derived(new Keyboard(notebook));
  const language = $derived(foreignLanguage(notebook));
  const isRunning = $derived(notebook.queue.length > 0);

  let cellList: HTMLElement;

  /** A new cell's editor arrives a little later, and must not then take the keyboard from a field. */
  function focusMoved(event: FocusEvent): void {
    if (!event.composedPath().includes(cellList)) keyboard.mode = 'elsewhere';
  }

  function add(): void {
    notebook.insert(notebook.index + 1);
    keyboard.mode = 'edit';
  }
</script>

<!-- Inside a widget, a move of the focus does not reach the document. -->
<svelte:document onfocusin={focusMoved} />

<section class="card stack" aria-label="Notebook" onfocusin={focusMoved}>
  <div class="row">
    {@render fileActions()}
    <button
      class="quiet"
      onclick={() => download(new Blob([toIpynb(notebook)]), nameOf(notebook.path))}
    >
      Export
    </button>
    <span class="small muted saved">{notebook.isSaved ? 'Saved' : 'Saving…'}</span>
  </div>
  <div class="row tools">
    <button
      class="primary"
      onclick={() => (isRunning ? notebook.stop() : notebook.run(notebook.cells))}
    >
      {isRunning ? 'Stop' : 'Run all'}
    </button>
    <button title="Forget all variables" onclick={() => notebook.restart()}>Restart</button>
    <button onclick={add}>Add a cell</button>
    <select
      aria-label="Kind of cell"
      value={notebook.cells[notebook.index].kind}
      onchange={({ currentTarget }) => notebook.convert(currentTarget.value as CellKind)}
    >
      {#each Object.entries(KIND_NAMES) as [kind, name] (kind)}<option value={kind}>
          {name}
        </option>{/each}
    </select>
    <button class="quiet" onclick={() => notebook.move(-1)}>Move up</button>
    <button class="quiet" onclick={() => notebook.move(1)}>Move down</button>
    <button class="quiet" data-once onclick={() => notebook.remove()}>Delete cell</button>
    <button class="quiet" onclick={() => notebook.undoRemove()}>Undo delete</button>
  </div>
  {#if notebook.trouble}<Notice kind="warning">{notebook.trouble}</Notice>{/if}
  {#if language}
    <Notice kind="warning">
      This notebook is in {language}. Cells here are TypeScript or JavaScript, so its code needs
      rewriting before it runs.
    </Notice>
  {/if}
  <div bind:this={cellList}>
    {#each notebook.cells as cell, i (cell.id)}<CellView
        {notebook}
        {keyboard}
        {cell}
        number={i + 1}
      />{/each}
  </div>
</section>

<style>
  .tools {
    position: sticky;
    top: 0;
    z-index: 2;
    margin-top: -8px;
    padding: 8px 0;
    border-bottom: 1px solid var(--line);
    background: var(--surface);
  }

  .primary {
    min-width: 92px;
  }

  .saved {
    margin-left: auto;
  }

  @media (width < 600px) {
    section {
      padding: 10px 8px;
    }
  }
</style>
