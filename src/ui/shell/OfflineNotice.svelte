<script lang="ts">
  import Notice from '../parts/Notice.svelte';
  import { isAnyTaskRunning } from '../parts/task.svelte.ts';
  import type { Offline } from './offline.svelte.ts';

  const { offline }: { offline: Offline } = $props();

  let isRefused = $state(false);
</script>

{#if offline.waiting}
  <Notice kind="warning">
    <div class="spread">
      <span role="status">
        A new version of Percik is ready. Your files and results will be kept.
        {#if isAnyTaskRunning()}It can be had once the work here has ended.
        {:else if isRefused}Close Percik's other tabs first.{/if}
      </span>
      <button
        disabled={isAnyTaskRunning()}
        onclick={async () => (isRefused = !(await offline.update()))}
      >
        Update and reload
      </button>
    </div>
  </Notice>
{/if}
