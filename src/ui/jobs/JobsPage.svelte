<script lang="ts">
  import type { Percik } from '../../index.ts';
  import Tabs from '../parts/Tabs.svelte';
  import type { Tab } from '../parts/Tabs.svelte';
  import { useHost } from '../shell/host.ts';
  import { JobState } from './job-state.svelte.ts';
  import { JOB_VIEWS, TOOL_VIEWS } from './job-views.ts';
  import JobFrame from './JobFrame.svelte';

  const { spark }: { spark: Percik } = $props();

  const host = useHost();
  const { route } = host;
  const view = $derived(
    [...JOB_VIEWS, ...TOOL_VIEWS].find(({ job }) => job.id === route.topic) ?? JOB_VIEWS[0],
  );
  const stateOf = (shown: typeof view): JobState =>
    host.kept(
      `job ${shown.job.id}`,
      () => new JobState(spark, shown, host.options),
      ({ running }) => running.stop(),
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

{#if host.shows('heading')}
  <div class="page-heading">
    <div>
      <h1>{isTool ? 'Workbench: ' : ''}{view.job.title}</h1>
      <p class="muted">{view.job.summary}</p>
    </div>
    {#if !host.options.isEmbedded}<Tabs
        label="Jobs"
        tabs={[...linksTo(JOB_VIEWS), workbench]}
      />{/if}
  </div>
{/if}
{#if isTool && !host.options.isEmbedded}<Tabs label="Algorithms" tabs={linksTo(TOOL_VIEWS)} />{/if}

{#key route.visit}
  <JobFrame page={stateOf(view)} />
{/key}
