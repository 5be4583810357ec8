<script lang="ts">
  const { label, text }: { label: string; text: () => string } = $props();

  const SHOWN_MILLIS = 2000;

  let isCopied = $state(false);
  let refused = $state<string>();

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text());
      isCopied = true;
      setTimeout(() => (isCopied = false), SHOWN_MILLIS);
    } catch {
      refused = text();
    }
  }
</script>

<button onclick={copy} aria-live="polite">{isCopied ? 'Copied' : label}</button>
{#if refused}
  <label class="field small">
    <span>The clipboard is closed to this page. Copy it from here:</span>
    <textarea readonly rows="3" value={refused} {@attach (area) => area.select()}></textarea>
  </label>
{/if}

<style>
  label {
    flex-basis: 100%;
  }
</style>
