<script lang="ts">
  import type { Percik } from '../../index.ts';
  import { Live } from '../parts/live.svelte.ts';
  import Notice from '../parts/Notice.svelte';
  import Tabs from '../parts/Tabs.svelte';
  import { useHost } from '../shell/host.ts';
  import { hrefOf } from '../shell/route.svelte.ts';
  import Scoring from './Scoring.svelte';
  import VersionList from './VersionList.svelte';

  const { spark }: { spark: Percik } = $props();

  const { route } = useHost();
  const found = new Live(
    () => spark.registry.searchRegisteredModels(),
    (listener) => spark.registry.onChange(listener),
  );
  const models = $derived(found.value ?? []);
  const wanted = $derived(route.params.name);
  // A model that is asked for by name never has another stand in for it.
  const model = $derived(wanted ? models.find(({ name }) => name === wanted) : models.at(0));
</script>

{#if found.error}<Notice kind="error">{found.error}</Notice>{/if}
{#if models.some((each) => each !== model)}
  <Tabs
    label="Registered models"
    tabs={models.map((each) => ({
      title: each.name,
      href: hrefOf('/models/registry', { name: each.name }),
      isCurrent: each === model,
    }))}
  />
{/if}
{#if model}
  {#key model.name}
    <VersionList {spark} {model} />
    <Scoring {spark} {model} />
  {/key}
{:else if models.length > 0}
  <Notice kind="warning">No model is registered as "{wanted}". Choose one above.</Notice>
{:else if found.value}
  <p class="card muted">
    No model is registered yet. <a href="#/jobs/churn">Churn monitoring</a> registers its own, and a
    run that has a model can be registered from <a href="#/models">Runs</a>.
  </p>
{/if}
