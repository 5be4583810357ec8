<script lang="ts">
  import type { Percik } from '../../index.ts';
  import { counted } from '../../jobs/words.ts';
  import { pickFiles } from '../parts/disk.ts';
  import { formatBytes } from '../parts/format.ts';
  import { Live } from '../parts/live.svelte.ts';
  import Notice from '../parts/Notice.svelte';
  import { askingBeforeUnload, Task } from '../parts/task.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import { useHost } from '../shell/host.ts';
  import { noteOwnFile } from '../shell/own-files.ts';
  import { downloadBackup, leftOutWords } from './download-backup.ts';
  import { following } from './follow.ts';
  import { keepFocus } from './keep-focus.ts';
  import MissingFiles from './MissingFiles.svelte';
  import { noteRestore, takeRestoreNote } from './restore-note.ts';
  import type { RestoreNote } from './restore-note.ts';

  const { spark }: { spark: Percik } = $props();

  // Where storage is refused, asking about it throws.
  const storage = $derived(spark.persistent ? navigator.storage : undefined);
  // A backup goes on while another page is shown, and what it left out must still be told.
  const host = useHost();
  const working = host.kept('backup', () => new Task());
  const latest = host.kept('latest backup', () => {
    const made = $state<{ leftOut?: readonly string[] }>({});
    return made;
  });
  let chosen = $state.raw<{ archive: File; missing: readonly string[] }>();
  const { leftOut } = $derived(latest);
  let restored = $state.raw(takeRestoreNote());
  let wasRefused = $state(false);
  const usage = new Live(
    async () => ({
      files: await spark.fs.du('/'),
      isKept: await storage?.persisted(),
      ...(await storage?.estimate()),
    }),
    (listener) => following(spark, [], 3000)(listener),
  );

  function clearNotices(): void {
    chosen = undefined;
    latest.leftOut = undefined;
    restored = undefined;
  }

  async function backUp(): Promise<void> {
    if (working.isRunning) return;
    clearNotices();
    latest.leftOut = await working.run('Packing', (options) => downloadBackup(spark, options));
  }

  async function choose(): Promise<void> {
    if (working.isRunning) return;
    const [archive] = await pickFiles({ accept: '.tar' });
    if (!archive) return;
    clearNotices();
    chosen = await working.run('Opening the backup', async () => ({
      archive,
      missing: await spark.fs.missingFrom(archive),
    }));
  }

  async function restore({ archive, missing }: NonNullable<typeof chosen>): Promise<void> {
    clearNotices();
    const note: RestoreNote = { name: archive.name, missing };
    await working.run('Checking the backup', async (options) => {
      await askingBeforeUnload(() => spark.fs.restore(archive, { ...options, replace: true }));
      restored = note;
      noteOwnFile(spark);
      if (!spark.persistent) return;
      // Pages remember results and notebooks of the workspace that has just gone.
      noteRestore(note);
      location.reload();
    });
  }

  /** This card is the last on the page, so what it adds may be out of sight. */
  const reveal = (part: HTMLElement): void => part.scrollIntoView({ block: 'center' });

  const lackWords = (paths: readonly string[]): string =>
    `It lacks ${counted(paths.length, 'file')} that could not be read when it was made.`;
</script>

<section class="card stack" {@attach keepFocus}>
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
    <button class="primary" data-once onclick={backUp}> Download a backup </button>
    <button data-once onclick={choose}> Restore a backup </button>
    {#if usage.value?.isKept === false}
      <button onclick={async () => (wasRefused = !(await navigator.storage.persist()))}>
        Ask the browser to keep it
      </button>
    {/if}
  </div>
  {#if chosen}
    {@const backup = chosen}
    <Notice kind="warning">
      <div class="stack" style:--gap="4px" {@attach reveal}>
        <p>Restoring {backup.archive.name} replaces all that is stored here now.</p>
        {#if backup.missing.length > 0}
          <MissingFiles lead={lackWords(backup.missing)} paths={backup.missing} />
        {/if}
        <div class="row">
          <button onclick={() => restore(backup)}>Replace everything</button>
          <button onclick={clearNotices}>Cancel</button>
        </div>
      </div>
    </Notice>
  {:else if leftOut?.length}
    <Notice kind="warning">
      <div {@attach reveal}><MissingFiles lead={leftOutWords(leftOut)} paths={leftOut} /></div>
    </Notice>
  {:else if restored}
    <p role="status" {@attach reveal}>
      {restored.name} has been restored.
    </p>
    {#if restored.missing.length > 0}
      <Notice kind="warning">
        <MissingFiles lead={lackWords(restored.missing)} paths={restored.missing} />
      </Notice>
    {/if}
  {/if}
  <TaskStatus task={working} />
</section>
