<script lang="ts">
  import { untrack } from 'svelte';
  import { functions as F } from '../../../index.ts';
  import type { DataFrame } from '../../../index.ts';
  import { counted } from '../../../jobs/words.ts';
  import Grid from '../../data/Grid.svelte';
  import { downloadCsv } from '../../parts/download.ts';
  import { Task } from '../../parts/task.svelte.ts';
  import TaskStatus from '../../parts/TaskStatus.svelte';

  const { customers, title }: { customers: DataFrame; title: string } = $props();

  const searching = new Task();
  const saving = new Task();
  let search = $state('');
  let found = $state.raw<{ table: DataFrame; rows: number }>();

  const text = $derived(search.trim().toLowerCase());
  const matching = $derived(
    customers.filter(F.lower('Customer').contains(text)).orderBy(F.desc('Monetary'), 'Customer'),
  );

  async function count(table: DataFrame): Promise<void> {
    const rows = await searching.run('Searching', ({ signal }) => table.count({ signal }));
    if (rows !== undefined) found = { table, rows };
  }

  $effect(() => {
    const table = matching;
    untrack(() => void count(table));
  });

  function save(): Promise<void> {
    const name = text ? `${title} with ${text}` : title;
    return saving.run('Writing', async (options) =>
      downloadCsv(await matching.write.csvBlob(options), name),
    );
  }
</script>

{#if found}
  {@const { table, rows } = found}
  <div class="row">
    <input
      type="search"
      aria-label="Search customers"
      placeholder="Search by customer"
      bind:value={search}
    />
    <p class="small muted" role="status">{counted(rows, 'customer')}, by total spent</p>
    <button class="quiet" aria-label="Download the customers as CSV" onclick={save}> ↓ CSV </button>
  </div>
  {#key table}<Grid {table} {rows} label="Customers" lines={10} />{/key}
{/if}
{#if searching.error}<TaskStatus task={searching} />{/if}
{#if saving.error}<TaskStatus task={saving} />{/if}

<style>
  p {
    flex: 1;
  }
</style>
