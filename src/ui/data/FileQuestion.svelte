<script lang="ts" module>
  export type Action = 'New folder' | 'Rename' | 'Move' | 'Delete';
</script>

<script lang="ts">
  import { untrack } from 'svelte';
  import Notice from '../parts/Notice.svelte';
  import type { FileRules } from './file-rules.ts';
  import { nameOf } from './workspace.ts';

  interface Props {
    action: Action;
    path: string;
    rules: FileRules;
    /** Takes the name that was typed or the folder that was chosen, and gives the reason if it refuses. */
    onanswer: (given: string) => Promise<string | undefined>;
    oncancel: () => void;
  }

  const { action, path, rules, onanswer, oncancel }: Props = $props();

  const name = $derived(nameOf(path));
  const destinations = $derived(action === 'Move' ? rules.destinationsFor(path) : []);
  let given = $state(untrack(() => (action === 'Rename' ? name : '')));
  let refusal = $state<string>();
  let isAnswering = false;

  async function submit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (isAnswering) return;
    isAnswering = true;
    try {
      refusal = await onanswer(action === 'Move' ? given : given.trim().normalize('NFC'));
    } finally {
      isAnswering = false;
    }
  }

  function focus(element: HTMLElement): void {
    element.focus();
  }

  /** Typing then replaces the name, and keeps its ending. */
  function selectStem(input: HTMLInputElement): void {
    const stem = untrack(() => given).replace(/\.\w+$/, '');
    input.focus();
    void Promise.resolve().then(() => input.setSelectionRange(0, stem.length));
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_element_interactions (the keys come from its controls) -->
<form
  class="row"
  onsubmit={submit}
  oninput={() => (refusal = undefined)}
  onkeydown={({ key }) => key === 'Escape' && oncancel()}
>
  {#if action === 'Delete'}
    <p>Delete {name}{rules.isFolder(path) ? ' and all that it holds' : ''} for good?</p>
    <button class="danger">Delete</button>
    <button type="button" onclick={oncancel} {@attach focus}>Keep</button>
  {:else if action === 'Move' && destinations.length === 0}
    <p>There is no other folder for {name}. Make one first, with “New folder”.</p>
    <button type="button" onclick={oncancel} {@attach focus}>Cancel</button>
  {:else if action === 'Move'}
    <label class="field">
      <span>Move {name} to</span>
      <select required bind:value={given} {@attach focus}>
        <option value="" disabled>Choose a folder</option>
        {#each destinations as folder (folder)}
          <option value={folder}>{folder === '/' ? 'All files (the top)' : folder}</option>
        {/each}
      </select>
    </label>
    <button>Move</button>
    <button type="button" onclick={oncancel}>Cancel</button>
  {:else}
    <input
      aria-label={action === 'Rename' ? 'New name' : 'Folder name'}
      aria-invalid={refusal !== undefined}
      autocomplete="off"
      maxlength="255"
      bind:value={given}
      {@attach selectStem}
    />
    <button>Save</button>
    <button type="button" onclick={oncancel}>Cancel</button>
  {/if}
  {#if refusal}<div><Notice kind="error">{refusal}</Notice></div>{/if}
</form>

<style>
  p,
  label,
  div {
    flex-basis: 100%;
    min-width: 0;
  }

  input {
    flex: 1;
    min-width: 0;
  }

  .danger {
    border-color: var(--danger);
    color: var(--danger);
  }
</style>
