<script module lang="ts">
  import { JobState } from './job-state.svelte.ts';

  const states: Record<string, JobState> = {};
</script>

<script lang="ts">
  import type { Percik } from '../../index.ts';
  import Tabs from '../parts/Tabs.svelte';
  import type { Tab } from '../parts/Tabs.svelte';
  import { route } from '../shell/route.svelte.ts';
  import { JOB_VIEWS, TOOL_VIEWS } from './job-views.ts';
  import JobFrame from './JobFrame.svelte';

  const { spark }: { spark: Percik } = $props();

  const view = $derived(
    [...JOB_VIEWS, ...TOOL_VIEWS].find(({ job }) => job.id === route.topic) ?? JOB_VIEWS[0],
  );
  const isTool = $derived(TOOL_VIEWS.includes(view));
  const linksTo = (views: typeof JOB_VIEWS): Tab[] =>
    views.map(({ job, tab }) => ({
      title: tab ?? job.title,
      href: `#/jobs/${job.id}`,
      isCurrent: job === view.job,
    }));
  const workbench = $derived({
    title: 'Workbench',
    href: `#/jobs/${(isTool ? view : TOOL_VIEWS[0]).job.id}`,
    isCurrent: isTool,
  });
</script>

<div class="page-heading">
  <div>
    <h1>{isTool ? 'Workbench: ' : ''}{view.job.title}</h1>
    <p class="muted">{view.job.summary}</p>
  </div>
  <Tabs label="Jobs" tabs={[...linksTo(JOB_VIEWS), workbench]} />
</div>
{#if isTool}<Tabs label="Algorithms" tabs={linksTo(TOOL_VIEWS)} />{/if}

{#key route.visit}
  <JobFrame page={(states[view.job.id] ??= new JobState(spark, view))} />
{/key}
