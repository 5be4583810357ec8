<script lang="ts">
  import { onMount } from 'svelte';
  import type { Inspection, LoadOptions, Percik } from '../../index.ts';
  import { counted } from '../../jobs/words.ts';
  import { JOB_VIEWS } from '../jobs/job-views.ts';
  import { Task } from '../parts/task.svelte.ts';
  import TaskStatus from '../parts/TaskStatus.svelte';
  import Warnings from '../parts/Warnings.svelte';
  import { hrefOf } from '../shell/route.svelte.ts';
  import Grid from './Grid.svelte';
  import { optionsFor } from './import-options.ts';
  import ImportPanel from './ImportPanel.svelte';
  import { nameOf, openTable } from './workspace.ts';

  /** `onview` gets the name under which SQL can use the table. */
  const { spark, path, onview }: { spark: Percik; path: string; onview: (name: string) => void } =
    $props();

  const opening = new Task();
  let opened = $state.raw<Inspection & { rows: number }>();
  let chosen = $state.raw<LoadOptions>({});
  let isPanelOpen = $state(false);

  async function open(changed?: LoadOptions): Promise<void> {
    const found = await opening.run('Opening', async (options) => {
      if (changed) await spark.catalog.setReadOptions(path, changed);
      chosen = await optionsFor(spark, path);
      const inspection = await openTable(spark, path, options);
      return { ...inspection, rows: await inspection.table.count({ signal: options.signal }) };
    });
    isPanelOpen ||= Boolean(opening.error ?? found?.table.warnings.length);
    if (!found) return;
    opened = found;
    const file = (await spark.catalog.listFiles()).find((each) => each.path === path);
    onview(file?.sqlName ?? nameOf(path));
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
        {#each JOB_VIEWS as { job } (job.id)}<a href={hrefOf(`/jobs/${job.id}`, { data: path })}>
            {job.title.toLowerCase()}
          </a>,&#32;{/each}
        or the <a href={hrefOf('/jobs/statistics', { data: path })}>workbench</a>.
      </p>
    {/if}
  </div>
  <details bind:open={isPanelOpen}>
    <summary>How it is read{Object.keys(chosen).length > 0 ? ' (changed by you)' : ''}</summary>
    {#if isPanelOpen}<ImportPanel
        detected={opened?.options}
        sheets={opened?.sheets}
        {chosen}
        onchange={open}
      />{/if}
  </details>
  <TaskStatus task={opening} />
  {#if opened && !opening.error}
    <Warnings warnings={opened.table.warnings} />
    {#key opened}<Grid
        table={opened.table}
        rows={opened.rows}
        label="Rows of {nameOf(path)}"
        lines={12}
        profiled
      />{/key}
  {/if}
</section>
