<script lang="ts">
  import type { DataFrame } from '../../index.ts';
  import { kindOf } from '../../jobs/columns.ts';
  import ChartFigure from '../charts/ChartFigure.svelte';
  import Notice from '../parts/Notice.svelte';
  import Grid from './Grid.svelte';
  import { guessChart, quickChart } from './quick-chart.ts';

  const { query, table, rows }: { query: string; table: DataFrame; rows: number } = $props();

  const firstWord = $derived(/\w+/.exec(query.replace(/--.*|\/\*[^]*?\*\//g, ' '))?.[0]);

  let choice = $derived(guessChart(table, rows));
</script>

{#if firstWord?.toUpperCase() === 'EXPLAIN'}
  {#await table.first() then row}<pre>{row?.plan}</pre>{:catch error}<Notice kind="error">
      {error.message}
    </Notice>{/await}
{:else}
  <Grid {table} {rows} label="Result" lines={10} />
{/if}

{#if choice}
  {@const current = choice}
  <div class="row small">
    <span class="label">Chart</span>
    <select
      aria-label="Kind of chart"
      value={current.kind}
      onchange={({ currentTarget }) =>
        (choice = { ...current, kind: currentTarget.value as 'bars' })}
    >
      <option value="bars">Bars</option>
      <option value="line">Line</option>
      <option value="dots">Dots</option>
    </select>
    {#each ['y', 'x'] as const as axis (axis)}
      {axis === 'y' ? 'of' : 'by'}
      <select
        aria-label={axis === 'y' ? 'Values' : 'By'}
        value={current[axis]}
        onchange={({ currentTarget }) =>
          (choice = { ...current, [axis]: Number(currentTarget.value) })}
      >
        {#each table.schema as { name, type }, i (i)}
          {#if axis === 'x' || kindOf(type) === 'number'}<option value={i}>{name}</option>{/if}
        {/each}
      </select>
    {/each}
  </div>
  {#await quickChart(table, rows, current, {}) then chart}
    <ChartFigure {chart} />
  {:catch error}
    <Notice kind="error">{error.message}</Notice>
  {/await}
{/if}

<style>
  pre {
    margin: 0;
    font-family: var(--mono);
    white-space: pre-wrap;
  }
</style>
