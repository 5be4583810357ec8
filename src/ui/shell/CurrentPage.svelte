<script lang="ts">
  import { onMount } from 'svelte';
  import type { Percik } from '../../index.ts';
  import { resumeLoop } from '../../jobs/churn/loop.ts';
  import { Live } from '../parts/live.svelte.ts';
  import Notice from '../parts/Notice.svelte';
  import ClusterNotices from './ClusterNotices.svelte';
  import { useHost } from './host.ts';
  import { pageOf } from './pages.ts';

  const { spark }: { spark: Percik } = $props();

  const { route } = useHost();
  const page = $derived(pageOf(route.page));
  const loaded = new Live(async () => ({ id: page.id, Page: (await page.load()).default }));

  // The churn page shows what keeps its loop from opening.
  onMount(() => void resumeLoop(spark).catch(() => undefined));
</script>

{#if !spark.persistent}
  <Notice kind="warning">
    This browser refuses to store data for this page, so Percik is working from memory. Nothing will
    be kept when you close or reload it.
  </Notice>
{/if}
<ClusterNotices {spark} />
{#if loaded.error}
  <Notice kind="error">This page could not be fetched. Check the connection, and reload.</Notice>
{:else if loaded.value?.id === page.id}
  <loaded.value.Page {spark} />
{/if}
