<script lang="ts">
  import type { Percik } from '../../index.ts';
  import CurrentPage from '../shell/CurrentPage.svelte';
  import ExecutorStrip from '../shell/ExecutorStrip.svelte';
  import { useHost } from '../shell/host.ts';

  const { spark }: { spark: Percik } = $props();

  const host = useHost();
  const { route } = host;
  const home = route.page;
  let way = $state(route.href);

  $effect(() => {
    if (route.page === home) way = route.href;
  });

  /** Links move within the widget, and leave the page's address alone. */
  function follow(event: MouseEvent): void {
    const href = (event.target as Element).closest('a')?.getAttribute('href');
    if (!href?.startsWith('#')) return;
    event.preventDefault();
    if (href.startsWith('#/')) route.go(href);
  }
</script>

<!-- svelte-ignore a11y_click_events_have_key_events, a11y_no_static_element_interactions (Enter on a link is a click) -->
<div class="stack" onclick={follow}>
  {#if route.page !== home}<p><a href={way}>← Back</a></p>{/if}
  <CurrentPage {spark} />
</div>
{#if host.shows('executors')}<ExecutorStrip {spark} />{/if}

<style>
  div {
    padding: 14px;
  }
</style>
