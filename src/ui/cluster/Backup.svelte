<script lang="ts">
  import type { JobOptions, Percik } from '../../index.ts';
  import { pickFiles } from '../parts/disk.ts';
  import { formatBytes } from '../parts/format.ts';
  import { Live } from '../parts/live.svelte.ts';
  import Notice from '../parts/Notice.svelte';
  import { Task } from '../parts/task.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import { noteOwnFile } from '../shell/own-files.ts';
  import { downloadBackup } from './download-backup.ts';
  import { following } from './follow.ts';

  const { spark }: { spark: Percik } = $props();

  // Where storage is refused, asking about it throws.
  const storage = $derived(spark.persistent ? navigator.storage : undefined);
  const working = new Task();
  let chosen = $state.raw<File>();
  let wasRefused = $state(false);
  const usage = new Live(
    async () => ({
      files: await spark.fs.du('/'),
      isKept: await storage?.persisted(),
      ...(await storage?.estimate()),
    }),
    (listener) => following(spark, [], 3000)(listener),
  );

  async function restore(archive: File, options: JobOptions): Promise<void> {
    chosen = undefined;
    await spark.fs.restore(archive, { ...options, replace: true });
    noteOwnFile(spark);
    // Pages remember results and notebooks of the workspace that has just gone.
    if (spark.persistent) location.reload();
  }
</script>

<section class="card stack">
  <h2>Backup</h2>
  <p>
    A browser may clear a site's storage without asking, and every replica goes with it. Safari does
    so after seven days without a visit. Only a backup outside the browser is safe. It holds your
    files, tables, models, runs and notebooks.
  </p>
  {#if usage.value}
    {@const { files, usage: used, quota, isKept } = usage.value}
    <p class="muted">
      Your files take {formatBytes(files)}.
      {#if quota}With their replicas this site uses {formatBytes(used ?? 0)} of the {formatBytes(
          quota,
        )} that the browser allows.{/if}
      {#if isKept}
        The browser has agreed not to clear it for want of space.
      {:else if wasRefused}
        The browser would not promise to keep it. Bookmarking or installing the site can change its
        mind.
      {/if}
    </p>
  {/if}
  <div class="row">
    <button
      class="primary"
      onclick={() => working.run('Packing', (options) => downloadBackup(spark, options))}
    >
      Download a backup
    </button>
    <button onclick={async () => ([chosen] = await pickFiles({ accept: '.tar' }))}>
      Restore a backup
    </button>
    {#if usage.value?.isKept === false}
      <button onclick={async () => (wasRefused = !(await navigator.storage.persist()))}>
        Ask the browser to keep it
      </button>
    {/if}
  </div>
  {#if chosen}
    {@const archive = chosen}
    <Notice kind="warning">
      <div class="row">
        Restoring {archive.name} replaces all that is stored here now.
        <button
          onclick={() => working.run('Checking the backup', (options) => restore(archive, options))}
        >
          Replace everything
        </button>
        <button onclick={() => (chosen = undefined)}>Cancel</button>
      </div>
    </Notice>
  {/if}
  <TaskStatus task={working} />
</section>
