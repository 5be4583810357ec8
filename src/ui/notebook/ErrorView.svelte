<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { ShownError } from '../../notebook/outputs.ts';
  import Notice from '../parts/Notice.svelte';

  /** `offer` shows the way to upload a missing file. */
  const { error, offer }: { error: ShownError; offer: Snippet<[string]> } = $props();
</script>

<Notice kind="error">
  <div class="stack" style:--gap="8px">
    {#if error.frames}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard must reach it) -->
      <pre class="frames" tabindex="0">{error.frames}</pre>
    {/if}
    <pre class:message={error.frames}>{error.text}</pre>
    {#if error.missingFile}{@render offer(error.missingFile)}{/if}
  </div>
</Notice>

<style>
  pre {
    padding: 0;
    background: none;
  }

  /* The marks under a line must stay under it, so lines do not wrap. */
  .frames {
    max-height: 320px;
    overflow: auto;
    white-space: pre;
  }

  .message {
    font-weight: 600;
  }
</style>
