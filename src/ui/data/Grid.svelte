<script lang="ts">
  import { untrack } from 'svelte';
  import type { DataFrame } from '../../index.ts';
  import { kindOf } from '../../jobs/columns.ts';
  import { cellText } from '../../jobs/job.ts';
  import { formatCell, shortened } from '../parts/format.ts';
  import Notice from '../parts/Notice.svelte';
  import ColumnProfile from './ColumnProfile.svelte';
  import { GridSource } from './grid-source.svelte.ts';

  interface Props {
    table: DataFrame;
    rows: number;
    label: string;
    profiled?: boolean;
    /** The most rows in view. */
    lines?: number;
  }

  const { table, rows, label, profiled = false, lines = 16 }: Props = $props();

  const [ROW, GUTTER, SCROLLBAR, CHARACTER] = [28, 68, 16, 8.4];
  /** Browsers cap an element's height, so past this a pixel of scrolling moves more than a pixel of rows. */
  const TALLEST = 8_000_000;

  let [top, left] = $state([0, 0]);
  let box = $state.raw<DOMRectReadOnly>();
  const width = $derived(box?.width ?? 0);

  const source = $derived(new GridSource(table));
  const schema = $derived(table.schema);
  const header = $derived(profiled ? 118 : 48);
  const inView = $derived(Math.min(rows, lines));
  const travel = $derived(Math.min((rows - inView) * ROW, TALLEST));
  const first = $derived(
    travel && Math.round(Math.min(1, Math.max(0, top) / travel) * (rows - inView)),
  );
  const widths = $derived(
    schema.map(({ name, type }) =>
      Math.max(
        kindOf(type) === 'number' && !profiled ? 104 : 172,
        Math.min(260, 24 + CHARACTER * name.length),
      ),
    ),
  );
  /** Where each column starts, and last where they end. */
  const edges = $derived.by(() => {
    let edge = 0;
    return [0, ...widths.map((each) => (edge += each))];
  });
  const columns = $derived(
    [...schema.keys()].filter((column) => edges[column + 1] > left && edges[column] < left + width),
  );

  $effect(() => {
    const wanted = [[first, first + inView], profiled ? columns : []] as const;
    untrack(() => source.show(...wanted));
  });

  $effect(() => {
    const opened = source;
    return () => opened.close();
  });
</script>

{#if source.error}<Notice kind="error">{source.error}</Notice>{/if}

<!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard must reach it) -->
<div
  class="viewport"
  role="table"
  tabindex="0"
  aria-label={label}
  aria-rowcount={rows + 1}
  aria-colcount={schema.length + 1}
  style:height="{header + inView * ROW + SCROLLBAR}px"
  style:--row="{ROW}px"
  style:--gutter="{GUTTER}px"
  style:--skipped="{edges[columns[0] ?? 0]}px"
  bind:contentRect={box}
  onscroll={({ currentTarget }) =>
    ([top, left] = [currentTarget.scrollTop, currentTarget.scrollLeft])}
>
  <div
    style:height="{header + inView * ROW + travel}px"
    style:width="{GUTTER + edges[schema.length]}px"
    style:min-width="100%"
  >
    <div class="window" role="rowgroup">
      <div class="line head" role="row" aria-rowindex={1} style:height="{header}px">
        <div class="gutter" role="columnheader">Row</div>
        {#each columns as column (column)}
          {@const { name, type } = schema[column]}
          <div
            role="columnheader"
            aria-colindex={column + 2}
            class:number={kindOf(type) === 'number'}
            style:width="{widths[column]}px"
          >
            <p class="label" title={name}>{name}</p>
            <p class="type muted" title={type}>{type}</p>
            {#if profiled}<ColumnProfile profile={source.profiles.get(column)} />{/if}
          </div>
        {/each}
      </div>
      {#each { length: inView }, line (line)}
        {@const cells = source.row(first + line)}
        <div class="line" role="row" aria-rowindex={first + line + 2}>
          <div class="gutter" role="rowheader">{first + line + 1}</div>
          {#each columns as column (column)}
            {@const cell = cells?.[column]}
            <div
              role="cell"
              style:width="{widths[column]}px"
              class:number={kindOf(schema[column].type) === 'number'}
              class:null={cell === null}
              title={cell == null ? undefined : shortened(cellText(cell), 600)}
            >
              {cell === undefined ? '' : shortened(formatCell(cell), 80)}
            </div>
          {/each}
        </div>
      {/each}
    </div>
  </div>
</div>

<style>
  .viewport {
    overflow: auto;
    border: 1px solid var(--line);
    border-radius: 6px;
    font-size: 0.92rem;
    font-variant-numeric: tabular-nums;
  }

  .window {
    position: sticky;
    top: 0;
  }

  .line {
    display: flex;
    height: var(--row);
    border-bottom: 1px solid var(--line);
  }

  .line > div {
    flex: none;
    padding: 4px 10px;
  }

  .line > div:last-child:not(.number, .gutter) {
    flex-grow: 1;
  }

  .line > div,
  p {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  .line > .gutter {
    position: sticky;
    left: 0;
    flex-basis: var(--gutter);
    margin-right: var(--skipped);
    padding: 5px 8px 0 0;
    background: var(--sunken);
    color: var(--muted);
    font-size: 0.82rem;
    text-align: right;
  }

  .head {
    background: var(--sunken);
  }

  .type {
    font: 0.8rem var(--mono);
  }

  .number {
    text-align: right;
  }

  .null {
    color: var(--muted);
    font-style: italic;
  }
</style>
