<!-- A part of a long page, which is built in a frame of its own so that the page does not freeze. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import type { Snippet } from 'svelte';
  import { inTurn } from './turns.ts';

  const { children }: { children: Snippet } = $props();

  let isDue = $state(false);
  onMount(() => inTurn(() => void (isDue = true)));
</script>

{#if isDue}{@render children()}{/if}
