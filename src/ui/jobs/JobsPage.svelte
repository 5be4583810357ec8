<script lang="ts">
  import type { Percik } from '../../index.ts';
  import { Live } from '../parts/live.svelte.ts';
  import Notice from '../parts/Notice.svelte';
  import Tabs from '../parts/Tabs.svelte';
  import type { Tab } from '../parts/Tabs.svelte';
  import { useHost } from '../shell/host.ts';
  import { JOB_MENU, TOOL_MENU } from './job-menu.ts';
  import type { MenuEntry } from './job-menu.ts';
  import { JobState } from './job-state.svelte.ts';
  import type { JobView } from './job-views.ts';
  import JobFrame from './JobFrame.svelte';

  const { spark }: { spark: Percik } = $props();

  const host = useHost();
  const { route } = host;
  const entry = $derived(
    [...JOB_MENU, ...TOOL_MENU].find(({ id }) => id === route.topic) ?? JOB_MENU[0],
  );
  const loaded = new Live(() => entry.load());
  const view = $derived(loaded.value?.job.id === entry.id ? loaded.value : undefined);
  const stateOf = (shown: JobView): JobState =>
    host.kept(
      `job ${shown.job.id}`,
      () => new JobState(spark, shown, host.options),
      ({ running }) => running.stop(),
    );
  const isTool = $derived(TOOL_MENU.includes(entry));
  const linksTo = (menu: readonly MenuEntry[]): Tab[] =>
    menu.map(({ id, title, tab }) => ({
      title: tab ?? title,
      href: `#/jobs/${id}`,
      isCurrent: id === entry.id,
    }));
  const workbench = $derived({
    title: 'Workbench',
    href: `#/jobs/${(isTool ? entry : TOOL_MENU[0]).id}`,
    isCurrent: isTool,
  });
</script>

{#if host.shows('heading')}
  <div class="page-heading">
    <div>
      <h1>{isTool ? 'Workbench: ' : ''}{entry.title}</h1>
      <p class="muted">{view?.job.summary ?? 'Loading…'}</p>
    </div>
    {#if !host.options.isEmbedded}<Tabs
        label="Jobs"
        tabs={[...linksTo(JOB_MENU), workbench]}
      />{/if}
  </div>
{/if}
{#if isTool && !host.options.isEmbedded}<Tabs label="Algorithms" tabs={linksTo(TOOL_MENU)} />{/if}

{#if view}
  {#key route.visit}
    <JobFrame page={stateOf(view)} />
  {/key}
{:else if loaded.error}
  <Notice kind="error">This job could not be fetched. Check the connection, and reload.</Notice>
{/if}
