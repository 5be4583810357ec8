<script lang="ts">
  import { onMount } from 'svelte';
  import type { DataFrame, Percik } from '../../index.ts';
  import { counted } from '../../jobs/words.ts';
  import { JOB_VIEWS } from '../jobs/job-views.ts';
  import { Task } from '../parts/task.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import Warnings from '../parts/Warnings.svelte';
  import { hrefOf } from '../shell/route.svelte.ts';
  import Grid from './Grid.svelte';
  import { nameOf, openTable } from './workspace.ts';

  const { spark, path }: { spark: Percik; path: string } = $props();

  const opening = new Task();
  let opened = $state.raw<{ table: DataFrame; rows: number }>();

  async function open(): Promise<void> {
    opened = await opening.run('Opening', async (options) => {
      const table = await openTable(spark, path, options);
      return { table, rows: await table.count({ signal: options.signal }) };
    });
  }

  onMount(() => {
    void open();
    return () => opening.stop();
  });
</script>

<section class="card stack">
  <div>
    <h2>{nameOf(path)}</h2>
    {#if opened}
      <p class="small muted">
        {counted(opened.rows, 'row')}, {counted(opened.table.columns.length, 'column')}. Use it for
        {#each JOB_VIEWS as { job }, i (job.id)}{i > 0 ? ' or ' : ''}<a
            href={hrefOf(`/jobs/${job.id}`, { data: path })}
          >
            {job.title.toLowerCase()}
          </a>{/each}.
      </p>
    {/if}
  </div>
  <TaskStatus task={opening} />
  {#if opened}
    <Warnings warnings={opened.table.warnings} />
    {#key opened}<Grid
        table={opened.table}
        rows={opened.rows}
        label="Rows of {nameOf(path)}"
        profiled
      />{/key}
  {/if}
</section>
