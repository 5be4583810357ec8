<script lang="ts">
  import { functions as F } from '../../../index.ts';
  import type { Percik } from '../../../index.ts';
  import { smallTable } from '../../../jobs/job.ts';
  import type { SmallTable } from '../../../jobs/job.ts';
  import TableFigure from '../../parts/TableFigure.svelte';
  import { Task } from '../../parts/task.svelte.ts';
  import TaskStatus from '../../parts/TaskStatus.svelte';

  interface Props {
    spark: Percik;
    /** The saved recommendations. */
    path: string;
    /** The name of their column of users. */
    user: string;
    example: string;
  }

  const { spark, path, user, example }: Props = $props();

  const MOST_ROWS = 100;
  const task = new Task();
  let typed = $state('');
  let found = $state.raw<{ id: string; table: SmallTable }>();

  async function lookUp(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    const id = typed.trim();
    found = undefined;
    await task.run('Looking up', async ({ signal }) => {
      const all = await spark.read.parquet(path, { signal });
      const text = F.trim(all.col(user).cast('string'));
      const rowsWhere = (isWanted: typeof text): Promise<SmallTable> =>
        smallTable(all.filter(isWanted), MOST_ROWS, { signal });
      let table = await rowsWhere(text.eq(id));
      if (table.rows.length === 0) table = await rowsWhere(F.lower(text).eq(id.toLowerCase()));
      if (!signal.aborted) found = { id, table };
    });
  }
</script>

<section class="card stack" aria-label="Look up a user">
  <h2>Look up a user</h2>
  <form class="row" onsubmit={lookUp}>
    <input
      aria-label="The {user} to look up"
      placeholder="{user}, such as {example}"
      spellcheck="false"
      required
      bind:value={typed}
    />
    <button>Look up</button>
  </form>
  <TaskStatus {task} />
  {#if found && found.table.rows.length > 0}
    <TableFigure title="Recommended to {found.id}" table={found.table} />
  {:else if found}
    <p role="status">
      The model knows no "{found.id}" in this table's column "{user}". Try one such as {example}.
    </p>
  {/if}
</section>

<style>
  input {
    flex: 1 1 160px;
    max-width: 320px;
  }

  p {
    overflow-wrap: anywhere;
  }
</style>
