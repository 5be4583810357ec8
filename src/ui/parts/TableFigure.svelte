<script lang="ts">
  import type { SmallTable } from '../../jobs/job.ts';
  import Caption from './Caption.svelte';
  import { csvOf, downloadCsv } from './download.ts';
  import { formatCell, withDecimals } from './format.ts';

  interface Props {
    title: string;
    note?: string;
    table: SmallTable;
    /** Shows numbers with this many decimals, by column. */
    decimals?: (column: number) => number | undefined;
    isMarked?: (row: number, column: number) => boolean;
    /** The column whose long text is shown whole. */
    wrapped?: number;
    /** The whole table, where only its first rows are shown. */
    wholeCsv?: () => Promise<Blob>;
    whole?: () => Promise<Blob>;
  }

  const { title, note, table, decimals, isMarked, wrapped, whole, wholeCsv = whole }: Props = $props();

  const isNumeric = $derived(
    table.columns.map((_, i) => table.rows.some((row) => typeof row[i] === 'number')),
  );
  let failure = $state<string>();

  function shown(cell: unknown, column: number): string {
    const places = decimals?.(column);
    if (typeof cell !== 'number' || places === undefined) return formatCell(cell);
    return withDecimals(cell, places);
  }

  async function save(): Promise<void> {
    try {
      downloadCsv((await wholeCsv?.()) ?? csvOf(table), title);
    } catch (error) {
      failure = (error as Error).message;
    }
  }
</script>

<figure>
  <Caption {title} note={failure ?? note} downloads={{ CSV: save }} />
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard must reach it) -->
  <div class="sheet" tabindex="0" role="group" aria-label={title}>
    <table>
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
              >
                {shown(cell, i)}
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
