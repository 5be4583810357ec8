<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Output } from '../../notebook/cells.ts';
  import { viewOf } from '../../notebook/outputs.ts';
  import ChartFigure from '../charts/ChartFigure.svelte';
  import { shownChart } from '../charts/shown-chart.ts';
  import Notice from '../parts/Notice.svelte';
  import TableFigure from '../parts/TableFigure.svelte';
  import ErrorView from './ErrorView.svelte';
  import Prose from './Prose.svelte';

  interface Props {
    output: Output;
    wholeCsv?: () => Promise<Blob>;
    /** Offers to upload the file of this name. */
    offer: Snippet<[string]>;
  }

  const { output, wholeCsv, offer }: Props = $props();

  const view = $derived(viewOf(output));
  const csvWords = $derived(
    wholeCsv
      ? 'The CSV holds every row.'
      : 'The CSV holds only these: run the cell again to download every row.',
  );
</script>

{#if view.kind === 'table'}
  <div class="table">
    <TableFigure
      title="Result"
      note={view.table.note && `${view.table.note} ${csvWords}`}
      {wholeCsv}
      table={view.table}
      isExact
    />
  </div>
{:else if view.kind === 'chart'}
  <ChartFigure chart={shownChart(view.chart)} />
{:else if view.kind === 'error'}
  <ErrorView error={view} {offer} />
{:else if view.kind === 'warning'}
  <Notice kind="warning"><pre class="plain">{view.text}</pre></Notice>
{:else if view.kind === 'image'}
  <img src={view.text} alt="An output of the cell" />
{:else if view.kind === 'html' || view.kind === 'markdown'}
  <Prose kind={view.kind} text={view.text} />
{:else}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard must reach it) -->
  <pre class="plain text" tabindex="0">{view.text}</pre>
{/if}

<style>
  .plain {
    padding: 0;
    background: none;
  }

  .text {
    max-height: 420px;
    overflow: auto;
    white-space: pre;
  }

  .table {
    width: fit-content;
    min-width: min(100%, 260px);
    max-width: 100%;
  }

  .table :global(.sheet) {
    max-height: 360px;
  }

  img {
    max-width: 100%;
  }
</style>
