<script lang="ts">
  import { onMount, untrack } from 'svelte';
  import type { Percik } from '../../index.ts';
  import { resumeLoop } from '../../jobs/churn/resume.ts';
  import { prepareForPages } from '../data/workspace.ts';
  import { Live } from '../parts/live.svelte.ts';
  import Notice from '../parts/Notice.svelte';
  import ClusterNotices from './ClusterNotices.svelte';
  import { useHost } from './host.ts';
  import { pageOf } from './pages.ts';
  import StorageNotice from './StorageNotice.svelte';

  const { spark }: { spark: Percik } = $props();

  untrack(() => prepareForPages(spark));

  const { route } = useHost();
  const page = $derived(pageOf(route.page));
  const loaded = new Live(async () => ({ id: page.id, Page: (await page.load()).default }));

  // The churn page shows what keeps its loop from opening.
  onMount(() => void resumeLoop(spark).catch(() => undefined));
</script>

<StorageNotice {spark} />
<ClusterNotices {spark} />
{#if loaded.error}
  <Notice kind="error">This page could not be fetched. Check the connection, and reload.</Notice>
{:else if loaded.value?.id === page.id}
  <loaded.value.Page {spark} />
{/if}
