<script lang="ts">
  import type { Cell } from '../../notebook/cells.ts';
  import CellEditor from './CellEditor.svelte';
  import type { Keyboard } from './keyboard.svelte.ts';
  import { KIND_NAMES } from './keyboard.svelte.ts';
  import MissingFile from './MissingFile.svelte';
  import type { OpenNotebook } from './open-notebook.svelte.ts';
  import OutputView from './OutputView.svelte';
  import Prose from './Prose.svelte';

  const {
    notebook,
    keyboard,
    cell,
    number,
  }: { notebook: OpenNotebook; keyboard: Keyboard; cell: Cell; number: number } = $props();

  let element: HTMLElement;
  const isSelected = $derived(notebook.selected === cell.id);
  const isEditing = $derived(isSelected && keyboard.mode === 'edit');
  const isRendered = $derived(cell.kind === 'markdown' && cell.source.trim() !== '' && !isEditing);
  const canRun = $derived(cell.kind !== 'markdown' && cell.kind !== 'raw');
  const isWaiting = $derived(notebook.queue.includes(cell.id));
  const outputs = $derived(cell.outputs);

  $effect(() => {
    if (isSelected && keyboard.mode === 'command' && number) element.focus();
  });

  $effect(() => {
    if (notebook.stoppedAt !== cell.id) return;
    notebook.stoppedAt = undefined;
    element.querySelector('[role=alert]')?.scrollIntoView({ block: 'center' });
  });

  function focused({ target }: FocusEvent): void {
    notebook.selected = cell.id;
    keyboard.mode =
      target === element
        ? 'command'
        : (target as HTMLElement).isContentEditable
          ? 'edit'
          : 'elsewhere';
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions (as in Jupyter, a cell takes keys) -->
<div
  class="cell"
  class:selected={isSelected}
  role="group"
  aria-label="Cell {number}"
  aria-busy={isWaiting}
  tabindex="0"
  bind:this={element}
  onfocusin={focused}
  onkeydown={(event) => event.target === element && keyboard.command(event)}
  ondblclick={() => isRendered && (keyboard.mode = 'edit')}
>
  <div class="margin small muted">
    {#if canRun}
      <!-- A click here leaves the keyboard in the cell's editor, if it was there. -->
      <button
        class="quiet"
        aria-label="Run cell {number}"
        onmousedown={(event) => isEditing && event.preventDefault()}
        onclick={() => notebook.run([cell])}
      >
        ▶
      </button>
      <code>[{isWaiting ? '*' : (cell.count ?? ' ')}]</code>
      {#if cell.kind !== 'code'}<span>{KIND_NAMES[cell.kind]}</span>{/if}
    {/if}
  </div>
  <div class="stack" style:--gap="8px">
    {#if isRendered}
      <Prose kind="markdown" text={cell.source} />
    {:else}
      {#key `${cell.kind} ${notebook.language}`}
        <CellEditor
          {notebook}
          {cell}
          label="{KIND_NAMES[cell.kind]} cell"
          keys={keyboard.editorKeys}
          isActive={isEditing}
        />
      {/key}
    {/if}
    {#each outputs as output, i (i)}
      <OutputView {output} wholeCsv={notebook.wholeCsvOf(output)}>
        {#snippet offer(name)}
          <MissingFile spark={notebook.file.spark} {name} onrun={() => notebook.run([cell])} />
        {/snippet}
      </OutputView>
    {/each}
  </div>
</div>

<style>
  .cell {
    display: grid;
    grid-template-columns: 44px minmax(0, 1fr);
    padding: 8px 8px 8px 0;
    border-left: 3px solid transparent;
    border-radius: 4px;
    scroll-margin: 70px 0 50px;
  }

  .selected {
    border-color: var(--accent);
  }

  .margin {
    display: grid;
    align-content: start;
    justify-items: center;
  }

  code {
    white-space: pre;
  }

  @media (width < 600px) {
    .cell {
      grid-template-columns: 36px minmax(0, 1fr);
      padding-right: 0;
    }
  }
</style>
