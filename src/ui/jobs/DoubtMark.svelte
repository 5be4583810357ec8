<script lang="ts">
  import { useFrame } from './frame-context.ts';

  const { setting }: { setting: string } = $props();

  const frame = useFrame();
  const doubt = $derived(frame.page.doubts.find((each) => each.setting === setting));
</script>

{#if doubt}
  <p class="small" role="note">
    <strong>Unsure guess.</strong>
    {doubt.why}
    <button onclick={() => frame.page.confirm(doubt)}>It is right</button>
  </p>
{/if}

<style>
  p {
    grid-column: 1 / -1;
    padding: 4px 8px;
    border-left: 3px solid var(--warning);
    background: var(--warning-tint);
    overflow-wrap: anywhere;
  }

  button {
    min-height: 24px;
    padding: 0 8px;
  }
</style>
