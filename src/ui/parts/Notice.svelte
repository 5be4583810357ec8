<script lang="ts">
  import type { Snippet } from 'svelte';

  const { kind, children }: { kind: 'warning' | 'error'; children: Snippet } = $props();
</script>

<div class={kind} role={kind === 'error' ? 'alert' : 'note'}>{@render children()}</div>

<style>
  div {
    padding: 8px 12px;
    border-left: 3px solid var(--warning);
    border-radius: 4px;
    background: var(--warning-tint);
    overflow-wrap: anywhere;
  }

  .error {
    border-color: var(--danger);
    background: var(--danger-tint);
  }
</style>
