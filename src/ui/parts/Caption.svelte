<script lang="ts">
  interface Props {
    title: string;
    note?: string;
    /** What each kind of download does, by its label. */
    downloads: Record<string, () => unknown>;
  }

  const { title, note, downloads }: Props = $props();
</script>

<!-- svelte-ignore a11y_figcaption_parent (each user puts it in a figure) -->
<figcaption>
  <div>
    <span class="label">{title}</span>
    {#if note}<p class="small muted">{note}</p>{/if}
  </div>
  {#each Object.entries(downloads) as [kind, save] (kind)}
    <button class="quiet" aria-label="Download {title} as {kind}" onclick={save}>↓ {kind}</button>
  {/each}
</figcaption>

<style>
  figcaption {
    display: flex;
    align-items: start;
    margin-bottom: 6px;
  }

  div {
    flex: 1;
    min-width: 0;
    padding-top: 2px;
    overflow-wrap: anywhere;
  }
</style>
