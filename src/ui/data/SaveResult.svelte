<script lang="ts">
  import type { DataFrame, Percik } from '../../index.ts';
  import Notice from '../parts/Notice.svelte';
  import { Task } from '../parts/task.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import { columnsFault, saveTable } from './save-table.ts';

  const { spark, table, onsaved }: { spark: Percik; table: DataFrame; onsaved: () => void } =
    $props();

  const saving = new Task();
  const fault = $derived(columnsFault(table.columns));
  let isAsking = $state(false);
  let name = $state('');
  let saved = $state<string>();
  let opener: HTMLButtonElement;
  let field = $state<HTMLInputElement>();

  function ask(): void {
    isAsking = true;
    saved = undefined;
    field?.focus();
  }

  function close(): void {
    saving.stop();
    saving.error = undefined;
    isAsking = false;
    opener?.focus();
  }

  async function save(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (saving.isRunning) return;
    const wanted = name.trim().toLowerCase();
    saved = await saving.run('Saving', async (options) => {
      await saveTable(spark, table, wanted, options);
      return wanted;
    });
    if (!saved) return;
    name = '';
    close();
    onsaved();
  }
</script>

<button bind:this={opener} aria-expanded={isAsking} onclick={ask}>Save as a table</button>
{#if isAsking && fault}
  <div class="below"><Notice kind="error">{fault}</Notice></div>
{:else if isAsking}
  <div class="below stack">
    <form class="row" onsubmit={save}>
      <label class="row">
        Name of the table
        <input
          autocomplete="off"
          autocapitalize="off"
          spellcheck="false"
          bind:this={field}
          bind:value={name}
          oninput={() => (saving.error = undefined)}
          onkeydown={({ key }) => key === 'Escape' && close()}
          {@attach (input) => input.focus()}
        />
      </label>
      <button class="primary">Save</button>
      <button type="button" onclick={close}>Cancel</button>
    </form>
    <TaskStatus task={saving} />
  </div>
{:else if saved}
  <p class="below small" role="status">
    Saved. Read it with <code>SELECT * FROM {saved}</code>, here or in a notebook.
  </p>
{/if}

<style>
  .below {
    flex-basis: 100%;
    min-width: 0;
    overflow-wrap: anywhere;
  }
</style>
