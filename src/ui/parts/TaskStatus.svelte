<script lang="ts">
  import Notice from './Notice.svelte';
  import type { Task } from './task.svelte.ts';

  const { task, onstop = () => task.stop() }: { task: Task; onstop?: () => void } = $props();
</script>

{#if task.progress}
  <div class="status">
    <div>
      <p class="small muted" role="status">{task.progress.message}</p>
      <progress value={task.progress.fraction} aria-label="Progress"></progress>
    </div>
    <button onclick={onstop}>Stop</button>
  </div>
{:else if task.error}
  <Notice kind="error">{task.error}</Notice>
{/if}

<style>
  .status {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    align-items: center;
    gap: 12px;
  }

  p {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  progress {
    display: block;
    width: 100%;
    height: 10px;
  }
</style>
