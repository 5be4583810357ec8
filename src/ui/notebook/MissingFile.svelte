<script lang="ts">
  import type { Percik } from '../../index.ts';
  import { pickFiles } from '../parts/disk.ts';
  import { Task } from '../parts/task.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import { storeMissing } from './uploads.ts';

  const { spark, name, onrun }: { spark: Percik; name: string; onrun: () => void } = $props();

  const storing = new Task();
  let stored = $state<string>();

  async function upload(): Promise<void> {
    const files = await pickFiles({ multiple: true });
    if (files.length > 0)
      stored = await storing.run('Storing', (options) => storeMissing(spark, name, files, options));
  }
</script>

<div class="row">
  <button class="primary" disabled={storing.isRunning} onclick={stored ? onrun : upload}>
    {stored ? 'Run the cell again' : `Upload ${name}`}
  </button>
  <span class="small" role="status">{stored ? `It is stored as ${stored}.` : ''}</span>
</div>
<TaskStatus task={storing} />

<style>
  button {
    height: auto;
    white-space: normal;
    overflow-wrap: anywhere;
  }
</style>
