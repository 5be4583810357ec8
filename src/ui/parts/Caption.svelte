<script lang="ts">
  interface Props {
    title: string;
    note?: string;
    /** What each kind of download does, by its label. */
    downloads: Record<string, () => unknown>;
  }

  const { title, note, downloads }: Props = $props();

  let isWriting = $state(false);
  let failure = $state<string>();

  async function start(save: () => unknown): Promise<void> {
    if (isWriting) return;
    isWriting = true;
    failure = undefined;
    try {
      await save();
    } catch (error) {
      failure = (error as Error).message;
    } finally {
      isWriting = false;
    }
  }
</script>

<!-- svelte-ignore a11y_figcaption_parent (each user puts it in a figure) -->
<figcaption>
  <span class="label">{title}</span>
  {#each Object.entries(downloads) as [kind, save] (kind)}
    <button
      class="quiet"
      aria-label="Download {title} as {kind}"
      data-once
      onclick={() => start(save)}
    >
      ↓ {kind}
    </button>
  {/each}
  {#if note}<p class="small muted">{note}</p>{/if}
  {#if isWriting}<p class="small muted" role="status">Writing the file…</p>{/if}
  {#if failure}<p class="small failure" role="alert">{failure}</p>{/if}
</figcaption>

<style>
  figcaption {
    display: flex;
    flex-wrap: wrap;
    align-items: start;
    margin-bottom: 6px;
    overflow-wrap: anywhere;
  }

  span {
    flex: 1;
    min-width: 0;
    padding-top: 2px;
  }

  p {
    flex-basis: 100%;
  }

  .failure {
    color: var(--danger);
  }
</style>
