<script lang="ts">
  import { untrack } from 'svelte';
  import type { DataFrame } from '../../index.ts';
  import { kindOf } from '../../jobs/columns.ts';
  import { shortened } from '../parts/format.ts';
  import { exactText, shortenedApart, widestOf } from '../parts/labels.ts';
  import Notice from '../parts/Notice.svelte';
  import ColumnProfile from './ColumnProfile.svelte';
  import { FONT_SIZE, GridSource, LONGEST_CELL } from './grid-source.svelte.ts';

  interface Props {
    table: DataFrame;
    rows: number;
    label: string;
    profiled?: boolean;
    /** The most rows in view. */
    lines?: number;
  }

  const { table, rows, label, profiled = false, lines = 16 }: Props = $props();

  const ROW = 28;
  const SCROLLBAR = 16;
  const PADDING = 22;
  /** Names are bold, and so as wide as larger letters. */
  const NAME_SIZE = 14.5;
  /** Browsers cap an element's height, so past this a pixel of scrolling moves more than a pixel of rows. */
  const TALLEST = 8_000_000;

  let top = $state(0);
  let left = $state(0);
  /** A cell too long for its column, which is shown whole under the grid. */
  let opened = $state.raw<{ row: number; column: number; text: string }>();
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
  const gutter = $derived(Math.max(44, 16 + widestOf([String(rows)], FONT_SIZE)));
  const names = $derived(shortenedApart(table.columns, LONGEST_CELL));
  const widths = $derived(
    schema.map(({ type }, column) => {
      const summary = kindOf(type) === 'text' ? '' : source.profiles.get(column)?.summary;
      const widest = Math.max(
        profiled ? 150 : 82,
        widestOf([names[column]], NAME_SIZE),
        widestOf([summary ?? '', shortened(type, 16)], FONT_SIZE - 1),
        source.widths[column] ?? 0,
      );
      return widest + PADDING;
    }),
  );
  /** Where each column starts, and last where they end. */
  const edges = $derived.by(() => {
    let edge = 0;
    return [0, ...widths.map((each) => (edge += each))];
  });
  const columns = $derived(
    [...schema.keys()].filter((column) => edges[column + 1] > left && edges[column] < left + width),
  );

  const visibleRows = $derived(Array.from({ length: inView }, (_, i) => source.row(first + i)));
  /** For each column in view, its cells as text: whole, and as they fit. */
  const texts = $derived(
    columns.map((column) => {
      const whole = visibleRows.map((cells) => (cells ? exactText(cells[column]) : ''));
      return { column, whole, fitted: shortenedApart(whole, LONGEST_CELL) };
    }),
  );

  $effect(() => {
    const wanted = [[first, first + inView], profiled ? columns : []] as const;
    untrack(() => source.show(...wanted));
  });

  $effect(() => {
    const current = source;
    return () => current.close();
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
  style:--gutter="{gutter}px"
  style:--skipped="{edges[columns[0] ?? 0]}px"
  bind:contentRect={box}
  onscroll={({ currentTarget }) =>
    ([top, left] = [currentTarget.scrollTop, currentTarget.scrollLeft])}
>
  <div
    style:height="{header + inView * ROW + travel}px"
    style:width="{gutter + edges[schema.length]}px"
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
            <p class="label" title={name}>{names[column]}</p>
            <p class="type muted" title={type}>{type}</p>
            {#if profiled}<ColumnProfile profile={source.profiles.get(column)} />{/if}
          </div>
        {/each}
      </div>
      {#each visibleRows as cells, line (line)}
        <div class="line" role="row" aria-rowindex={first + line + 2}>
          <div class="gutter" role="rowheader">{first + line + 1}</div>
          {#each texts as { column, whole, fitted } (column)}
            <div
              role="cell"
              style:width="{widths[column]}px"
              class:number={kindOf(schema[column].type) === 'number'}
              class:null={cells?.[column] === null}
            >
              {#if fitted[line] === whole[line]}
                {whole[line]}
              {:else}
                <button
                  title="Show all of it"
                  onclick={() =>
                    (opened = { row: first + line + 1, column, text: String(cells?.[column]) })}
                >
                  {fitted[line]}
                </button>
              {/if}
            </div>
          {/each}
        </div>
      {/each}
    </div>
  </div>
</div>

{#if opened}
  <div role="status">
    <div class="spread small">
      <span class="label">Row {opened.row}, {names[opened.column]}</span>
      <button class="quiet" onclick={() => (opened = undefined)}>Close</button>
    </div>
    <pre>{opened.text}</pre>
  </div>
{/if}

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

  .line > [role='cell'] {
    white-space: pre;
  }

  .line button {
    min-height: 0;
    padding: 0;
    border: 0;
    background: none;
    cursor: zoom-in;
    white-space: pre;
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
