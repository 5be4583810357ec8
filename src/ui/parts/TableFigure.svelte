<script lang="ts">
  import type { SmallTable } from '../../jobs/job.ts';
  import Caption from './Caption.svelte';
  import { csvOf, downloadCsv } from './download.ts';
  import { fixed } from './format.ts';
  import { exactText, roundingFor, shortenedApart } from './labels.ts';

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
    whole?: () => Promise<Blob>;
  }

  const {
    title,
    note,
    table,
    decimals,
    isExact,
    isMarked,
    wrapped,
    whole,
    wholeCsv = whole,
  }: Props = $props();

  const LONGEST = 40;
  const LONGEST_EXACT = 80;

  const isNumeric = $derived(
    table.columns.map((_, i) => table.rows.some((row) => typeof row[i] === 'number')),
  );
  const texts = $derived(table.columns.map((_, column) => textsOf(column)));
  const labels = $derived(
    texts.map((all, column) =>
      column === wrapped ? all : shortenedApart(all, isExact ? LONGEST_EXACT : LONGEST),
    ),
  );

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
              <td
                class:number={isNumeric[i]}
                class:null={cell === null}
                class:wrapped={i === wrapped}
                class:marked={isMarked?.(r, i)}
                title={labels[i]?.[r] === texts[i]?.[r] ? undefined : texts[i][r]}
              >
                {labels[i]?.[r]}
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

  .sheet table :is(th, td) {
    max-width: none;
  }

  .exact td {
    white-space: pre;
  }

  .wrapped {
    width: 100%;
    min-width: 200px;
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
