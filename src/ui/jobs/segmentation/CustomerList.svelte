<script lang="ts">
  import { untrack } from 'svelte';
  import { functions as F } from '../../../index.ts';
  import type { DataFrame } from '../../../index.ts';
  import { counted } from '../../../jobs/words.ts';
  import Grid from '../../data/Grid.svelte';
  import { downloadCsv } from '../../parts/download.ts';
  import { Task } from '../../parts/task.svelte.ts';
  import TaskStatus from '../../parts/TaskStatus.svelte';

  const { customers }: { customers: DataFrame } = $props();

  const task = new Task();
  let search = $state('');
  let found = $state.raw<{ table: DataFrame; rows: number }>();

  $effect(() => {
    const table = customers
      .filter(F.lower('Customer').contains(search.trim().toLowerCase()))
      .orderBy(F.desc('Monetary'), 'Customer');
    untrack(
      () =>
        void task.run(
          'Searching',
          async ({ signal }) => (found = { table, rows: await table.count({ signal }) }),
        ),
    );
  });

  const save = (table: DataFrame): Promise<void> =>
    task.run('Writing', async (options) =>
      downloadCsv(await table.write.csvBlob(options), 'customers'),
    );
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
    <button class="quiet" aria-label="Download the customers as CSV" onclick={() => save(table)}>
      ↓ CSV
    </button>
  </div>
  {#key table}<Grid {table} {rows} label="Customers" lines={10} />{/key}
{/if}
{#if task.error}<TaskStatus {task} />{/if}

<style>
  p {
    flex: 1;
  }
</style>
