<script lang="ts">
  import type { Percik } from '../../index.ts';
  import { downloadBackup, leftOutWords } from '../cluster/download-backup.ts';
  import MissingFiles from '../cluster/MissingFiles.svelte';
  import Notice from '../parts/Notice.svelte';
  import { Task } from '../parts/task.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import { useHost } from './host.ts';
  import { onOwnFile } from './own-files.ts';

  const { spark }: { spark: Percik } = $props();

  const { isEmbedded } = useHost().options;
  const isFramed = window.top !== window;
  const packing = new Task();
  let hasOwnFile = $state(false);
  let isDismissed = $state(false);
  let isKept = $state(false);
  let leftOut = $state.raw<readonly string[]>();

  /** Some browsers ask the user, and so answer late. Plain http has no such request. */
  async function askToKeep(): Promise<void> {
    if (hasOwnFile || !spark.persistent) return;
    hasOwnFile = true;
    isKept = await navigator.storage?.persist?.().catch(() => false);
  }

  async function backUp(): Promise<void> {
    leftOut = undefined;
    leftOut = await packing.run('Packing', (options) => downloadBackup(spark, options));
  }

  $effect(() => onOwnFile(spark, () => void askToKeep()));
</script>

{#if !spark.persistent}
  <Notice kind="warning">
    This browser refuses to store data for this page, so Percik is working from memory. Nothing will
    be kept when you close or reload it.
    {#if isFramed}The page around this frame may also block downloads.{/if}
  </Notice>
{:else if hasOwnFile && !isDismissed}
  <Notice kind="warning">
    <div class="spread">
      <span role="status">
        <b>Your files are stored only in this browser.</b>
        {#if isKept}It has agreed to keep them when the disk is full.
        {:else}It may clear them when the disk is full.{/if}
        Safari clears a site that you have not used for seven days. Keep a backup, which you can restore
        under
        {#if isEmbedded}Cluster → Storage on Percik's own site.
        {:else}<a href="#/cluster/storage">Cluster → Storage</a>.{/if}
      </span>
      <div class="row">
        <button disabled={packing.isRunning} onclick={backUp}> Back up now </button>
        <button class="quiet" onclick={() => (isDismissed = true)}>Dismiss</button>
      </div>
    </div>
    <TaskStatus task={packing} />
    {#if leftOut?.length}<MissingFiles lead={leftOutWords(leftOut)} paths={leftOut} />{/if}
  </Notice>
{/if}

<style>
  span {
    flex: 1 1 320px;
  }
</style>
