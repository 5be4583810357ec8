<script lang="ts">
  import type { Percik } from '../../index.ts';
  import Tabs from '../parts/Tabs.svelte';
  import { useHost } from '../shell/host.ts';
  import RegistryView from './RegistryView.svelte';
  import RunsView from './RunsView.svelte';

  const { spark }: { spark: Percik } = $props();

  const { route } = useHost();
  const isRegistry = $derived(route.topic === 'registry');
</script>

<div class="page-heading">
  <div>
    <h1>{isRegistry ? 'Model registry' : 'Runs'}</h1>
    <p class="muted">
      {isRegistry
        ? 'Named models, their versions, and which of those is in use.'
        : 'Every job logs its settings and scores here, as it would in MLflow.'}
    </p>
  </div>
  <Tabs
    label="Models"
    tabs={[
      { title: 'Runs', href: '#/models', isCurrent: !isRegistry },
      { title: 'Registry', href: '#/models/registry', isCurrent: isRegistry },
    ]}
  />
</div>

{#if isRegistry}<RegistryView {spark} />{:else}<RunsView {spark} />{/if}
