<script lang="ts">
  import ConfirmButton from '../parts/ConfirmButton.svelte';
  import { formatTime, shortened } from '../parts/format.ts';
  import type { QueryMemory } from './query-memory.svelte.ts';

  const { memory, onpick }: { memory: QueryMemory; onpick: (text: string) => void } = $props();

  let isOpen = $state(false);

  function pick(text: string): void {
    isOpen = false;
    onpick(text);
  }
</script>

<svelte:window onstorage={() => memory.refresh()} />

<details class="small" bind:open={isOpen}>
  <summary>History</summary>
  {#if isOpen && memory.history.length > 0}
    <ul aria-label="Earlier queries">
      {#each memory.history as { text, time, draft }, i (i)}
        <li>
          <button onclick={() => pick(text)}>
            <code>{shortened(text.replace(/\s+/g, ' '), 400)}</code>
            <span class="muted">{draft ? 'Draft, ' : ''}{formatTime(time)}</span>
          </button>
        </li>
      {/each}
    </ul>
    <ConfirmButton
      label="Clear the history"
      question="Clear it for good?"
      onconfirm={() => memory.clearHistory()}
    />
  {:else if isOpen}
    <p class="muted">The queries that you run will be listed here.</p>
  {/if}
</details>

<style>
  ul {
    max-height: 240px;
    margin: 4px 0;
    padding: 3px;
    overflow: auto;
    list-style: none;
  }

  li button {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    gap: 0 12px;
    width: 100%;
    padding: 5px 6px;
    border-width: 0 0 1px;
    border-radius: 0;
    text-align: left;
  }

  code {
    flex: 1 1 240px;
    overflow-wrap: anywhere;
    white-space: normal;
  }
</style>
