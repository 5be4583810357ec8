<script lang="ts">
  import Notice from './Notice.svelte';

  const { warnings }: { warnings: readonly string[] } = $props();

  const SHOWN = 3;
</script>

{#snippet lines(texts: readonly string[])}
  {#each texts as text, i (i)}<p class="small">{text}</p>{/each}
{/snippet}

{#if warnings.length > 0}
  <Notice kind="warning">
    <div class="stack" style:--gap="4px">
      {@render lines(warnings.slice(0, SHOWN))}
      {#if warnings.length > SHOWN}
        <details>
          <summary class="small">{warnings.length - SHOWN} more</summary>
          {@render lines(warnings.slice(SHOWN))}
        </details>
      {/if}
    </div>
  </Notice>
{/if}
