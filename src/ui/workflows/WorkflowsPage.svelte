<script lang="ts">
  import type { Percik } from '../../index.ts';
  import { Live } from '../parts/live.svelte.ts';
  import Notice from '../parts/Notice.svelte';
  import Tabs from '../parts/Tabs.svelte';
  import { useHost } from '../shell/host.ts';
  import { hrefOf } from '../shell/route.svelte.ts';
  import DagView from './DagView.svelte';

  const { spark }: { spark: Percik } = $props();

  const { route } = useHost();
  const dags = new Live(
    () => spark.workflows.listDags(),
    (listener) => spark.workflows.onChange(listener),
  );
  const dag = $derived(dags.value?.find(({ id }) => id === route.params.dag) ?? dags.value?.[0]);
</script>

<div class="page-heading">
  <div>
    <h1>Workflows</h1>
    <p class="muted">
      Schedules fire only while a Percik tab is open. When you return, the latest missed run happens
      once, or every missed run if the DAG has <code>catchup</code>.
    </p>
  </div>
  {#if dags.value?.length}
    <Tabs
      label="DAGs"
      tabs={dags.value.map(({ id }) => ({
        title: id,
        href: hrefOf('/workflows', { dag: id }),
        isCurrent: id === dag?.id,
      }))}
    />
  {/if}
</div>

{#if dags.error}<Notice kind="error">{dags.error}</Notice>{/if}
{#if dag}
  {#key dag.id}<DagView {spark} {dag} />{/key}
{:else if dags.value}
  <p class="card muted">
    There is no workflow yet. <a href="#/jobs/churn">Churn monitoring</a> sets up three, and
    <code>spark.workflows.register</code> adds your own.
  </p>
{/if}
