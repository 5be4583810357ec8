<script lang="ts">
  /** `lead` says why these files are missing, or will be. */
  const { lead, paths }: { lead: string; paths: readonly string[] } = $props();
</script>

<p>{lead}</p>
<!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard must reach it) -->
<ul tabindex="0" aria-label="Files">
  {#each paths as path (path)}<li>{path}</li>{/each}
</ul>
{#if paths.some((path) => path.includes('/part-'))}
  <p>A table that lacks one of its part files has fewer rows than it should.</p>
{/if}

<style>
  ul {
    max-height: 160px;
    margin: 4px 0;
    overflow: auto;
  }
</style>
