<script lang="ts">
  import { onMount, untrack } from 'svelte';
  import type { DataFrame, Percik } from '../../../index.ts';
  import { FEW_CUSTOMERS } from '../../../jobs/segmentation/index.ts';
  import type { SegmentationResult } from '../../../jobs/segmentation/index.ts';
  import { MEASURES } from '../../../jobs/segmentation/survey.ts';
  import { counted } from '../../../jobs/words.ts';
  import ChartFigure from '../../charts/ChartFigure.svelte';
  import Later from '../../parts/Later.svelte';
  import TableFigure from '../../parts/TableFigure.svelte';
  import { Task } from '../../parts/task.svelte.ts';
  import TaskStatus from '../../parts/TaskStatus.svelte';
  import Finding from '../Finding.svelte';
  import { histogramChart, segmentChart, trialChart } from './charts.ts';
  import ClusterCards from './ClusterCards.svelte';
  import CustomerList from './CustomerList.svelte';
  import { select } from './queries.ts';
  import type { Cloud, Filters, Selection } from './queries.ts';
  import { scatterChart } from './scatter-chart.ts';
  import StepThrough from './StepThrough.svelte';

  const { spark, result }: { spark: Percik; result: SegmentationResult } = $props();

  const task = new Task();
  let customers = $state.raw<DataFrame>();
  let filters = $state.raw<Filters>({});
  let selection = $state.raw<Selection>();
  let everyone = $state.raw<Cloud>();
  let measure = $state(2);

  onMount(() => {
    void task
      .run('Reading the customers', async (options) =>
        (await spark.read.parquet(result.path, options)).cache(),
      )
      .then((table) => (customers = table));
    return () => {
      task.stop();
      customers?.unpersist();
    };
  });

  async function refresh(table: DataFrame, chosen: Filters): Promise<void> {
    selection =
      (await task.run('Filtering', ({ signal }) => select(table, result, chosen, { signal }))) ??
      selection;
    everyone ??= selection?.cloud;
  }

  $effect(() => {
    const table = customers;
    const chosen = filters;
    if (table) untrack(() => void refresh(table, chosen));
  });

  /** Choosing what is chosen already lifts that filter. */
  function toggle<Name extends keyof Filters>(name: Name, value: Filters[Name]): void {
    filters = { ...filters, [name]: filters[name] === value ? undefined : value };
  }
</script>

<Finding
  finding={result.finding}
  isWarning={result.chosen.silhouette <= 0.25 || result.customers < FEW_CUSTOMERS}
  figures={{
    'Rows used': result.rows,
    Customers: result.customers,
    Clusters: result.chosen.k,
    Silhouette: result.chosen.silhouette.toFixed(4),
  }}
  notes={result.notes}
  losses={result.losses}
/>

{#if task.error || !selection}<TaskStatus {task} />{/if}

{#if selection}
  {@const { cloud, count, table, title } = selection}
  <section class="card stack" style:--gap="18px">
    <div class="row">
      <h2>Who the customers are</h2>
      <p class="small muted" role="status">Showing {counted(count, 'customer')}</p>
      <select
        aria-label="Segment"
        value={filters.segment ?? ''}
        onchange={({ currentTarget }) =>
          (filters = { ...filters, segment: currentTarget.value || undefined })}
      >
        <option value="">All segments</option>
        {#each new Set([...selection.bySegment.map(({ segment }) => segment), filters.segment ?? []]
            .flat()
            .sort()) as segment (segment)}
          <option value={segment}>Segment {segment}</option>
        {/each}
      </select>
      <button
        disabled={filters.cluster === undefined && !filters.segment}
        onclick={() => (filters = {})}
      >
        Show all
      </button>
    </div>
    <ClusterCards
      clusters={result.clusters}
      counts={selection.byCluster}
      chosen={filters.cluster}
      onchoose={(cluster) => toggle('cluster', cluster)}
    />
    <p class="small muted">A cluster's name compares its centre with the average customer.</p>
    <div class="columns" style:--least="380px">
      <div class="stack" style:--gap="4px">
        <ChartFigure
          chart={scatterChart(result, {
            title,
            wholeCsv: () => table.write.csvBlob(),
            note:
              cloud.clusters.length < count
                ? `A sample of ${counted(cloud.clusters.length, 'customer')} is drawn. The CSV has all.`
                : undefined,
            cloud,
            groups: cloud.clusters,
            measure,
            trails: result.clusters.map(({ centre }) => [centre]),
          })}
        />
        <label class="check small">
          <input type="checkbox" onchange={() => (measure = 3 - measure)} />Show purchases instead
          of spending
        </label>
      </div>
      <ChartFigure
        chart={segmentChart(selection, filters.segment, (segment) => toggle('segment', segment))}
      />
    </div>
    <div class="columns" style:--least="250px">
      {#each selection.histograms as histogram, i (i)}<ChartFigure
          chart={histogramChart(histogram, i, result)}
        />{/each}
    </div>
    <Later>
      <TableFigure
        title="Summary statistics"
        note="In the charts above, the end bars also hold all that lies beyond them."
        table={selection.statistics}
        decimals={() => 2}
      />
    </Later><Later><CustomerList customers={table} {title} /></Later>
  </section>
{/if}

<Later>
  <section class="card stack" style:--gap="18px">
    <h2>How the clusters and scores were chosen</h2>
    <div class="columns">
      <ChartFigure chart={trialChart(result, 'silhouette')} />
      <ChartFigure chart={trialChart(result, 'cost')} />
    </div>
    <TableFigure
      title="Edges between scores"
      note="A value on an edge belongs to the range below it. Low recency is best, and high frequency and value."
      table={{
        columns: ['Measure', 'First edge', 'Second edge', 'Third edge'],
        rows: MEASURES.map((name) => [name, ...result.edges[name]]),
      }}
    />
  </section>
</Later>

{#if everyone}<Later>
    <section class="card stack">
      <h2>k-means, step by step</h2>
      <StepThrough {result} cloud={everyone} />
    </section>
  </Later>
{/if}

<style>
  .row h2 {
    flex: 1 0 auto;
  }
</style>
