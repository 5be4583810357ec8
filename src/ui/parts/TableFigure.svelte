<script lang="ts">
  import type { SmallTable } from '../../jobs/job.ts';
  import Caption from './Caption.svelte';
  import { csvOf, downloadCsv } from './download.ts';
  import { fixed } from './format.ts';
  import { exactText, roundingFor } from './labels.ts';

  interface Props {
    title: string;
    note?: string;
    table: SmallTable;
    /** Shows numbers with this many decimals, by column. */
    decimals?: (column: number) => number | undefined;
    /** For the user's own rows: no number is rounded, and empty text shows as "". */
    isExact?: boolean;
    isMarked?: (row: number, column: number) => boolean;
    /** The column whose long text is shown whole. */
    wrapped?: number;
    /** The whole table, where only its first rows are shown. */
    wholeCsv?: () => Promise<Blob>;
  }

  const { title, note, table, decimals, isExact, isMarked, wrapped, wholeCsv }: Props = $props();

  /** In characters. Longer text may be cut, or in an exact table takes more lines. */
  const LONG_TEXT = 32;

  const isNumeric = $derived(
    table.columns.map((_, i) => table.rows.some((row) => typeof row[i] === 'number')),
  );
  const texts = $derived(table.columns.map((_, column) => textsOf(column)));

  function textsOf(column: number): string[] {
    const cells = table.rows.map((row) => row[column] ?? null);
    if (isExact) return cells.map(exactText);
    const places = decimals?.(column);
    const format =
      places === undefined
        ? roundingFor(cells.filter((cell) => typeof cell === 'number'))
        : fixed(places);
    return cells.map((cell) => (typeof cell === 'number' ? format(cell) : String(cell)));
  }

  async function save(): Promise<void> {
    downloadCsv((await wholeCsv?.()) ?? csvOf(table), title);
  }
</script>

<figure>
  <Caption {title} {note} downloads={{ CSV: save }} />
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard must reach it) -->
  <div class="sheet" tabindex="0" role="group" aria-label={title}>
    <table class:exact={isExact}>
      <thead>
        <tr>
          {#each table.columns as name, i (i)}<th scope="col" class:number={isNumeric[i]}>
              {name}
            </th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each table.rows as row, r (r)}
          <tr>
            {#each row as cell, i (i)}
              {@const text = texts[i]?.[r] ?? ''}
              {@const isLong = typeof cell === 'string' && text.length > LONG_TEXT}
              <td
                class:number={isNumeric[i]}
                class:null={cell === null}
                class:wrapped={i === wrapped}
                class:marked={isMarked?.(r, i)}
                class:long={isLong && !isNumeric[i]}
                title={isLong && !isExact && i !== wrapped ? text : undefined}
              >
                {text}
              </td>
            {/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
</figure>

<style>
  figure {
    min-width: 0;
  }

  .exact :is(th, td) {
    max-width: none;
  }

  .exact td {
    white-space: pre;
  }

  .exact .long {
    min-width: 280px;
    overflow-wrap: anywhere;
    white-space: pre-wrap;
  }

  .wrapped {
    width: 100%;
    min-width: 200px;
    max-width: none;
    overflow-wrap: anywhere;
    white-space: normal;
  }

  .null {
    color: var(--muted);
    font-style: italic;
  }

  .marked {
    background: var(--tint);
    font-weight: 600;
  }
</style>
