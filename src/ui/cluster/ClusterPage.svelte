<script lang="ts">
  import type { Percik } from '../../index.ts';
  import { Live } from '../parts/live.svelte.ts';
  import Tabs from '../parts/Tabs.svelte';
  import { useHost } from '../shell/host.ts';
  import Backup from './Backup.svelte';
  import BlockMap from './BlockMap.svelte';
  import Executors from './Executors.svelte';
  import { following } from './follow.ts';
  import Incidents from './Incidents.svelte';
  import Jobs from './Jobs.svelte';
  import ScalingLab from './ScalingLab.svelte';
  import Shell from './Shell.svelte';

  const { spark }: { spark: Percik } = $props();

  const host = useHost();
  const { route } = host;
  const DELAYS = [0, 300, 1000, 3000];

  const PARTS = { compute: 'Compute', storage: 'Storage', scaling: 'Scaling lab' };

  const part = $derived(Object.keys(PARTS).find((id) => id === route.topic) ?? 'compute');
  const delay = new Live(
    () => spark.cluster.slowMotion(),
    (listener) => following(spark, ['slowMotion'])(listener),
  );
</script>

<div class="page-heading">
  <div class:hidden-visually={!host.shows('heading')}>
    <h1>Cluster</h1>
    <p class="muted">
      What this tab's workers and databases are really doing. The faults you cause are real too.
    </p>
  </div>
  <div class="row">
    <label class="row">
      Slow motion
      <select
        value={delay.value ?? 0}
        onchange={({ currentTarget }) => spark.cluster.setSlowMotion(Number(currentTarget.value))}
      >
        {#each new Set([...DELAYS, delay.value ?? 0]) as millis (millis)}
          <option value={millis}>{millis ? `${millis / 1000} s a step` : 'Off'}</option>
        {/each}
      </select>
    </label>
    <Tabs
      label="Parts of the cluster"
      tabs={Object.entries(PARTS).map(([id, title]) => ({
        title,
        href: `#/cluster/${id}`,
        isCurrent: id === part,
      }))}
    />
  </div>
</div>

{#if part === 'scaling'}
  <ScalingLab />
{:else if part === 'storage'}
  <BlockMap {spark} />
  <Shell {spark} />
  <div class="columns">
    <Incidents {spark} />
    {#if !host.options.isEmbedded}<Backup {spark} />{/if}
  </div>
{:else}
  <Executors {spark} />
  <Jobs {spark} />
  <Incidents {spark} />
{/if}

<style>
  .columns {
    --least: 480px;
    gap: 12px;
  }
</style>
