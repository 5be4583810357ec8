<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { CellKind } from '../../notebook/cells.ts';
  import { forJupyter } from '../../notebook/jupyter/export.ts';
  import { declaredLanguage, LANGUAGES } from '../../notebook/language.ts';
  import type { Language } from '../../notebook/language.ts';
  import { nameOf } from '../data/workspace.ts';
  import { download } from '../parts/download.ts';
  import Notice from '../parts/Notice.svelte';
  import CellView from './CellView.svelte';
  import { Keyboard, KIND_NAMES } from './keyboard.svelte.ts';
  import type { OpenNotebook } from './open-notebook.svelte.ts';
  import { whyNoPython } from './python-here.ts';

  interface Props {
    notebook: OpenNotebook;
    /** Goes in the toolbar. */
    fileActions: Snippet;
    onlanguage: (language: Language) => void;
  }

  const { notebook, fileActions, onlanguage }: Props = $props();

  const keyboard = $derived(new Keyboard(notebook));
  const declared = $derived(declaredLanguage(notebook.metadata));
  const progress = $derived(notebook.python.progress);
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
    <select
      aria-label="Language"
      value={notebook.language ?? declared}
      onchange={({ currentTarget }) => onlanguage(currentTarget.value as Language)}
    >
      {#if !notebook.language}<option disabled>{declared}</option>{/if}
      {#each LANGUAGES as language (language)}<option>{language}</option>{/each}
    </select>
    <button
      class="quiet"
      onclick={() => download(new Blob([forJupyter(notebook)]), nameOf(notebook.path))}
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
    {#if progress}
      <div class="starting">
        <span class="small muted" role="status">{progress.message}</span>
        {#if progress.fraction > 0 && progress.fraction < 1}
          <progress value={progress.fraction} aria-label="Python's start"></progress>
        {:else}
          <progress aria-label="Python's start"></progress>
        {/if}
      </div>
    {/if}
  </div>
  {#if notebook.trouble}<Notice kind="warning">{notebook.trouble}</Notice>{/if}
  {#if !notebook.language}
    <Notice kind="warning">
      This notebook is in {declared}, and Percik runs only Python and TypeScript. Its SQL cells run.
      To run the others, rewrite them, and choose their language above.
    </Notice>
  {:else if notebook.language === 'Python' && whyNoPython()}
    <Notice kind="warning">{whyNoPython()}</Notice>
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

  /* It lies over the toolbar's edge, so that the cells do not move when it goes. */
  .starting {
    position: absolute;
    inset: 100% 0 auto;
    display: grid;
    justify-items: end;
    pointer-events: none;
  }

  .starting progress {
    order: -1;
    width: 100%;
    height: 6px;
  }

  .starting span {
    padding: 0 6px;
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
